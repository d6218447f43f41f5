package webhooks_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/hooktest"
)

func (h *hook) latestDelivery() string {
	return fmt.Sprint("/deliveries/", apptest.Query[int64](h.s.Server, "SELECT max(id) FROM webhook_deliveries WHERE webhook_id = $1", h.ID))
}

func TestAFailingMessageKeepsItsIDAndItsPlaceAndBacksOff(t *testing.T) {
	s := newTeam(t)
	h := s.addHook(s.admin, "")
	h.Answer(http.StatusInternalServerError)
	s.AddTask(s.owner, "A")
	s.AddTask(s.owner, "B")
	h.got("task.created by owner A")
	for _, wait := range []time.Duration{2, 6, 18} {
		s.Clock.Advance((wait - 1) * time.Second)
		h.got()
		s.Clock.Advance(time.Second)
		h.got("task.created by owner A")
	}
	h.AnswerWith(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "600")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	s.Clock.Advance(time.Minute)
	h.got("task.created by owner A")
	h.Answer(http.StatusNoContent)
	s.Restart()
	s.Clock.Advance(599 * time.Second)
	h.got()
	s.Clock.Advance(time.Second)
	h.got("task.created by owner A", "task.created by owner B")
	all := h.Requests()
	for i, request := range all {
		equal(t, fmt.Sprint("the same id at request ", i), request.ID() == all[0].ID(), i < len(all)-1)
		equal(t, "signed", signed(t, h.Secret, request), true)
	}
}

func TestADeadReceiverHoldsUpNoOtherAndIsPausedWithItsOwnerTold(t *testing.T) {
	s := newTeam(t)
	var stalled []*hook
	for range 12 { // More than the pool has connections.
		stalled = append(stalled, s.addHook(s.admin, ""))
		stalled[len(stalled)-1].Stall()
	}
	dead := s.addHook(s.owner, `, "list": 2`)
	dead.Answer(http.StatusBadGateway)
	s.AddTask(s.owner, "A", inOwnList)
	for _, h := range stalled {
		h.Wait(1)
	}
	dead.Wait(1)
	equal(t, "transactions that stay open meanwhile", apptest.Query[int](s.Server,
		"SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'") <= 2, true)
	for _, h := range stalled {
		apptest.Check(t, s.Webhooks.Delete(t.Context(), s.admin, h.ID))
	}

	began := s.Clock.Now()
	s.AddTask(s.owner, "B", inOwnList)
	for s.settle(); len(dead.Requests()) < domain.MaxWebhookAttempts; s.settle() {
		s.Clock.Advance(apptest.Query[time.Time](s.Server, "SELECT retry_at FROM webhooks").Sub(s.Clock.Now()))
	}
	equal(t, "days of attempts", int(s.Clock.Now().Sub(began).Hours()/24), 3)
	mail := s.Mail.Wait(t, 1)[0]
	equal(t, "who is told", mail.To, s.owner.Email)
	holds(t, "the mail", mail.Text, s.URL+dead.path(""), true)
	holds(t, "the mail and the log", mail.Text+s.Log.String(), "a-secret-path", false)
	owner := s.SignIn("owner")
	equal(t, "notices in the menu", owner.Get("/tasks").Find("#stopped-webhook").Length(), 1)

	dead.news()
	dead.Answer(http.StatusOK)
	s.Clock.Advance(24 * time.Hour)
	dead.got()
	owner.Get(dead.path("")).Form(dead.path("/pause")).Submit().Expect(http.StatusFound)
	dead.got("task.created by owner A", "task.created by owner B")
	equal(t, "notices once it is resumed", owner.Get("/tasks").Find("#stopped-webhook").Length(), 0)
}

func TestSeveralServersSendEachMessageOnceAndInOrder(t *testing.T) {
	s := newTeam(t)
	other := apptest.New(t, apptest.Options{Beside: s.Server, Configure: hooktest.AllowLoopback})
	h := s.addHook(s.admin, "")
	var ids []int64
	var created, completed []string
	for i := range 230 { // More than one reading of the log takes.
		server := []*apptest.Server{s.Server, other}[i%2]
		ids = append(ids, server.AddTask(s.owner, fmt.Sprint(i)))
		server.Webhooks.Wake()
		created, completed = append(created, fmt.Sprint("task.created by owner ", i)), append(completed, fmt.Sprint("task.completed by member ", i, " done"))
	}
	h.got(created...)
	apptest.Must(other.Tasks.Bulk(t.Context(), tasks.Caller{User: s.member}, ids, domain.Complete))(t)
	h.got(completed...)
	equal(t, "deliveries kept", apptest.Query[int](s.Server, "SELECT count(*) FROM webhook_deliveries"), domain.DeliveriesKept)
}

