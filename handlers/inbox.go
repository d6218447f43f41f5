package handlers

import (
	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func inbox(r *request) error {
	list, err := r.list(r.place())
	if err != nil {
		return err
	}
	r.allowStoring()
	return r.show(views.TaskListPage(r.viewer(), list, nil))
}

// inboxRead marks notifications as read: those about one task, which it then opens unless told to stay, or all.
func inboxRead(r *request) error {
	upTo, _ := route.ParseID(r.value(views.UpToName)) // A malformed id marks nothing.
	taskID, one := route.ParseID(r.value(views.TaskName))
	if !one {
		taskID = 0
	}
	if err := r.Tasks.MarkRead(r.ctx, r.user(), upTo, taskID); err != nil {
		return err
	}
	if !one {
		return r.redirect(route.Inbox.Path(), nil)
	}
	if r.value(views.StayName) != "" {
		return r.returnTo(r.originPlace(), nil)
	}
	if r.quiet() {
		return r.c.SendStatus(fiber.StatusNoContent)
	}
	place := route.ViewPlace(domain.ViewInbox).Open(route.Task, taskID)
	if commentID, ok := route.ParseID(r.value(views.CommentIDName)); ok {
		err := r.read()
		if err == nil {
			place.PanePage, err = r.reader.PageOfComment(r.ctx, commentID)
		}
		if err != nil {
			return err
		}
	}
	return r.returnTo(place, nil)
}
