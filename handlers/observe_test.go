package handlers_test

import (
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

// linesOf are those that the log has for an answer's request.
func (s *team) linesOf(r *apptest.Response) (lines []string) {
	for line := range strings.Lines(s.Log.String()) {
		if strings.Contains(line, " request_id="+r.Header.Get("X-Request-Id")+" ") {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestEachRequestHasOneLineWithNothingThatTheClientWrote(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member").With("X-Request-Id", "hush", "User-Agent", "hush", "X-Forwarded-For", "hush")
	token := apptest.Must(s.Accounts.CreateToken(t.Context(), s.member, time.UTC, domain.TokenInput{Name: "Script"}))(t)
	for want, r := range map[string]*apptest.Response{
		"method=GET route=/tasks status=200":                       c.Get("/tasks?q=hush"),
		"method=GET route=/reset-password/reset/:token status=404": c.Get("/reset-password/reset/hush"),
		"method=GET route=other status=404":                        c.Get("/hush"),
		"method=OTHER route=other status=400":                      c.Do("hush", "/tasks", nil),
		"method=POST route=/tasks/create status=200":               c.HTMX("/tasks").Post("/tasks/create", titleField, "hush"),
		"route=/api/v1/tasks/:id status=404":                       c.With("Authorization", "Bearer "+token).Get("/api/v1/tasks/7"),
		"route=/api status=401":                                    c.Get("/api/v1/hush"),
		"route=other status=431":                                   c.With("X-Long", strings.Repeat("hush", 9000)).Get("/tasks"),
	} {
		lines := s.linesOf(r)
		equal(t, "lines for "+want, len(lines), 1)
		contains(t, "the line", strings.Join(lines, ""), want)
	}
	equal(t, "lines for a health check", len(s.linesOf(c.Get("/healthz"))), 0)
	for _, secret := range []string{"hush", token, apptest.Password, c.CSRF(), rememberMeOf(s.Client().Login("member", apptest.Password)).Value} {
		lacks(t, "the log", s.Log.String(), secret)
	}
}

func TestTheFailurePageGivesTheIDOfItsCause(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	s.Exec("ALTER TABLE tasks RENAME TO lost")
	r := c.Get("/tasks").Expect(http.StatusInternalServerError)
	equal(t, "the id on the page", r.Find("#request-id").Text(), r.Header.Get("X-Request-Id"))
	contains(t, "the request's lines", strings.Join(s.linesOf(r), ""), "does not exist")
}

func TestMetricsAreServedOnTheirOwnAddress(t *testing.T) {
	var listener net.Listener
	s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
		listener = apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
		cfg.Metrics = listener
	}})
	scrape := func() string {
		response, err := s.Client().HTTP.Get("http://" + listener.Addr().String() + "/metrics")
		apptest.Check(t, err)
		defer func() { _ = response.Body.Close() }()
		return string(apptest.Must(io.ReadAll(response.Body))(t))
	}
	c := s.SignIn("member")
	c.Watch(c.Get("/tasks").LiveKeys()...)
	c.Get("/tasks")
	c.Get("/metrics").Expect(http.StatusNotFound)
	for range 6 {
		s.Client().Login("owner", "wrong")
	}
	s.Client().Get("/reset-password").Form("/reset-password").Set("email", "member@example.org").Submit()
	s.Mail.Wait(t, 1)
	apptest.Eventually(t, "the outbox is empty", func() bool { return s.count("outbox") == 0 })
	page := scrape()
	for _, line := range []string{
		`requests_total{method="GET",route="/tasks",status="200"} 2`, `requests_total{method="GET",route="other",status="404"} 1`,
		`request_duration_seconds_bucket{route="/tasks",le="+Inf"} 2`, `streams 1`, `live_up 1`, `database_up 1`, `outbox_messages 0`,
		`login_attempts_total{result="admitted"} 6`, `login_attempts_total{result="blocked"} 1`, `login_failures_total 5`,
		`pool_max_connections 16`,
	} {
		contains(t, "the metrics", page, "todolist_"+line+"\n")
	}
	defer s.cutDatabase()()
	contains(t, "the metrics", scrape(), "todolist_database_up 0\n")
}
