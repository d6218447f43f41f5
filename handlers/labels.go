package handlers

import (
	"net/url"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

func labelIndex(r *request) error {
	labels, err := r.reader.Labels(r.ctx)
	if err != nil {
		return err
	}
	return r.show(views.LabelsPage(r.viewer(), labels))
}

func labelColor(r *request) error {
	err := r.Tasks.SetLabelColor(r.ctx, r.caller(), r.value(views.LabelName), domain.Color(r.value(views.ColorName)))
	if err != nil {
		return err
	}
	return r.redirect(route.Labels.Path(), &views.Flash{Key: "flash.saved"})
}

func labelEditForm(r *request) error {
	label, err := r.reader.Label(r.ctx, domain.CleanSearch(r.c.Query(views.LabelName)))
	if err != nil {
		return err
	}
	all, err := r.reader.Labels(r.ctx)
	if err != nil {
		return err
	}
	if !r.form.Returned {
		r.form.Values = url.Values{views.NewNameName: {label.Name}}
	}
	return r.show(views.LabelEditPage(r.viewer(), r.form, label, all))
}

func labelEdit(r *request) (err error) {
	var outcome tasks.Outcome
	name, flash := domain.CleanSearch(r.c.Query(views.LabelName)), &views.Flash{Key: "flash.changed"}
	if r.value(views.ClearName) != "" {
		outcome, err = r.Tasks.DeleteLabel(r.ctx, r.caller(), name)
	} else {
		_, outcome, err = r.Tasks.RenameLabel(r.ctx, r.caller(), name, r.value(views.NewNameName))
	}
	if err != nil {
		return err
	}
	if flash.Count, flash.Skipped = len(outcome.Changed), outcome.Skipped; flash.Count == 0 {
		flash.Key = "flash.unchanged"
	} else if flash.Count <= domain.MaxBulk {
		flash.Undo = outcome.Action
	}
	return r.redirect(route.Labels.Path(), flash)
}
