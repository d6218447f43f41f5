package main

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/mailtest"
	"todolist/internal/testkit/pgtest"
	"todolist/views"
)

func TestFirstRunLinkCreatesOneAdministrator(t *testing.T) {
	t.Parallel()
	host := external(t)
	server := host.Serve()
	link := server.SetupPath()
	expectText(t, server.Stdout.String(), server.URL+link)

	admin := server.Client()
	admin.Get("/healthz").Expect(http.StatusOK)
	admin.Get("/readyz").Expect(http.StatusOK)
	admin.Get(link + "x").Expect(http.StatusNotFound)
	admin.Submit(link, "user[username]", "admin", "user[email]", "admin@example.org",
		views.NewPasswordName, apptest.Password, views.RepeatName, apptest.Password).Follow().Expect(http.StatusOK)
	admin.Get("/users").Expect(http.StatusOK)
	server.Client().Get(link).Expect(http.StatusNotFound)
	server.Stop()

	server = host.Serve("serve")
	expectNoText(t, server.Stdout.String(), "/setup/")
	admin.On(server).Get("/users").Expect(http.StatusOK)
}

func TestFlagsOutrankVariablesAndEmptyVariablesAreUnset(t *testing.T) {
	t.Parallel()
	host := bintest.New(t, "DATABASE_URL=wrong", "TODOLIST_ADDR=wrong", "TODOLIST_DATA_DIR=unused",
		"TODOLIST_DEMO=", "MAILER_DSN=", "APP_SECRET=", "TODOLIST_BASE_URL=", "TODOLIST_MAIL_FROM=")
	server := host.Serve("--database-url", pgtest.URL(t), "--addr", "127.0.0.1:0", "--data-dir", "relative folder")
	server.Client().Get(server.SetupPath()).Expect(http.StatusOK)
	expectMode(t, filepath.Join(host.Home, "relative folder"), 0o700)
	expectAbsent(t, filepath.Join(host.Home, "unused"))
}

func TestDoctrineURLIsAccepted(t *testing.T) {
	t.Parallel()
	_, rest, _ := strings.Cut(pgtest.URL(t), "://")
	host := bintest.New(t, "DATABASE_URL=pgsql://"+rest+"&serverVersion=15&charset=utf8")
	host.Serve().Client().Get("/readyz").Expect(http.StatusOK)
	expectAbsent(t, filepath.Join(host.DataDir(), "postgres"))
}

func TestSecretIsMadeOnceAndKeptPrivate(t *testing.T) {
	t.Parallel()
	host := bintest.New(t)
	path := filepath.Join(host.DataDir(), "secret")
	server := host.Serve()
	host.AddUser("member")
	member := server.SignIn("member", apptest.Password)
	expectMode(t, host.DataDir(), 0o700)
	expectMode(t, path, 0o600)
	server.Stop()

	apptest.Check(t, os.Chmod(path, 0o644)) //nolint:gosec // As a careless restore leaves it.
	server = host.Serve()
	member.On(server).Get("/tasks").Expect(http.StatusOK)
	expectMode(t, path, 0o600)
	server.Stop()

	secret := strings.TrimSpace(string(apptest.Must(os.ReadFile(path))(t)))
	apptest.Check(t, os.Remove(path))
	member.On(host.With("APP_SECRET=" + secret).Serve()).Get("/tasks").Expect(http.StatusOK)
	expectAbsent(t, path)
}

var resetLink = regexp.MustCompile(`(http\S+)(/reset-password/reset/\w+)`)

// invite creates the account "member" as "admin", and returns the page that follows.
func invite(server *bintest.Server) *bintest.Response {
	return server.SignIn("admin", apptest.Password).Submit("/users/create",
		"user[username]", "member", "user[email]", "member@example.org", "user[role]", "ROLE_USER").Follow()
}

// accept follows the invitation's link, which must start with the base URL, and signs in.
func accept(t *testing.T, server *bintest.Server, message mailtest.Received, baseURL string) (link string) {
	t.Helper()
	found := resetLink.FindStringSubmatch(message.Text)
	if found == nil || found[1] != baseURL || message.To != "member@example.org" {
		t.Fatalf("the mail to %s has no link below %s:\n%s", message.To, baseURL, message.Text)
	}
	server.Client().Submit(found[2], views.NewPasswordName, "a new password", views.RepeatName, "a new password").Expect(http.StatusFound)
	server.SignIn("member", "a new password")
	expectNoText(t, server.Stdout.String()+server.Stderr.String(), found[2])
	return found[0]
}

func TestWithoutMailerMailGoesToTheOutboxFolder(t *testing.T) {
	t.Parallel()
	host := external(t)
	host.AddUser("admin", "--admin")
	server := host.Serve()
	page := invite(server)

	files := apptest.Must(filepath.Glob(filepath.Join(host.DataDir(), "outbox", "*.eml")))(t)
	if len(files) != 1 {
		t.Fatalf("the outbox holds %q, want one message", files)
	}
	expectMode(t, files[0], 0o600)
	message := apptest.Must(mailtest.Parse(bytes.NewReader(apptest.Must(os.ReadFile(files[0]))(t))))(t)
	expectText(t, page.Body, accept(t, server, message, server.URL))
}

func TestMailerSendsLinksOnTheBaseURL(t *testing.T) {
	t.Parallel()
	const base = "http://tasks.example.org/todo"
	smtp := mailtest.Start(t)
	host := external(t).With("MAILER_DSN="+smtp.DSN(), "TODOLIST_BASE_URL="+base+"/", "APP_SECRET=a secret for tests")
	host.AddUser("admin", "--admin")
	server := host.Serve()
	expectText(t, server.Stdout.String(), "running at "+base+" (listening on 127.0.0.1:")
	page := invite(server)

	expectNoText(t, page.Body, accept(t, server, smtp.Wait(t, 1)[0], base))
	expectAbsent(t, host.DataDir()) // With all three settings, nothing is written to disk.
}
