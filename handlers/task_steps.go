package handlers

import (
	"strconv"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// steps are the steps by the names that forms and messages use.
var steps = map[string]domain.Step{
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
		return r.takeStep("complete")
	}
	return r.takeStep("reopen")
}

func taskDeleteForm(r *request) error {
	task, err := r.task(domain.TaskDelete)
	if err != nil {
		return err
	}
	return r.showPane(views.DeletePane(r.viewer(), r.place(), task))
}

func taskDelete(r *request) error {
	return r.takeStep("delete")
}

func taskRestore(r *request) error {
	return r.takeStep("restore")
}

func (r *request) takeStep(name string) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Service.Step(r.ctx, r.caller(), id, steps[name])
	if err != nil {
		return err
	}
	return r.report(r.originPlace(), "flash."+name, outcome)
}

func taskBulk(r *request) error {
	name := r.value(views.StepName)
	step, known := steps[name]
	if !known {
		return domain.Invalid{domain.FieldSelection: {Code: domain.NotAChoice}}
	}
	outcome, err := r.Service.Bulk(r.ctx, r.caller(), r.selection(), step)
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
	outcome, err := r.Service.Undo(r.ctx, r.caller(), r.value(views.ActionName))
	if err != nil {
		return err
	}
	flash := &views.Flash{Key: "flash.undone", Count: len(outcome.Changed), Skipped: outcome.Skipped}
	if len(outcome.Changed) == 0 {
		flash.Key = "flash.unchanged"
	} else {
		r.c.Set(taskHeader, strconv.FormatInt(outcome.Changed[0], 10))
	}
	return r.returnTo(r.originPlace(), flash)
}
