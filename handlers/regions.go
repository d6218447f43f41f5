package handlers

import (
	"context"
	"errors"
	"strings"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/service"
	"todolist/views"
	"todolist/views/route"
)

// region returns the component that a data-live key names, as the viewer may see it.
// A key that is unknown or not the viewer's to see gives nil.
func region(ctx context.Context, reading *service.Reading, v *views.Viewer, key string) (templ.Component, error) {
	name, address, _ := strings.Cut(key, " ")
	place, _ := route.ParsePlace(address)
	switch views.Region(name) {
	case views.MenuRegion:
		return views.Sidebar(v, views.Menu{Section: address, Counts: reading.Counts}), nil
	case views.HomeRegion:
		return views.Home(v, reading.Counts), nil
	case views.ListRegion:
		page, err := reading.Tasks(ctx, v.User, place.Query)
		return views.TaskList(v, views.List{Place: place, TaskPage: page}), err
	case views.DetailRegion:
		task, err := reading.Task(ctx, v.User, place.TaskID)
		if errors.Is(err, domain.ErrNotFound) {
			err = nil
		}
		return views.TaskDetail(v, place, task), err
	case views.UsersRegion:
		directory, err := reading.Directory(ctx, v.User)
		if errors.Is(err, domain.ErrForbidden) {
			return nil, nil
		}
		return views.UserList(v, directory), err
	}
	return nil, nil
}
