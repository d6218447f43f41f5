package main

import (
	"net"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
)

// takenAddress is a loopback address where something other than PostgreSQL answers.
func takenAddress(t *testing.T) string {
	t.Helper()
	listener := apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			_, _ = conn.Write([]byte("220 not PostgreSQL\r\n"))
			_, _ = conn.Read(make([]byte, 1024))
			_ = conn.Close()
		}
	}()
	return listener.Addr().String()
}

func TestBadSettingsAreRefusedBeforeAClusterIsCreated(t *testing.T) {
	t.Parallel()
	taken := takenAddress(t)
	for name, row := range map[string]struct {
		env  []string
		args []string
		want string
	}{
		"taken port":               {args: []string{"--addr", taken}, want: taken + " is already in use"},
		"address without a port":   {args: []string{"--addr", "8080"}, want: "not an address to listen on"},
		"demo on every interface":  {args: []string{"--demo", "--addr", "0.0.0.0:0"}, want: "loopback"},
		"demo with no host":        {args: []string{"--demo", "--addr", ":0"}, want: "loopback"},
		"mailer of another kind":   {env: []string{"MAILER_DSN=sendgrid://hunter2@" + taken}, want: "MAILER_DSN must start with smtp"},
		"mailer, unencoded slash":  {env: []string{"MAILER_DSN=smtp://user:hunter2/@" + taken}, want: "URL-encoded"},
		"mailer option":            {env: []string{"MAILER_DSN=smtp://user:hunter2@" + taken + "?auto_tls=maybe"}, want: "auto_tls"},
		"sender":                   {args: []string{"--mail-from", "nobody"}, want: "the sender"},
		"base URL with no scheme":  {args: []string{"--base-url", "example.org"}, want: "--base-url"},
		"base URL with a password": {args: []string{"--base-url", "https://user:hunter2@example.org"}, want: "--base-url"},
		"no home folder":           {env: []string{"HOME=", "LOCALAPPDATA="}, want: "--data-dir"},
		"data folder is a file":    {args: []string{"--data-dir", bintest.Binary(t)}, want: "cannot create the data folder"},
		"unknown flag":             {args: []string{"--port", "80"}, want: "--port"},
		"unknown command":          {args: []string{"start"}, want: "start"},
		"invalid account":          {args: []string{"user", "create", "member", "--email", "x", "--password-stdin"}, want: "email: "},
		"export, wrong folder":     {args: []string{"export"}, want: "there is no database in"},
		"import, wrong folder":     {args: []string{"import", "-", "--owner", "member"}, want: "there is no database in"},
		"password, wrong folder":   {args: []string{"user", "password", "member", "--password-stdin"}, want: "there is no database in"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host := bintest.New(t, row.env...)
			expectNoText(t, host.Run("", row.args...).Refused(row.want).Stderr, "hunter2")
			expectAbsent(t, filepath.Join(host.DataDir(), "postgres"))
			expectAbsent(t, host.DataDir()+"-demo")
		})
	}
}

func TestUnusableSecretIsRefused(t *testing.T) {
	t.Parallel()
	for want, spoil := range map[string]func(path string) error{
		"is empty":             func(path string) error { return os.WriteFile(path, []byte("\n"), 0o600) },
		"cannot keep a secret": func(path string) error { return os.Symlink("missing", path) },
	} {
		host := bintest.New(t, "TODOLIST_DATA_DIR=.")
		apptest.Check(t, spoil(filepath.Join(host.Home, "secret")))
		host.Run("").Refused(want)
		expectAbsent(t, filepath.Join(host.Home, "postgres"))
	}
}

func TestWrongDatabaseURLGetsOneSentenceWithoutItsPassword(t *testing.T) {
	t.Parallel()
	taken, right := takenAddress(t), apptest.Must(url.Parse(pgtest.URL(t)))(t)
	password, _ := right.User.Password()
	wrongPassword, wrongName := *right, *right
	wrongPassword.User, wrongName.Path = url.UserPassword(right.User.Username(), "hunter2"), "/missing"

	for name, row := range map[string]struct{ url, want string }{
		"not a URL":        {"hunter2", "not a PostgreSQL address"},
		"MySQL":            {"mysql://user:hunter2@" + taken + "/todo?serverVersion=8.0", "not a PostgreSQL address"},
		"bad port":         {"postgresql://user:hunter2@127.0.0.1:port/todo", "not a PostgreSQL address"},
		"unencoded slash":  {"postgresql://" + taken + "/hunter2@" + taken + "/todo", "URL-encoded"},
		"nothing there":    {"postgresql://user:hunter2@/todo", "nothing answers there"},
		"another program":  {"postgresql://user:hunter2@" + taken + "/todo", "not PostgreSQL"},
		"wrong password":   {wrongPassword.String(), "refuses the password"},
		"unknown database": {wrongName.String(), `no database named "missing"`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			host := bintest.New(t, "DATABASE_URL="+row.url)
			for _, args := range [][]string{{"serve"}, {"user", "password", "member", "--password-stdin"}} {
				said := host.Run(apptest.Password, args...).Refused("DATABASE_URL", row.want).Stderr
				expectNoText(t, said, "hunter2")
				expectNoText(t, said, password)
			}
			expectAbsent(t, filepath.Join(host.DataDir(), "postgres"))
		})
	}
}

func TestNewerSchemaIsRefused(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	host := bintest.New(t, "DATABASE_URL="+address)
	host.AddUser("member")
	conn := apptest.Must(pgx.Connect(t.Context(), address))(t)
	defer func() { _ = conn.Close(t.Context()) }()
	apptest.Must(conn.Exec(t.Context(), "INSERT INTO schema_migrations (version, name) VALUES (9999, 'from a later release')"))(t)

	host.Run("").Refused("schema version 9999", "run a newer todolist")
	host.Run(apptest.Password, "user", "password", "member", "--password-stdin").Refused("run a newer todolist")
}
