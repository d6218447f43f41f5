package caldav_test

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
	"todolist/internal/testkit/pgtest"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(pgtest.Main(m))
}

const (
	home     = "/dav/lists/"
	teamList = home + "list-1/"
)

type fields = domain.TaskInput

// team is a server whose member has a phone. It is Wednesday 10 March 2027, and everyone is in Paris.
type team struct {
	*apptest.Server
	t                    *testing.T
	admin, owner, member *domain.User
	phone                *davtest.Client
}

func newTeam(t *testing.T, options ...apptest.Options) *team {
	t.Helper()
	t.Parallel()
	s := &team{Server: apptest.New(t, options...), t: t}
	s.admin, s.owner, s.member = s.AddUser("admin", domain.RoleAdmin), s.AddUser("owner", domain.RoleUser), s.AddUser("member", domain.RoleUser)
	s.Exec("UPDATE users SET zone = 'Europe/Paris'")
	s.owner.Zone = "Europe/Paris"
	s.phone = s.device(s.member)
	return s
}

func (s *team) device(user *domain.User) *davtest.Client {
	return davtest.New(s.t, s.Server, user, false)
}

func (s *team) saveList(by *domain.User, id int64, settings domain.ListSettings) (int64, string) {
	list := apptest.Must(s.Tasks.SaveList(s.t.Context(), by, id, settings))(s.t)
	return list.ID, fmt.Sprint(home, "list-", list.ID, "/")
}

// edit changes a task as its owner does on the pages.
func (s *team) edit(id int64, input fields) {
	s.t.Helper()
	apptest.Must(s.Tasks.EditTask(s.t.Context(), tasks.Caller{User: s.owner}, id, tasks.Edit{Input: input}))(s.t)
}

// copyOf fetches the first to-do in a list with that title.
func (s *team) copyOf(list, title string) (path, text, etag string) {
	s.t.Helper()
	for _, r := range s.phone.Query(list, "").Multistatus().Responses {
		if text := r.Get("calendar-data"); davtest.Value(text, "SUMMARY") == title {
			return r.Href, text, r.Get("getetag")
		}
	}
	s.t.Fatalf("%s has no to-do called %q", list, title)
	return "", "", ""
}

func (s *team) create(path, text string) int64 {
	s.t.Helper()
	s.phone.Do("PUT", path, text, "If-None-Match", "*").Expect(http.StatusCreated)
	return apptest.Query[int64](s.Server, "SELECT max(id) FROM tasks")
}

func (s *team) put(path, text string, headers ...string) {
	s.t.Helper()
	s.phone.Do("PUT", path, text, headers...).Expect(http.StatusNoContent)
}

func (s *team) get(path string, parts ...string) string {
	s.t.Helper()
	return s.phone.Do("GET", path, "").Expect(http.StatusOK, parts...).Body
}

func (s *team) count(from string) int {
	return apptest.Query[int](s.Server, "SELECT count(*) FROM "+from)
}

func (s *team) expectFields(id int64, want fields) {
	s.t.Helper()
	for field, text := range want {
		equal(s.t, fmt.Sprint("the ", field, " of task ", id), s.Task(id).FieldText(field), text)
	}
}

func equal[V comparable](t *testing.T, what string, got, want V) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %#v, want %#v", what, got, want)
	}
}

func lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(davtest.Unfold(text), part) {
			t.Errorf("%q is in:\n%s", part, text)
		}
	}
}

// changes lists a sync's answer as +name and -name.
func changes(m davtest.Multistatus) string {
	var all []string
	for _, r := range m.Responses {
		sign := "+"
		if r.Status != "" {
			sign = "-"
		}
		all = append(all, sign+r.Href[strings.LastIndex(r.Href, "/")+1:])
	}
	return strings.Join(all, " ")
}
