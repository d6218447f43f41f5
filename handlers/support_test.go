package handlers_test

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/views/locales"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(pgtest.Main(m))
}

// The names that the Symfony application gave its fields are spelled out here, so that none changes unnoticed.
const (
	csrfField     = "_csrf_token"
	titleField    = "task[title]"
	contentField  = "task[content]"
	usernameField = "user[username]"
	emailField    = "user[email]"
	roleField     = "user[role]"
	firstField    = "change_password_form[plainPassword][first]"
	secondField   = "change_password_form[plainPassword][second]"
	rememberMe    = "REMEMBERME"
)

var (
	english = locales.For("en", "")
	french  = locales.For("fr", "")
)

// team is a server with three accounts. The owner is the one who creates tasks.
type team struct {
	*apptest.Server
	t                    *testing.T
	admin, owner, member *domain.User
	accounts             int
	// visitor is who the access matrix is preparing a request for.
	visitor rank
}

// newTeam also marks the test as parallel.
func newTeam(t *testing.T, options ...apptest.Options) *team {
	t.Helper()
	t.Parallel()
	s := apptest.New(t, options...)
	return &team{
		Server: s, t: t,
		admin: s.AddUser("admin", domain.RoleAdmin), owner: s.AddUser("owner", domain.RoleUser), member: s.AddUser("member", domain.RoleUser),
	}
}

// newName is a username that no account has had.
func (s *team) newName() string {
	s.accounts++
	return fmt.Sprint("account", s.accounts)
}

// stored is the whole database as text, to show that a request has changed nothing.
// The schedule is left out, since it moves by itself.
// Of the throttle's shards, which any login may write to, it has the number alone.
func (s *team) stored() string {
	return apptest.Query[string](s.Server, `SELECT string_agg(
		query_to_xml(format('SELECT %s FROM %I t ORDER BY 1', CASE tablename WHEN 'login_shards' THEN 'count(*)' ELSE 't::text' END, tablename),
			false, true, '')::text, '' ORDER BY tablename)
		FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'schedule'`)
}

func (s *team) count(from string) int {
	return apptest.Query[int](s.Server, "SELECT count(*) FROM "+from)
}

// addMany inserts the owner's tasks "task 1" to "task n", oldest first.
func (s *team) addMany(n int, content string) {
	s.Exec(`INSERT INTO tasks (owner_id, title, content, created_at)
		SELECT $1, 'task ' || i, $2, $3::timestamptz + i * interval '1 ms' FROM generate_series(1, $4::int) i`,
		s.owner.ID, content, s.Clock.Now(), n)
}

func taskPath(id int64, rest string) string { return fmt.Sprint("/tasks/", id, rest) }

func userPath(user *domain.User, rest string) string { return fmt.Sprint("/users/", user.ID, rest) }

// formAt fetches the form that posts to its own address.
func formAt(c *apptest.Client, path string) *apptest.Form {
	return c.Get(path).Expect(http.StatusOK).Form(path)
}

func profile(name string, role domain.Role) []string {
	return []string{usernameField, name, emailField, name + "@example.org", roleField, string(role)}
}

func signedIn(c *apptest.Client) bool {
	return c.Get("/account").Status == http.StatusOK
}

func control(r *apptest.Response, name string) *goquery.Selection {
	return r.Find(fmt.Sprintf("#app [name=%q]", name)).First()
}

// valueOf is what a form's control shows.
func valueOf(r *apptest.Response, name string) string {
	return control(r, name).AttrOr("value", control(r, name).Text())
}

// problemOf is the message that an invalid control points to, or nothing.
func problemOf(r *apptest.Response, name string) string {
	id := control(r, name).Filter("[aria-invalid=true]").AttrOr("aria-describedby", "none")
	return r.Find("#" + id).Text()
}

func saying(code domain.ProblemCode, limit int) string {
	return english.Problem(domain.Problem{Code: code, Limit: limit})
}

func rememberMeOf(r *apptest.Response) *http.Cookie {
	if i := slices.IndexFunc(r.Cookies, func(c *http.Cookie) bool { return c.Name == rememberMe }); i >= 0 {
		return r.Cookies[i]
	}
	return nil
}

func equal[V comparable](t *testing.T, what string, got, want V) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %.200v, want %.200v", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func contains(t *testing.T, what, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("%s lacks %.200q: %.300q", what, part, text)
	}
}

func lacks(t *testing.T, what, text, part string) {
	t.Helper()
	if strings.Contains(text, part) {
		t.Errorf("%s holds %.200q", what, part)
	}
}

func lists(t *testing.T, r *apptest.Response, titles ...string) {
	t.Helper()
	if got := r.Titles(); !slices.Equal(got, titles) {
		t.Errorf("the list shows %q, want %q", got, titles)
	}
}

// together sends n requests at once and counts the answers by status.
func together(n int, send func(i int) *apptest.Response) map[int]int {
	var mu sync.Mutex
	var all sync.WaitGroup
	statuses, start := map[int]int{}, make(chan struct{})
	for i := range n {
		all.Go(func() {
			<-start
			status := send(i).Status
			mu.Lock()
			defer mu.Unlock()
			statuses[status]++
		})
	}
	close(start)
	all.Wait()
	return statuses
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
