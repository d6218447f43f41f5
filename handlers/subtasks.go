package handlers

import (
	"errors"
	"strconv"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

func subtaskAdd(r *request) error {
	if err := r.read(); err != nil {
		return err
	}
	parent, err := r.task(domain.TaskAddSubtask)
	if err != nil {
		return err
	}
	quick := tasks.Quick{Language: r.viewer().Code, ParentID: parent.ID, Plain: r.form.Values[views.PlainName]}
	outcome, err := r.Tasks.QuickAdd(r.ctx, r.caller(), []string{r.value(views.QuickName)}, quick)
	if err != nil {
		return err
	}
	return r.report(r.originPlace().OpenOnPage(route.Task, parent.ID), "flash.created", outcome)
}

func (r *request) promoteItem(index int, text string) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Tasks.PromoteItem(r.ctx, r.caller(), id, index, text)
	if problems, invalid := errors.AsType[domain.Invalid](err); invalid {
		return domain.Invalid{domain.FieldChecklist: problems.First()}
	}
	if err != nil {
		return err
	}
	return r.report(r.originPlace().OpenOnPage(route.Task, id), "flash.promoted", outcome)
}

func subtasksComplete(r *request) error {
	outcome, err := r.Tasks.CompleteSubtasks(r.ctx, r.caller(), r.selection())
	if err != nil {
		return err
	}
	return r.report(r.originPlace(), "flash.complete", outcome)
}

func taskFold(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	folded, err := strconv.ParseBool(r.value(views.FoldName))
	if err != nil {
		return domain.Invalid{views.FoldName: {Code: domain.NotAChoice}}
	}
	if err := r.Tasks.SetFolded(r.ctx, r.caller(), id, folded); err != nil {
		return err
	}
	return r.returnTo(r.originPlace(), nil)
}
