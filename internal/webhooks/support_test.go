package webhooks_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/handlers/api"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/hooktest"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

// team has an administrator, a member, and the owner of the list with the id ownList.
type team struct {
	*apptest.Server
	t                    *testing.T
	admin, owner, member *domain.User
}

const ownList = 2

var inOwnList = domain.TaskInput{domain.FieldList: fmt.Sprint(ownList)}

func newTeam(t *testing.T) *team {
	t.Parallel()
	s := &team{Server: apptest.New(t, apptest.Options{Configure: hooktest.AllowLoopback}), t: t}
	s.admin, s.owner, s.member = s.AddUser("admin", domain.RoleAdmin), s.AddUser("owner", domain.RoleUser), s.AddUser("member", domain.RoleUser)
	s.addList(s.owner, "Website", false)
	return s
}

func (s *team) addList(creator *domain.User, name string, membersOnly bool, members ...int64) int64 {
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), creator, 0, domain.ListSettings{Name: name, MembersOnly: membersOnly, Members: members}))(s.t).ID
}

func (s *team) edit(by *domain.User, id int64, input domain.TaskInput) {
	s.t.Helper()
	apptest.Must(s.Tasks.EditTask(s.t.Context(), tasks.Caller{User: by}, id, tasks.Edit{Input: input}))(s.t)
}

func (s *team) api(user *domain.User, method, path, body string, headers ...string) *apptest.Response {
	s.t.Helper()
	token := apptest.Must(s.Accounts.CreateToken(s.t.Context(), user, time.UTC, domain.TokenInput{Name: "Test"}))(s.t)
	c := s.Client().With("Authorization", "Bearer "+token).With(headers...)
	return c.Send(c.NewRequest(method, "/api/v1"+path, "application/json", body))
}

// hook is a webhook with its own receiver.
type hook struct {
	*hooktest.Receiver
	ID     int64
	Secret string
	s      *team
	read   int
}

// addHook makes one through the API. More holds other fields of its JSON, each after a comma.
func (s *team) addHook(owner *domain.User, more string) *hook {
	s.t.Helper()
	h := &hook{Receiver: hooktest.Start(s.t), s: s}
	created := s.api(owner, http.MethodPost, "/webhooks", `{"url": "`+h.URL+`"`+more+`}`).Expect(http.StatusCreated)
	apptest.Check(s.t, json.Unmarshal([]byte(created.Body), h))
	return h
}

func (h *hook) path(rest string) string { return fmt.Sprint("/webhooks/", h.ID, rest) }

// settle waits until no webhook has anything to do before the clock moves.
func (s *team) settle() {
	s.t.Helper()
	apptest.Eventually(s.t, "the webhooks are idle", func() bool {
		s.Webhooks.Wake()
		return apptest.Query[bool](s.Server, `SELECT NOT EXISTS (SELECT FROM webhooks w WHERE lease <> ''
			OR EXISTS (SELECT FROM webhook_deliveries WHERE webhook_id = w.id AND state = 'waiting' AND (by_hand OR (paused = '' AND coalesce(retry_at <= $1, true))))
			OR (paused = '' AND coalesce(retry_at <= $1, true) AND log_revision < (SELECT max(number) FROM revisions)))`, s.Clock.Now())
	})
}

type message struct {
	Type      string
	Timestamp time.Time
	Data      struct {
		Actor   *string
		Changed []string
		Task    *api.Task
		Comment *api.Comment
		Count   int `json:"task_count"`
	}
}

func decode[V any](t *testing.T, body []byte) (value V) {
	t.Helper()
	apptest.Check(t, json.Unmarshal(body, &value))
	return value
}

func (m message) String() string {
	words := []string{m.Type}
	if m.Data.Actor != nil {
		words = append(words, "by "+*m.Data.Actor)
	}
	if m.Data.Task != nil {
		words = append(words, m.Data.Task.Title)
	}
	if m.Data.Comment != nil {
		words = append(words, m.Data.Comment.Body)
	}
	if m.Data.Count > 0 {
		words = append(words, fmt.Sprint(m.Data.Count))
	}
	return strings.Join(append(words, m.Data.Changed...), " ")
}

// news settles, and returns the requests that have come since the last call.
func (h *hook) news() []hooktest.Request {
	h.s.t.Helper()
	h.s.settle()
	all := h.Requests()[h.read:]
	h.read += len(all)
	return all
}

// got checks the messages that have come since the last call.
func (h *hook) got(want ...string) {
	h.s.t.Helper()
	var got []string
	for _, request := range h.news() {
		got = append(got, decode[message](h.s.t, request.Body).String())
	}
	equal(h.s.t, "the messages", strings.Join(got, " | "), strings.Join(want, " | "))
}

func equal[V comparable](t *testing.T, what string, got, want V) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\n got %.600v\nwant %.600v", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func holds(t *testing.T, what, text, part string, want bool) {
	t.Helper()
	if strings.Contains(text, part) != want {
		t.Errorf("%s holds %q: %t, in %.600q", what, part, !want, text)
	}
}
