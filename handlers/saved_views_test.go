package handlers_test

import (
	"net/http"
	"testing"

	"todolist/internal/testkit/apptest"
)

func TestFiltersTakeSeveralValuesAndNone(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "A", fields{"labels": "a"}, assignedTo(s.admin))
	s.Exec("UPDATE users SET username = 'Doe, J', username_key = 'doe, j' WHERE id = 1")
	s.AddTask(s.owner, "B", fields{"labels": "b"}, assignedTo(s.member))
	s.AddTask(s.owner, "Bare")
	c := s.SignIn("member")
	for query, want := range map[string]string{
		"label=A&label=b": "B A", "label=-": "Bare", "label=-,a": "Bare A", "label=a,b&assignee=member": "B",
		"assignee=Doe,+J&assignee=-": "Bare A", "assignee=member,nobody": "B",
	} {
		equal(t, query, outline(c.Get("/tasks?"+query)), want)
	}
	shows(t, "the chip", c.Get("/tasks?label=-,a").Texts("#filters bdi"), "Label: No label or a")
	equal(t, "the form", c.Get("/tasks/filter?label=-,a&assignee=Doe,+J").Find("#pane [checked]").Length(), 3)
}

func TestASavedViewKeepsItsFiltersOrderAndLayoutForItsUserAlone(t *testing.T) {
	s := newTeam(t)
	for _, title := range []string{"A", "B"} {
		s.AddTask(s.owner, title, fields{"labels": title})
	}
	s.AddTask(s.owner, "C")
	c := s.SignIn("member")
	menu := c.Watch("menu /tasks")
	save := func(path, name string) *apptest.Response {
		return c.Get(c.Get(path).Find("#save-filters").AttrOr("href", "")).Form("/views/create").Set("name", name).Submit().Follow()
	}
	save("/lists/1?label=a,b&sort=oldest", "<b>Mine")
	menu.Await("menu /tasks", "&lt;b&gt;Mine")
	c.Get("/lists/1?layout=board&remember=1")
	r := c.Get("/views/1").Follow()
	equal(t, "its tasks", outline(r), "A B")
	shows(t, "its name", r.Texts("#main h1, #sidebar [aria-current]"), "<b>Mine", "<b>Mine")
	s.SignIn("admin").Get("/views/1").Expect(http.StatusNotFound)
	s.SignIn("admin").Post("/views/1/delete").Expect(http.StatusNotFound)
	lacks(t, "another's page", s.SignIn("admin").Get("/tasks?saved=1").Body, "Mine")

	equal(t, "saved again under its name", outline(save("/lists/1?label=-", "<b>mine")), "To do: C Done:")
	equal(t, "views", s.count("saved_views"), 1)
	r = c.Post("/views/1/edit", "name", "Unpinned").Follow()
	shows(t, "unpinned", r.Texts("#saved-views .name, #sidebar [href='/views/1']"), "Unpinned")
	c.Post("/views/1/delete").Expect(http.StatusFound)
	equal(t, "views left", s.count("saved_views"), 0)
}
