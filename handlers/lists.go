package handlers

import (
	"cmp"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/tasks"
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
	list, err := r.subjectList(domain.ListManage)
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
	if err := r.read(); err != nil {
		return err
	}
	old := cmp.Or(r.reader.Team.List(id), &domain.List{})
	list, err := r.Tasks.SaveList(r.ctx, r.user(), id, domain.ListSettings{
		Name: fields[domain.FieldName], Members: members, Color: domain.Color(sentOr(fields, domain.FieldColor, string(old.Color))),
		MembersOnly: fields[domain.FieldMembersOnly] == "true", Archived: fields[domain.FieldArchived] == "true",
	})
	if err != nil {
		return err
	}
	return r.redirect(route.List.Path(list.ID), &views.Flash{Key: "flash.list_saved"})
}

// subjectList is the list that the path names, if the voter grants the attribute.
func (r *request) subjectList(attribute domain.Attribute) (*domain.List, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	return r.reader.List(id, attribute)
}

func listDeleteForm(r *request) error {
	list, err := r.subjectList(domain.ListManage)
	if err != nil {
		return err
	}
	page, err := r.reader.Tasks(r.ctx, domain.TaskQuery{View: domain.ViewAll, ListID: list.ID, Page: 1})
	if err != nil {
		return err
	}
	return r.show(views.ListDeletePage(r.viewer(), r.form, list, page.Total))
}

func listDelete(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	fate := tasks.Fate{Trash: r.value(views.FateName) == views.TrashFate, Widen: r.value(views.WidenName) != ""}
	fate.MoveTo, _ = route.ParseID(r.value(views.FateName)) // Anything else is no choice.
	outcome, err := r.Tasks.DeleteList(r.ctx, r.caller(), id, fate)
	if err != nil {
		return err
	}
	flash := &views.Flash{Key: "flash.list_deleted"}
	if n := len(outcome.Changed); fate.Trash && n > 0 && n <= domain.MaxBulk {
		flash.Undo = outcome.Action
	}
	return r.redirect(route.Lists.Path(), flash)
}

func listLeaveForm(r *request) error {
	list, err := r.subjectList(domain.ListLeave)
	if err != nil {
		return err
	}
	return r.show(views.ListLeavePage(r.viewer(), r.form, list))
}

func listLeave(r *request) error {
	id, err := r.id()
	if err == nil {
		err = r.Tasks.LeaveList(r.ctx, r.user(), id)
	}
	if err != nil {
		return err
	}
	return r.redirect(route.Lists.Path(), &views.Flash{Key: "flash.list_left"})
}

func listPin(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	place, err := strconv.Atoi(r.value(views.PlaceName))
	if err != nil {
		return domain.Invalid{views.PlaceName: {Code: domain.NotAChoice}}
	}
	if err := r.Tasks.PinList(r.ctx, r.user(), id, place); err != nil {
		return err
	}
	return r.redirect(route.Lists.Path(), nil)
}
