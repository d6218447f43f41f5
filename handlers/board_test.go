package handlers_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// outline is what a list or a board shows: its headings, and its tasks with a dot for each level.
func outline(r *apptest.Response) string {
	return strings.Join(r.Find("#list h2.group, #list .task").Map(func(_ int, part *goquery.Selection) string {
		if part.Is("h2") {
			return part.Text() + ":"
		}
		level, _ := strconv.Atoi(part.AttrOr("data-level", "0"))
		return strings.Repeat(".", level) + part.Find(".title").Text()
	}), " ")
}

func movePath(ids ...int64) string { return "/tasks/move?list=1&ids=" + domain.JoinIDs(ids) }

func TestSectionsAreAddedRenamedReorderedAndDeleted(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	stream := c.Watch("list /lists/1")
	for _, name := range []string{"Later", "<b>Now"} {
		c.Post("/lists/1/sections", "name", name).Expect(http.StatusFound)
	}
	stream.Await("list /lists/1", "&lt;b&gt;Now")
	s.AddTask(s.owner, "A", inSection(1))
	s.AddTask(s.owner, "B", inSection(1))
	s.AddTask(s.owner, "C")
	equal(t, "added", outline(c.Get("/lists/1")), "C Later: B A <b>Now:")
	equal(t, "a name twice", problemOf(c.Post("/lists/1/sections", "name", "LATER"), "name"), saying(domain.SectionTaken, 0))
	equal(t, "a bad limit", problemOf(c.Post("/sections/1/edit", "name", "Later", "limit", "x"), "limit"), saying(domain.NotANumber, domain.MaxTaskLimit))

	r := c.Post("/sections/1/edit", "name", "Soon", "limit", "1", "place", "2").Follow()
	equal(t, "changed", outline(r), "C <b>Now: Soon: B A")
	shows(t, "over its limit", r.Texts(".count.over"), "2 / 1 !")
	equal(t, "deleted", outline(c.Post("/sections/1/delete").Follow()), "C B A <b>Now:")
	c.Post(movePath(1), "section", "1").Expect(http.StatusUnprocessableEntity)
}

func TestTheMoveFormNeedsNoScriptAndSaysWhereTasksWent(t *testing.T) {
	s := newTeam(t)
	s.addMany(3, "")
	s.addSection(1, "Doing")
	c := s.SignIn("member")
	choose := func(path, label string) string {
		r := c.Get(path)
		to := r.Find("#move option").FilterFunction(func(_ int, o *goquery.Selection) bool { return o.Text() == label }).First()
		return r.Form("/tasks/move").Set(to.Parent().Closest("select").AttrOr("name", ""), to.AttrOr("value", "")).Submit().Follow().Flash()
	}
	equal(t, "the message", choose(movePath(3), "After “task 1”"), "Task moved: in No section, after “task 1”.")
	equal(t, "a selection goes to the form", c.Post("/tasks/bulk", "step", "move", "ids", "3", "ids", "2").Location(), "/tasks/move?ids=3%2C2")
	equal(t, "its message", c.Post(movePath(3, 2), "to", "1 last").Follow().Flash(), "2 tasks moved: in Doing, at the bottom.")
	equal(t, "beneath another", choose(movePath(1), "task 3"), "Task moved: beneath “task 3”.")
	equal(t, "the list", outline(c.Get("/lists/1")), "Doing: task 3 .task 1 task 2")
	lists(t, c.Get("/tasks"), "task 3", "task 2", "task 1")
	equal(t, "under a filter", outline(c.Get("/lists/1?priority=none")), "Doing: task 3 task 1 task 2")

	s.Apply(s.owner, 2, domain.Complete)
	c.Post(movePath(2), "to", "0 ").Expect(http.StatusForbidden)
}

func TestADropOnAListThatMorePeopleSeeIsConfirmedFirst(t *testing.T) {
	s := newTeam(t)
	private := s.shareList(0, "Private")
	id, c := s.AddTask(s.owner, "Subject"), s.SignIn("owner")
	equal(t, "to a narrower list", c.Post(movePath(id), "list", fmt.Sprint(private)).Follow().Flash(), "Task moved: to Private.")
	shows(t, "to a wider one", c.Post(movePath(id), "list", "1").Follow().Texts("#pane .warning"), english.T("lists.leaving_private"))
	equal(t, "its list", s.Task(id).ListID, private)
}

func TestTheBoardIsRememberedAndItsDoneColumnIsTheFlag(t *testing.T) {
	s := newTeam(t)
	first, second := s.addSection(1, "Planned"), s.addSection(1, "Doing")
	id := s.AddTask(s.owner, "Weekly", inSection(second), fields{"repeat": "FREQ=WEEKLY"})
	c := s.SignIn("member")
	c.Get(c.Get("/lists/1").Find("#layout-board").AttrOr("href", ""))
	equal(t, "another's page", s.SignIn("owner").Get("/lists/1").Find("#board").Length(), 0)
	c.Post("/tasks/quick?layout=board&list=1", "text", "New !1", "in", fmt.Sprint(first)).Expect(http.StatusFound)
	equal(t, "the board", outline(c.Get("/lists/1")), "Planned: New Doing: Weekly Done:")

	markDone(c, id, true)
	r := c.Get("/lists/1")
	equal(t, "completed", outline(r), "Planned: New Doing: Weekly Done: Weekly")
	shows(t, "the counts", r.Texts(".column .count"), "1", "1", "1")
	out := c.Post(movePath(id), "section", fmt.Sprint(first), "after", "2", "reopen", "1").Follow()
	equal(t, "dragged out", outline(c.Get("/lists/1")), "Planned: New Weekly Doing: Done:")
	out.Form("/tasks/undo").Submit()
	equal(t, "undone", outline(c.Get("/lists/1")), "Planned: New Doing: Weekly Done: Weekly")

	c.Get(c.Get("/lists/1").Find("#layout-list").AttrOr("href", ""))
	equal(t, "as a list again", c.Get("/lists/1").Find("#board").Length(), 0)
}

