package handlers

import (
	"todolist/domain"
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
