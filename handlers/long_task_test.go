package handlers_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// follow visits a page and then each that its link leads to, and fails on one that is large.
func follow(t *testing.T, c *apptest.Client, path, link string, visit func(*apptest.Response)) {
	t.Helper()
	for more := true; more; {
		r := c.Get(path).Expect(http.StatusOK)
		if len(r.Body) > 300_000 {
			t.Fatalf("%s has %d bytes", path, len(r.Body))
		}
		visit(r)
		path, more = r.Find(link).Attr("href")
	}
}

func TestCommentsComeInPagesByCountAndBySize(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject"), s.SignIn("owner")
	s.Exec(`INSERT INTO comments (task_id, author_id, body, created_at)
		SELECT $1, $2, 'n' || i || ' ' || repeat('x', CASE WHEN i <= 20 THEN 19990 ELSE 1 END), $3::timestamptz - (99 - i) * interval '1 s'
		FROM generate_series(1, 60) i`, id, s.owner.ID, s.Clock.Now())
	var pages []int
	var seen []string
	follow(t, c, taskPath(id, ""), "#comments-earlier", func(r *apptest.Response) {
		texts := r.Texts("#pane-comments .content")
		pages, seen = append(pages, len(texts)), append(texts, seen...)
	})
	equal(t, "comments on each page", fmt.Sprint(pages), "[30 13 3 3 3 3 3 2]")
	for i, text := range seen {
		equal(t, "in order", strings.Fields(text)[0], fmt.Sprint("n", i+1))
	}

	s.Exec("INSERT INTO notifications (user_id, topic, task_id, comment_id, at) VALUES ($1, 'mentioned', $2, 16, $3)", s.owner.ID, id, s.Clock.Now())
	opened := c.Get(c.Get("/inbox").Find(".news .title").AttrOr("href", ""))
	equal(t, "a notification opens at", opened.Find("#pane-comments [autofocus]").AttrOr("id", ""), "comment-16")
	equal(t, "its form opens", c.Post("/inbox", "task", fmt.Sprint(id), "comment_id", "16").Location(), taskPath(id, "?comments=3&view=inbox"))

	second := taskPath(id, "?comments=2")
	stream := c.Watch("detail " + second)
	edit := c.Get(second).Find("#comment-25 a").AttrOr("href", "")
	equal(t, "editing returns to", c.Get(edit).Form("/comments/25/edit").Set("comment", "Reworded").Submit().Location(), second)
	stream.Await("detail "+second, "Reworded")
	equal(t, "the way back", c.Get(second).Find("#comments-later").AttrOr("href", ""), taskPath(id, ""))
	posted := c.Get(second).Form(taskPath(id, "/comments")).Set("comment", "Latest").Submit().Follow()
	contains(t, "the page after posting", pane(posted), "Latest")
}

func TestHistoryComesInPagesBySize(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject"), s.SignIn("owner")
	for _, letter := range "abcde" {
		c.Post(taskPath(id, "/edit"), contentField, strings.Repeat(string(letter), domain.MaxContent)).Expect(http.StatusFound)
	}
	var events []string
	follow(t, c, taskPath(id, "/history"), "#events-next", func(r *apptest.Response) {
		for _, text := range r.Texts("#events blockquote:first-of-type") {
			events = append(events, text[:1])
		}
	})
	equal(t, "every version, latest first", slices.Equal(events, []string{"e", "d", "c", "b", "a"}), true)
}
