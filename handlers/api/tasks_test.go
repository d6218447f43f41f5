package api_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/handlers/api"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

const fullTask = `{"title": "Send <the> quote", "content": "One\n\ntwo", "plain": true, "due": "2031-04-15T13:00:00Z",
	"recurrence": "FREQ=DAILY;INTERVAL=3", "recurrence_after_completion": true, "priority": "high", "labels": ["Sales", "urgent"],
	"assignees": ["owner", "member"], "list": 2, "checklist": [{"text": "[x] Draft", "done": false}, {"text": "Sign", "done": true}]}`

func TestATaskReadsAsItWasWrittenAndPatchChangesOnlyWhatIsSent(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	c.create("/lists", `{"name": "Sales"}`)
	bare := c.post("/tasks", `{"title": " Bare "}`).is(http.StatusCreated).has(`{"id": 1, "title": "Bare", "content": "", "plain": false,
		"done": false, "due": null, "recurrence": null, "recurrence_after_completion": false, "priority": "none", "labels": [],
		"owner": "owner", "assignees": [], "list": 1, "checklist": [], "comment_count": 0,
		"created_at": "2027-03-10T09:00:00Z", "updated_at": "2027-03-10T09:00:00Z", "done_at": null, "deleted_at": null}`)
	cleared := decode[map[string]json.RawMessage](bare)
	var full map[string]json.RawMessage
	apptest.Check(t, json.Unmarshal([]byte(fullTask), &full))
	// A recurrence cannot stand without its date, nor the way that it counts without it.
	alsoClears := map[string][]string{"due": {"recurrence", "recurrence_after_completion"}, "recurrence": {"recurrence_after_completion"}}
	for field := range full {
		if field == "title" {
			continue
		}
		path, want := c.create("/tasks", fullTask), maps.Clone(full)
		c.get(path).has(fullTask)
		for _, name := range append(alsoClears[field], field) {
			want[name] = cleared[name]
		}
		c.patch(path, `{"`+field+`": null}`).is(http.StatusOK).has(string(apptest.Must(json.Marshal(want))(t)))
	}

	path := c.create("/tasks", fullTask)
	c.patch(path, `{}`).has(fullTask)
	c.patch(path, `{"recurrence": "rrule:freq=weekly"}`).has(`{"recurrence": "FREQ=WEEKLY", "recurrence_after_completion": true}`)
	c.patch(path, `{"due": "2031-04-15T15:30:00+02:00", "labels": ["SALES"]}`).has(`{"due": "2031-04-15T13:30:00Z", "labels": ["Sales"]}`)
	c.patch(path, `{"due": "2031-04-16", "checklist": [{"text": "One\nline"}]}`).has(`{"due": "2031-04-16", "checklist": [{"text": "One line", "done": false}]}`)
	apptest.Check(t, s.Accounts.DeleteUser(t.Context(), s.admin, s.owner.ID))
	s.as(s.member).get(path).has(`{"owner": null, "assignees": ["member"]}`)
}

func TestATaskIsCompletedReopenedTrashedAndRestored(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	path := c.create("/tasks", `{"title": "Water", "due": "2027-03-27T09:00:00+01:00", "recurrence": "FREQ=DAILY", "timezone": "Europe/Paris"}`)
	for range 2 {
		c.post(path+"/complete", "").has(`{"done": true, "done_at": "2027-03-10T09:00:00Z"}`)
		equal(t, "the next, at 9 in summer time", c.walk("/tasks?", "due"), "2027-03-28T07:00:00Z")
		s.Clock.Advance(time.Minute)
	}
	c.post(path+"/reopen", "").has(`{"done": false, "done_at": null}`)
	equal(t, "the tasks once reopened", c.walk("/tasks?state=all", "id"), "1")

	c.patch(path, `{"title": "Edited, then done", "done": true, "recurrence": null}`).has(`{"title": "Edited, then done", "done": true}`)
	c.patch(path, `{"done": true}`).is(http.StatusOK)
	c.patch(path, `{"title": "", "done": false}`).is(http.StatusUnprocessableEntity)
	c.get(path).has(`{"done": true}`)
	c.patch(path, `{"title": "Reopened, then edited", "done": false}`).has(`{"title": "Reopened, then edited", "done": false}`)
	c.post("/tasks", `{"title": "Already", "done": true}`).is(http.StatusCreated).has(`{"done": true}`)

	equal(t, "the body", c.send(http.MethodDelete, path, "").is(http.StatusNoContent).Body, "")
	c.get(path).is(http.StatusNotFound)
	c.patch(path, `{"title": "In the trash"}`).is(http.StatusNotFound)
	equal(t, "the trash", c.walk("/tasks?state=trash", "deleted_at"), "2027-03-10T09:02:00Z")
	equal(t, "another's trash", s.as(s.member).walk("/tasks?state=trash", "id"), "")
	c.post(path+"/restore", "").has(`{"id": 1, "deleted_at": null}`)
}

