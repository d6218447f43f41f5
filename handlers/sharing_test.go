package handlers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// Streams share one read across all lists. Each must still show what its user's own request would.
func TestAStreamShowsWhatARequestDoesHoweverManyTasksAreHidden(t *testing.T) {
	s := newTeam(t)
	hidden := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "Board", MembersOnly: true}))(t)
	add := func(n int, listID int64) {
		s.Exec(`INSERT INTO tasks (title, list_id, due_day) SELECT 'in ' || $2::bigint || ', ' || i, $2, '2027-03-01'
			FROM generate_series(1, $1::int) i`, n, listID)
	}
	add(40, domain.DefaultListID)
	clients := []*apptest.Client{s.SignIn("member"), s.SignIn("owner")}
	shown := func(page *goquery.Selection) string {
		return strings.Join(page.Find("#list .title, #total, #sidebar .count").Map(func(_ int, s *goquery.Selection) string { return s.Text() }), "|")
	}
	for _, more := range []int{5, 70, 400, 900} {
		add(more, hidden.ID)
		for _, c := range clients {
			for _, path := range []string{"/tasks", "/tasks/today"} {
				// A new revision before each keeps the one from being served the other's results.
				s.Exec("SELECT announce('all')")
				page := c.Get(path)
				s.Exec("SELECT announce('all')")
				apptest.Eventually(t, "the stream of "+path+" agrees with the page", func() bool {
					stream, html := c.Watch(page.LiveKeys()...), ""
					defer stream.Close()
					for _, key := range page.LiveKeys() {
						html += stream.Region(key)
					}
					return shown(apptest.Must(goquery.NewDocumentFromReader(strings.NewReader(html)))(t).Selection) == shown(page.Selection)
				})
			}
		}
	}
}

func TestPagesAtOneRevisionShareReadsButNeverATokenOrAnOldRow(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Before")
	first, second := s.SignIn("owner"), s.SignIn("owner")
	keys := map[string]bool{}
	for i, c := range []*apptest.Client{first, second, first} {
		page := c.Get("/tasks")
		equal(t, "the row's token", page.Form(taskPath(id, "/toggle")).Values.Get(csrfField), page.Find("body").AttrOr("data-csrf", "none"))
		keys[page.Form("/tasks/quick").Values.Get("_key")] = true
		equal(t, "distinct form keys", len(keys), i+1)
	}
	equal(t, "delete buttons of another user", s.SignIn("member").Get("/tasks").Find("li [data-operation=delete]").Length(), 0)
	for i := range 5 {
		title := fmt.Sprint("After ", i)
		s.Exec("UPDATE tasks SET title = $1", title)
		lists(t, first.Get("/tasks"), title)
	}
}

func TestSearchAmongVeryManyTasksFindsRareAndCommonWords(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "The oldest, and rare")
	s.Exec(`INSERT INTO tasks (title, search, created_at) SELECT 'task ' || i, (CASE WHEN i % 1000 = 0 THEN 'task scarce' ELSE 'task' END)::tsvector,
		$1::timestamptz + i * interval '1 ms' FROM generate_series(1, 30010) i`, s.Clock.Now())
	c := s.SignIn("member")
	lists(t, c.Get("/tasks?q=rare"), "The oldest, and rare")
	for _, test := range []struct {
		query, first, total string
		next                int
	}{
		{"q=task", "task 30010", "more than 30 tasks", 1},
		{"q=task&page=3", "task 29950", "more than 90 tasks", 1},
		{"q=task&page=100", "task 27040", "more than 3000 tasks", 1},
		{"q=scarce", "task 30000", "30 tasks", 0},
	} {
		r := c.Get("/tasks?" + test.query)
		equal(t, test.query+" begins with", r.Titles()[0], test.first)
		equal(t, test.query+" counts", r.Texts("#total")[0], test.total)
		equal(t, test.query+" has a next page", r.Find("[rel=next]").Length(), test.next)
	}
}
