package webhooks_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/hooktest"
	"todolist/internal/transfer/importer"
)

// signed follows the specification, and shares no code with the sender.
func signed(t *testing.T, secret string, r hooktest.Request) bool {
	mac := hmac.New(sha256.New, apptest.Must(base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_")))(t))
	apptest.Must(fmt.Fprintf(mac, "%s.%s.%s", r.ID(), r.Header.Get("Webhook-Timestamp"), r.Body))(t)
	return r.Header.Get("Webhook-Signature") == "v1,"+base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

func TestAMessageIsSignedAndHoldsTheAPIsOwnJSON(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Before the webhook")
	h := s.addHook(s.admin, "")
	id := s.AddTask(s.member, `<b>"é"`, domain.TaskInput{domain.FieldLabels: "sales", domain.FieldDue: "2027-04-01"})
	sent := h.news()
	equal(t, "messages", len(sent), 1)
	equal(t, "signed", signed(t, h.Secret, sent[0]), true)
	equal(t, "the time", sent[0].Header.Get("Webhook-Timestamp"), fmt.Sprint(s.Clock.Now().Unix()))
	task := decode[struct {
		Data struct{ Task json.RawMessage }
	}](t, sent[0].Body).Data.Task
	equal(t, "the task", string(task), strings.TrimSpace(s.api(s.admin, http.MethodGet, fmt.Sprint("/tasks/", id), "").Body))

	stored := apptest.Query[string](s.Server, "SELECT (SELECT string_agg(w::text, '') FROM webhooks w) || string_agg(a::text, '') FROM audit_log a")
	holds(t, "the database", stored, strings.TrimPrefix(h.Secret, "whsec_"), false)
	holds(t, "a later reading", s.api(s.admin, http.MethodGet, h.path(""), "").Body+s.api(s.admin, http.MethodGet, "/webhooks", "").Body, "whsec_", false)
	replaced := decode[hook](t, []byte(s.api(s.admin, http.MethodPost, h.path("/secret"), "", "Idempotency-Key", "k").Body)).Secret
	holds(t, "a replay", s.api(s.admin, http.MethodPost, h.path("/secret"), "", "Idempotency-Key", "k").Expect(http.StatusOK).Body, "whsec_", false)
	s.api(s.admin, http.MethodPost, h.path("/test"), "").Expect(http.StatusAccepted)
	test := h.news()[0]
	equal(t, "signed by the old secret and the new", fmt.Sprint(signed(t, h.Secret, test), signed(t, replaced, test)), "false true")

	document := decode[struct{ Webhooks map[string]any }](t, []byte(s.Client().Get("/api/v1/openapi.json").Body))
	equal(t, "types in the OpenAPI document", len(document.Webhooks), len(domain.WebhookTypes)+1)
}

func TestEachChangeIsToldOnceWithItsActorAndFields(t *testing.T) {
	s := newTeam(t)
	ctx, member := t.Context(), tasks.Caller{User: s.member}
	h, few := s.addHook(s.admin, ""), s.addHook(s.owner, `, "list": 2, "events": ["task.updated", "task.deleted"]`)
	id := s.AddTask(s.owner, "A", inOwnList)
	h.got("task.created by owner A")
	s.edit(s.member, id, domain.TaskInput{"title": "B", "due": "2027-04-01T10:00:00Z", "repeat": "FREQ=DAILY", "reminder": "5"})
	h.got("task.updated by member B due reminder_minutes recurrence title")
	s.Apply(s.member, id, domain.Complete)
	h.got("task.created by member B", "task.completed by member B done")
	s.Apply(s.admin, id, domain.Reopen)
	h.got("task.deleted by admin", "task.reopened by admin B done")

	comment := apptest.Must(s.Tasks.AddComment(ctx, member, id, "First"))(t).ID
	h.got("comment.created by member B First")
	apptest.Must(s.Tasks.EditComment(ctx, member, comment, "Second"))(t)
	h.got("comment.updated by member B Second body")
	apptest.Must(s.Tasks.DeleteComment(ctx, member, comment))(t)
	h.got("comment.deleted by member B")
	s.Attach(s.member, id, "a.txt", "Text")
	h.got("task.updated by member B attachment_count")
	few.got("task.updated by member B due reminder_minutes recurrence title", "task.updated by member B done", "task.deleted by admin",
		"task.updated by admin B done", "task.updated by member B attachment_count")

	s.Exec("UPDATE tasks SET position = 5, updated_at = now(), search = ''")
	s.Exec("UPDATE tasks SET priority = 1")
	h.got("task.updated B priority")
	s.edit(s.owner, id, domain.TaskInput{"list": "1"})
	h.got("task.moved by owner B list")
	s.Apply(s.owner, id, domain.Delete)
	s.Apply(s.owner, id, domain.Restore)
	s.Apply(s.owner, id, domain.Delete)
	h.got("task.deleted by owner B deleted_at", "task.restored by owner B deleted_at", "task.deleted by owner B deleted_at")
	few.got("task.updated B priority", "task.updated by owner B list")
	s.Clock.Advance(domain.TrashLifetime)
	apptest.Check(t, s.Purge(ctx))
	h.got()
}

func TestAnImportAndItsUndoingSendOneSummaryEach(t *testing.T) {
	s := newTeam(t)
	h, own := s.addHook(s.admin, ""), s.addHook(s.owner, `, "list": 2`)
	text := "Title,List\n"
	for i := range 700 {
		text += fmt.Sprintf("Task %d,%s\n", i, []string{"Website", "Other"}[i%7/6])
	}
	file := importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text)), Name: "a.csv"}
	report := apptest.Must(s.Tasks.Import(t.Context(), tasks.Import{File: file, Owner: s.member}))(t)
	s.AddTask(s.member, "After")
	h.got("import.completed by member 700", "task.created by member After")
	apptest.Must(s.Tasks.UndoImport(t.Context(), s.member, report.ImportID))(t)
	h.got("import.undone by member 700")
	own.got("import.completed by member 600", "import.undone by member 600")
}

