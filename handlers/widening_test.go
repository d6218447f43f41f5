package handlers_test

import (
	"fmt"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestMovingToAListThatMorePeopleSeeIsWarnedOf(t *testing.T) {
	s := newTeam(t)
	list := func(name string, members ...int64) string {
		settings := domain.ListSettings{Name: name, MembersOnly: true, Members: members}
		return fmt.Sprint(apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, settings))(t).ID)
	}
	private, public := s.AddTask(s.owner, "Private", fields{"list": list("Mine")}), s.AddTask(s.owner, "Public")
	list("Also mine")
	list("Shared", s.member.ID)
	c, warning := s.SignIn("owner"), english.T("lists.leaving_private")
	chooser := func(ids, find string) *apptest.Response {
		return c.Get("/tasks/set?field=list&ids=" + ids + "&find=" + find)
	}

	both := chooser(fmt.Sprint(private, ",", public), "")
	shows(t, "the lists marked", both.Texts(".options button:not([data-note='']) bdi"), "Team", "Shared")
	contains(t, "the chooser", pane(both), warning)
	lacks(t, "the chooser, narrowed to a list as private", pane(chooser(fmt.Sprint(private), "Also")), warning)
	lacks(t, "the chooser of a task that all can see", pane(chooser(fmt.Sprint(public), "")), warning)

	form := c.Get(taskPath(private, "/edit"))
	shows(t, "the form's lists marked", form.Texts("option[data-wider]"), "Team", "Shared")
	equal(t, "the form warns", strings.Contains(pane(form), warning), true)
}
