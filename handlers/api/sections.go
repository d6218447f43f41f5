package api

import (
	"fmt"
	"net/http"

	"todolist/domain"
)

func (r registry) sections() {
	register(r, operation{"listSections", http.MethodGet, "/lists/{id}/sections", "List a list's sections, in their order", http.StatusOK}, listSections)
	register(r, operation{"createSection", http.MethodPost, "/lists/{id}/sections", "Add a section to a list", http.StatusCreated}, createSection)
	register(r, operation{"getSection", http.MethodGet, "/sections/{id}", "Read a section", http.StatusOK}, getSection)
	register(r, operation{"changeSection", http.MethodPatch, "/sections/{id}", "Rename, limit or reorder a section", http.StatusOK}, changeSection)
	register(r, operation{"deleteSection", http.MethodDelete, "/sections/{id}", "Delete a section, and keep its tasks", http.StatusNoContent}, deleteSection)
}

// Section is a named part of a list, and a column of its board.
type Section struct {
	ID       int64  `json:"id"`
	List     int64  `json:"list"`
	Name     string `json:"name"`
	Limit    *int64 `json:"limit" doc:"With more open tasks than this, pages warn."`
	Position int    `json:"position" doc:"Its place among the list's sections, from 1."`
}

// SectionFields is what can be written in a section. A field left out is not changed, and null clears it.
type SectionFields struct {
	Name     optional[string] `json:"name,omitzero" doc:"Needed to create a section."`
	Limit    optional[int]    `json:"limit,omitzero"`
	Position int              `json:"position,omitzero" minimum:"1" doc:"By default, a new section is the last."`
}

func (s Section) address() string { return fmt.Sprint("/sections/", s.ID) }

func newSection(list *domain.List, s *domain.Section) Section {
	return Section{ID: s.ID, List: s.ListID, Name: s.Name, Limit: idOrNull(int64(s.Limit)), Position: list.SectionPlace(s.ID)}
}

func listSections(c *call, in *Paging) (page Page[Section], err error) {
	_, list, err := c.list(domain.ListView)
	if err != nil {
		return page, err
	}
	return paginate(*in, "sections", list.Sections,
		func(s *domain.Section) string { return idKey(int64(list.SectionPlace(s.ID))) },
		func(s *domain.Section) Section { return newSection(list, s) })
}

func (c *call) section(id int64, attribute domain.Attribute) (*domain.Section, Section, error) {
	reader, err := c.read()
	if err != nil {
		return nil, Section{}, err
	}
	section, err := reader.Section(id, attribute)
	if err != nil {
		return nil, Section{}, err
	}
	return section, newSection(reader.Team.List(section.ListID), section), nil
}

func getSection(c *call, _ *none) (Section, error) {
	_, section, err := c.section(c.id, domain.ListView)
	return section, err
}

// lockSection holds the path's section, asks the voter and checks the request's preconditions.
func (c *call) lockSection() (*domain.Section, error) {
	if err := c.store.LockTeam(c.ctx); err != nil {
		return nil, err
	}
	section, current, err := c.section(c.id, domain.ListEditSections)
	if err != nil {
		return nil, err
	}
	return section, c.ifMatch(current)
}

func (c *call) saveSection(section domain.Section, fields SectionFields) (Section, error) {
	section.Name, section.Limit = fields.Name.or(section.Name), fields.Limit.or(section.Limit)
	saved, err := c.tasks.SaveSection(c.ctx, c.by.User, section, fields.Position)
	if err != nil {
		return Section{}, err
	}
	_, stored, err := c.section(saved.ID, domain.ListView)
	return stored, err
}

func createSection(c *call, in *struct{ Body SectionFields }) (Section, error) {
	return c.saveSection(domain.Section{ListID: c.id}, in.Body)
}

func changeSection(c *call, in *struct{ Body SectionFields }) (Section, error) {
	section, err := c.lockSection()
	if err != nil {
		return Section{}, err
	}
	return c.saveSection(*section, in.Body)
}

func deleteSection(c *call, _ *none) (none, error) {
	if _, err := c.lockSection(); err != nil {
		return none{}, err
	}
	return none{}, c.tasks.DeleteSection(c.ctx, c.by.User, c.id)
}

func (s Section) checkVisible(c *call) error {
	reader, err := c.read()
	if err == nil {
		_, err = reader.List(s.List)
	}
	return err
}
