package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// news is what each line of the inbox says, without its time.
func news(c *apptest.Client) (lines []string) {
	for _, text := range c.Get("/inbox").Texts(".news span.hint") {
		lines = append(lines, strings.Join(strings.Fields(text[:strings.LastIndex(text, "·")]), " "))
	}
	return lines
}

func TestCommentsAreLiveAndOnlyTheirAuthorChangesThem(t *testing.T) {
	s := newTeam(t)
	id, member := s.AddTask(s.owner, "Subject"), s.SignIn("member")
	s.Apply(s.owner, id, domain.Complete)
	key := "detail " + taskPath(id, "")
	stream := s.SignIn("owner").Watch(key)
	form := member.Get(taskPath(id, "")).Form(taskPath(id, "/comments")).Set("comment", "**Hello** <script>")
	together(3, func(int) *apptest.Response { return form.Submit() })
	stream.Await(key, "<strong>Hello</strong> &lt;script&gt;")
	equal(t, "comments from a form sent three times", s.count("comments"), 1)

	for _, name := range []string{"owner", "admin", "member"} {
		c, want := s.SignIn(name), name == "member"
		for _, path := range []string{"/comments/1/edit", "/comments/1/delete"} {
			equal(t, name+" has "+path, offers(c.Get(taskPath(id, "")).Selection, path), want)
		}
		equal(t, name+" edits", c.Post("/comments/1/edit", "comment", "By "+name).Status == http.StatusFound, want)
	}
	stream.Await(key, "By member")
	contains(t, "the comment", stream.Region(key), english.T("comments.edited"))
	formAt(member, "/comments/1/delete").Submit().Expect(http.StatusFound)
	stream.AwaitGone(key, "By member")
	equal(t, "the task's count", s.Task(id).Comments, 0)
}

func TestARefusedCommentComesBack(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject"), s.SignIn("owner")
	c.Post(taskPath(id, "/comments"), "comment", strings.Repeat("é", 20_000)).Expect(http.StatusFound)
	s.Exec("INSERT INTO comments (task_id, body, created_at) SELECT $1, 'Filler', now() FROM generate_series(2, 1000)", id)
	for body, want := range map[string]string{
		" ": saying(domain.Blank, 0), strings.Repeat("é", 20_001): saying(domain.TooLong, 20_000), "One more": saying(domain.TooMany, 1000),
	} {
		r := c.Post(taskPath(id, "/comments"), "comment", body).Expect(http.StatusUnprocessableEntity)
		equal(t, "the problem and the text", problemOf(r, "comment")+valueOf(r, "comment"), want+body)
	}
}

func TestTheInboxTellsOfOthersActionsOnce(t *testing.T) {
	s := newTeam(t)
	owner, member, admin := s.SignIn("owner"), s.SignIn("member"), s.SignIn("admin")
	stream := member.Watch("inbox /inbox")
	id := s.AddTask(s.owner, "Subject", assignedTo(s.owner, s.member))
	stream.Await("inbox /inbox", "owner assigned you")
	s.postComment(s.owner, id, "@Member and @member and @owner, not `@admin` or mail@admin")
	comment := fmt.Sprint("/comments/", s.postComment(s.member, id, "Plain"), "/edit")
	member.Post(comment, "comment", "Now @admin").Expect(http.StatusFound)
	member.Post(comment, "comment", "Still @admin").Expect(http.StatusFound)
	undo(setField(owner, "assignees", fmt.Sprint(s.admin.ID), id))

	shows(t, "the member's", news(member), "New · owner mentioned you", "New · owner assigned you")
	shows(t, "the owner's", news(owner), "New · member commented")
	shows(t, "the administrator's", news(admin), "New · member mentioned you")

	s.AddTask(s.owner, "Other", assignedTo(s.member))
	readAll := member.Get("/inbox").Form("/inbox")
	contains(t, "opening one", pane(member.Post("/inbox", "up_to", readAll.Values.Get("up_to"), "task", fmt.Sprint(id)).Follow()), "Subject")
	shows(t, "then", news(member), "New · owner assigned you", "owner mentioned you", "owner assigned you")
	s.postComment(s.admin, id, "Meanwhile")
	readAll.Submit().Expect(http.StatusFound)
	shows(t, "after reading all", news(member), "New · admin commented", "owner assigned you", "owner mentioned you", "owner assigned you")
	shows(t, "the owner's, untouched", news(owner), "New · admin commented", "New · member commented")
}

func TestMarkingAllAsReadIsOfferedOnlyWhereItReachesAll(t *testing.T) {
	s := newTeam(t)
	s.Exec(`INSERT INTO notifications (user_id, topic, task_id, at) SELECT $1, 'due', $2, $3 FROM generate_series(1, 120)`,
		s.owner.ID, s.AddTask(s.owner, "Subject"), s.Clock.Now())
	c := s.SignIn("owner")
	r := c.Get("/inbox?page=2")
	shows(t, "the counts", r.Texts(`[id="menu/inbox"] .count, #total`), "99+", "120 notifications")
	equal(t, "buttons on the second page", r.Find("#read-all").Length(), 0)
	c.Get("/inbox").Form("/inbox").Submit().Expect(http.StatusFound)
	equal(t, "unread", s.count("notifications WHERE NOT read"), 0)
	s.Clock.Advance(domain.InboxLifetime)
	apptest.Check(t, s.Purge(t.Context()))
	equal(t, "kept past their lifetime", s.count("notifications"), 0)
}

func TestHistorySaysWhoChangedWhatAndBringsTextBack(t *testing.T) {
	s := newTeam(t)
	id, member := s.AddTask(s.owner, "Subject", fields{"content": "First text"}), s.SignIn("member")
	path := taskPath(id, "/history")
	stream := s.SignIn("owner").Watch("history " + path)
	member.Post(taskPath(id, "/edit"), contentField, "Second text", "task[priority]", "high").Expect(http.StatusFound)
	stream.Await("history "+path, "Priority: (none) → High")
	r := member.Get(path)
	shows(t, "who", r.Texts("#events .byline bdi"), "member", "owner")
	recovering := r.Form(path)
	r = recovering.Submit().Follow()
	equal(t, "recovered", s.Task(id).Content+" "+s.Task(id).Priority.String(), "First text high")
	undo(r)
	equal(t, "undone", s.Task(id).Content, "Second text")

	other := taskPath(s.AddTask(s.owner, "Other"), "/history")
	member.Post(other, "change", recovering.Values.Get("change"), "field", "content").Expect(http.StatusNotFound)
	s.Apply(s.owner, id, domain.Complete)
	equal(t, "offered on a done task", member.Get(path).Find("#events form").Length(), 0)
	recovering.Submit().Expect(http.StatusForbidden)

	for i := range 30 {
		s.Apply(s.admin, id, domain.Prioritize(domain.Priority(i%2)))
	}
	equal(t, "events on the first page", member.Get(path).Find("#events > li").Length(), 30)
	contains(t, "the last page", pane(member.Get(path+"?events=2")), english.T("history.created"))
}
