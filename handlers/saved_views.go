package handlers

import (
	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func savedViewCreateForm(r *request) error {
	if !r.form.Returned {
		r.form.Values = views.SavedViewValues(&domain.SavedView{Pinned: true})
	}
	return r.showPane(views.SaveViewPane(r.viewer(), r.place(), r.form))
}

// savedViewCreate saves the address's place. Under a name that the user has given before, it replaces that view.
func savedViewCreate(r *request) error {
	if err := r.read(); err != nil {
		return err
	}
	view := domain.SavedView{Address: r.place().Saved()}
	for _, old := range r.reader.Team.SavedViews[r.user().ID] {
		if domain.FoldCase(old.Name) == domain.FoldCase(domain.CleanLine(r.value(views.NewNameName))) {
			view.ID = old.ID
		}
	}
	saved, err := r.saveView(view)
	if err != nil {
		return err
	}
	return r.returnTo(route.SavedPlace(saved), &views.Flash{Key: "flash.view_saved"})
}

func (r *request) saveView(view domain.SavedView) (*domain.SavedView, error) {
	view.Name, view.Pinned = r.value(views.NewNameName), r.value(views.PinnedName) != ""
	return r.Tasks.SaveView(r.ctx, r.user(), view)
}

func (r *request) subjectView() (*domain.SavedView, error) {
	id, err := r.id()
	if err == nil && r.reader == nil {
		err = r.read()
	}
	if err != nil {
		return nil, err
	}
	if view := r.reader.Team.SavedView(r.user(), id); view != nil {
		return view, nil
	}
	return nil, domain.ErrNotFound
}

func savedViewOpen(r *request) error {
	view, err := r.subjectView()
	if err != nil {
		return err
	}
	return r.redirect(route.SavedPlace(view).Path(), nil)
}

func savedViewEditForm(r *request) error {
	view, err := r.subjectView()
	if err != nil {
		return err
	}
	if !r.form.Returned {
		r.form.Values = views.SavedViewValues(view)
	}
	return r.show(views.SavedViewPage(r.viewer(), r.form, view))
}

func savedViewEdit(r *request) error {
	view, err := r.subjectView()
	if err == nil {
		_, err = r.saveView(*view)
	}
	if err != nil {
		return err
	}
	return r.redirect(route.Lists.Path(), &views.Flash{Key: "flash.view_saved"})
}

func savedViewDelete(r *request) error {
	id, err := r.id()
	if err == nil {
		err = r.Tasks.DeleteView(r.ctx, r.user(), id)
	}
	if err != nil {
		return err
	}
	return r.redirect(route.Lists.Path(), &views.Flash{Key: "flash.view_deleted"})
}
