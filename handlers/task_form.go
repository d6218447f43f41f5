package handlers

import (
	"cmp"
	"errors"
	"maps"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

func taskCreateForm(r *request) error {
	return r.showCreateForm(views.TaskForm{Place: r.place()})
}

func (r *request) showCreateForm(form views.TaskForm) error {
	v := r.viewer()
	in := form.Place.Query
	in.Section = cmp.Or(r.c.Query(views.InName), in.Section)
	r.form.FillTask(new(tasks.Defaults(v.Team, in, v.Now)), v.Now.Location())
	form.Form = r.form
	return r.showPane(views.FormPane(v, form))
}

func taskCreate(r *request) error {
	outcome, err := r.Tasks.CreateTask(r.ctx, r.caller(), r.taskInput())
	if err != nil {
		return err
	}
	return r.created(r.place().List(), outcome)
}

func (r *request) taskInput() domain.TaskInput {
	return r.form.TaskInput(r.viewer().Now.Location())
}

func taskEditForm(r *request) error {
	var list *domain.List
	task, err := r.task(domain.TaskEdit)
	switch begunEarlier := len(r.form.Group(views.BaseGroup)) > 0; {
	case err == nil:
		r.form.FillTask(&task.TaskState, r.viewer().Now.Location())
		r.form.Fill(views.BaseGroup, task.Base())
		list = task.List
	case begunEarlier && r.place().TaskID != 0 && (errors.Is(err, domain.ErrNotFound) || errors.Is(err, domain.ErrForbidden)):
		// The form holds only its sender's text. Sent again, it is answered with the conflict.
	default:
		return err
	}
	return r.showPane(views.FormPane(r.viewer(), views.TaskForm{Place: r.place(), Form: r.form, List: list}))
}

func taskEdit(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Tasks.EditTask(r.ctx, r.caller(), id, r.edit())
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
func (r *request) edit() tasks.Edit {
	for field, choice := range r.form.Group(views.KeepGroup) {
		if choice == views.KeepTheirs {
			r.form.DropTaskField(field)
		}
	}
	edit := tasks.Edit{Input: r.taskInput(), Base: r.form.Group(views.BaseGroup), Revive: r.value(views.ReviveName) != ""}
	maps.Copy(edit.Base, r.form.Group(views.SeenGroup))
	return edit
}

func (r *request) showConflict(conflict *domain.Conflict) error {
	if err := r.read(); err != nil {
		return err
	}
	var inList *domain.List
	if theirs := conflict.Theirs; theirs != nil {
		inList = theirs.List
		maps.Copy(r.form.Values, views.TaskValues(&conflict.Mine, r.viewer().Now.Location()))
		r.form.Set(views.SeenGroup, theirs.Base())
		r.form.Fill(views.BaseGroup, theirs.Base())
	}
	place := r.place()
	if _, err := r.reader.List(place.Query.ListID); err != nil {
		place.Query.ListID = 0 // The text comes back even to someone who has just lost the list.
	}
	list, err := r.list(place)
	if err != nil {
		return err
	}
	r.c.Status(fiber.StatusConflict)
	pane := views.FormPane(r.viewer(), views.TaskForm{Place: place, Form: r.form, List: inList, Conflict: conflict})
	return r.show(views.TaskListPage(r.viewer(), list, pane))
}
