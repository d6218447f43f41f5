package api_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"todolist/domain"
	"todolist/handlers/api"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/views/locales"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(pgtest.Main(m))
}

var english, french = locales.For("en", ""), locales.For("fr", "")

// team is a server with three accounts. The owner is the one who creates things.
type team struct {
	*apptest.Server
	t                    *testing.T
	admin, owner, member *domain.User
	names                int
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

func (s *team) newName() string {
	s.names++
	return fmt.Sprint("name", s.names)
}

func (s *team) token(user *domain.User, input domain.TokenInput) string {
	input.Name = "Test"
	return apptest.Must(s.Accounts.CreateToken(s.t.Context(), user, time.UTC, input))(s.t)
}

func (s *team) bearing(secret string) client {
	return client{s.Client().With("Authorization", "Bearer "+secret), s.t}
}

func (s *team) as(user *domain.User) client {
	return s.bearing(s.token(user, domain.TokenInput{}))
}

// stored is the database as text, to show that a request has changed nothing. It leaves out what the use of a token
// and the work in the background change.
func (s *team) stored() string {
	return apptest.Query[string](s.Server, `SELECT string_agg(
		query_to_xml(format('SELECT t::text FROM %I t ORDER BY 1', tablename), false, true, '')::text, '' ORDER BY tablename)
		FROM pg_tables WHERE schemaname = 'public' AND tablename NOT IN ('tokens', 'revisions', 'outbox', 'password_links', 'schedule')`)
}

func (s *team) count(from string) int {
	return apptest.Query[int](s.Server, "SELECT count(*) FROM "+from)
}

// client speaks JSON below /api/v1.
type client struct {
	http *apptest.Client
	t    *testing.T
}

func (c client) with(headers ...string) client {
	return client{c.http.With(headers...), c.t}
}

// send fails the test if the answer is an error that is not a problem.
func (c client) send(method, path, body string) reply {
	c.t.Helper()
	if strings.Contains(body, apptest.Boundary) {
		return c.sendAs(method, path, apptest.MultipartType, body)
	}
	return c.sendAs(method, path, "application/json", body)
}

func (c client) sendAs(method, path, contentType, body string) reply {
	c.t.Helper()
	r := reply{c.http.Send(c.http.NewRequest(method, "/api/v1"+path, contentType, body)), c.t, fmt.Sprintf("%s %.80s %.80s", method, path, body)}
	if r.Status >= http.StatusBadRequest && method != http.MethodHead {
		r.problem()
	}
	return r
}

func (c client) get(path string) reply {
	c.t.Helper()
	return c.send(http.MethodGet, path, "")
}

func (c client) post(path, body string) reply {
	c.t.Helper()
	return c.send(http.MethodPost, path, body)
}

func (c client) patch(path, body string) reply {
	c.t.Helper()
	return c.send(http.MethodPatch, path, body)
}

// create posts to a collection and returns the path of what it has made.
func (c client) create(path, body string) string {
	c.t.Helper()
	_, made, _ := strings.Cut(c.post(path, body).is(http.StatusCreated).Location(), "/api/v1")
	return made
}

// walk follows a collection's cursors, and returns one field of each item, between spaces.
func (c client) walk(path, field string) string {
	c.t.Helper()
	var values []string
	for cursor := ""; len(values) < 1000; {
		page := decode[api.Page[map[string]any]](c.get(path + cursor).is(http.StatusOK))
		for _, item := range page.Items {
			values = append(values, fmt.Sprint(item[field]))
		}
		if cursor != "" && len(page.Items) == 0 {
			c.t.Errorf("%s: a cursor leads to an empty page", path)
		}
		if page.NextCursor == nil {
			break
		}
		cursor = "&cursor=" + *page.NextCursor
	}
	return strings.Join(values, " ")
}

type reply struct {
	*apptest.Response
	t    *testing.T
	what string
}

func decode[V any](r reply) (value V) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.Body), &value); err != nil {
		r.t.Fatalf("%s: status %d, %v in %.200q", r.what, r.Status, err, r.Body)
	}
	return value
}

func (r reply) is(status int) reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Errorf("%s: status %d, want %d: %.300s", r.what, r.Status, status, r.Body)
	}
	return r
}

// has checks the fields that the wanted JSON object names.
func (r reply) has(wanted string) reply {
	r.t.Helper()
	var want map[string]any
	apptest.Check(r.t, json.Unmarshal([]byte(wanted), &want))
	got := decode[map[string]json.RawMessage](r)
	for name, value := range want {
		var found any = "nothing"
		_ = json.Unmarshal(got[name], &found) // A missing field leaves it as it is.
		equal(r.t, r.what+": "+name, fmt.Sprintf("%#v", found), fmt.Sprintf("%#v", value))
	}
	return r
}

func (r reply) problem() api.Problem {
	r.t.Helper()
	p := decode[api.Problem](r)
	if r.Header.Get("Content-Type") != "application/problem+json" || p.Status != r.Status || p.Type == "" || p.Title == "" || p.Detail == "" {
		r.t.Errorf("%s: status %d is not a problem: %s %.200s", r.what, r.Status, r.Header.Get("Content-Type"), r.Body)
	}
	return p
}

// faults is the problem's code, or else the location and code of each value at fault.
func (r reply) faults() string {
	r.t.Helper()
	var faults []string
	for _, fault := range r.problem().Errors {
		faults = append(faults, fault.Location+" "+string(fault.Code))
	}
	if faults == nil {
		return r.problem().Code
	}
	return strings.Join(faults, ", ")
}

func (r reply) etag() string { return r.Header.Get("ETag") }

func equal[V comparable](t *testing.T, what string, got, want V) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %.300v, want %.300v", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

// together sends n requests at once.
func together(n int, send func(i int) reply) []reply {
	var all sync.WaitGroup
	replies := make([]reply, n)
	for i := range n {
		all.Go(func() { replies[i] = send(i) })
	}
	all.Wait()
	return replies
}
