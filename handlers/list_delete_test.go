package handlers_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestDeletingAListMovesAllItsTasksOrNone(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, "Private", s.member)
	open, done := s.AddTask(s.member, "Open", inList(list)), s.AddTask(s.member, "Done", inList(list))
	s.Apply(s.member, done, domain.Complete)
	owner, path, before := s.SignIn("owner"), listPath(list, "/delete"), ""
	for problem, form := range map[string][]string{
		saying(domain.Blank, 0):        nil,
		saying(domain.WiderList, 0):    {"tasks", "1"},
		saying(domain.ListClosed, 0):   {"tasks", fmt.Sprint(list)},
		saying(domain.NotYourTasks, 1): {"tasks", "1", "widen", "1"},
		saying(domain.NotYourTasks, 2): {"tasks", "trash"},
	} {
		c := owner
		if form == nil {
			c = s.SignIn("admin")
		}
		before = s.stored()
		equal(t, fmt.Sprint(form), problemOf(c.Post(path, form...).Expect(http.StatusUnprocessableEntity), "tasks"), problem)
		equal(t, "something has changed", s.stored() != before, false)
	}
	s.SignIn("admin").Post(path, "tasks", "1", "widen", "1").Expect(http.StatusFound)
	equal(t, "their lists", fmt.Sprint(s.Task(open).ListID, s.Task(done).ListID), "1 1")
	owner.Get(listPath(list, "")).Expect(http.StatusNotFound)
	apptest.Check(t, s.Tasks.Purge(t.Context()))
	equal(t, "lists left", s.count("lists"), 1)
}

func TestADeletedListsTrashStaysPrivateAndRestoringBringsTheListBack(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, marker)
	id, owner := s.AddTask(s.owner, marker, inList(list)), s.SignIn("owner")
	owner.Post(listPath(list, "/delete"), "tasks", "trash").Expect(http.StatusFound)
	apptest.Check(t, s.Tasks.Purge(t.Context()))
	lacks(t, "the lists", owner.Get("/lists").Body, marker)
	lists(t, owner.Get("/tasks/trash"), marker)
	s.SignIn("member").Get(taskPath(id, "")).Expect(http.StatusNotFound)

	owner.Post(taskPath(id, "/restore")).Expect(http.StatusFound)
	lists(t, owner.Get(listPath(list, "")), marker)
	lacks(t, "another's page", s.SignIn("member").Get("/tasks").Body, marker)
}

func TestLeavingAListTakesOneOffItsTasks(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, "Private", s.member)
	id, c := s.AddTask(s.owner, "Subject", inList(list), assignedTo(s.member)), s.SignIn("member")
	formAt(c, listPath(list, "/leave")).Submit().Expect(http.StatusFound)
	c.Get(taskPath(id, "")).Expect(http.StatusNotFound)
	equal(t, "assignees", len(s.Task(id).Assignees), 0)
	s.SignIn("owner").Post(listPath(list, "/leave")).Expect(http.StatusForbidden)
}

func TestAnArchivedListsTasksLeaveTheDaysAndStopReminding(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, "Old")
	s.AddTask(s.owner, "Soon", inList(list), fields{"due": "2027-03-10T12:00:00Z", "reminder": "60"})
	s.AddTask(s.owner, "Later", inList(list), fields{"due": "2027-03-20"})
	c := s.SignIn("owner")
	lists(t, c.Get("/"), "Soon")
	formAt(c, listPath(list, "/edit")).Set("list[archived]", "true").Submit().Expect(http.StatusFound)
	for _, path := range []string{"/", "/tasks/today", "/tasks/upcoming"} {
		lists(t, c.Get(path))
	}
	equal(t, "on its own page", len(c.Get(listPath(list, "")).Titles()), 2)
	s.Clock.Advance(4 * time.Hour)
	shows(t, "mail", s.subjectsTo(s.owner))
}

func TestEachUserPinsAndOrdersListsForThemselves(t *testing.T) {
	s := newTeam(t)
	a, b := s.shareList(0, "A", s.member), s.shareList(0, "B", s.member)
	c := s.SignIn("member")
	menu := func(c *apptest.Client) []string { return c.Get("/tasks").Texts("#sidebar .nested [dir]") }
	stream := c.Watch("menu /tasks")
	c.Post(listPath(a, "/pin"), "place", "1")
	c.Post(listPath(b, "/pin"), "place", "1")
	shows(t, "pinned", menu(c), "B", "A", "Team")
	stream.Await("menu /tasks", "#pin")
	c.Post(listPath(b, "/pin"), "place", "99")
	shows(t, "moved down", menu(c), "A", "B", "Team")
	c.Post(listPath(a, "/pin"), "place", "0")
	shows(t, "unpinned", menu(c), "B", "Team", "A")
	shows(t, "another's", menu(s.SignIn("owner")), "Team", "A", "B")
}