func TestAnOwnerTestsSkipsAndSendsAgainFromThePage(t *testing.T) {
	s := newTeam(t)
	c, h := s.SignIn("owner"), &hook{Receiver: hooktest.Start(t), s: s, ID: 1}
	form := c.Get(c.Get("/lists/2/edit").Find("#add-webhook").AttrOr("href", "")).Form("/webhooks/create")
	holds(t, "a refused address", form.Set("webhook[url]", "http://127.0.0.2/").Submit().Expect(http.StatusUnprocessableEntity).Body, "TODOLIST_OUTBOUND_ALLOW", true)
	page := form.Set("webhook[url]", h.URL).Submit().Follow()
	secret, stream := page.Find("#secret").Text(), c.Watch(page.LiveKeys()...)
	press := func(action string) { t.Helper(); c.Get(h.path("")).Form(action).Submit().Expect(http.StatusFound) }
	holds(t, "the page, a second time", c.Get(h.path("")).Body, secret, false)

	h.AnswerWith(func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
	})
	press(h.path("/test"))
	equal(t, "signed", signed(t, secret, h.news()[0]), true)
	stream.Await("webhook /webhooks/1", "a redirect (307)")
	s.Clock.Advance(time.Hour)
	h.got()

	h.AnswerWith(func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "the receiver's own words", http.StatusBadRequest)
	})
	s.AddTask(s.owner, "A", inOwnList)
	first, refused := h.news()[0], h.latestDelivery()
	s.AddTask(s.owner, "B", inOwnList)
	press(refused + "/resend")
	h.got("task.created by owner A")
	holds(t, "the page", c.Get(h.path("")).Body, "own words", false)
	h.Answer(http.StatusOK)
	press(refused + "/skip")
	h.got("task.created by owner B")

	press(h.path("/pause"))
	s.AddTask(s.owner, "C", inOwnList)
	press(refused + "/resend")
	again := h.news()
	equal(t, "sent again while paused", fmt.Sprint(len(again), again[0].ID() == first.ID()), "1 true")
	h.Answer(http.StatusGone)
	press(h.path("/pause"))
	h.got("task.created by owner C")
	holds(t, "the mail", s.Mail.Wait(t, 1)[0].Text, "its address is gone", true)

	deleted := c.Get(h.path("/delete")).Form(h.path("/delete")).Submit()
	equal(t, "webhooks left", deleted.Follow().Find("#webhooks .rows li").Length(), 0)
	stream.Await("webhook /webhooks/1", "is deleted")
	equal(t, "the audit log", apptest.Query[string](s.Server, "SELECT string_agg(event || ' ' || detail, ', ' ORDER BY id) FROM audit_log WHERE event LIKE 'webhook%'"),
		"webhook_created 127.0.0.1, webhook_deleted 127.0.0.1")
}

func TestEachAttemptGoesThroughTheGuardAndNeedsItsSecret(t *testing.T) {
	s := newTeam(t)
	h := s.addHook(s.admin, "")
	s.api(s.admin, http.MethodPatch, h.path(""), `{"url": "`+strings.Replace(h.URL, "127.0.0.1", "localhost", 1)+`"}`).Expect(http.StatusOK)
	s.Stop()
	s.Server = apptest.New(t, apptest.Options{Beside: s.Server})
	s.AddTask(s.owner, "A")
	h.got()
	holds(t, "the deliveries", s.api(s.admin, http.MethodGet, h.path("/deliveries"), "").Body, `"failure":"not_public"`, true)

	s.Stop()
	s.Server = apptest.New(t, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) { hooktest.AllowLoopback(cfg); cfg.Secret = "another" }})
	s.Clock.Advance(time.Minute)
	h.got()
	holds(t, "its state", s.api(s.admin, http.MethodGet, h.path(""), "").Body, `"pause_reason":"no_secret"`, true)
	s.api(s.admin, http.MethodPost, h.path("/secret"), "").Expect(http.StatusOK)
	s.api(s.admin, http.MethodPatch, h.path(""), `{"paused": false}`).Expect(http.StatusOK)
	h.got("task.created by owner A")
}

func TestAShutdownWhileALeaseIsTakenLeavesTheWebhookFree(t *testing.T) {
	s := newTeam(t)
	s.addHook(s.admin, "")
	s.settle()
	// The lease is slow to take, and is taken even if the server asks to cancel.
	s.Exec(`CREATE SEQUENCE leases`)
	s.Exec(`CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM nextval('leases'), pg_sleep(0.3); RETURN NEW;
		EXCEPTION WHEN query_canceled THEN RETURN NEW; END $$`)
	s.Exec(`CREATE TRIGGER slow BEFORE UPDATE ON webhooks FOR EACH ROW WHEN (OLD.lease = '' AND NEW.lease <> '') EXECUTE FUNCTION slow()`)
	s.AddTask(s.owner, "A")
	apptest.Eventually(t, "a lease is being taken", func() bool { return apptest.Query[bool](s.Server, "SELECT is_called FROM leases") })
	s.Stop()
	equal(t, "the lease", apptest.Query[string](s.Server, "SELECT lease FROM webhooks FOR UPDATE"), "")
}
