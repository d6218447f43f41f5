package handlers

import (
	"errors"

	"todolist/domain"
	"todolist/internal/service"
	"todolist/views"
	"todolist/views/route"
)

// originPlace is the task screen that the request came from, or else the open tasks.
func (r *request) originPlace() route.Place {
	place, _ := route.ParsePlace(r.origin())
	return place
}

// report ends an action on tasks: it says what was done, offers to undo it, and returns to the place.
func (r *request) report(place route.Place, key string, outcome service.Outcome) error {
	flash := &views.Flash{Key: key, Count: len(outcome.Changed), Skipped: outcome.Skipped, Undo: outcome.Action}
	if len(outcome.Changed) == 0 {
		flash.Key, flash.Undo = "flash.unchanged", ""
	}
	return r.returnTo(place, flash)
}

// returnTo goes to a place, after closing a pane that has done its job or that can no longer be shown.
func (r *request) returnTo(place route.Place, flash *views.Flash) error {
	if place.Pane == route.TaskToggle || place.Pane == route.TaskConfirmDelete {
		place = place.List()
	}
	if place.TaskID != 0 {
		task, err := r.Service.Task(r.ctx, r.user(), place.TaskID)
		switch {
		case errors.Is(err, domain.ErrNotFound):
			place = place.List()
		case err != nil:
			return err
		case !domain.Can(r.user(), domain.TaskEdit, task):
			place.Pane = route.Task
		}
	}
	return r.redirect(place.Path(), flash)
}
