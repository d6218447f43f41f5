package api_test

import (
	"bufio"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"todolist/domain"
	"todolist/handlers/api"
	"todolist/internal/testkit/apptest"
)

func TestBadInputIsNamedAndChangesNothing(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.admin)
	aLabel(s)
	before := s.stored()
	for _, row := range []struct {
		request, body string
		status        int
		faults        string
	}{
		{"POST /tasks", ``, 400, "malformed"},
		{"POST /tasks", `{"title": `, 400, "malformed"},
		{"POST /tasks", "{\"title\": \"a\xff\"}", 400, "malformed"},
		{"POST /tasks", `{"labels": [` + strings.Repeat("0,", 20_000) + `0]}`, 413, "too_large"},
		{"POST /tasks", `[]`, 422, "body wrong_type"},
		{"POST /tasks", `{}`, 422, "body.title blank"},
		{"POST /tasks", `{"title": "a\u0000", "due": "2031-02-30"}`, 422, "body.due no_such_date, body.title unreadable"},
		{"POST /tasks", `{"title": "` + strings.Repeat("é", 256) + `"}`, 422, "body.title too_long"},
		{"PATCH /tasks/1", `{"title": null}`, 422, "body.title blank"},
		{"PATCH /tasks/1", `{"title": 1}`, 422, "body.title wrong_type"},
		{"PATCH /tasks/1", `{"owner": "admin"}`, 422, "body.owner unknown_field"},
		{"PATCH /tasks/1", `{"priority": "urgent"}`, 422, "body.priority not_a_choice"},
		{"PATCH /tasks/1", `{"recurrence": "often"}`, 422, "body.recurrence bad_rule"},
		{"PATCH /tasks/1", `{"recurrence_after_completion": true}`, 422, "body.recurrence blank"},
		{"PATCH /tasks/1", `{"labels": ["a,b"], "assignees": ["nobody"]}`, 422, "body.assignees no_such_name, body.labels label_comma"},
		{"PATCH /tasks/1", `{"checklist": [{"done": true}]}`, 422, "body.checklist[0].text blank"},
		{"PATCH /tasks/1", `{"list": 0}`, 422, "body.list not_a_choice"},
		{"PATCH /tasks/1", `{"timezone": "Mars/Olympus"}`, 422, "body.timezone no_such_name"},
		{"POST /tasks/quick", `{"text": " "}`, 422, "body.text blank"},
		{"POST /tasks/quick", `{"text": "a", "lang": "de"}`, 422, "body.lang not_a_choice"},
		{"POST /tasks/1/comments", `{}`, 422, "body.body blank"},
		{"POST /lists", `{"name": "a", "members": ["nobody"]}`, 422, "body.members no_such_name"},
		{"GET /tasks?state=closed&limit=0", ``, 422, "query.limit wrong_type, query.state not_a_choice"},
		{"GET /tasks?state=done&view=today", ``, 422, "query.state not_a_choice"},
		{"GET /tasks?sort=size", ``, 422, "query.sort not_a_choice"},
		{"GET /tasks?timezone=..", ``, 422, "query.timezone no_such_name"},
		{"GET /tasks?cursor=abc", ``, 422, "query.cursor bad_cursor"},
		{"GET /labels?cursor=abc", ``, 422, "query.cursor bad_cursor"},
		{"GET /nowhere", ``, 404, "not_found"},
		{"GET /TASKS", ``, 404, "not_found"},
		{"PUT /tasks/1", `{}`, 405, "method"},
	} {
		method, path, _ := strings.Cut(row.request, " ")
		r := c.send(method, path, row.body).is(row.status)
		equal(t, r.what, r.faults(), row.faults)
	}
	equal(t, "the methods allowed", c.send(http.MethodPut, "/tasks", "").Header.Get("Allow"), "GET, HEAD, POST")
	c.sendAs(http.MethodPost, "/tasks", "application/x-www-form-urlencoded", "title=a").is(http.StatusUnsupportedMediaType)
	c.with("Content-Encoding", "gzip").post("/tasks", `{"title": "a"}`).is(http.StatusUnsupportedMediaType)
	equal(t, "a long key", c.with("Idempotency-Key", strings.Repeat("k", 256)).post("/tasks", `{"title": "a"}`).faults(), "header.Idempotency-Key too_long")
	equal(t, "errors listed", len(c.patch("/tasks/1", `{"labels": [`+strings.Repeat("0,", 99)+`0]}`).problem().Errors), 20)
	equal(t, "something has changed", s.stored() != before, false)

	equal(t, "in French", c.with("Accept-Language", "fr").post("/tasks", `{}`).problem().Errors[0].Message, french.Problem(domain.Problem{Code: domain.Blank}))
	c.sendAs(http.MethodPatch, "/tasks/1", "application/merge-patch+json", `{"content": "`+strings.Repeat(`\ud83d\udd11`, domain.MaxContent)+`"}`).is(http.StatusOK)
}

