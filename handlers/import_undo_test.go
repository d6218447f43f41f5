package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

const structuredFile = `{"format": "todolist", "version": 1, "tasks": [
	{"uid": "1", "title": "Untouched", "list": {"name": "Emptied", "sections": [{"name": "Old"}]}, "section": "Old"},
	{"uid": "2", "title": "Reordered", "comments": [{"body": "From before"}]},
	{"uid": "3", "title": "Completed", "list": {"name": "Kept"}},
	{"uid": "4", "title": "Commented"},
	{"uid": "5", "title": "Given a file"},
	{"uid": "6", "title": "Parent"},
	{"uid": "7", "title": "Changed subtask", "parent_uid": "6"},
	{"uid": "8", "title": "Untouched subtask", "parent_uid": "6"}]}`

func TestUndoingAnImportSparesAndNamesWhatWasChangedSince(t *testing.T) {
	s := newTeam(t)
	c, before := s.SignIn("member"), s.AddTask(s.owner, "From before")
	preview := s.upload(c, "old.json", structuredFile)
	shows(t, "the lists found", preview.Texts("[aria-labelledby=found-lists] bdi, [aria-labelledby=found-lists] .hint"),
		"Emptied", "Old", "New list, 1 task", "Team", "6 tasks", "Kept", "New list, 1 task")
	path := confirmImport(preview).Find("#imports a").AttrOr("href", "")
	id := func(title string) int64 {
		return apptest.Query[int64](s.Server, "SELECT id FROM tasks WHERE title = $1", title)
	}
	apptest.Must(s.Tasks.Move(t.Context(), tasks.Caller{User: s.owner}, []int64{id("Reordered")}, tasks.Move{AfterID: before}))(t)
	s.Apply(s.owner, id("Completed"), domain.Complete)
	s.postComment(s.owner, id("Commented"), "Since")
	s.Attach(s.owner, id("Given a file"), "a.txt", "Since")
	s.Apply(s.owner, id("Changed subtask"), domain.Prioritize(domain.PriorityHigh))

	s.SignIn("owner").Post(path).Expect(http.StatusNotFound)
	asking, spared := c.Get(path), []string{"Completed", "Commented", "Given a file", "Parent", "Changed subtask"}
	contains(t, "the question", asking.Find("#import-undo").Text(), "3 tasks will be removed")
	shows(t, "what would be spared", asking.Texts("#spared a"), spared...)
	for _, says := range []string{"3 imported tasks removed.", "0 imported tasks removed."} {
		r := asking.Form(path).Submit().Follow()
		equal(t, "the message", r.Flash(), says)
		shows(t, "what was spared", r.Texts("#spared a"), spared...)
	}
	equal(t, "tasks", s.count("tasks"), len(spared)+1)
	equal(t, "lists", apptest.Query[string](s.Server, "SELECT string_agg(name, ' ' ORDER BY id) FROM lists WHERE id > 1 AND NOT deleted"), "Kept")
	equal(t, "sections", s.count("sections"), 0)
	contains(t, "importing it again", uploadText(s.importFile(c, "old.json", structuredFile)), "Imported 3 tasks")
}

func TestThePreviewMapsEachPersonToAnAccountOrInvitesThem(t *testing.T) {
	s := newTeam(t)
	const file = "Title,Assignees\nFound,owner\nMapped,M. Ember\nInvited,Newcomer\nLeft,admin\n"
	asMember := s.upload(s.SignIn("member"), "a.csv", file)
	equal(t, "a member's offers to invite", asMember.Find("[value=invite]").Length(), 0)
	forged := asMember.Form("/import/continue").Set("step", "importing", "address", "a@example.org")
	forged.Values["account"][0] = "invite"
	forged.Submit().Expect(http.StatusForbidden)

	preview := s.upload(s.SignIn("admin"), "a.csv", file)
	shows(t, "the people", preview.Texts("#found-people label"), "owner", "M. Ember", "Newcomer", "admin")
	form := preview.Form("/import/continue").Set("step", "importing")
	copy(form.Values["account"][1:], []string{fmt.Sprint(s.member.ID), "invite", "0"})
	contains(t, "with no address", form.Submit().Expect(http.StatusUnprocessableEntity).Find(".problem").Text(), "Newcomer")
	form.Values["address"][2] = "newcomer@example.org"
	contains(t, "the result", uploadText(form.Submit().Follow()), "Imported 4 tasks")
	equal(t, "who is assigned", apptest.Query[string](s.Server, `SELECT string_agg(title || ':' || coalesce(email, ''), ' ' ORDER BY title)
		FROM tasks LEFT JOIN users ON users.id = ANY (assignees)`), "Found:owner@example.org Invited:newcomer@example.org Left: Mapped:member@example.org")
	equal(t, "mail to the newcomer", len(s.mailTo(&domain.User{Profile: domain.Profile{Email: "newcomer@example.org"}})), 1)
}