func TestNoWebhookCarriesTheMarkerOfAListThatItsOwnerCannotSee(t *testing.T) {
	const marker = "ZANZIBARITE"
	s := newTeam(t)
	hidden := s.addList(s.member, marker, true)
	former := s.AddUser("former", domain.RoleAdmin)
	own, chat, all := s.addHook(s.owner, `, "list": 2`), s.addHook(s.owner, `, "list": 2, "format": "slack"`), s.addHook(former, "")
	for _, list := range []int64{hidden, 987654} {
		r := s.api(s.owner, http.MethodPost, "/webhooks", fmt.Sprintf(`{"url": %q, "list": %d}`, own.URL, list))
		holds(t, "a webhook on a hidden or unknown list", r.Expect(http.StatusUnprocessableEntity).Body, "not_your_list", true)
	}
	s.api(s.member, http.MethodPost, "/webhooks", fmt.Sprintf(`{"url": %q, "list": 2}`, own.URL)).Expect(http.StatusForbidden)

	for _, h := range []*hook{own, chat, all} {
		h.Answer(http.StatusInternalServerError)
	}
	id := s.AddTask(s.member, "Public", inOwnList)
	own.got("task.created by member Public")
	failed := apptest.Query[int64](s.Server, "SELECT id FROM webhook_deliveries WHERE webhook_id = $1", own.ID)
	apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.member}, id, marker))(t)
	s.edit(s.member, id, domain.TaskInput{"list": fmt.Sprint(hidden), "title": marker})
	s.AddTask(s.member, marker, domain.TaskInput{"list": fmt.Sprint(hidden)})
	apptest.Check(t, s.Accounts.EditUser(t.Context(), s.admin, former.ID, domain.Profile{Username: "former", Email: former.Email, Role: domain.RoleUser}))
	for _, h := range []*hook{own, chat, all} {
		h.Answer(http.StatusOK)
	}
	s.Clock.Advance(domain.LDAPInterval)
	own.got("task.moved by member list")
	s.api(s.owner, http.MethodPost, fmt.Sprint("/deliveries/", failed, "/resend"), "").Expect(http.StatusAccepted)
	s.api(former, http.MethodPost, all.path("/test"), "").Expect(http.StatusAccepted)
	s.api(former, http.MethodPatch, all.path(""), `{"paused": false}`).Expect(http.StatusForbidden)
	own.got()
	equal(t, "messages of a former administrator's", len(all.Requests()), 1)
	holds(t, "its state", s.api(former, http.MethodGet, all.path(""), "").Body, `"pause_reason":"no_right"`, true)
	for _, h := range []*hook{own, chat, all} {
		holds(t, "what was sent", fmt.Sprintf("%s", h.Requests()), marker, false)
	}
	holds(t, "the owner's page", s.SignIn("owner").Get(own.path("")).Expect(http.StatusOK).Body, marker, false)

	shared := s.addList(s.member, "Shared", true, s.owner.ID)
	id = s.AddTask(s.member, "Then private", inOwnList)
	own.got("task.created by member Then private")
	s.edit(s.member, id, domain.TaskInput{"list": fmt.Sprint(shared)})
	own.got("task.moved by member list")
}