func TestEveryCardOfALongColumnCanBeReached(t *testing.T) {
	const size = (domain.MaxColumnPages+1)*domain.ColumnPage + 1
	s := newTeam(t)
	s.addMany(size, "")
	c := s.SignIn("member")
	r := c.Get("/lists/1?layout=board")
	equal(t, "at first", len(r.Titles()), domain.ColumnPage)
	for r.Find("[data-more-cards]").Length() > 0 {
		r = c.Get(r.Find("#column-0-more").AttrOr("href", ""))
	}
	equal(t, "at most", len(r.Titles()), size-1)
	equal(t, "the list that goes on", c.Get(r.Find("#column-0-more").AttrOr("href", "")).Find("#page-next").Length(), 1)
}

func TestSubtasksAreNestedFoldedAndPagedWithTheirParent(t *testing.T) {
	s := newTeam(t)
	last, top := s.AddTask(s.owner, "Last", inSection(s.addSection(1, "Doing"))), s.AddTask(s.owner, "Top", inSection(1))
	c := s.SignIn("member")
	for _, line := range []string{"One", "Two !1"} {
		c.Post(taskPath(top, "/subtasks"), "text", line).Expect(http.StatusFound)
	}
	s.AddTask(s.owner, "Deep", beneath(top+1))
	equal(t, "nested", outline(c.Get("/lists/1")), "Doing: Top .One ..Deep .Two Last")
	shows(t, "elsewhere they name their parent", c.Get("/tasks").Texts(".task .parent"), "One", "Top", "Top")

	s.Exec("INSERT INTO tasks (title, parent_id, section_id, position) SELECT 'More', $1, 1, i FROM generate_series(1, 27) i", top)
	equal(t, "the second page", outline(c.Get("/lists/1?page=2")), "Doing: .More Last")
	c.Post(taskPath(top, "/fold"), "fold", "true")
	r := c.Get("/lists/1")
	equal(t, "folded", outline(r)+r.Find(".pager").Text(), "Doing: Top Last")
	equal(t, "for another", len(s.SignIn("owner").Get("/lists/1").Titles()), domain.PageSize)

	s.Exec("DELETE FROM tasks WHERE title = 'More'")
	offer := markDone(c, top, true).Follow()
	equal(t, "beneath a done task", outline(c.Get("/lists/1")), "Doing: One .Deep Two Last")
	offer.Form("/tasks/complete-subtasks").Submit()
	shows(t, "the parent's progress", c.Get(taskPath(top, "")).Texts(".subtasks-head .count"), "2/2")
	equal(t, "what is open", apptest.Query[int64](s.Server, "SELECT sum(id)::bigint FROM tasks WHERE NOT done"), last)
}

func TestAChecklistsItemBecomesASubtask(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Top", fields{"checklist": "[x] Call tomorrow #1\nOther"}), s.SignIn("member")
	r := c.Post(taskPath(id, "/checklist"), "index", "0", "item", "Call tomorrow #1", "promote", "1").Follow()
	shows(t, "the pane", r.Texts(".checklist .text, .subtasks .done a"), "Other", "Call tomorrow #1")
	r.Form("/tasks/undo").Submit()
	shows(t, "undone", c.Get(taskPath(id, "")).Texts(".checklist .text, .subtasks li"), "Call tomorrow #1", "Other")
}

func TestTheMoveFormTakesASubtaskFromItsParentToThePlaceChosen(t *testing.T) {
	s := newTeam(t)
	parent, other := s.AddTask(s.owner, "A"), s.AddTask(s.owner, "C", inSection(s.addSection(1, "Doing")))
	subtask, c := s.AddTask(s.owner, "B", beneath(parent)), s.SignIn("member")
	equal(t, "the message", c.Post(movePath(subtask), "to", fmt.Sprint("1 ", other)).Follow().Flash(), "Task moved: in Doing, after “C”.")
	equal(t, "the list", outline(c.Get("/lists/1")), "A Doing: C B")
}

func TestARepeatingSubtaskOfARepeatStaysOneSeries(t *testing.T) {
	s := newTeam(t)
	parent := s.AddTask(s.owner, "Weekly", fields{"due": "2027-03-10", "repeat": "FREQ=WEEKLY"})
	s.AddTask(s.owner, "Daily", beneath(parent), fields{"due": "2027-03-10", "repeat": "FREQ=DAILY"})
	s.Apply(s.owner, parent, domain.Complete)
	c := s.SignIn("member")
	c.Post("/tasks/complete-subtasks", "ids", fmt.Sprint(parent)).Expect(http.StatusFound)
	equal(t, "the list", outline(c.Get("/lists/1")), "Weekly .Daily")
}

func TestATaskBroughtForwardStartsByTheDayItIsDue(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject", fields{"start": "2027-03-20", "due": "2027-03-22"}), s.SignIn("owner")
	undo := setField(c, "due", "2027-03-10", id).Form("/tasks/undo")
	lists(t, c.Get("/"), "Subject")
	undo.Submit()
	equal(t, "its start after the undo", s.Task(id).Start.String(), "2027-03-20")
}
