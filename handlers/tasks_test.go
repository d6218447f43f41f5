package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

// lastTask is the id of the task created last.
func (s *team) lastTask() int64 {
	return apptest.Query[int64](s.Server, "SELECT max(id) FROM tasks")
}

// shownTimes are the moments that the pane shows.
func shownTimes(r *apptest.Response) string {
	return strings.Join(r.Texts("#pane time"), " | ")
}

func TestATaskShowsItsOwnerAndTimesThroughItsLife(t *testing.T) {
	s := newTeam(t)
	owner, member := s.SignIn("owner"), s.SignIn("member")
	forged := []string{"task[owner]", fmt.Sprint(s.member.ID), "task[done]", "1"}
	r := formAt(owner, "/tasks/create").Set(titleField, " First ", contentField, "\r\n  two\r\nlines").Set(forged...).Submit().Follow()
	equal(t, "the message", r.Flash(), english.N("flash.created", 1))
	lists(t, r, "First")
	equal(t, "the message once reloaded", owner.Get("/tasks").Flash(), "")
	id := s.lastTask()

	s.Clock.Advance(time.Hour)
	formAt(member, taskPath(id, "/edit")).Set(titleField, "Second").Set(forged...).Submit().Expect(http.StatusFound)
	equal(t, "the owner", s.Task(id).Owner.Username, "owner")
	equal(t, "the notes", s.Task(id).Content, "\n  two\nlines")
	r = member.Get(taskPath(id, ""))
	contains(t, "the pane", r.Find("#pane").Text(), "owner")
	equal(t, "the times", shownTimes(r), "Mar 10, 2027, 9:00 AM UTC | Mar 10, 2027, 10:00 AM UTC")

	complete := formAt(member, taskPath(id, "/toggle"))
	for range 2 {
		s.Clock.Advance(time.Hour)
		complete.Submit().Expect(http.StatusFound)
		equal(t, "the times once done", shownTimes(member.Get(taskPath(id, ""))), "Mar 10, 2027, 9:00 AM UTC | Mar 10, 2027, 11:00 AM UTC | Mar 10, 2027, 11:00 AM UTC")
	}
	lists(t, member.Get("/tasks"))
	lists(t, member.Get("/tasks/done"), "Second")

	formAt(member, taskPath(id, "/toggle")).Submit().Expect(http.StatusFound)
	equal(t, "reopened", !s.Task(id).Done && s.Task(id).DoneAt.IsZero(), true)
	member.Post(taskPath(id, "/toggle")).Expect(http.StatusUnprocessableEntity)
}

func TestListsShowThirtyAPageNewestFirst(t *testing.T) {
	s := newTeam(t)
	s.addMany(61, "")
	c := s.SignIn("member")
	for _, page := range []struct {
		query, first string
		rows         int
		warned       bool
	}{
		{"", "task 61", 30, false}, {"1", "task 61", 30, false}, {"2", "task 31", 30, false}, {"3", "task 1", 1, false},
		{"0", "task 61", 30, true}, {"-1", "task 61", 30, true}, {"abc", "task 61", 30, true}, {"%00", "task 61", 30, true},
		{"4", "task 1", 1, true}, {"9223372036854775807", "task 1", 1, true}, {"99999999999999999999999", "task 1", 1, true},
	} {
		r, what := c.Get("/tasks?page="+page.query).Expect(http.StatusOK), "page "+page.query+": "
		equal(t, what+"rows", len(r.Titles()), page.rows)
		equal(t, what+"first", r.Titles()[0], page.first)
		equal(t, what+"count", r.Find("#total").Text(), "61 tasks")
		equal(t, what+"warned", r.Flash() != "", page.warned)
	}
	lists(t, c.Get("/tasks/done?page=7").Expect(http.StatusOK))
}

