package handlers_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"todolist/assets"
	"todolist/internal/testkit/apptest"
)

// Whatever a change is, a stream that was open must end as one that is opened afterwards.
func TestEveryRegionFollowsEveryKindOfChange(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, "Project", s.member)
	id := s.AddTask(s.owner, "Subject", inList(list), assignedTo(s.member))
	s.addMany(5, "")
	c := s.SignIn("member")
	var keys []string
	for _, path := range []string{
		"/", "/tasks", "/tasks/today", "/tasks/upcoming", "/tasks/mine", "/tasks/done", "/tasks/trash", "/tasks?label=a", "/tasks?sort=priority",
		listPath(list, ""), listPath(1, ""), taskPath(id, ""), taskPath(id, "/history"), "/inbox", "/lists", "/labels",
	} {
		keys = append(keys, c.Get(path).Expect(http.StatusOK).LiveKeys()...)
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	stream := c.Watch(keys...)
	set := func(columns string) string { return fmt.Sprint("UPDATE tasks SET ", columns, " WHERE id = ", id) }
	for _, change := range []string{
		set("title = 'Renamed'"), set("content = 'Notes'"), set("priority = 3"), set(`checklist = '[{"text": "Item"}]'`),
		set("due_day = '2027-03-10'"), set("due_day = NULL"), set("due_at = '2027-03-10 12:00Z'"), set("labels = '{a}'"),
		"INSERT INTO labels VALUES ('a', 'a', 'teal')", "UPDATE labels SET color = 'red'",
		fmt.Sprint("INSERT INTO comments (task_id, body, created_at) VALUES (", id, ", 'Text', now())"), "UPDATE comments SET body = 'Edited'",
		"DELETE FROM comments", set("list_id = 1"), set("done = true"), set("done = false"), set("deleted_at = '2027-03-10'"),
		set(fmt.Sprint("deleted_at = NULL, list_id = ", list)), "UPDATE notifications SET read = true", set("assignees = '{}'"),
		set(fmt.Sprint("owner_id = ", s.member.ID)), "DELETE FROM list_members", set("list_id = 1"), "DELETE FROM tasks",
	} {
		s.Exec(change)
		s.awaitRevision(stream)
		fresh := c.Watch(keys...)
		for _, key := range keys {
			equal(t, key+" has followed "+change, stream.Region(key) == fresh.Region(key), true)
		}
		fresh.Close()
	}
}

func (s *team) revision() int64 {
	return apptest.Must(s.Store.DataVersion(s.t.Context()))(s.t).Revision
}

// awaitRevision returns once the stream has been told of every commit so far.
func (s *team) awaitRevision(stream *apptest.Stream) {
	s.t.Helper()
	synced := fmt.Sprint("synced\ndata: ", s.revision(), "\n")
	apptest.Eventually(s.t, "the stream has caught up", func() bool { return strings.Contains(stream.All(), synced) })
}

// watchQuietly opens a stream that no earlier commit can still wake.
func (s *team) watchQuietly(c *apptest.Client, path string) (*apptest.Stream, string) {
	stream, key := watchList(c, path)
	s.Exec("SELECT announce('all')")
	s.awaitRevision(stream)
	return stream, key
}

func TestAChangeToOneRowIsSentInUnderFiveKilobytes(t *testing.T) {
	s := newTeam(t)
	s.addMany(100, "Notes")
	stream, list := s.watchQuietly(s.SignIn("owner"), "/tasks")
	equal(t, "the whole list is above 30 KB", len(stream.Region(list)) > 30_000, true)
	for _, test := range []struct{ sql, shows string }{
		{"UPDATE tasks SET title = 'Renamed' WHERE title = 'task 90'", "Renamed"},
		{"UPDATE tasks SET done = true WHERE title = 'task 80'", "task 70<"},
		{"INSERT INTO tasks (title, created_at) VALUES ('Added', '2028-01-01')", "Added"},
	} {
		before := len(stream.All())
		s.Exec(test.sql)
		s.awaitRevision(stream)
		contains(t, "the list", stream.Region(list), test.shows)
		if sent := len(stream.All()) - before; sent > 5000 {
			t.Errorf("%s sent %d bytes", test.sql, sent)
		}
	}
}

func TestAPageSleepsThroughChangesThatCannotAffectIt(t *testing.T) {
	s := newTeam(t)
	hidden, other := s.shareList(0, "Hidden"), s.shareList(0, "Other", s.member)
	elsewhere := s.AddTask(s.owner, "Elsewhere", inList(other))
	member, owner := s.SignIn("member"), s.SignIn("owner")
	awake, _ := watchList(owner, "/tasks")
	asleep, list := s.watchQuietly(member, listPath(1, ""))
	var unseen []int64
	for _, sql := range []string{
		fmt.Sprint("INSERT INTO tasks (title, list_id) VALUES ('Hidden', ", hidden, ")"),
		fmt.Sprint("UPDATE tasks SET title = 'Renamed' WHERE id = ", elsewhere),
	} {
		s.Exec(sql)
		s.awaitRevision(awake)
		unseen = append(unseen, s.revision())
	}
	s.AddTask(s.owner, "Here")
	asleep.Await(list, "Here")
	// A stream that wakes says which revision it has reached. So does its heartbeat, which adds a line of its own.
	for _, revision := range unseen {
		_, after, woken := strings.Cut(asleep.All(), fmt.Sprint("synced\ndata: ", revision, "\n\n"))
		equal(t, "woken", woken && !strings.HasPrefix(after, ":"), false)
	}
}

func TestTheScriptOfAnotherReleaseGetsWholeRegions(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	old, list := watchList(c.With("Referer", s.URL+"/assets/0123456789/js/worker.js"), "/tasks")
	ours, _ := watchList(c.With("Referer", s.URL+assets.Path("js/worker.js")), "/tasks")
	s.AddTask(s.owner, "Added")
	old.Await(list, "Added")
	ours.Await(list, "Added")
	lacks(t, "the old script's stream", old.All(), "event: patch")
	contains(t, "our script's stream", ours.All(), "event: patch")
}
