package handlers

import (
	"cmp"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// listPlace is the address's place, if that shows the list, and otherwise the list's own page.
func (r *request) listPlace(listID int64) route.Place {
	place := r.place()
	if place.Query.ListID != listID {
		place = route.ViewPlace(domain.ViewOpen)
		place.Query.ListID = listID
	}
	return place
}

func sectionCreateForm(r *request) error {
	list, err := r.subjectList(domain.ListEditSections)
	if err != nil {
		return err
	}
	return r.showSectionForm(&domain.Section{ListID: list.ID})
}

func sectionEditForm(r *request) error {
	section, err := r.subjectSection()
	if err != nil {
		return err
	}
	return r.showSectionForm(section)
}

func (r *request) subjectSection() (*domain.Section, error) {
	id, err := r.id()
	if err == nil && r.reader == nil {
		err = r.read()
	}
	if err != nil {
		return nil, err
	}
	return r.reader.Section(id, domain.ListEditSections)
}

func (r *request) showSectionForm(section *domain.Section) error {
	list, err := r.list(r.listPlace(section.ListID))
	if err != nil {
		return err
	}
	if !r.form.Returned {
		r.form.Values = views.SectionValues(r.reader.Team.List(section.ListID), section)
	}
	return r.show(views.TaskListPage(r.viewer(), list, views.SectionPane(r.viewer(), list.Place, r.form, section)))
}

func sectionCreate(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	return r.saveSection(domain.Section{ListID: id})
}

func sectionEdit(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	return r.saveSection(domain.Section{ID: id})
}

func (r *request) saveSection(section domain.Section) (err error) {
	section.Name = r.value(views.NewNameName)
	if section.Limit, err = strconv.Atoi(cmp.Or(strings.TrimSpace(r.value(views.LimitName)), "0")); err != nil {
		section.Limit = -1 // The use case says what is wrong, to those who may be told.
	}
	place, _ := strconv.Atoi(r.value(views.PlaceName)) // Anything else leaves it where it is.
	saved, err := r.Tasks.SaveSection(r.ctx, r.user(), section, place)
	if err != nil {
		return err
	}
	return r.redirect(r.listPlace(saved.ListID).Path(), &views.Flash{Key: "flash.section_saved"})
}

func sectionDelete(r *request) error {
	section, err := r.subjectSection()
	if err == nil {
		err = r.Tasks.DeleteSection(r.ctx, r.user(), section.ID)
	}
	if err != nil {
		return err
	}
	return r.redirect(r.listPlace(section.ListID).Path(), &views.Flash{Key: "flash.section_deleted"})
}