func TestAPageCostsTheSameQueriesHoweverManyRowsItShows(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "First"), s.SignIn("admin")
	s.Apply(s.owner, s.AddTask(s.owner, "Done"), domain.Complete)
	aTrashedTask(s)
	paths := []string{"/", "/tasks", "/tasks/done", "/tasks/trash", "/tasks?q=first", taskPath(id, ""), "/users"}
	few := map[string]int64{}
	for _, path := range paths {
		few[path] = s.queriesAfterChange(func() { c.Get(path).Expect(http.StatusOK) })
	}
	for range 12 {
		user := s.AddUser(s.newName(), domain.RoleUser)
		s.AddTask(user, "First of many")
		s.Apply(user, s.AddTask(user, "Done"), domain.Complete)
		s.Apply(user, s.AddTask(user, "Deleted"), domain.Delete)
	}
	for _, path := range paths {
		equal(t, "queries for "+path, s.queriesAfterChange(func() { c.Get(path) }), few[path])
	}
}

func TestEachPageTakesTheQueriesThatTheManualSays(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "First"), s.SignIn("member")
	for path, want := range map[string]int64{
		"/tasks": 5, "/tasks/done": 5, "/lists/1": 7, "/lists/1?layout=board": 6, "/tasks?layout=month": 6, "/tasks/mine": 6, "/tasks/today": 6, taskPath(id, ""): 7,
		"/tasks?q=first": 7, "/tasks?label=sales": 7, "/": 7,
	} {
		get := func() { c.Get(path).Expect(http.StatusOK) }
		equal(t, "queries for "+path, s.queriesAfterChange(get), want)
	}
	equal(t, "queries for a page when nothing has changed", s.queriesFor(func() { c.Get("/tasks") }), 1)
}

// queriesAfterChange is queriesFor when the work can share nothing that was read before.
func (s *team) queriesAfterChange(work func()) int64 {
	return s.queriesFor(func() {
		s.Exec("SELECT announce('all')")
		work()
	})
}

// queriesFor is the least of several counts, which leaves out the queries of background jobs.
func (s *team) queriesFor(work func()) int64 {
	least := int64(1 << 62)
	for range 5 {
		before := s.Store.Queries()
		work()
		least = min(least, s.Store.Queries()-before)
	}
	return least
}

func TestAFormSentTwiceCreatesOneTask(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	for path, field := range map[string]string{"/tasks/create": titleField, "/tasks/quick": "text"} {
		s.Exec("DELETE FROM tasks")
		form := formAt(c, path).Set(field, "Once")
		equal(t, path+": successes", together(8, func(int) *apptest.Response { return form.Submit() })[http.StatusFound], 8)
		s.Restart()
		lists(t, form.Submit().Follow(), "Once")
		lists(t, form.Set(field, "Other").Submit().Follow(), "Other", "Once")
		lists(t, formAt(c, path).Set(field, "Once").Submit().Follow(), "Once", "Other", "Once")
	}
}

func TestAnEditSentAgainGetsItsFirstOutcomeWhateverHasHappenedSince(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	for name, since := range map[string]string{
		"nothing":     "UPDATE tasks SET title = title",
		"a renaming":  "UPDATE tasks SET title = 'Theirs'",
		"a reverting": "UPDATE tasks SET title = 'First'",
		"a deletion":  "UPDATE tasks SET deleted_at = updated_at",
	} {
		id := s.AddTask(s.owner, "First")
		form := formAt(c, fmt.Sprintf("/tasks/%d/edit", id)).Set(titleField, "Mine")
		first := form.Submit().Follow().Flash()
		s.Exec(since+" WHERE id = $1", id)
		want := s.Task(id).Title
		equal(t, "the message after "+name, form.Submit().Expect(http.StatusFound).Follow().Flash(), first)
		equal(t, "the title after "+name, s.Task(id).Title, want)
		equal(t, "the changes after "+name, apptest.Query[int](s.Server, "SELECT count(*) FROM task_changes WHERE task_id = $1", id), 2)
	}
}

