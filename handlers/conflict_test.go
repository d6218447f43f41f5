package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// editing is a task whose form a user has open.
type editing struct {
	*team
	id   int64
	path string
	form *apptest.Form
}

func (s *team) beginEdit(c *apptest.Client) editing {
	id := s.AddTask(s.owner, "Old title", domain.TaskInput{domain.FieldContent: "Old\nnotes"})
	path := taskPath(id, "/edit")
	return editing{team: s, id: id, path: path, form: formAt(c, path)}
}

func (e editing) meanwhile(fields ...string) {
	formAt(e.SignIn("admin"), e.path).Set(fields...).Submit().Expect(http.StatusFound)
}

func (e editing) holds(title, content string) {
	e.t.Helper()
	equal(e.t, "the stored title", e.Task(e.id).Title, title)
	equal(e.t, "the stored notes", e.Task(e.id).Content, content)
}

func pane(r *apptest.Response) string { return r.Find("#pane").Text() }

func offersToRevive(r *apptest.Response) bool { return control(r, "revive").Length() > 0 }

func TestEditsThatDoNotClashBothStay(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	e := s.beginEdit(c)
	e.meanwhile(contentField, "Their notes")
	e.form.Set(titleField, "My title").Submit().Expect(http.StatusFound)
	e.holds("My title", "Their notes")

	e = s.beginEdit(c)
	e.meanwhile(titleField, "Same title")
	e.form.Set(titleField, "Same title").Submit().Expect(http.StatusFound)
	e.holds("Same title", "Old\nnotes")

	e = s.beginEdit(s.SignIn("admin"))
	s.Apply(s.owner, e.id, domain.Complete)
	e.form.Set(titleField, "A manager's title").Submit().Expect(http.StatusFound)
	equal(t, "still done", s.Task(e.id).Done, true)
}

func TestAClashShowsBothTextsAndLetsTheSecondChoose(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	for _, choice := range []struct {
		fields []string
		title  string
	}{
		{nil, "My title"},
		{[]string{"keep[title]", "theirs"}, "Their title"},
		{[]string{titleField, "Both titles"}, "Both titles"},
		{[]string{titleField, "Old title"}, "Old title"},
	} {
		e := s.beginEdit(c)
		e.meanwhile(titleField, "Their title")
		r := e.form.Set(titleField, "My title", contentField, "My notes").Submit().Expect(http.StatusConflict)
		equal(t, "my title", valueOf(r, titleField), "My title")
		contains(t, "the pane", pane(r), "Their title")
		e.holds("Their title", "Old\nnotes")
		r.Form(e.path).Set(choice.fields...).Submit().Expect(http.StatusFound)
		e.holds(choice.title, "My notes")
	}
}

func TestAChangeDuringAConflictIsAnotherConflict(t *testing.T) {
	s := newTeam(t)
	e := s.beginEdit(s.SignIn("member"))
	e.meanwhile(titleField, "Their title")
	r := e.form.Set(titleField, "My title").Submit().Expect(http.StatusConflict)
	e.meanwhile(titleField, "Their second title", contentField, "Their notes")
	r = r.Form(e.path).Submit().Expect(http.StatusConflict)
	contains(t, "the pane", pane(r), "Their second title")
	r.Form(e.path).Submit().Expect(http.StatusFound)
	e.holds("My title", "Their notes")
}

func TestAnInvalidFormStillRemembersWhereItsEditBegan(t *testing.T) {
	s := newTeam(t)
	e := s.beginEdit(s.SignIn("member"))
	e.meanwhile(titleField, "Their title")
	r := e.form.Set(titleField, "").Submit().Expect(http.StatusUnprocessableEntity)
	r.Form(e.path).Set(titleField, "My title").Submit().Expect(http.StatusConflict)
}

func TestOfParallelEditsToOneFieldOneIsSaved(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	e := s.beginEdit(c)
	var forms []*apptest.Form
	for i := range 8 {
		forms = append(forms, formAt(c, e.path).Set(titleField, fmt.Sprint("Title ", i)))
	}
	statuses := together(len(forms), func(i int) *apptest.Response { return forms[i].Submit() })
	equal(t, "saved", statuses[http.StatusFound], 1)
	equal(t, "conflicts", statuses[http.StatusConflict], 7)
}

func TestAnEditOfATaskCompletedOrDeletedMeanwhileIsAConflict(t *testing.T) {
	s := newTeam(t)
	for _, test := range []struct {
		name, editor string
		operations   []domain.Operation
		cause        string
		revivable    bool
	}{
		{"completed", "member", []domain.Operation{domain.Complete}, "conflict.completed", true},
		{"deleted, for its owner", "owner", []domain.Operation{domain.Delete}, "conflict.deleted", true},
		{"completed and deleted", "owner", []domain.Operation{domain.Complete, domain.Delete}, "conflict.deleted", true},
		{"deleted, for another", "member", []domain.Operation{domain.Delete}, "conflict.deleted", false},
		{"purged", "owner", nil, "conflict.deleted", false},
	} {
		e := s.beginEdit(s.SignIn(test.editor))
		e.meanwhile(contentField, "Their notes")
		for _, operation := range test.operations {
			s.Apply(s.admin, e.id, operation)
		}
		if test.operations == nil {
			s.Exec("DELETE FROM tasks WHERE id = $1", e.id)
		}
		r := e.form.Set(titleField, "My title").Submit().Expect(http.StatusConflict)
		contains(t, test.name, pane(r), english.T(test.cause))
		equal(t, test.name+": my title", valueOf(r, titleField), "My title")
		equal(t, test.name+": offers to revive", offersToRevive(r), test.revivable)

		revived := r.Form(e.path).Set("revive", "1").Submit()
		if test.revivable {
			revived.Expect(http.StatusFound)
			e.holds("My title", "Their notes")
			equal(t, test.name+": open again", s.Task(e.id).Done || s.Task(e.id).Trashed(), false)
			continue
		}
		lacks(t, test.name, revived.Expect(http.StatusConflict).Body, "Their notes")
		asNew := r.Form(e.path)
		asNew.Action = r.Find("#pane [formaction]").AttrOr("formaction", "")
		asNew.Submit().Expect(http.StatusFound)
		equal(t, test.name+": saved as a new task", s.lastTask() > e.id && s.Task(s.lastTask()).Title == "My title", true)
	}
}

func TestRevivingNeverOverwritesATextThatWasNotShown(t *testing.T) {
	s := newTeam(t)
	e := s.beginEdit(s.SignIn("member"))
	s.Apply(s.admin, e.id, domain.Complete)
	r := e.form.Set(titleField, "My title").Submit().Expect(http.StatusConflict)
	e.meanwhile(titleField, "Their title")
	r = r.Form(e.path).Set("revive", "1").Submit().Expect(http.StatusConflict)
	contains(t, "the pane", pane(r), "Their title")
	e.holds("Their title", "Old\nnotes")
}
