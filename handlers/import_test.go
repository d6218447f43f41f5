package handlers_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/importer"
)

// upload sends a file through the page's form, and returns the page that follows.
func (s *team) upload(c *apptest.Client, name, content string) *apptest.Response {
	return c.Upload("/import", name, content).Follow()
}

func confirmImport(r *apptest.Response, fields ...string) *apptest.Response {
	return r.Form("/import/continue").Set("step", "importing").Set(fields...).Submit().Follow()
}

func (s *team) importFile(c *apptest.Client, name, content string) *apptest.Response {
	confirmImport(s.settled(c, s.upload(c, name, content)))
	return s.settled(c, c.Get("/import"))
}

// settled is the import's page once the server no longer works on the file.
func (s *team) settled(c *apptest.Client, page *apptest.Response) *apptest.Response {
	apptest.Eventually(s.t, "the file has been worked on", func() bool {
		busy := page.Find("#upload progress").Length() > 0
		if busy {
			page = c.Get("/import")
		}
		return !busy
	})
	return page
}

func uploadText(r *apptest.Response) string { return r.Find("#upload").Text() }

func TestAFileIsPreviewedThenImportedOnce(t *testing.T) {
	s := newTeam(t)
	const file = "Title,Due,List,Assignees\nFirst,2031-04-03,Office,owner\nTwice,,,\nTwice,,,\nLast,someday,,nobody\n"
	c := s.SignIn("member")
	preview := s.upload(c, "tasks.csv", file)
	for _, part := range []string{"4 tasks would be imported", "New list: Office", "First", "Line 5: “someday”", "Line 5: “nobody”"} {
		contains(t, "the preview", uploadText(preview), part)
	}
	equal(t, "tasks after the preview", s.count("tasks"), 0)
	equal(t, "lists after the preview", s.count("lists"), 1)

	contains(t, "the result", uploadText(confirmImport(preview)), "Imported 4 tasks")
	contains(t, "the form sent again", uploadText(confirmImport(preview)), "Imported 4 tasks")
	lists(t, c.Get("/tasks"), "First", "Twice", "Twice", "Last")
	lists(t, s.SignIn("owner").Get("/tasks/mine"), "First")
	lists(t, c.Get("/tasks?q=someday"), "Last")
	equal(t, "notifications", s.count("notifications"), 0)
	equal(t, "what is left of the file", s.count("upload_chunks"), 0)

	contains(t, "a second import", uploadText(s.importFile(c, "renamed.csv", file+"Added,,,\n")), "4 are here already")
	equal(t, "tasks after it", s.count("tasks"), 5)
}

func TestThePageAsksWhatTheFileDoesNotSettle(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	refused := s.upload(c, "tasks.csv", "Title,Due,Misc\nFirst,03/04/2031,sales\n")
	contains(t, "the refusal", uploadText(refused), "Line 2")
	contains(t, "the refusal", uploadText(refused), "03/04/2031")
	equal(t, "import buttons", refused.Find("[value=importing]").Length(), 0)

	form := refused.Form("/import/continue").Set("step", "importing", "date_order", "dmy")
	form.Values["column"][2] = "labels"
	form.Submit().Follow()
	task := s.Task(s.lastTask())
	equal(t, "due", task.Due.String(), "2031-04-03")
	equal(t, "labels", fmt.Sprint(task.Labels), "[sales]")
}

func TestARefusalLateInAFileImportsNothing(t *testing.T) {
	s := newTeam(t)
	const room = 5
	s.Exec("INSERT INTO lists (name, members_only) SELECT 'Other', true FROM generate_series(2, $1::int)", domain.MaxLists-room)
	file := "Title,List\n"
	for i := range room + 1 {
		file += fmt.Sprintf("Task %d,List %d\n", i, i)
	}
	c := s.SignIn("member")
	contains(t, "the refusal", uploadText(s.importFile(c, "tasks.csv", file)), "Line 7")
	equal(t, "tasks", s.count("tasks"), 0)
	equal(t, "lists", s.count("lists"), domain.MaxLists-room)
}