// The document says which fields and parameters there are, so a new one is tried too.
func TestNoValueOfAnyFieldOrParameterFailsTheServer(t *testing.T) {
	s := newTeam(t)
	owner, admin := s.as(s.owner), s.as(s.admin)
	document := decode[struct {
		Paths map[string]map[string]struct {
			Parameters  []struct{ Name, In string }
			RequestBody struct {
				Content map[string]struct {
					Schema struct {
						Ref string `json:"$ref"`
					}
				}
			}
		}
		Components struct {
			Schemas map[string]struct{ Properties map[string]any }
		}
	}](admin.get("/openapi.json"))
	values := []string{`null`, `""`, `"\u0000"`, `"'?\\{\ud800"`, `"9999-12-31T23:59:59-23:59"`, `-1`, `9223372036854775807`, `1e99`, `true`, `[null]`, `["\u0000"]`, `[{"text": "\u0000"}]`}
	params := []string{"\x00", "\xff", "'?\\", "-1", "9223372036854775807", "9223372036854775808", strings.Repeat("é", 3000)}
	for _, order := range []string{"newest", "oldest", "due", "priority"} {
		for _, extreme := range []string{"\x80\x00\x00\x00\x00\x00\x00\x00", "\x7f\xff\xff\xff\xff\xff\xff\xff"} {
			cursor := base64.RawURLEncoding.EncodeToString([]byte(order + ":" + strings.Repeat(extreme, 3) + extreme[:4]))
			admin.get("/tasks?sort=" + order + "&cursor=" + cursor).is(http.StatusOK)
		}
	}
	tried := 0
	survives := func(r reply) {
		tried++
		equal(t, r.what+" fails the server", r.Status >= http.StatusInternalServerError, false)
	}
	for _, row := range accessMatrix {
		c, _ := row.allowed(owner, admin)
		method, path, body := row.prepare(s)
		described := document.Paths[row.operation[len(method)+1:]][strings.ToLower(method)]
		for _, param := range described.Parameters {
			for _, value := range params {
				if param.In == "query" {
					survives(c.get(path + "?" + url.Values{param.Name: {value}}.Encode()))
				}
			}
		}
		schema := strings.TrimPrefix(described.RequestBody.Content["application/json"].Schema.Ref, "#/components/schemas/")
		for field := range document.Components.Schemas[schema].Properties {
			for _, value := range values {
				var fields map[string]json.RawMessage
				apptest.Check(t, json.Unmarshal([]byte(body), &fields))
				fields[field] = json.RawMessage(value)
				survives(c.send(method, path, string(apptest.Must(json.Marshal(fields))(t))))
			}
		}
	}
	equal(t, "hundreds of values were tried", tried > 500, true)
}

