package browser

import (
	"os"
	"regexp"
	"strconv"
	"sync"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/views/route"
)

func TestMain(m *testing.M) { os.Exit(Main(m)) }

// board opens the member's list of open tasks, which are the member's own.
func board(t *testing.T, titles ...string) (*Site, *Tab, []int64) {
	t.Helper()
	t.Parallel()
	site := NewSite(t)
	ids := site.AddTasks(site.Member, titles...)
	return site, site.Open(site.Member, "/tasks"), ids
}

// withAndWithoutScript runs a test in both kinds of browser.
func withAndWithoutScript(t *testing.T, test func(t *testing.T, options ...Option)) {
	t.Parallel()
	t.Run("with JavaScript", func(t *testing.T) { t.Parallel(); test(t) })
	t.Run("without JavaScript", func(t *testing.T) { t.Parallel(); test(t, NoScript) })
}

var clipboard sync.Mutex

// borrowClipboard keeps the browser's one clipboard for this test until it ends.
func borrowClipboard(t *testing.T) {
	clipboard.Lock()
	t.Cleanup(clipboard.Unlock)
}

func taskPath(id int64) string { return route.Task.Path(id) }

func editPath(id int64) string { return route.TaskEdit.Path(id) }

// edit changes one field of a task as the administrator.
func (s *Site) edit(id int64, field domain.Field, value string) {
	s.t.Helper()
	change := tasks.Edit{Input: domain.TaskInput{field: value}, Base: s.Task(id).Base()}
	apptest.Must(s.Tasks.EditTask(s.t.Context(), tasks.Caller{User: s.Admin}, id, change))(s.t)
}

// expectStored checks a task's text in the database.
func (s *Site) expectStored(id int64, title, content string) {
	s.t.Helper()
	if task := s.Task(id); task.Title != title || task.Content != content {
		s.t.Errorf("task %d is %q with the notes %q, want %q with %q", id, task.Title, task.Content, title, content)
	}
}

// comment adds a comment to a task.
func (s *Site) comment(author *domain.User, id int64, text string) {
	s.t.Helper()
	apptest.Must(s.Tasks.AddComment(s.t.Context(), tasks.Caller{User: author}, id, text))(s.t)
}

// share creates, or changes if it has an id, a list of the administrator's that is for these members only.
func (s *Site) share(id int64, name string, members ...int64) int64 {
	s.t.Helper()
	settings := domain.ListSettings{Name: name, MembersOnly: true, Members: members}
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), s.Admin, id, settings))(s.t).ID
}

// endSessions signs everyone out, as time would.
func (s *Site) endSessions() {
	s.t.Helper()
	s.Exec("DELETE FROM sessions")
}

// complete completes a task as the administrator.
func (s *Site) complete(id int64) {
	s.t.Helper()
	s.Apply(s.Admin, id, domain.Complete)
}

// numbered returns the titles T1 to Tn.
func numbered(n int) []string {
	titles := make([]string, n)
	for i := range titles {
		titles[i] = "T" + strconv.Itoa(i+1)
	}
	return titles
}

// mailedLink waits for a mail with a link to choose a password, and returns the link.
func (s *Site) mailedLink() string {
	s.t.Helper()
	pattern := regexp.MustCompile(`http://\S+` + route.Reset.Path(`\S+`))
	for n := 1; ; n++ {
		if link := pattern.FindString(s.Mail.Wait(s.t, n)[n-1].Text); link != "" {
			return link
		}
	}
}
