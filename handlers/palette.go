package handlers

import (
	"todolist/domain"
	"todolist/views"
)

// paletteSize is how many tasks of each view the palette offers.
const paletteSize = 6

func palette(r *request) error {
	var found []domain.TaskPage
	for _, view := range []domain.View{domain.ViewOpen, domain.ViewDone} {
		page, err := r.reader.Tasks(r.ctx, domain.TaskQuery{View: view, Search: r.search(), Page: 1})
		if err != nil {
			return err
		}
		page.Tasks = page.Tasks[:min(len(page.Tasks), paletteSize)]
		found = append(found, page)
	}
	return r.render(views.PaletteTasks(r.viewer(), found))
}
