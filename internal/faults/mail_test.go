package faults

import (
	"bytes"
	"context"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/apptest"
	"todolist/internal/mail"
	"todolist/internal/mailtest"
	"todolist/internal/pgtest"
)

func recipients(messages []mailtest.Received) string {
	var names []string
	for _, message := range messages {
		names = append(names, strings.TrimSuffix(message.To, "@example.org"))
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestMailOutlastsAnOutageAKillAndARefusedAddress(t *testing.T) {
	t.Parallel()
	smtp := mailtest.Start(t)
	between := startProxy(t, "tcp", smtp.Addr(), func(sent []byte) string {
		if bytes.HasPrefix(sent, []byte("RCPT TO:<refused@")) {
			return "550 5.1.1 No such mailbox\r\n"
		}
		return ""
	})
	between.set(refusing)
	db := connect(t, pgtest.URL(t))
	host := db.host().With("MAILER_DSN=smtp://"+between.addr, "TODOLIST_BASE_URL=http://tasks.example.org")
	host.AddUser("admin", "--admin")
	server := host.Serve()
	admin := server.SignIn("admin", apptest.Password)
	for _, name := range []string{"refused", "first", "second", "third"} {
		admin.Submit("/users/create", "user[username]", name, "user[email]", name+"@example.org", "user[role]", "ROLE_USER").Expect(http.StatusFound)
	}
	apptest.Eventually(t, "each message has failed", func() bool { return db.count("outbox WHERE attempts > 0") == 4 })

	server.Kill()
	db.exec("UPDATE outbox SET next_attempt_at = created_at") // The delays pass, and the lease of any attempt that was killed.
	between.set(passing)
	server = host.Serve()
	apptest.Eventually(t, "only the refused message is left", func() bool {
		return db.count("outbox") == 1 && db.count("outbox WHERE last_error LIKE '%No such mailbox%'") == 1
	})
	equal(t, "recipients", recipients(smtp.Messages()), "first second third")
	equal(t, "the refusal is shown", strings.Contains(admin.On(server).Get("/users").Body, "No such mailbox"), true)
}

type senderFunc func(context.Context, mail.Message) error

func (f senderFunc) Send(ctx context.Context, m mail.Message) error { return f(ctx, m) }

// withBacklog starts a server, with a clock that the test moves, on which three invitations come due together.
func withBacklog(t *testing.T, send func(ctx context.Context, m mail.Message, working mail.Sender) error) *apptest.Server {
	s := apptest.New(t, apptest.Options{Configure: func(cfg *app.Config) {
		working := cfg.Sender
		cfg.Sender = senderFunc(func(ctx context.Context, m mail.Message) error { return send(ctx, m, working) })
	}})
	admin := s.AddUser("admin", domain.RoleAdmin)
	s.Stop()
	for _, name := range []string{"first", "second", "third"} {
		profile := domain.Profile{Username: name, Email: name + "@example.org", Role: domain.RoleUser}
		apptest.Must(s.Service.InviteUser(t.Context(), admin, profile, "en"))(t)
	}
	return s
}

func TestOneTimeoutStandsForTheBacklogWithoutHoldingItUp(t *testing.T) {
	t.Parallel()
	hung := startProxy(t, "", "", nil)
	hung.set(silent)
	stalling := apptest.Must(mail.NewSMTP("smtp://"+hung.addr, "todolist@example.org"))(t)
	var back atomic.Bool
	var timeouts atomic.Int64
	s := withBacklog(t, func(ctx context.Context, m mail.Message, working mail.Sender) error {
		if back.Load() && m.To != "first@example.org" {
			return working.Send(ctx, m)
		}
		timeouts.Add(1)
		ctx, cancel := context.WithTimeout(ctx, 50*time.Millisecond) // In place of 30 seconds.
		defer cancel()
		return stalling.Send(ctx, m)
	})
	apptest.Check(t, s.Service.DeliverMail(t.Context()))
	equal(t, "timeouts", timeouts.Load(), 1)
	equal(t, "messages shown as failing", apptest.Query[int](s, "SELECT count(*) FROM outbox WHERE attempts = 1 AND last_error LIKE 'gave up%'"), 3)

	back.Store(true)
	s.Clock.Advance(time.Minute)
	apptest.Check(t, s.Service.DeliverMail(t.Context()))
	equal(t, "recipients, while the server still stalls on the first", recipients(s.Mail.Messages()), "second third")
}

func TestAPanicInTheBackgroundStopsNeitherTheServerNorTheJob(t *testing.T) {
	t.Parallel()
	s := withBacklog(t, func(ctx context.Context, m mail.Message, working mail.Sender) error {
		if m.To == "first@example.org" {
			panic("a fault in sending")
		}
		return working.Send(ctx, m)
	})
	s.Restart()
	equal(t, "recipients", recipients(s.Mail.Wait(t, 2)), "second third")
	equal(t, "the panic is logged", strings.Contains(s.Log.String(), "a fault in sending"), true)
}