func TestALargeFileIsImportedInTheBackgroundAndFollowedLive(t *testing.T) {
	s := newTeam(t)
	var file strings.Builder
	file.WriteString("Title,Notes\n")
	for i := range 1200 {
		fmt.Fprintf(&file, "Task %d,%s\n", i, strings.Repeat("x", 4000))
	}
	c := s.SignIn("member")
	const region = "upload /import"
	stream := c.Watch(region)
	s.upload(c, "large.csv", file.String())
	stream.Await(region, "1200 tasks would be imported")
	confirmImport(c.Get("/import"))
	stream.Await(region, "Imported 1200 tasks")
	equal(t, "the first row", c.Get("/tasks").Titles()[0], "Task 0")
}

func TestAnUploadThatAServerLeftIsTakenUp(t *testing.T) {
	s := newTeam(t)
	s.upload(s.SignIn("member"), "tasks.csv", "Title,Due\nLeft,\n")
	s.Stop()
	s.Exec("UPDATE uploads SET state = 'importing'")
	s.Restart()
	apptest.Eventually(t, "the task is imported", func() bool { return s.count("tasks") == 1 })
}

func TestOnlyAnAdministratorImportsInOthersNames(t *testing.T) {
	s := newTeam(t)
	for _, test := range []struct{ importer, owner string }{{"member", "member"}, {"admin", "owner"}} {
		result := s.importFile(s.SignIn(test.importer), "tasks.csv", "Title,Owner\nFirst,owner\n")
		equal(t, "the owner", s.Task(s.lastTask()).Owner.Username, test.owner)
		equal(t, "it is reported", strings.Contains(uploadText(result), "“owner”"), test.owner != "owner")
	}
}

func TestAnImportNeverReachesAListOutOfSight(t *testing.T) {
	s := newTeam(t)
	hidden := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "Board", MembersOnly: true}))(t)
	preview := s.upload(s.SignIn("member"), "tasks.csv", "Title,List\nNamed,board\nUnnamed,\n")
	preview.Form("/import/continue").Set("step", "importing", "into", fmt.Sprint(hidden.ID)).Submit().Expect(http.StatusUnprocessableEntity)
	confirmImport(preview, "private", "true")
	equal(t, "tasks in the hidden list", s.count(fmt.Sprint("tasks WHERE list_id = ", hidden.ID)), 0)
	lists(t, s.SignIn("owner").Get("/tasks"), "Unnamed")
}

func TestAFileThatNamesTheTeamsListCreatesNoOther(t *testing.T) {
	s := newTeam(t)
	s.importFile(s.SignIn("member"), "tasks.csv", "Title,List\nEnglish,team\nFrench,Équipe\n")
	equal(t, "lists", s.count("lists"), 1)
	equal(t, "tasks in the team's list", s.count("tasks WHERE list_id = 1"), 2)
}

func TestOnlyItsManagersImportIntoAnArchivedList(t *testing.T) {
	s := newTeam(t)
	archived := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "Closed", Archived: true}))(t)
	for _, name := range []string{"owner", "admin", "member"} {
		s.importFile(s.SignIn(name), "tasks.json",
			`{"format":"todolist","version":1,"tasks":[{"title":"From `+name+`","list":{"name":"Closed","archived":true}}]}`)
		task := s.Task(s.lastTask())
		equal(t, "the last task", task.Title, "From "+name)
		equal(t, name+" adds to it", task.ListID == archived.ID, name != "member")
	}
}

func TestAnOversizedUploadIsRefusedBeforeItsBody(t *testing.T) {
	s := newTeam(t)
	cookie := rememberMeOf(s.Client().Login("member", apptest.Password))
	for name, test := range map[string]struct {
		path, cookie string
		size         int
		status       string
	}{
		"past the limit":              {"/import", cookie.Value, importer.MaxUpload + 1<<20, "413"},
		"a large one from a stranger": {"/import", "forged", 5 << 20, "302"},
		"a stranger's attachment":     {"/tasks/1/attachments", "forged", 5 << 20, "302"},
	} {
		conn := apptest.Must(net.Dial("tcp", strings.TrimPrefix(s.URL, "http://")))(t)
		apptest.Check(t, conn.SetDeadline(time.Now().Add(20*time.Second)))
		apptest.Must(fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: localhost\r\nCookie: REMEMBERME=%s\r\n"+
			"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: %d\r\n\r\n", test.path, test.cookie, test.size))(t)
		contains(t, name, string(apptest.Must(io.ReadAll(conn))(t)), "HTTP/1.1 "+test.status)
		apptest.Check(t, conn.Close())
	}
}
