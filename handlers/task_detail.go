package handlers

import (
	"context"
	"strconv"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

// taskDetail also draws again the forms in the pane.
func taskDetail(r *request) error {
	task, err := r.task()
	if err != nil {
		return err
	}
	place := r.place()
	commentID, atComment := route.ParseID(r.c.Query(route.CommentParam))
	if atComment {
		if place.PanePage, err = r.reader.PageOfComment(r.ctx, commentID); err != nil {
			return err
		}
	}
	detail, err := readDetail(r.ctx, r.reader, place, task)
	if err == nil && detail.Unread != 0 && r.c.Method() == fiber.MethodGet && r.c.Get("Sec-Purpose") == "" && !r.storing() {
		detail.Unread, err = 0, r.markRead(task, detail.Unread)
	}
	if err != nil {
		return err
	}
	detail.AtComment = commentID
	switch r.endpoint.path {
	case route.TaskSubtasks:
		detail.Subtask = r.form
	case route.TaskChecklist:
		detail.Item = r.form
	case route.TaskAttachments:
		detail.Files = r.form
	default:
		detail.Comment = r.form
	}
	r.announce(detail.Place.Path())
	r.allowStoring()
	return r.showPane(views.DetailPane(r.viewer(), detail))
}

func readDetail(ctx context.Context, reader *tasks.Reader, place route.Place, task *domain.Task) (d views.Detail, err error) {
	d.Place, d.Task = place, task
	if d.Comments, d.CommentPaging, err = reader.Comments(ctx, task, place.PanePage); err != nil {
		return d, err
	}
	if d.Subtasks, err = reader.Subtasks(ctx, task); err != nil {
		return d, err
	}
	if d.Attachments, err = reader.Attachments(ctx, task); err != nil {
		return d, err
	}
	if d.Following, err = reader.Following(ctx, task); err == nil {
		d.Unread, err = reader.LatestUnread(ctx, task)
	}
	return d, err
}

// markRead marks the user's notifications of a task as read, and reads again, so that the page counts without them.
func (r *request) markRead(task *domain.Task, upTo int64) error {
	if err := r.Tasks.MarkRead(r.ctx, r.user(), upTo, task.ID); err != nil {
		return unless(domain.ErrDiskFull, r.Store.Diagnose(err)) // Reading goes on.
	}
	r.session.DataVersion = domain.DataVersion{}
	return r.read()
}

func taskFollow(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	following, err := strconv.ParseBool(r.value(views.FollowName))
	if err != nil {
		return domain.Invalid{views.FollowName: {Code: domain.NotAChoice}}
	}
	if err := r.Tasks.SetFollowing(r.ctx, r.caller(), id, following); err != nil {
		return err
	}
	flash := &views.Flash{Key: "flash.muted"}
	if following {
		flash.Key = "flash.followed"
	}
	return r.returnTo(r.originPlace().OpenOnPage(route.Task, id), flash)
}

func taskDuplicate(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Tasks.Duplicate(r.ctx, r.caller(), id)
	if err != nil {
		return err
	}
	return r.report(r.originPlace().Open(route.Task, outcome.Changed[0]), "flash.duplicated", outcome)
}

// task is the one that the path names, if the voters grant each attribute.
func (r *request) task(needs ...domain.Attribute) (*domain.Task, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	return r.reader.Task(r.ctx, id, needs...)
}

func checklistChange(r *request) error {
	index, _ := strconv.Atoi(r.value(views.ItemIndexName)) // Without one, the text alone finds the item.
	item := domain.Item{Text: r.value(views.ItemTextName), Done: r.value(views.DoneName) == "true"}
	operation := domain.TickItem(index, item)
	switch {
	case r.value(views.RemoveName) != "":
		operation = domain.RemoveItem(index, item.Text)
	case r.value(views.PromoteName) != "":
		return r.promoteItem(index, item.Text)
	case r.value(markdown.BoxName) != "":
		operation = domain.Operation{Needs: domain.TaskEdit, Apply: func(s *domain.TaskState, _ time.Time) {
			s.Content = markdown.Tick(s.Content, r.value(markdown.BoxName))
		}}
	case r.value(views.MoveName) != "":
		operation = domain.MoveItem(index, item.Text, r.value(views.MoveName) == "up")
	case r.form.Values.Has(views.RewordName):
		// The box keeps the text from being read as one.
		items, problem := domain.ParseChecklist("[ ] " + domain.CleanLine(r.value(views.RewordName)))
		if problem != nil {
			return domain.Invalid{domain.FieldChecklist: *problem}
		}
		if operation = domain.RemoveItem(index, item.Text); len(items) > 0 {
			operation = domain.RewordItem(index, item.Text, items[0].Text)
		}
	case item.Text == "":
		items, problem := domain.ParseChecklist(r.value(views.NewItemName))
		if problem == nil && len(items) == 0 {
			problem = &domain.Problem{Code: domain.Blank}
		}
		if problem != nil {
			return domain.Invalid{domain.FieldChecklist: *problem}
		}
		operation = domain.AddItems(items)
	}
	return r.apply(operation, r.place(), "flash.saved")
}

func taskHistory(r *request) error {
	task, err := r.task()
	if err != nil {
		return err
	}
	history, err := r.reader.History(r.ctx, task, r.place().PanePage)
	if err != nil {
		return err
	}
	return r.showPane(views.HistoryPane(r.viewer(), r.place(), task, history))
}

func taskRecover(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	change, _ := route.ParseID(r.value(views.ChangeName)) // A malformed id names no change.
	outcome, err := r.Tasks.Recover(r.ctx, r.caller(), id, change, domain.Field(r.value(views.FieldName)))
	if err != nil {
		return err
	}
	return r.report(r.place().Open(route.Task, id), "flash.saved", outcome)
}
