package faults

import (
	"bytes"
	"context"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/mail"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mailtest"
	"todolist/internal/testkit/pgtest"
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
	apptest.Eventually(t, "its last statements have ended", func() bool { return db.count(otherSessions) == 0 })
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

// withBacklog returns a stopped server, with a clock that the test moves, on which three invitations are due.
func withBacklog(t *testing.T, options ...apptest.Options) *apptest.Server {
	s := apptest.New(t, options...)
	admin := s.AddUser("admin", domain.RoleAdmin)
	s.Stop()
	for _, name := range []string{"first", "second", "third"} {
		profile := domain.Profile{Username: name, Email: name + "@example.org", Role: domain.RoleUser}
		apptest.Must(s.Accounts.InviteUser(t.Context(), admin, profile, "en"))(t)
	}
	return s
}

// sendingThrough puts send between a server and its sender.
func sendingThrough(send func(ctx context.Context, m mail.Message, working mail.Sender) error) apptest.Options {
	return apptest.Options{Configure: func(cfg *app.Config) {
		working := cfg.Sender
		cfg.Sender = senderFunc(func(ctx context.Context, m mail.Message) error { return send(ctx, m, working) })
	}}
}

func inOutbox(s *apptest.Server, condition string, args ...any) int {
	return apptest.Query[int](s, "SELECT count(*) FROM outbox WHERE "+condition, args...)
}

// stall keeps the client waiting at that step, for that user's mail, until release is called. It counts the waits.
func stall(t *testing.T, s *apptest.Server, at mailtest.Stage, name string) (stalled *atomic.Int64, release func()) {
	released, release := context.WithCancel(t.Context())
	stalled = new(atomic.Int64)
	s.Mail.AnswerWith(func(stage mailtest.Stage, address string) error {
		if stage == at && address == name+"@example.org" {
			stalled.Add(1)
			<-released.Done()
		}
		return nil
	})
	return stalled, release
}

func TestASlowAnswerToTheFinalDotIsAwaitedWhileOtherMailAndServersGoOn(t *testing.T) {
	t.Parallel()
	s := withBacklog(t, sendingThrough(func(ctx context.Context, m mail.Message, working mail.Sender) error {
		_, bounded := ctx.Deadline()
		equal(t, "the outbox cuts SMTP's own time-outs short", bounded, false)
		return working.Send(ctx, m)
	}))
	stalled, release := stall(t, s, mailtest.AtMessage, "first")
	s.Restart()
	equal(t, "recipients meanwhile", recipients(s.Mail.Wait(t, 2)), "second third")
	apptest.Eventually(t, "only the slow message is left", func() bool { return stalled.Load() == 1 && inOutbox(s, "true") == 1 })

	other := apptest.New(t, apptest.Options{Beside: s})
	for range 2 { // Together they outlast a lease.
		s.Clock.Advance(33 * time.Second)
		apptest.Eventually(t, "the lease is renewed", func() bool {
			return inOutbox(s, "next_attempt_at >= $1", s.Clock.Now().Add(45*time.Second)) == 1
		})
		apptest.Check(t, other.Outbox.DeliverMail(t.Context()))
	}
	release()
	apptest.Eventually(t, "the outbox is empty", func() bool { return inOutbox(s, "true") == 0 })
	equal(t, "attempts", stalled.Load(), 1)
	equal(t, "recipients", recipients(s.Mail.Messages()), "first second third")
}

func TestSlowNotificationsLeaveRoomForAPasswordLinkAndLetTheServerStop(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	admin, slow := s.AddUser("admin", domain.RoleAdmin), s.AddUser("slow", domain.RoleUser)
	stalled, release := stall(t, s, mailtest.AtRecipient, "slow")
	for range 8 {
		s.AddTask(admin, "Task", domain.TaskInput{domain.FieldAssignees: domain.JoinIDs([]int64{slow.ID})})
	}
	apptest.Eventually(t, "notifications take all their places", func() bool { return stalled.Load() == 3 })
	apptest.Check(t, s.Accounts.RequestReset(t.Context(), admin.Email, "en"))
	equal(t, "recipients meanwhile", recipients(s.Mail.Wait(t, 1)), "admin")

	s.Stop() // It would not return before release if it waited for the mail server.
	equal(t, "notifications begun", stalled.Load(), 3)
	release()
	s.Clock.Advance(5 * time.Second) // Less than a lease.
	s.Restart()
	equal(t, "recipients", recipients(s.Mail.Wait(t, 9)), "admin"+strings.Repeat(" slow", 8))
}

func TestAMessageThatIsNeverConfirmedIsNotSentForEver(t *testing.T) {
	t.Parallel()
	s := withBacklog(t)
	s.Exec("DELETE FROM outbox WHERE id > 1")
	s.Mail.AnswerWith(func(stage mailtest.Stage, _ string) error {
		if stage == mailtest.AtMessage { // The server keeps the message, and the connection is lost.
			s.Mail.Stop()
			s.Mail.Resume()
		}
		return nil
	})
	for range 5 {
		apptest.Check(t, s.Outbox.DeliverMail(t.Context()))
		s.Clock.Advance(time.Hour)
	}
	equal(t, "copies", recipients(s.Mail.Wait(t, 3)), "first first first")
	equal(t, "given up", inOutbox(s, "given_up = 'unconfirmed' AND attempts = 3"), 1)
}

func TestMailRefusedForTheSettingsGoesOnceTheyAreAccepted(t *testing.T) {
	t.Parallel()
	for name, resume := range map[string]func(*testing.T, *apptest.Server){
		"at a start": func(_ *testing.T, s *apptest.Server) { s.Restart() },
		"after another message": func(t *testing.T, s *apptest.Server) {
			apptest.Check(t, s.Accounts.RequestReset(t.Context(), "admin@example.org", "en"))
			apptest.Check(t, s.Outbox.DeliverMail(t.Context()))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := withBacklog(t)
			s.Exec(`INSERT INTO outbox (kind, user_id, language, created_at, next_attempt_at)
				SELECT kind, user_id, language, created_at, next_attempt_at FROM outbox, generate_series(1, 2)`)
			s.Mail.AnswerWith(func(stage mailtest.Stage, _ string) error {
				if stage == mailtest.AtSender {
					return mailtest.Reply(553, "Not your address")
				}
				return nil
			})
			for range 2 {
				apptest.Check(t, s.Outbox.DeliverMail(t.Context()))
				s.Clock.Advance(time.Hour)
			}
			equal(t, "given up", inOutbox(s, "given_up = 'settings_refused' AND last_error LIKE '%Not your address%'"), 9)
			equal(t, "each was tried by itself", strings.Count(s.Log.String(), "Not your address") == 9, false)

			s.Mail.AnswerWith(nil)
			resume(t, s)
			apptest.Eventually(t, "the outbox is empty", func() bool { return inOutbox(s, "true") == 0 })
			equal(t, "recipients", strings.TrimPrefix(recipients(s.Mail.Messages()), "admin "), "first first first second second second third third third")
		})
	}
}

