package handlers

import (
	"strconv"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// taskDetail also draws again the forms in the pane, which add a checklist item and a comment.
func taskDetail(r *request) error {
	task, err := r.task()
	if err != nil {
		return err
	}
	detail := views.Detail{Place: r.place(), Task: task}
	if detail.Comments, detail.CommentPaging, err = r.reader.Comments(r.ctx, task, detail.Place.PanePage); err != nil {
		return err
	}
	if r.endpoint.path == route.TaskChecklist {
		detail.Item = r.form
	} else {
		detail.Comment = r.form
	}
	r.announce(detail.Place.Path())
	return r.showPane(views.DetailPane(r.viewer(), detail))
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
