package handlers

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

// region returns the component that a data-live key names, as the viewer may see it.
// A key that is unknown or not the viewer's to ask for gives nil.
func (s *Server) region(ctx context.Context, reader *tasks.Reader, v *views.Viewer, key string) (templ.Component, error) {
	name, address, _ := strings.Cut(key, " ")
	_, rawQuery, _ := strings.Cut(address, "?")
	params, _ := url.ParseQuery(rawQuery) // It keeps the parameters that it can read.
	query := route.ParseQuery(params)
	place, _ := route.ParsePlace(address)

	switch views.Region(name) {
	case views.MenuRegion:
		counts, err := reader.Counts(ctx)
		return views.Sidebar(v, views.Menu{Section: address, Counts: counts}), err
	case views.ListRegion:
		page, err := reader.Tasks(ctx, place.Query)
		return views.TaskList(v, views.List{Place: place, TaskPage: page, Gone: err != nil}), unless(domain.ErrNotFound, err)
	case views.DetailRegion, views.HistoryRegion:
		return paneRegion(ctx, reader, v, views.Region(name), place)
	case views.InboxRegion:
		inbox, err := reader.Inbox(ctx, query.Page)
		counts, countErr := reader.Counts(ctx)
		return views.Inbox(v, inbox, counts.Unread), errors.Join(err, countErr)
	case views.ListsRegion:
		counts, err := reader.Counts(ctx)
		return views.Lists(v, counts), err
	case views.LabelsRegion:
		labels, err := reader.Labels(ctx)
		return views.Labels(v, labels), err
	case views.TokensRegion:
		tokens, err := s.Accounts.Tokens(ctx, v.User)
		return views.Tokens(v, tokens), err
	case views.UploadRegion:
		upload, err := reader.Upload(ctx)
		return views.UploadStatus(v, upload), err
	case views.UsersRegion:
		directory, err := s.Accounts.Directory(ctx, v.User, query.Search, query.Page)
		if err != nil {
			return nil, unless(domain.ErrForbidden, err)
		}
		return views.UserList(v, directory), nil
	}
	return nil, nil
}

// paneRegion shows a task that is gone, or out of sight, in the same way.
func paneRegion(ctx context.Context, reader *tasks.Reader, v *views.Viewer, name views.Region, place route.Place) (templ.Component, error) {
	task, err := reader.Task(ctx, place.TaskID)
	if name == views.HistoryRegion {
		var history domain.History
		if err == nil {
			history, err = reader.History(ctx, task, place.PanePage)
		}
		return views.TaskHistory(v, place, task, history), unless(domain.ErrNotFound, err)
	}
	detail := views.Detail{Place: place, Task: task}
	if err == nil {
		detail.Comments, detail.CommentPaging, err = reader.Comments(ctx, task, place.PanePage)
	}
	return views.TaskDetail(v, detail), unless(domain.ErrNotFound, err)
}

// unless returns err, or nil if it is the one expected.
func unless(expected, err error) error {
	if errors.Is(err, expected) {
		return nil
	}
	return err
}
