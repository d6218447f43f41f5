package main

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/views"
)

// saved is a backup whose one account, "member", has a session and an authenticator app.
type saved struct {
	path, key string
	member    *bintest.Client
}

func saveWithAnApp(t *testing.T, host *bintest.Host) saved {
	host.AddUser("member")
	server := host.Serve()
	b := saved{path: filepath.Join(t.TempDir(), "backup"), member: server.SignIn("member", apptest.Password)}
	page := b.member.Get("/account/authenticator").Expect(http.StatusOK)
	b.key = strings.ReplaceAll(page.Find("#key").Text(), " ", "")
	fields := []string{"current_password", apptest.Password, "code", apptest.Must(totp.GenerateCode(b.key, time.Now()))(t)}
	for _, hidden := range page.Find(`form[action="/account/authenticator"] input[type=hidden]`).EachIter() {
		fields = append(fields, hidden.AttrOr("name", ""), hidden.AttrOr("value", ""))
	}
	b.member.Post("/account/authenticator", fields...).Expect(http.StatusOK)
	host.Run("", "backup", b.path).Succeeded()
	server.Stop()
	return b
}

// expectWorking checks the backup's session, and signs in with the app's next code.
func (b saved) expectWorking(t *testing.T, server *bintest.Server) {
	t.Helper()
	b.member.On(server).Get("/tasks").Expect(http.StatusOK)
	c := server.Client()
	c.Submit("/login", views.UsernameName, "member", views.PasswordName, apptest.Password)
	c.Submit("/login/second-step", "code", apptest.Must(totp.GenerateCode(b.key, time.Now().Add(30*time.Second)))(t))
	c.Get("/tasks").Expect(http.StatusOK)
}

func awaitNewSecret(t *testing.T, server *bintest.Server) {
	t.Helper()
	apptest.Eventually(t, "the server takes the secret", func() bool { return strings.Contains(server.Stderr.String(), "secret has been replaced") })
}

func TestARestoreKeepsAuthenticatorAppsOrSaysSoFirst(t *testing.T) {
	t.Parallel()
	b := saveWithAnApp(t, external(t))
	const harm = "the authenticator apps of 1 user will not work"

	for name, newHost := range map[string]func(*testing.T) *bintest.Host{
		"embedded": func(t *testing.T) *bintest.Host { return bintest.New(t) }, "DATABASE_URL": external,
	} {
		t.Run("no accounts, "+name, func(t *testing.T) {
			t.Parallel()
			host := newHost(t)
			server := host.Serve("--metrics-addr", "127.0.0.1:0")
			expectText(t, host.Run("", "restore", b.path).Succeeded().Stdout, "now has the backup's secret")
			awaitNewSecret(t, server)
			b.expectWorking(t, server)
			server.Stop()
			expectNoText(t, server.Stderr.String(), "level=ERROR")
			b.member.On(host.Serve()).Get("/tasks").Expect(http.StatusOK)
		})
	}

	t.Run("accounts", func(t *testing.T) {
		t.Parallel()
		host := external(t)
		host.AddUser("other")
		server := host.Serve()
		host.Run("", "restore", b.path).Refused("already holds data", harm, "--take-secret", "--force")
		before, _, _ := strings.Cut(host.Run("", "restore", b.path, "--force").Succeeded().Stdout, "Restored")
		expectText(t, before, harm)
		expectText(t, before, "must sign in again")
		b.member.On(server).Get("/tasks").Expect(http.StatusFound)

		expectNoText(t, host.Run("", "restore", b.path, "--force", "--take-secret").Succeeded().Stdout, harm)
		awaitNewSecret(t, server)
		b.expectWorking(t, server)
	})

	t.Run("another APP_SECRET", func(t *testing.T) {
		t.Parallel()
		host := external(t).With("APP_SECRET=another")
		host.Run("", "restore", b.path).Refused("nothing was restored", harm, "unset APP_SECRET")
		host.Run("", "restore", b.path, "--take-secret").Refused("APP_SECRET outranks")
		expectText(t, host.Run("", "restore", b.path, "--force").Succeeded().Stdout, harm)
	})
}

func TestABackupMadeUnderAppSecretAsksForIt(t *testing.T) {
	t.Parallel()
	const secret = "APP_SECRET=the first server's"
	b, host := saveWithAnApp(t, external(t).With(secret)), external(t)
	host.Run("", "restore", b.path).Refused("will not work", "set APP_SECRET to the one")
	host.Run("", "restore", b.path, "--take-secret").Refused("holds no secret")
	host.With(secret).Run("", "restore", b.path).Succeeded()
	b.expectWorking(t, host.With(secret).Serve())
}
