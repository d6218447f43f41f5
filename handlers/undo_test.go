package handlers_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// undo presses the button in the page's message.
func undo(r *apptest.Response) *apptest.Response {
	return r.Form("/tasks/undo").Submit().Follow()
}

func bulk(c *apptest.Client, step string, ids ...any) *apptest.Response {
	fields := []string{"step", step}
	for _, id := range ids {
		fields = append(fields, "ids", fmt.Sprint(id))
	}
	return c.Post("/tasks/bulk", fields...)
}

func TestATrashedTaskIsNotFoundUntilItIsRestored(t *testing.T) {
	s := newTeam(t)
	id, owner, admin := s.AddTask(s.owner, "Binned"), s.SignIn("owner"), s.SignIn("admin")
	r := owner.Get(taskPath(id, "/confirm-delete")).Form(taskPath(id, "/delete")).Submit().Follow()
	lists(t, r)
	for _, rest := range []string{"", "/edit", "/toggle", "/confirm-delete"} {
		equal(t, "GET "+rest, admin.Get(taskPath(id, rest)).Status, http.StatusNotFound)
	}
	for _, rest := range []string{"/edit", "/toggle", "/delete"} {
		equal(t, "POST "+rest, admin.Post(taskPath(id, rest), titleField, "Changed", "done", "1").Status, http.StatusNotFound)
	}
	lacks(t, "the palette", admin.Get("/palette?q=binned").Body, "Binned")
	lists(t, s.SignIn("member").Get("/tasks/trash"))
	lists(t, admin.Get("/tasks/trash"), "Binned")

	owner.Get("/tasks/trash").Form(taskPath(id, "/restore")).Submit().Expect(http.StatusFound)
	lists(t, owner.Get("/tasks"), "Binned")
}

func TestTheTrashKeepsATaskForThirtyDays(t *testing.T) {
	s := newTeam(t)
	saved, lost := s.AddTask(s.owner, "Saved"), s.AddTask(s.owner, "Lost")
	s.Apply(s.owner, saved, domain.Delete)
	s.Apply(s.owner, lost, domain.Delete)
	s.Clock.Advance(30*24*time.Hour - time.Second)
	apptest.Check(t, s.Purge(t.Context()))
	c := s.SignIn("owner")
	c.Post(taskPath(saved, "/restore")).Expect(http.StatusFound)
	lists(t, c.Get("/tasks/trash"), "Lost")

	s.Clock.Advance(time.Second)
	lists(t, c.Get("/tasks/trash"))
	c.Post(taskPath(lost, "/restore")).Expect(http.StatusNotFound)
	apptest.Check(t, s.Purge(t.Context()))
	equal(t, "tasks", s.count("tasks"), 1)
}

func TestUndoTakesEachActionBack(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	open, done := s.AddTask(s.owner, "Open", domain.TaskInput{domain.FieldContent: "Notes"}), s.AddTask(s.owner, "Done")
	s.Apply(s.owner, done, domain.Complete)
	trashed := aTrashedTask(s).(int64)
	state := func() string {
		return apptest.Query[string](s.Server, `SELECT coalesce(string_agg((title, content, done, done_at, search)::text, '' ORDER BY id), '')
			FROM tasks WHERE deleted_at IS NULL`)
	}
	for name, act := range map[string]func() *apptest.Response{
		"create":   func() *apptest.Response { return c.Post("/tasks/create", titleField, "New") },
		"edit":     func() *apptest.Response { return c.Post(taskPath(open, "/edit"), titleField, "New", contentField, "") },
		"complete": func() *apptest.Response { return c.Post(taskPath(open, "/toggle"), "done", "1") },
		"reopen":   func() *apptest.Response { return c.Post(taskPath(done, "/toggle"), "done", "0") },
		"delete":   func() *apptest.Response { return c.Post(taskPath(done, "/delete")) },
		"restore":  func() *apptest.Response { return c.Post(taskPath(trashed, "/restore")) },

		"bulk complete": func() *apptest.Response { return bulk(c, "complete", open, done) },
		"bulk delete":   func() *apptest.Response { return bulk(c, "delete", open, done) },
	} {
		s.Clock.Advance(time.Minute)
		before := state()
		form := act().Follow().Form("/tasks/undo")
		equal(t, name+" changes something", state() != before, true)
		for range 2 {
			form.Submit().Expect(http.StatusFound)
			equal(t, "after undoing "+name, state(), before)
		}
	}
}