func TestQuickAddReadsTheLanguageAndZoneGivenOrElseTheUsers(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	c.post("/tasks/quick", `{"text": "Appeler demain 15h #banque @member", "lang": "fr", "timezone": "Europe/Paris"}`).is(http.StatusCreated).
		has(`{"title": "Appeler", "due": "2027-03-11T14:00:00Z", "labels": ["banque"], "assignees": ["member"]}`)
	c.post("/tasks/quick", `{"text": "Call tomorrow 3pm"}`).has(`{"title": "Call", "due": "2027-03-11T15:00:00Z"}`)
	apptest.Check(t, s.Accounts.SetPreferences(t.Context(), s.owner, domain.Preferences{Language: "fr", Zone: "Pacific/Honolulu"}))
	c.post("/tasks/quick", `{"text": "Appeler demain"}`).has(`{"title": "Appeler", "due": "2027-03-10"}`)
	c.post("/tasks/quick", `{"text": "Water every monday", "lang": "en"}`).has(`{"due": "2027-03-15", "recurrence": "FREQ=WEEKLY;BYDAY=MO"}`)
	equal(t, "due today, at home", c.walk("/tasks?view=today", "id"), "")
	equal(t, "due today, in Paris", c.walk("/tasks?view=today&timezone=Europe/Paris", "id"), "3")
}

func TestCursorsWalkEachViewInTheOrderOfItsPage(t *testing.T) {
	s := newTeam(t)
	c, dues := s.as(s.admin), []string{"", "2027-03-09", "2027-03-10", "2027-03-10T00:00:00Z", "2027-03-12T08:00:00Z", "1950-01-01", "2027-03-12"}
	aList(s)
	for i := range 28 {
		id := s.AddTask([]*domain.User{s.owner, s.admin}[i%2], fmt.Sprint("task ", []string{"red", "green", "blue"}[i%3]), domain.TaskInput{
			domain.FieldDue: dues[i%7], domain.FieldPriority: domain.Priorities[i%4].String(), domain.FieldLabels: []string{"a", "", "a"}[i%3],
			domain.FieldList: fmt.Sprint(1 + i%5/3), domain.FieldAssignees: []string{"", "", "3"}[i/2%3],
		})
		if operation := map[int]domain.Operation{0: domain.Complete, 1: domain.Delete}[i%5]; operation.Apply != nil {
			s.Apply(s.admin, id, operation)
		}
		s.Clock.Advance(time.Duration(i%3/2) * 1001 * time.Microsecond) // Some are made at the same instant.
	}
	reader := apptest.Must(s.Tasks.Read(t.Context(), tasks.Caller{User: s.admin}, nil))(t)
	check := func(params string, query domain.TaskQuery) {
		var want []string
		for _, task := range apptest.Must(reader.Tasks(t.Context(), query))(t).Tasks {
			want = append(want, fmt.Sprint(task.ID))
		}
		equal(t, params+" has several pages", len(want) > 2, true)
		equal(t, params, c.walk("/tasks?limit=2&"+params, "id"), strings.Join(want, " "))
	}
	for _, sort := range append([]domain.Sort{""}, domain.Sorts...) {
		if sort == domain.SortManual {
			check("list=1&state=all&sort=manual", domain.TaskQuery{View: domain.ViewAll, ListID: 1, TaskFilters: domain.TaskFilters{Sort: sort}})
			continue
		}
		for _, view := range []string{"state=open", "state=done", "state=all", "state=trash", "view=today", "view=upcoming", "view=mine"} {
			_, name, _ := strings.Cut(view, "=")
			check(view+"&sort="+string(sort), domain.TaskQuery{View: domain.View(name), TaskFilters: domain.TaskFilters{Sort: sort}})
		}
		check("state=all&label=A&sort="+string(sort), domain.TaskQuery{View: domain.ViewAll, TaskFilters: domain.TaskFilters{Label: "a", Sort: sort}})
	}
	for params, filters := range map[string]domain.TaskFilters{
		"priority=none": {Priority: "none"}, "due=overdue": {Due: domain.DueOverdue}, "due=week&sort=due": {Due: domain.DueWeek, Sort: domain.SortDue},
		"owner=OWNER": {Owner: "owner"}, "assignee=member": {Assignee: "member"}, "assignee=-": {Assignee: domain.Nobody},
	} {
		check(params, domain.TaskQuery{View: domain.ViewOpen, TaskFilters: filters})
	}
	check("q=GREEN", domain.TaskQuery{View: domain.ViewOpen, Search: "green"})
	check("list=2", domain.TaskQuery{View: domain.ViewOpen, ListID: 2})
}

func TestAWalkSkipsAndRepeatsNothingWhileTasksComeAndGo(t *testing.T) {
	s := newTeam(t)
	c, content := s.as(s.owner), strings.Repeat("word ", 500)+"end"
	s.Exec(`INSERT INTO tasks (title, content, created_at) SELECT 'task', $1, $2 FROM generate_series(1, 205)`, content, s.Clock.Now())
	equal(t, "the default limit", len(decode[api.Page[api.Task]](c.get("/tasks")).Items), 50)
	c.get("/tasks?q=absent").has(`{"items": [], "next_cursor": null}`)

	queries := s.Store.Queries()
	first := decode[api.Page[api.Task]](c.get("/tasks?limit=100000"))
	equal(t, "a page takes few queries", s.Store.Queries()-queries < 20, true)
	equal(t, "the highest limit", len(first.Items), 200)
	equal(t, "the content", first.Items[0].Content, content)
	s.Exec("DELETE FROM tasks WHERE id IN (4, 6, 100)")
	s.AddTask(s.owner, "Newer")
	rest := decode[api.Page[api.Task]](c.get("/tasks?cursor=" + url.QueryEscape(*first.NextCursor)))
	var ids []int64
	for _, task := range rest.Items {
		ids = append(ids, task.ID)
	}
	equal(t, fmt.Sprint("the rest, ", ids), slices.Equal(ids, []int64{5, 3, 2, 1}) && rest.NextCursor == nil, true)
}
