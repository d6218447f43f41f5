package handlers

import (
	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func inbox(r *request) error {
	inbox, err := r.reader.Inbox(r.ctx, r.page())
	if err != nil {
		return err
	}
	counts, err := r.reader.Counts(r.ctx)
	if err != nil {
		return err
	}
	return r.show(views.InboxPage(r.viewer(), inbox, counts.Unread))
}

// inboxRead marks notifications as read: those about one task, which it then opens, or all.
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
	place := route.ViewPlace(domain.ViewMine).Open(route.Task, taskID)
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
