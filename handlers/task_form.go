package handlers

import (
	"errors"
	"maps"
	"strconv"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/service"
	"todolist/views"
	"todolist/views/route"
)

func quickAddForm(r *request) error {
	list, err := r.list(route.ViewPlace(domain.ViewOpen))
	if err != nil {
		return err
	}
	list.Add = r.form
	r.announce(list.Place.Path())
	return r.show(views.BoardPage(r.viewer(), list, nil))
}

func quickAdd(r *request) error {
	outcome, err := r.Service.QuickAdd(r.ctx, r.caller(), r.value(views.QuickName))
	if err != nil {
		return err
	}
	place := r.originPlace()
	place.Query = route.ViewPlace(domain.ViewOpen).Query
	return r.created(place, outcome)
}

func taskCreateForm(r *request) error {
	return r.showPane(views.FormPane(r.viewer(), views.TaskForm{Place: r.place(), Form: r.form}))
}

func taskCreate(r *request) error {
	outcome, err := r.Service.CreateTask(r.ctx, r.caller(), r.form.Group(views.TaskGroup))
	if err != nil {
		return err
	}
	return r.created(route.ViewPlace(domain.ViewOpen), outcome)
}

func (r *request) created(place route.Place, outcome service.Outcome) error {
	r.c.Set(taskHeader, strconv.FormatInt(outcome.Changed[0], 10))
	return r.report(place, "flash.created", outcome)
}

func taskEditForm(r *request) error {
	task, err := r.task(domain.TaskEdit)
	switch begunEarlier := len(r.form.Group(views.BaseGroup)) > 0; {
	case err == nil:
		r.fillTaskForm(task.Input(), task.Base())
	case begunEarlier && r.place().TaskID != 0 && (errors.Is(err, domain.ErrNotFound) || errors.Is(err, domain.ErrForbidden)):
		// The form holds only its sender's text. Sent again, it is answered with the conflict.
	default:
		return err
	}
	return r.showPane(views.FormPane(r.viewer(), views.TaskForm{Place: r.place(), Form: r.form}))
}

// fillTaskForm completes a form that holds only some fields, or none.
func (r *request) fillTaskForm(input domain.TaskInput, base domain.Base) {
	r.form.Fill(views.TaskGroup, input)
	r.form.Fill(views.BaseGroup, base)
}

func taskEdit(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Service.EditTask(r.ctx, r.caller(), id, r.edit())
	if conflict, ok := errors.AsType[*domain.Conflict](err); ok {
		return r.showConflict(conflict)
	}
	if err != nil {
		return err
	}
	place := r.originPlace()
	if place.TaskID == id {
		place.Pane = route.Task
	}
	return r.report(place, "flash.saved", outcome)
}

// edit reads the form. After a conflict, the version that the user was shown becomes the base,
// and a field where they chose the other's value is left as it is.
func (r *request) edit() service.Edit {
	edit := service.Edit{
		Input: r.form.Group(views.TaskGroup), Base: r.form.Group(views.BaseGroup), Revive: r.value(views.ReviveName) != "",
	}
	maps.Copy(edit.Base, r.form.Group(views.SeenGroup))
	for field, choice := range r.form.Group(views.KeepGroup) {
		if choice == views.KeepTheirs {
			delete(edit.Input, field)
			// Should the form come back, it must not offer the text that was turned down.
			r.form.Values.Del(views.TaskGroup.Name(field))
		}
	}
	return edit
}

func (r *request) showConflict(conflict *domain.Conflict) error {
	if conflict.Theirs != nil {
		r.form.Set(views.TaskGroup, conflict.Mine.Input())
		r.form.Set(views.SeenGroup, conflict.Theirs.Base())
		r.form.Fill(views.BaseGroup, conflict.Theirs.Base())
	}
	r.c.Status(fiber.StatusConflict)
	return r.showPane(views.FormPane(r.viewer(), views.TaskForm{Place: r.place(), Form: r.form, Conflict: conflict}))
}