func TestTheAPIKeepsToItsPathsBelowTheBaseURL(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "https://example.org/todo"})
	c := s.as(s.owner)
	created := c.post("/tasks", `{"title": "Title"}`)
	equal(t, "the location", created.Location(), "/todo/api/v1/tasks/1")
	document := c.get("/openapi.json").has(`{"openapi": "3.1.0", "servers": [{"url": "https://example.org/todo/api/v1"}]}`)
	page := s.Client().Get("/login")
	for _, r := range []reply{created, document, c.get("/docs").is(http.StatusNotFound), s.bearing("bad").get("/tasks")} {
		for _, name := range []string{"Cache-Control", "Content-Security-Policy", "X-Content-Type-Options", "Strict-Transport-Security"} {
			equal(t, r.what+": "+name, r.Header.Get(name), page.Header.Get(name))
		}
		equal(t, r.what+": cookies", len(r.Cookies), 0)
	}
	equal(t, "another version", c.http.Get("/api/v2/tasks").Header.Get("Content-Type"), "application/problem+json")
	equal(t, "a path that only starts alike leads to", c.http.Get("/apidocs").Location(), "/todo/login")
}

func TestABodyPastTheServersLimitIsAProblem(t *testing.T) {
	s := newTeam(t)
	conn := apptest.Must(net.Dial("tcp", strings.TrimPrefix(s.URL, "http://")))(t)
	defer func() { _ = conn.Close() }()
	apptest.Must(fmt.Fprint(conn, "POST /api/v1/tasks HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5000000\r\n\r\n"))(t)
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	apptest.Check(t, err)
	defer func() { _ = response.Body.Close() }()
	equal(t, "the status", response.StatusCode, http.StatusRequestEntityTooLarge)
	equal(t, "the type", response.Header.Get("Content-Type"), "application/problem+json")
}

func TestATokenPastItsRateWaitsWhileOthersGoOn(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	s.HTTP.API.Spend(1, s.Clock.Now(), api.Burst-1)
	c.get("/users/me").is(http.StatusOK)
	equal(t, "Retry-After", c.post("/tasks", `{"title": "Title"}`).is(http.StatusTooManyRequests).Header.Get("Retry-After"), "1")
	s.as(s.owner).get("/tasks").has(`{"items": []}`)
	s.Clock.Advance(time.Second)
	s.HTTP.API.Spend(1, s.Clock.Now(), api.PerSecond-1)
	c.get("/users/me").is(http.StatusOK)
	c.get("/users/me").is(http.StatusTooManyRequests)
}

func TestTheServersOwnFailuresAreProblemsThatTellNothing(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	aTask(s)
	s.Exec("ALTER TABLE tasks DROP CONSTRAINT tasks_priority_check; UPDATE tasks SET priority = 9")
	equal(t, "a panic", c.get("/tasks/1").is(http.StatusInternalServerError).problem().Detail, english.T("remedy.internal"))
	equal(t, "it is logged", strings.Contains(s.Log.String(), "panic"), true)
	s.Exec("ALTER TABLE receipts ADD CHECK (false)")
	c.with("Idempotency-Key", "k").post("/tasks", `{"title": "Title"}`).is(http.StatusInternalServerError)
	equal(t, "tasks created without their receipt", s.count("tasks")-1, 0)

	config := apptest.Must(pgx.ParseConfig(s.DatabaseURL))(t)
	name := config.Database
	config.Database = "postgres"
	conn := apptest.Must(pgx.ConnectConfig(t.Context(), config))(t)
	defer func() { _ = conn.Close(t.Context()) }()
	apptest.Must(conn.Exec(t.Context(), "ALTER DATABASE "+name+" ALLOW_CONNECTIONS false"))(t)
	apptest.Must(conn.Exec(t.Context(), "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = $1", name))(t)
	equal(t, "Retry-After", c.get("/tasks").is(http.StatusServiceUnavailable).Header.Get("Retry-After"), "5")
}

func TestAnAnswerSaysWhenItHadToAssumeUTC(t *testing.T) {
	s := newTeam(t)
	assumed := func(more string) string {
		return s.as(s.owner).post("/tasks/quick", `{"text": "Call tomorrow 9am"`+more+`}`).is(http.StatusCreated).Header.Get("Todolist-Assumed-Timezone")
	}
	equal(t, "with no zone known", assumed(""), "UTC")
	equal(t, "with one sent", assumed(`, "timezone": "Asia/Calcutta"`), "")
	s.Exec("UPDATE users SET zone = 'Europe/Paris'")
	equal(t, "with the user's", assumed(""), "")
}
