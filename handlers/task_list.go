package handlers

import (
	"strconv"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func home(r *request) error {
	reading, err := r.read()
	if err != nil {
		return err
	}
	return r.show(views.HomePage(r.viewer(), reading.Counts))
}

func taskList(r *request) error {
	list, err := r.list(r.place())
	if err != nil {
		return err
	}
	if asked := r.c.Query("page"); asked != "" && asked != strconv.Itoa(list.Page) && r.takeFlash() == nil {
		r.flash = &views.Flash{Key: "flash.no_such_page", Count: list.Page}
	}
	return r.show(views.BoardPage(r.viewer(), list, nil))
}

func taskDetail(r *request) error {
	task, err := r.task()
	if err != nil {
		return err
	}
	return r.showPane(views.DetailPane(r.viewer(), r.place(), task))
}

// paletteSize is how many tasks of each view the palette offers.
const paletteSize = 6

func palette(r *request) error {
	var found []domain.TaskPage
	for _, view := range []domain.View{domain.ViewOpen, domain.ViewDone} {
		place := route.ViewPlace(view)
		place.Query.Search = domain.CleanSearch(r.c.Query("q"))
		list, err := r.list(place)
		if err != nil {
			return err
		}
		list.Tasks = list.Tasks[:min(len(list.Tasks), paletteSize)]
		found = append(found, list.TaskPage)
	}
	return r.render(views.PaletteTasks(r.viewer(), found))
}

// place is the state of the task screen that the request's own address names.
func (r *request) place() route.Place {
	place, _ := route.ParsePlace(r.address())
	return place
}

// task is the one that the path names, if the voters grant each attribute.
func (r *request) task(needs ...domain.Attribute) (*domain.Task, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	reading, err := r.read()
	if err != nil {
		return nil, err
	}
	return reading.Task(r.ctx, r.user(), id, needs...)
}

func (r *request) list(place route.Place) (views.List, error) {
	reading, err := r.read()
	if err != nil {
		return views.List{}, err
	}
	page, err := reading.Tasks(r.ctx, r.user(), place.Query)
	return views.List{Place: place, TaskPage: page}, err
}

// showPane renders the task screen with a pane open.
func (r *request) showPane(pane *views.Pane) error {
	list, err := r.list(r.place())
	if err != nil {
		return err
	}
	return r.show(views.BoardPage(r.viewer(), list, pane))
}