func TestRefusedMailSurvivesABackupAndCanBeSentAgain(t *testing.T) {
	t.Parallel()
	smtp := mailtest.Start(t)
	smtp.AnswerWith(func(stage mailtest.Stage, _ string) error {
		if stage == mailtest.AtRecipient {
			return mailtest.Reply(550, "No such mailbox")
		}
		return nil
	})
	db, file := connect(t, pgtest.URL(t)), filepath.Join(t.TempDir(), "backup")
	host := db.host().With("MAILER_DSN=" + smtp.DSN())
	host.AddUser("admin", "--admin")
	server := host.Serve()
	server.SignIn("admin", apptest.Password).
		Submit("/users/create", "user[username]", "guest", "user[email]", "guest@example.org", "user[role]", "ROLE_USER").Expect(http.StatusFound)
	apptest.Eventually(t, "the message is refused", func() bool { return db.count("outbox WHERE given_up = 'message_refused'") == 1 })
	host.Run("", "backup", file).Succeeded()
	server.Kill()

	smtp.AnswerWith(nil)
	restored := connect(t, pgtest.URL(t)).host().With("MAILER_DSN=" + smtp.DSN())
	restored.Run("", "restore", file).Succeeded()
	admin := restored.Serve().SignIn("admin", apptest.Password)
	equal(t, "the refusal is shown", strings.Contains(admin.Get("/users").Body, "No such mailbox"), true)
	admin.Post("/users/mail/retry", "_csrf_token", admin.CSRF("/users")).Expect(http.StatusFound)
	equal(t, "recipients", recipients(smtp.Wait(t, 1)), "guest")
}

func TestWithANullMailerTheAdministratorIsShownTheLinkAndNothingIsKept(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	host := db.host().With("MAILER_DSN=null://null")
	host.AddUser("admin", "--admin")
	admin := host.Serve().SignIn("admin", apptest.Password)
	admin.Submit("/users/create", "user[username]", "guest", "user[email]", "guest@example.org", "user[role]", "ROLE_USER").Expect(http.StatusFound)
	equal(t, "the link is shown", strings.Contains(admin.Get("/users").Body, "/reset-password/reset/"), true)
	equal(t, "messages waiting", db.count("outbox"), 0)
	equal(t, "files written", len(apptest.Must(filepath.Glob(filepath.Join(host.DataDir(), "outbox", "*")))(t)), 0)
}

func TestAPanicInTheBackgroundStopsNeitherTheServerNorTheJob(t *testing.T) {
	t.Parallel()
	s := withBacklog(t, sendingThrough(func(ctx context.Context, m mail.Message, working mail.Sender) error {
		if m.To == "first@example.org" {
			panic("a fault in sending")
		}
		return working.Send(ctx, m)
	}))
	s.Restart()
	equal(t, "recipients", recipients(s.Mail.Wait(t, 2)), "second third")
	apptest.Eventually(t, "the panic is logged", func() bool { return strings.Contains(s.Log.String(), "a fault in sending") })
}
