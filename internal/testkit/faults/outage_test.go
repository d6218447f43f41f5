package faults

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
	"todolist/views"
)

// impatience is less than the 15 seconds that a request may take, so an answer that waits for that limit never comes.
const impatience = 13 * time.Second

// stream is an open /live, with all that it has sent.
type stream struct {
	apptest.Log
	ended chan struct{}
}

func watch(t *testing.T, server *bintest.Server, c *bintest.Client, key string) *stream {
	browser := *c.HTTP
	browser.Timeout = 0
	response := apptest.Must(browser.Get(server.URL + "/live?" + url.Values{"watch": {key}}.Encode()))(t) //nolint:bodyclose // The cleanup closes it.
	t.Cleanup(func() { _ = response.Body.Close() })
	s := &stream{ended: make(chan struct{})}
	go func() {
		defer close(s.ended)
		_, _ = io.Copy(s, response.Body)
	}()
	return s
}

func (s *stream) over() bool {
	select {
	case <-s.ended:
		return true
	default:
		return false
	}
}

// awaitLive connects again whenever the stream ends, as a page does, until it shows the text.
func awaitLive(t *testing.T, server *bintest.Server, c *bintest.Client, text string) *stream {
	key := string(views.ListRegion) + " /tasks"
	s := watch(t, server, c, key)
	apptest.Eventually(t, "the stream shows "+text, func() bool {
		if s.over() {
			time.Sleep(100 * time.Millisecond)
			s = watch(t, server, c, key)
		}
		return strings.Contains(s.String(), text)
	})
	return s
}

// crowd asks for a page more times at once than there are connections in the pool.
func crowd(t *testing.T, c *bintest.Client, address string, want int) {
	var requests sync.WaitGroup
	for range 40 {
		requests.Go(func() {
			response, err := c.HTTP.Get(address)
			if err != nil {
				t.Error(err)
				return
			}
			_, _ = io.Copy(io.Discard, response.Body)
			_ = response.Body.Close()
			equal(t, "the status in a crowd", response.StatusCode, want)
		})
	}
	requests.Wait()
}

func TestServerRidesOutTheDatabasesAbsence(t *testing.T) {
	t.Parallel()
	for name, absence := range map[string]mode{"refusing": refusing, "silent": silent} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			db := connect(t, pgtest.URL(t))
			between, proxied := proxyDatabase(t, db.url)
			host := db.host().With("DATABASE_URL=" + proxied)
			host.AddUser("member")
			token := strings.TrimSpace(host.Run("", "token", "create", "--user", "member").Succeeded().Stdout)
			server := host.Serve()
			member, visitor := server.SignIn("member", apptest.Password), server.Client()
			member.HTTP.Timeout, visitor.HTTP.Timeout = impatience, impatience
			member.Submit("/tasks/create", titleField, "Before").Expect(http.StatusFound)
			draft := []string{views.CSRFName, member.CSRF("/tasks/create"), views.KeyName, "draft", titleField, "Typed meanwhile"}
			open := awaitLive(t, server, member, "Before")
			crowd(t, member, server.URL+"/tasks", http.StatusOK)

			between.set(absence)
			db.exec("INSERT INTO tasks (title) VALUES ('Written elsewhere')")
			crowd(t, member, server.URL+"/tasks", http.StatusServiceUnavailable)
			// By now the server knows, and no request waits for a connection's 5 seconds either.
			member.HTTP.Timeout = 4 * time.Second
			refused := member.Post("/tasks/create", draft...).Expect(http.StatusServiceUnavailable)
			member.HTTP.Timeout = impatience
			equal(t, "the draft is handed back", strings.Contains(refused.Body, "Typed meanwhile"), true)
			equal(t, "Retry-After", refused.Header.Get("Retry-After"), "5")
			visitor.Get("/readyz").Expect(http.StatusServiceUnavailable)
			status, problem := createByAPI(t, server.URL, token)
			equal(t, "the API's status", status, http.StatusServiceUnavailable)
			equal(t, "the API's problem", strings.Contains(problem, `"status":503`), true)
			visitor.Get("/healthz").Expect(http.StatusOK)
			visitor.Submit("/login", views.UsernameName, "member", views.PasswordName, apptest.Password).Expect(http.StatusServiceUnavailable)
			apptest.Eventually(t, "the stream ends, so that its page says it is offline", open.over)

			between.set(passing)
			member.Post("/tasks/create", draft...).Expect(http.StatusFound)
			crowd(t, member, server.URL+"/tasks", http.StatusOK)
			visitor.Get("/readyz").Expect(http.StatusOK)
			status, _ = createByAPI(t, server.URL, token)
			equal(t, "the API's status afterwards", status, http.StatusCreated)
			equal(t, "tasks", db.count("tasks"), 4)
			open = awaitLive(t, server, member, "Written elsewhere")
			member.Submit("/tasks/create", titleField, "Afterwards").Expect(http.StatusFound)
			apptest.Eventually(t, "the stream is live again", func() bool { return strings.Contains(open.String(), "Afterwards") })
			server.Stop()
		})
	}
}

func TestNoPooledConnectionFailsAStatementAfterAQuickRestart(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	db.migrateTo(len(migrationNames(t)))
	_, overTCP := proxyDatabase(t, db.url) // A write to a dead Unix socket fails at once, and is simply tried again.
	s := apptest.Must(store.Open(t.Context(), overTCP))(t)
	defer func() { _ = s.Close() }()
	// The driver itself checks only a connection that is new to the pool, or has been idle for a second.
	err := s.Listen(t.Context(), func() {
		for range 3 {
			apptest.Check(t, s.Ping(t.Context()))
		}
		db.exec("SELECT pg_terminate_backend(pid, 20000) FROM " + otherSessions + " AND backend_type = 'client backend'")
	}, func(int64, []string) {})
	equal(t, "the listener has lost the database", store.Unavailable(err), true)
	apptest.Check(t, s.Ping(t.Context()))
}

// A new connection reads pg_db_role_setting once it has authenticated. Locking that table holds it up at the point
// where a stalled disk does.
func TestADatabaseThatRepliesAndThenStallsIsNotTakenForSilent(t *testing.T) {
	db := connect(t, pgtest.URL(t)) // The lock holds up the whole cluster, so this test runs alone.
	s := apptest.Must(store.Open(t.Context(), db.url+"&connect_timeout=2"))(t)
	defer func() { _ = s.Close() }()
	apptest.Check(t, s.Ping(t.Context()))
	release := db.hold("SELECT pg_advisory_xact_lock(hashtextextended('todolist slow', 0)); LOCK pg_db_role_setting")
	done := make(chan error, 2)
	for range 2 { // One has the pool's connection, and the other needs a new one.
		go func() { done <- s.Lock(context.Background(), "slow") }()
	}
	apptest.Eventually(t, "the watchdog has tried twice", func() bool {
		return len(done) > 0 || db.count("pg_locks WHERE NOT granted AND relation = 'pg_db_role_setting'::regclass") >= 3
	})
	release()
	apptest.Check(t, errors.Join(<-done, <-done))
}

func TestASlowStatementIsNotTakenForSilence(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	release := db.hold("SELECT pg_advisory_xact_lock(hashtextextended('todolist slow', 0))")
	s := apptest.Must(store.Open(t.Context(), db.url+"&connect_timeout=2"))(t)
	defer func() { _ = s.Close() }()
	done := make(chan error, 1)
	go func() { done <- s.Lock(context.Background(), "slow") }()
	db.awaitBlocked(1)
	time.Sleep(4 * time.Second) // Silence would have been declared by now.
	release()
	apptest.Check(t, <-done)
}
