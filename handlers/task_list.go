package handlers

import (
	"strconv"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func taskList(r *request) error {
	place, known := route.ParsePlace(r.address())
	if !known {
		return domain.ErrNotFound // A list's id is malformed.
	}
	list, err := r.list(place)
	if err != nil {
		return err
	}
	if asked := r.c.Query(route.PageParam); asked != "" && asked != strconv.Itoa(list.Page) && r.takeFlash() == nil {
		r.flash = &views.Flash{Key: "flash.no_such_page", Count: list.Page}
	}
	r.announce(place.Path())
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
	page, err := r.reader.Tasks(r.ctx, place.Query)
	return views.List{Place: place, TaskPage: page}, err
}

// showPane renders the task screen with a pane open.
func (r *request) showPane(pane *views.Pane) error {
	list, err := r.list(r.place())
	if err != nil {
		return err
	}
	return r.show(views.TaskListPage(r.viewer(), list, pane))
}
