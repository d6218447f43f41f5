package handlers

import (
	"strconv"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// operations go by the names that forms and messages use.
var operations = map[string]domain.Operation{
	"complete": domain.Complete, "reopen": domain.Reopen, "delete": domain.Delete, "restore": domain.Restore,
}

func taskToggleForm(r *request) error {
	task, err := r.task(domain.TaskToggle)
	if err != nil {
		return err
	}
	return r.showPane(views.TogglePane(r.viewer(), r.place(), task, r.form))
}

func taskToggle(r *request) error {
	done, err := strconv.ParseBool(r.value(views.DoneName))
	switch {
	case err != nil:
		return domain.Invalid{domain.FieldDone: {Code: domain.NotAChoice}}
	case done:
		return r.applyNamed("complete")
	}
	return r.applyNamed("reopen")
}

func taskDeleteForm(r *request) error {
	task, err := r.task(domain.TaskDelete)
	if err != nil {
		return err
	}
	return r.showPane(views.DeletePane(r.viewer(), r.place(), task))
}

func taskDelete(r *request) error {
	return r.applyNamed("delete")
}

func taskRestore(r *request) error {
	return r.applyNamed("restore")
}

func (r *request) applyNamed(name string) error {
	return r.apply(operations[name], r.originPlace(), "flash."+name)
}

// apply applies an operation to the task that the path names, then returns to a place with a message.
func (r *request) apply(operation domain.Operation, then route.Place, key string) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Tasks.Apply(r.ctx, r.caller(), id, operation)
	if err != nil {
		return err
	}
	return r.report(then, key, outcome)
}

func taskBulk(r *request) error {
	name := r.value(views.OperationName)
	if field := domain.Field(name); views.HasChooser(field) && len(r.selection()) > 0 {
		return r.redirect(views.ChoosePath(r.originPlace(), field, r.selection()...), nil)
	}
	if name == views.MoveName && len(r.selection()) > 0 {
		return r.redirect(views.MovePath(r.originPlace(), r.selection()...), nil)
	}
	operation, known := operations[name]
	if !known {
		return domain.Invalid{domain.FieldSelection: {Code: domain.NotAChoice}}
	}
	outcome, err := r.Tasks.Bulk(r.ctx, r.caller(), r.selection(), operation)
	if err != nil {
		return err
	}
	return r.report(r.originPlace(), "flash."+name, outcome)
}

// selection is the tasks that are ticked. A malformed id stands for a task that does not exist.
func (r *request) selection() []int64 {
	var ids []int64
	for _, text := range r.form.Values[views.IDsName] {
		id, ok := route.ParseID(text)
		if !ok {
			id = 0
		}
		ids = append(ids, id)
	}
	return ids
}

func taskUndo(r *request) error {
	outcome, err := r.Tasks.Undo(r.ctx, r.caller(), r.value(views.ActionName))
	if err != nil {
		return err
	}
	flash := &views.Flash{Key: "flash.undone", Count: len(outcome.Changed), Skipped: outcome.Skipped}
	if len(outcome.Changed) == 0 {
		flash.Key = "flash.unchanged"
	} else {
		r.c.Set(taskHeader, strconv.FormatInt(outcome.Changed[0], 10))
	}
	if r.origin() == route.Labels.Path() || r.origin() == route.Lists.Path() {
		return r.redirect(r.origin(), flash)
	}
	return r.returnTo(r.originPlace(), flash)
}