func TestUndoNeverErasesLaterWorkNorOutranksTheVoters(t *testing.T) {
	s := newTeam(t)
	member, admin := s.SignIn("member"), s.SignIn("admin")
	for _, later := range []struct {
		name, path   string
		fields       []string
		title, notes string
	}{
		{"an edit of another field", "/edit", []string{contentField, "Theirs"}, "Old", "Theirs"},
		{"an edit of the same field", "/edit", []string{titleField, "Theirs"}, "Theirs", ""},
		{"a completion", "/toggle", []string{"done", "1"}, "Mine", ""},
		{"a deletion", "/delete", nil, "Mine", ""},
	} {
		id := s.AddTask(s.owner, "Old")
		page := member.Post(taskPath(id, "/edit"), titleField, "Mine").Follow()
		admin.Post(taskPath(id, later.path), later.fields...).Expect(http.StatusFound)
		said := undo(page).Flash()
		equal(t, "the title after "+later.name, s.Task(id).Title, later.title)
		equal(t, "the notes after "+later.name, s.Task(id).Content, later.notes)
		if later.title != "Old" {
			contains(t, "the message after "+later.name, said, english.N("flash.skipped", 1))
		}
	}

	id := s.AddTask(s.owner, "Old")
	action := member.Post(taskPath(id, "/edit"), titleField, "Mine").Follow().Form("/tasks/undo").Values.Get("action")
	equal(t, "undoing another's action", admin.Post("/tasks/undo", "action", action).Follow().Flash(), english.T("flash.unchanged"))
	equal(t, "the title", s.Task(id).Title, "Mine")
}

func TestABulkActionAsksTheVoterForEachTask(t *testing.T) {
	s := newTeam(t)
	own, alsoOwn, others := s.AddTask(s.member, "Own"), s.AddTask(s.member, "Also own"), s.AddTask(s.owner, "Another's")
	c := s.SignIn("member")
	r := bulk(c, "delete", own, own, alsoOwn, others, 987654, "abc").Follow()
	equal(t, "the message", r.Flash(), english.N("flash.delete", 2)+" "+english.N("flash.skipped", 3))
	lists(t, r, "Another's")

	s.Apply(s.owner, others, domain.Delete)
	r = bulk(c, "restore", own, others).Follow()
	equal(t, "the message", r.Flash(), english.N("flash.restore", 1)+" "+english.N("flash.skipped", 1))
	lists(t, r, "Own")

	var tooMany []any
	for id := range domain.MaxBulk + 1 {
		tooMany = append(tooMany, id+1)
	}
	equal(t, "with too many", bulk(c, "delete", tooMany...).Expect(422).Flash(), saying(domain.TooMany, domain.MaxBulk))
	equal(t, "with none", bulk(c, "delete").Expect(422).Flash(), saying(domain.NoSelection, 0))
	bulk(c, "shred", own).Expect(http.StatusUnprocessableEntity)
	lists(t, c.Get("/tasks"), "Own")
}

func TestOpposedBulkActionsAtOnceAllSucceed(t *testing.T) {
	s := newTeam(t)
	s.addMany(20, "")
	var ids []any
	for id := range 20 {
		ids = append(ids, id+1)
	}
	backward := slices.Clone(ids)
	slices.Reverse(backward)
	c := s.SignIn("member")
	statuses := together(8, func(i int) *apptest.Response {
		if i%2 == 0 {
			return bulk(c, "complete", ids...)
		}
		return bulk(c, "reopen", backward...)
	})
	equal(t, "successes", statuses[http.StatusFound], 8)
	equal(t, "different states", s.count("(SELECT DISTINCT done FROM tasks) states"), 1)
}
