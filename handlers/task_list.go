package handlers

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

func taskList(r *request) error {
	place, known := route.ParsePlace(r.address())
	if !known {
		return domain.ErrNotFound // A list's id is malformed.
	}
	view, choosing := place.Unfiltered().Path(), r.c.Query(route.RememberParam) != ""
	if !choosing && place.Query.SavedID == 0 {
		place.Query.Sort = cmp.Or(place.Query.Sort, r.user().ViewSorts[view])
		place.Query.Layout = cmp.Or(place.Query.Layout, r.user().ViewLayouts[view])
	}
	list, err := r.list(place)
	if err == nil && choosing && !r.fromAnotherSite() && !r.storing() {
		err = r.Accounts.RememberView(r.ctx, r.user(), view, place.Query.Sort, place.Query.Layout)
	}
	if err != nil {
		return err
	}
	if asked := r.c.Query(route.PageParam); asked != "" && asked != strconv.Itoa(list.Page) && r.takeFlash() == nil {
		r.flash = &views.Flash{Key: "flash.no_such_page", Count: list.Page}
	}
	r.announce(place.Path())
	r.allowStoring()
	return r.show(views.TaskListPage(r.viewer(), list, nil))
}

func taskFilterForm(r *request) error {
	labels, err := r.reader.Labels(r.ctx)
	if err != nil {
		return err
	}
	return r.showPane(views.FilterPane(r.viewer(), r.place(), labels))
}

func (r *request) search() string {
	return domain.CleanSearch(r.c.Query(route.SearchParam))
}

func (r *request) page() int {
	return route.ParsePage(r.c.Query(route.PageParam))
}

// place is the state of the task screen that the request's own address names.
func (r *request) place() route.Place {
	place, _ := route.ParsePlace(r.address())
	return place
}

func (r *request) list(place route.Place) (views.List, error) {
	return readList(r.ctx, r.reader, place, r.viewer().FirstWeekday)
}

// readList reads what a place shows beside its pane.
func readList(ctx context.Context, reader *tasks.Reader, place route.Place, firstWeekday time.Weekday) (list views.List, err error) {
	if list.Place = place; place.Query.View != domain.ViewInbox {
		place.Query.FirstWeekday = firstWeekday
		list.TaskPage, err = reader.Tasks(ctx, place.Query)
		return list, err
	}
	counts, err := reader.Counts(ctx)
	if err == nil {
		list.Unread = counts.Unread
		list.Inbox, err = reader.Inbox(ctx, place.Query.Page)
	}
	return list, err
}

// showPane renders the task screen with a pane open.
func (r *request) showPane(pane *views.Pane) error {
	list, err := r.list(r.place())
	if err != nil {
		return err
	}
	return r.show(views.TaskListPage(r.viewer(), list, pane))
}
