package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestTypingALabelRevealsNoSpellingFromAHiddenList(t *testing.T) {
	s := newTeam(t)
	hidden := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "Hidden", MembersOnly: true}))(t)
	s.AddTask(s.owner, "Secret", fields{"list": fmt.Sprint(hidden.ID), "labels": "ProjectX"})
	owner, member := s.SignIn("owner"), s.SignIn("member")
	owner.Post("/labels", "label", "projectx", "color", "grey").Expect(http.StatusFound)

	member.Post("/tasks/quick", "text", "Typed #projectx").Expect(http.StatusFound)
	equal(t, "the member's label", fmt.Sprint(s.Task(s.lastTask()).Labels), "[projectx]")
	s.importFile(member, "tasks.csv", "Title,Labels\nImported,PROJECTX\n")
	equal(t, "the imported label", fmt.Sprint(s.Task(s.lastTask()).Labels), "[projectx]")
	for _, path := range []string{"/labels", "/tasks?label=PROJECTX", "/tasks/filter"} {
		lacks(t, path, member.Get(path).Expect(http.StatusOK).Body, "ProjectX")
	}
	lacks(t, "the member's label", apptest.Query[string](s.Server, "SELECT color FROM labels WHERE name = 'projectx'"), "grey")

	// To someone who sees both, it is one label.
	for _, path := range []string{"/tasks?label=projectX", "/tasks?label=projectx&sort=priority"} {
		equal(t, path, fmt.Sprint(len(owner.Get(path).Titles()), owner.Get(path).Texts("#total")), "3 [3 tasks]")
	}
	lists(t, owner.Get("/tasks/mine?label=projectx"), "Secret")
	equal(t, "labels listed", owner.Get("/labels").Find("#labels li").Length(), 1)
	owner.Post("/labels", "label", "projectx", "color", "teal").Expect(http.StatusFound)
	equal(t, "spellings with the colour", s.count("labels WHERE color = 'teal'"), 2)
}
