package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
)

// events follows a list's log two at a time, and returns each event's kind and task, with the cursor to go on from.
func (c client) events(list, cursor string) (seen, next string) {
	c.t.Helper()
	for {
		page := decode[struct {
			Items []struct {
				Kind string
				Task int
			}
			Next string `json:"next_cursor"`
		}](c.get(list + "/events?limit=2&cursor=" + cursor).is(http.StatusOK))
		if cursor = page.Next; len(page.Items) == 0 {
			return strings.TrimSuffix(seen, ", "), cursor
		}
		for _, item := range page.Items {
			seen += fmt.Sprint(item.Kind, " ", item.Task, ", ")
		}
	}
}

func TestAListsEventsTellEachChangeAndLeaveTombstones(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	hidden := c.create("/lists", `{"name": "Hidden", "members_only": true}`)
	_, cursor := c.events("/lists/1", "")
	_, hiddenCursor := c.events(hidden, "")
	expect := func(want string) {
		t.Helper()
		var seen string
		seen, cursor = c.events("/lists/1", cursor)
		equal(t, "the events", seen, want)
	}
	task := c.create("/tasks", `{"title": "Daily", "recurrence": "FREQ=DAILY"}`)
	c.post(task+"/complete", "")
	c.post(task+"/reopen", "")
	expect("created 1, created 2, changed 1, purged 2, changed 1, changed 1")
	comment := c.create(task+"/comments", `{"body": "Text"}`)
	c.patch(comment, `{"body": "Edited"}`)
	c.send(http.MethodDelete, comment, "")
	expect("comment_added 1, changed 1, comment_changed 1, comment_deleted 1, changed 1")
	c.patch(task, `{"list": 2}`)
	c.patch(task, `{"title": "Out of sight"}`)
	c.patch(task, `{"list": 1}`)
	c.patch(task, `{"title": ""}`).is(http.StatusUnprocessableEntity)
	expect("moved_out 1, moved_in 1")
	c.send(http.MethodDelete, task, "")
	c.post(task+"/restore", "")
	c.send(http.MethodDelete, task, "")
	apptest.Check(t, s.Store.PurgeTrash(t.Context(), s.Clock.Now()))
	expect("trashed 1, restored 1, trashed 1, purged 1")
	expect("")

	seen, _ := c.events(hidden, hiddenCursor)
	equal(t, "the hidden list's events", seen, "moved_in 1, changed 1, moved_out 1")
	s.as(s.member).get(hidden + "/events?cursor=" + hiddenCursor).is(http.StatusNotFound)
	for _, wrong := range []string{hiddenCursor, cursor[:len(cursor)-2], "x"} {
		equal(t, "a wrong cursor", c.get("/lists/1/events?cursor="+wrong).faults(), "query.cursor bad_cursor")
	}
}

func TestACursorThatTheLogNoLongerHoldsSaysSo(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	_, old := c.events("/lists/1", "")
	c.create("/tasks", `{"title": "First"}`)
	_, latest := c.events("/lists/1", "")
	age := func(days int) {
		s.Exec("UPDATE revisions SET at = at - $1::int * interval '1 day' WHERE number < (SELECT max(number) FROM revisions)", days)
		apptest.Check(t, s.Purge(t.Context()))
	}
	before := s.count("revisions")
	age(29)
	equal(t, "revisions after 29 days", s.count("revisions"), before)
	age(2)
	equal(t, "revisions after 31 days: the last old one, and the latest", s.count("revisions"), 2)
	apptest.Check(t, s.Store.PurgeEvents(t.Context(), 0))
	equal(t, "an old cursor", c.get("/lists/1/events?cursor="+old).is(http.StatusGone).faults(), "cursor_expired")
	c.create("/tasks", `{"title": "Second"}`)
	seen, latest := c.events("/lists/1", latest)
	equal(t, "the events", seen, "created 2")
	s.Exec("TRUNCATE comments CASCADE")
	c.get("/lists/1/events?cursor=" + latest).is(http.StatusGone)
}