func TestInASentenceForChatUsersTextStaysText(t *testing.T) {
	s := newTeam(t)
	h := s.addHook(s.owner, `, "list": 2, "format": "slack"`)
	type sentence struct {
		Text   string
		Blocks []struct{ Text struct{ Type, Text string } }
	}
	id := s.AddTask(s.member, "<!channel> @all *a* [b](http://c) <http://d|e> ~f & `g`", inOwnList)
	said := decode[sentence](t, h.news()[0].Body)
	equal(t, "for Slack", fmt.Sprint(said.Blocks[0].Text),
		"{plain_text member added “&lt;!channel&gt; @all *a* [b](http://c) &lt;http://d|e&gt; ~f &amp; `g`” to Website.}")
	equal(t, "for Mattermost", strings.ReplaceAll(said.Text, "\u200b", "·"),
		`member added “&lt;!channel&gt; @·all \*a\* \[b\](http:·//c) &lt;http:·//d\|e&gt; \~·f &amp; `+"\\`g\\`"+`” to Website. `+s.URL+"/tasks/1")

	apptest.Check(t, s.Accounts.SetPreferences(t.Context(), s.owner, domain.Preferences{Language: "fr"}))
	s.edit(s.member, id, domain.TaskInput{"title": strings.Repeat("&", domain.MaxTitle), "priority": "high"})
	apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.member}, id, "One\n\n# Two "+strings.Repeat("&", 5000)))(t)
	sent := h.news()
	holds(t, "in the owner's language", decode[sentence](t, sent[0].Body).Text, "(priorité, titre).", true)
	long := decode[sentence](t, sent[1].Body).Blocks[0].Text.Text
	equal(t, "one line that fits a block", len(long) < 3000 && !strings.Contains(long, "\n"), true)
}

func TestBadSettingsAreRefusedWithTheirField(t *testing.T) {
	s := newTeam(t)
	for body, want := range map[string]string{
		`{}`:                                    "blank",
		`{"url": "example.org/hook"}`:           "not_a_url",
		`{"url": "file:///etc/hosts"}`:          "not_a_url",
		`{"url": "https://example.org:99999/"}`: "not_a_url",
		`{"url": "http://127.0.0.2/"}`:          "not_public",
		`{"url": "https://hooks.invalid/` + strings.Repeat("a", 2000) + `"}`: "too_long",
		`{"url": "https://hooks.invalid/", "events": ["task.made"]}`:         "body.events",
		`{"url": "https://hooks.invalid/", "format": "xml"}`:                 "body.format",
	} {
		holds(t, body, s.api(s.admin, http.MethodPost, "/webhooks", body).Expect(http.StatusUnprocessableEntity).Body, want, true)
	}
	for range domain.MaxWebhooks {
		s.AddIdleWebhook(s.owner, ownList)
	}
	holds(t, "one too many", s.api(s.owner, http.MethodPost, "/webhooks", `{"url": "https://hooks.invalid/", "list": 2}`).Body, "too_many_webhooks", true)
}

func TestDeletingAUserEditsNoCommentAndDeletingAListPausesItsWebhookQuietly(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.member, "A", inOwnList)
	apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.member}, id, "Old"))(t)
	h := s.addHook(s.owner, `, "list": 2`)
	apptest.Check(t, s.Accounts.DeleteUser(t.Context(), s.admin, s.member.ID))
	h.got()
	s.api(s.admin, http.MethodDelete, "/lists/2?tasks=trash", "").Expect(http.StatusNoContent)
	h.got()
	page := s.SignIn("owner").Get(h.path(""))
	holds(t, "its page", page.Body, "its list was deleted", true)
	equal(t, "notices and mail", page.Find("#stopped-webhook").Length()+len(s.Mail.Messages())+apptest.Query[int](s.Server, "SELECT count(*) FROM outbox"), 0)
}