func TestABulkStepSentAgainDoesNothingEvenOnceItsFirstTaskIsGone(t *testing.T) {
	s := newTeam(t)
	first, second := s.AddTask(s.owner, "First"), s.AddTask(s.owner, "Second")
	send := func() {
		by := tasks.Caller{User: s.owner, Key: "the same"}
		apptest.Must(s.Tasks.Bulk(t.Context(), by, []int64{first, second}, domain.Complete))(t)
	}
	send()
	s.Apply(s.owner, second, domain.Reopen)
	s.Exec("DELETE FROM tasks WHERE id = $1", first)
	send()
	equal(t, "the second is done", s.Task(second).Done, false)
}

func TestHTMXGetsThePageWithoutItsLayoutOnlyWhenItAsksForAPart(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Listed")
	c := s.SignIn("member")
	for name, request := range map[string]struct {
		client *apptest.Client
		whole  bool
	}{
		"a browser":         {c, true},
		"htmx":              {c.HTMX("/"), false},
		"a history restore": {c.HTMX("/").With("HX-Request-Type", "full"), true},
	} {
		r := request.client.Get("/tasks").Expect(http.StatusOK)
		lists(t, r, "Listed")
		equal(t, name+" gets the layout", strings.Contains(r.Body, "<html"), request.whole)
		contains(t, "Vary", r.Header.Get("Vary"), "HX-Request-Type")
	}

	r := c.HTMX("/tasks/create").Post("/tasks/create", titleField, "Added").Expect(http.StatusOK)
	lists(t, r, "Added", "Listed")
	equal(t, "the address pushed", r.Header.Get("HX-Push-Url"), "/tasks")
	equal(t, "the message", r.Flash(), english.N("flash.created", 1))
	equal(t, "the message on the next page", c.Get("/tasks").Flash(), "")

	r = c.HTMX("/tasks/create").Post("/tasks/create", contentField, "Kept").Expect(http.StatusUnprocessableEntity)
	equal(t, "the notes", valueOf(r, contentField), "Kept")

	r = c.HTMX("/tasks").Post("/tasks/1/delete").Expect(http.StatusForbidden)
	equal(t, "a refusal's swap", r.Header.Get("HX-Reswap"), "none")
	equal(t, "a refusal's message", r.Flash(), english.T("remedy.forbidden"))
}

func TestAnActionReturnsToTheListThatItCameFrom(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	for from, want := range map[string]string{
		s.URL + "/tasks/done?page=2":    "/tasks/done?page=2",
		s.URL + "/tasks/{id}?view=done": "/tasks/done",
		s.URL + `/tasks?q=a\b`:          "/tasks?q=a%5Cb",
		"https://example.org//example":  "/tasks",
		"":                              "/tasks",
	} {
		id := s.AddTask(s.owner, "Subject")
		r := c.With("Referer", strings.ReplaceAll(from, "{id}", fmt.Sprint(id))).Post(taskPath(id, "/delete"))
		equal(t, "from "+from, r.Location(), want)
	}
}

func TestSearchTakesSymbolsAsText(t *testing.T) {
	s := newTeam(t)
	for _, title := range []string{"Échéance R&D", `C:\temp`, "100% l'été", "Other"} {
		s.Apply(s.owner, s.AddTask(s.owner, title), domain.Complete)
	}
	c := s.SignIn("member")
	// Browsers leave a backslash in a query as it is, and other clients leave accents too.
	for query, want := range map[string][]string{
		"eche": {"Échéance R&D"}, "éché": {"Échéance R&D"}, "r%26d": {"Échéance R&D"}, `c:\te`: {`C:\temp`},
		"%25": {"100% l'été"}, "l'ete": {"100% l'été"}, "_": nil, "%00%ff": nil, "':*|!(?": nil,
	} {
		lists(t, c.Get("/tasks/done?q="+query).Expect(http.StatusOK), want...)
		equal(t, "the palette's results for "+query, c.Get("/palette?q="+query).Expect(http.StatusOK).Find("a").Length(), len(want))
	}
}
