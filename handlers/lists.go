package handlers

import (
	"strings"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func listIndex(r *request) error {
	counts, err := r.reader.Counts(r.ctx)
	if err != nil {
		return err
	}
	return r.show(views.ListsPage(r.viewer(), counts))
}

func listCreateForm(r *request) error {
	return r.show(views.ListFormPage(r.viewer(), r.form, &domain.List{CreatorID: r.user().ID}))
}

func listCreate(r *request) error {
	return r.saveList(0)
}

func listEditForm(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	list, err := r.reader.List(id, domain.ListManage)
	if err != nil {
		return err
	}
	if !r.form.Returned {
		r.form.Values = views.ListValues(list)
	}
	return r.show(views.ListFormPage(r.viewer(), r.form, list))
}

func listEdit(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	return r.saveList(id)
}

func (r *request) saveList(id int64) error {
	fields := r.form.Group(views.ListGroup)
	members, ok := domain.SplitIDs(strings.Join(r.form.Values[views.ListGroup.Name(domain.FieldMembers)], ","))
	if !ok {
		return domain.Invalid{domain.FieldMembers: {Code: domain.NotAChoice}}
	}
	list, err := r.Tasks.SaveList(r.ctx, r.user(), id, domain.ListSettings{
		Name: fields[domain.FieldName], Members: members,
		MembersOnly: fields[domain.FieldMembersOnly] == "true", Archived: fields[domain.FieldArchived] == "true",
	})
	if err != nil {
		return err
	}
	return r.redirect(route.List.Path(list.ID), &views.Flash{Key: "flash.list_saved"})
}
