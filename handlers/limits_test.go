package handlers_test

import (
	"bufio"
	"context"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"todolist/handlers"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

func limitedTeam(t *testing.T, limits handlers.Limits) *team {
	return newTeam(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.Limits = limits }})
}

// expectRawAnswer reads one answer from a connection.
func expectRawAnswer(t *testing.T, conn net.Conn, status int, says string) {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	apptest.Check(t, err)
	defer func() { _ = response.Body.Close() }()
	equal(t, "status", response.StatusCode, status)
	contains(t, "the answer", string(apptest.Must(io.ReadAll(response.Body))(t)), says)
}

func (s *team) awaitLoad(what string, holds func(handlers.Load) bool) {
	s.t.Helper()
	apptest.Eventually(s.t, what, func() bool { return holds(s.HTTP.Load()) })
}

func TestASlowRequestIsRefused(t *testing.T) {
	s := limitedTeam(t, handlers.Limits{ReadTimeout: 200 * time.Millisecond})
	for _, begun := range []string{"GET /login HTTP/1.1\r\nHost: a\r\n", "POST /login HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\na="} {
		expectRawAnswer(t, s.raw(begun), http.StatusRequestTimeout, "did not arrive in time")
	}
}

func TestAClientThatSendsTooMuchStillGetsItsAnswer(t *testing.T) {
	s := newTeam(t)
	conn := s.raw("POST /login HTTP/1.1\r\nHost: a\r\nContent-Length: 4194305\r\n\r\n" + strings.Repeat("a", 1<<20))
	expectRawAnswer(t, conn, http.StatusRequestEntityTooLarge, "larger than the server accepts")
}

func TestConnectionsPastTheLimitAreToldSo(t *testing.T) {
	s := limitedTeam(t, handlers.Limits{Connections: 2})
	const request = "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n"
	first := s.raw(request)
	expectRawAnswer(t, first, http.StatusOK, "ok")
	expectRawAnswer(t, s.raw(request), http.StatusOK, "ok")
	expectRawAnswer(t, s.raw(request), http.StatusServiceUnavailable, "too many connections.\n")
	apptest.Check(t, first.Close())
	s.awaitLoad("a place is free", func(l handlers.Load) bool { return l.Connections == 1 })
	expectRawAnswer(t, s.raw(request), http.StatusOK, "ok")
}

func TestLargeRequestsHaveFewPlacesAndSmallOnesNeedNone(t *testing.T) {
	s := limitedTeam(t, handlers.Limits{LargeRequests: 1})
	begun := "POST /tasks/create HTTP/1.1\r\nHost: a\r\nContent-Length: 200001\r\n\r\n" + strings.Repeat("a", 200_000)
	first := s.raw(begun)
	s.awaitLoad("the place is taken", func(l handlers.Load) bool { return l.LargeRequests == 1 })
	expectRawAnswer(t, s.raw(begun+"a"), http.StatusServiceUnavailable, "The server is busy")
	member := s.SignIn("member")
	for range 3 { // They add up to a large one, on one connection.
		member.Post("/tasks/create", titleField, "Small", contentField, strings.Repeat("a", 60_000)).Expect(http.StatusFound)
	}
	apptest.Must(first.Write([]byte("a")))(t)
	expectRawAnswer(t, first, http.StatusFound, "")
	s.awaitLoad("the place is free", func(l handlers.Load) bool { return l.LargeRequests == 0 })
}

func TestStreamsAreLimitedForEachUserAndInAll(t *testing.T) {
	s := limitedTeam(t, handlers.Limits{Streams: handlers.Share{Total: 3, PerUser: 2}})
	member, owner := s.SignIn("member"), s.SignIn("owner")
	keys := member.Get("/tasks").LiveKeys()
	first := member.Watch(keys...)
	member.Watch(keys...)
	equal(t, "Retry-After", member.Get("/live").Expect(http.StatusTooManyRequests).Header.Get("Retry-After"), "5")
	owner.Watch(keys...)
	owner.Get("/live").Expect(http.StatusServiceUnavailable)
	first.Close()
	s.awaitLoad("a place is free", func(l handlers.Load) bool { return l.Streams == 2 })
	member.Watch(keys...)
}

// lockTable holds up whoever uses the table, until the function returned is called.
func (s *team) lockTable(name string) (unlock func()) {
	conn := apptest.Must(pgx.Connect(s.t.Context(), s.DatabaseURL))(s.t)
	unlock = func() { _ = conn.Close(context.Background()) }
	s.t.Cleanup(unlock)
	apptest.Must(conn.Exec(s.t.Context(), "BEGIN; LOCK "+name))(s.t)
	return unlock
}

func TestUploadsAndDownloadsAreLimited(t *testing.T) {
	t.Parallel()
	for name, row := range map[string]struct {
		table   string
		done    int
		request func(*apptest.Client) *http.Request
	}{
		"uploads": {"upload_chunks", http.StatusFound, func(c *apptest.Client) *http.Request {
			return c.NewRequest(http.MethodPost, "/import", "multipart/form-data; boundary=b",
				"--b\r\nContent-Disposition: form-data; name="+csrfField+"\r\n\r\n"+c.CSRF()+
					"\r\n--b\r\nContent-Disposition: form-data; name=file; filename=todo.txt\r\n\r\nA task\r\n--b--\r\n")
		}},
		"downloads": {"comments", http.StatusOK, func(c *apptest.Client) *http.Request {
			return c.NewRequest(http.MethodGet, "/export?format=json", "text/plain", "")
		}},
	} {
		t.Run(name, func(t *testing.T) {
			one := handlers.Share{Total: 1, PerUser: 1}
			s := limitedTeam(t, handlers.Limits{Uploads: one, Downloads: one})
			apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.member}, s.AddTask(s.member, "A task"), "A comment"))(t)
			member, owner := s.SignIn("member"), s.SignIn("owner")
			first, second, third := row.request(member), row.request(member), row.request(owner)
			unlock, status := s.lockTable(row.table), make(chan int, 1)
			go func() { status <- member.Send(first).Status }()
			s.awaitLoad("the place is taken", func(l handlers.Load) bool { return l.Uploads+l.Downloads == 1 })
			contains(t, "the refusal", member.Send(second).Expect(http.StatusTooManyRequests).Text(), "too many downloads, uploads")
			owner.Send(third).Expect(http.StatusServiceUnavailable)
			unlock()
			equal(t, "the first's status", <-status, row.done)
			s.awaitLoad("the place is free", func(l handlers.Load) bool { return l.Uploads+l.Downloads == 0 })
		})
	}
}
