package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
)

const exportWithStrangers = `{"format":"todolist","version":1,"tasks":[
{"uid":"1","title":"First","owner":"owner","list":{"name":"Office"}},
{"uid":"2","title":"Second","owner":"olga","assignees":["Ann","member"],"comments":[{"author":"carl","body":"Seen"}],
"list":{"name":"Board","members_only":true,"creator":"lise","members":["ann","max","member"]}}]}`

func TestAnExportWaitsForItsPeoplesAccounts(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	refused := s.upload(admin, "tasks.json", exportWithStrangers)
	contains(t, "the refusal", uploadText(refused), "no account here: ann, carl, lise, max, olga.")
	equal(t, "links to create them", refused.Find("#upload a[href='/users/create']").Length(), 1)
	contains(t, "the import, sent all the same", uploadText(confirmImport(refused)), "no account here")
	equal(t, "tasks", s.count("tasks"), 0)
	equal(t, "lists", s.count("lists"), 1)

	for _, name := range []string{"ann", "carl", "lise", "max", "olga"} {
		s.AddUser(name, domain.RoleUser)
	}
	contains(t, "the result", uploadText(confirmImport(admin.Get("/import"))), "Imported 2 tasks")
	task := s.Task(s.lastTask())
	equal(t, "the owner", task.Owner.Username, "olga")
	equal(t, "assignees", len(task.Assignees), 2)
	lists(t, s.SignIn("max").Get("/tasks"), "First", "Second")
}

func TestAnExportIsImportedWithoutItsPeopleWhenAsked(t *testing.T) {
	s := newTeam(t)
	member := s.SignIn("member")
	refused := s.upload(member, "tasks.json", exportWithStrangers)
	// Owners and authors would not be theirs in any case.
	contains(t, "the refusal", uploadText(refused), "no account here: ann, max.")
	equal(t, "links to create them", refused.Find("#upload a[href='/users/create']").Length(), 0)
	preview := refused.Form("/import/continue").Set("step", "checking", "without_missing_people", "true").Submit().Follow()
	for _, name := range []string{"Ann", "carl", "lise", "max", "olga"} {
		contains(t, "the preview", uploadText(preview), "“"+name+"”")
	}
	contains(t, "the result", uploadText(confirmImport(preview)), "Imported 2 tasks")
	equal(t, "the notes", s.Task(s.lastTask()).Content, "@Ann")
	contains(t, "a second import", uploadText(s.upload(member, "tasks.json", exportWithStrangers)), "2 are here already")
}

func TestLongCommentsComeBackWholeAndInOrder(t *testing.T) {
	s := newTeam(t)
	// Each task's are more than one statement stores, and together they are more than an export reads at once.
	const tasks, comments = 3, 60
	body := func(task, n int) string {
		return fmt.Sprintf("%d%02d", task, n) + strings.Repeat("字", domain.MaxComment-3)
	}
	file := "BEGIN:VCALENDAR\n"
	for task := range tasks {
		file += fmt.Sprintf("BEGIN:VTODO\nSUMMARY:Task\nCREATED:2020010%dT000000Z\n", task+1)
		for n := range comments {
			file += "COMMENT:" + body(task, n) + "\n"
		}
		file += "END:VTODO\n"
	}
	equal(t, "new tasks", s.added(file+"END:VCALENDAR", 0), tasks)
	exported := exportedTasks(t, s.SignIn("owner").Get("/export?format=json"))
	equal(t, "tasks", len(exported), tasks)
	for task, fields := range exported {
		got := fields["comments"].([]any)
		equal(t, "comments", len(got), comments)
		for n, comment := range got {
			if comment.(map[string]any)["body"] != body(task, n) {
				t.Fatalf("comment %d of task %d has changed", n, task)
			}
		}
	}
}

func TestAnAuthorsNameNeverTakesACommentPastItsLimit(t *testing.T) {
	s := newTeam(t)
	s.added("TYPE,CONTENT,INDENT,AUTHOR\ntask,a,1,me\nnote,short,,carl\nnote,"+strings.Repeat("a", domain.MaxComment)+",,carl", 0)
	equal(t, "comments that name their author", s.count("comments WHERE body LIKE 'carl:%'"), 1)
	equal(t, "comments at the limit", s.count(fmt.Sprint("comments WHERE length(body) = ", domain.MaxComment)), 1)
}

func TestARowIsKnownFromWhenItsAssigneeWentInTheNotes(t *testing.T) {
	s := newTeam(t)
	const file = "Title,Assignee Username\nMop,member"
	form := s.upload(s.SignIn("owner"), "tasks.csv", file).Form("/import/continue").Set("step", "importing")
	form.Values["column"][1] = "extra"
	form.Submit().Follow()
	equal(t, "the notes", s.Task(s.lastTask()).Content, "Assignee Username: member")
	equal(t, "new tasks", s.added(file, 0), 0)
}

func TestThePageLetsPrioritiesRunTheOtherWay(t *testing.T) {
	s := newTeam(t)
	preview := s.upload(s.SignIn("member"), "tasks.csv", "Title,Priority\nFirst,3\n")
	contains(t, "the preview", uploadText(preview), "1 is read as the highest")
	confirmImport(preview, "priority_order", "1-low")
	equal(t, "the priority", s.Task(s.lastTask()).Priority, domain.PriorityHigh)
}

func TestAMentionFollowsItsPersonFromAnImportToAnExport(t *testing.T) {
	s := newTeam(t)
	full := "@member " + strings.Repeat("a", domain.MaxComment-len("@member "))
	s.added(`{"format":"todolist","version":1,"tasks":[{"title":"a","comments":[{"body":"Ask @member"},{"body":"`+full+`"}]}]}`, 0)
	admin := s.SignIn("admin")
	admin.Post(userPath(s.member, "/edit"), profile("renamed", domain.RoleUser)...).Expect(http.StatusFound)
	exported := admin.Get("/export?format=json").Body
	contains(t, "the export", exported, `"Ask @renamed"`)
	equal(t, "a comment with no room for the new name is as it was written", strings.Contains(exported, full), true)
}
