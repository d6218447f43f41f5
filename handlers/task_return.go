package handlers

import (
	"errors"
	"slices"
	"strconv"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

// originPlace is the task screen that the request came from, or else the open tasks.
func (r *request) originPlace() route.Place {
	place, _ := route.ParsePlace(r.origin())
	return place
}

// created ends an action that made tasks, at the top of a list that has open ones. If the last is not in sight there,
// the message says where it is.
func (r *request) created(place route.Place, outcome tasks.Outcome) error {
	if place.Query.Page > 1 {
		place.Query = place.Page(1).Query
	}
	if !place.Query.View.Open() {
		place.Query.View = domain.ViewOpen
	}
	id := slices.Max(outcome.Changed)
	r.c.Set(taskHeader, strconv.FormatInt(id, 10))
	flash := &views.Flash{Key: "flash.created", Count: len(outcome.Changed), Undo: outcome.Action}
	// Every new task is at the top of all the open ones.
	if place.Query == route.ViewPlace(domain.ViewOpen).Query {
		return r.returnTo(place, flash)
	}
	if err := r.read(); err != nil {
		return err
	}
	list, _ := r.list(place) // A list that cannot be read shows nothing.
	task, err := r.reader.Task(r.ctx, id)
	if err == nil && !slices.ContainsFunc(list.Tasks, func(t *domain.Task) bool { return t.ID == id }) {
		home := views.HomeOf(task)
		if flash.Name = r.viewer().T("view.open"); task.ListID != domain.DefaultListID {
			home.Query.ListID, flash.Name = task.ListID, r.viewer().ListName(task.List)
		}
		flash.Key, flash.Open = "flash.created_in", home.Path()
	}
	return r.returnTo(place, flash)
}

// report ends an action on tasks: it says what was done, offers to undo it, and returns to the place.
func (r *request) report(place route.Place, key string, outcome tasks.Outcome) error {
	flash := &views.Flash{Key: key, Count: len(outcome.Changed), Skipped: outcome.Skipped, Undo: outcome.Action}
	if len(outcome.Changed) == 0 {
		flash.Key, flash.Undo = "flash.unchanged", ""
	}
	const offered = 100 // A message travels in a cookie.
	flash.Unfinished = domain.JoinIDs(outcome.Unfinished[:min(len(outcome.Unfinished), offered)])
	return r.returnTo(place, flash)
}

// returnTo goes to a place, less whatever of it the user can no longer be shown.
func (r *request) returnTo(place route.Place, flash *views.Flash) error {
	if place.TaskID == 0 && place.Query.ListID == 0 {
		return r.redirect(place.Path(), flash)
	}
	if err := r.read(); err != nil {
		return err
	}
	if _, err := r.reader.List(place.Query.ListID); err != nil {
		place.Query.ListID = 0
	}
	if place.TaskID != 0 {
		task, err := r.reader.Task(r.ctx, place.TaskID)
		switch {
		case errors.Is(err, domain.ErrNotFound):
			place = place.List()
		case err != nil:
			return err
		case place.Pane == route.TaskEdit && !r.viewer().Can(domain.TaskEdit, task):
			place.Pane = route.Task
		}
	}
	return r.redirect(place.Path(), flash)
}
