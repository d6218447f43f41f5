package main

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
)

func findPgBouncer(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"pgbouncer", "/usr/sbin/pgbouncer"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("pgbouncer is not installed")
	}
	t.Skip("pgbouncer is not installed")
	return ""
}

// startPgBouncer puts it before a database, and returns the DATABASE_URL that goes through it.
// It has its default settings, but for its addresses, its accounts and the lines given.
func startPgBouncer(t *testing.T, database string, settings ...string) string {
	t.Helper()
	program, target := findPgBouncer(t), apptest.Must(pgx.ParseConfig(database))(t)
	dir := apptest.Must(os.MkdirTemp("/tmp", "pgbouncer-"))(t) // TMPDIR may be too long for a socket.
	t.Cleanup(func() { apptest.Check(t, os.RemoveAll(dir)) })
	write := func(name, text string) {
		apptest.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644)) //nolint:gosec // Its folder is private.
	}
	write("users", fmt.Sprintf("%q %q\n", target.User, target.Password))
	write("pgbouncer.ini", fmt.Sprintf("[databases]\ntodo = host=%s port=%d dbname=%s\n[pgbouncer]\n"+
		"unix_socket_dir = %s\nauth_type = md5\nauth_file = %[4]s/users\n%s\n",
		relay(t, target, dir), target.Port, target.Database, dir, strings.Join(settings, "\n")))

	cmd, said := exec.Command(program, filepath.Join(dir, "pgbouncer.ini")), &apptest.Log{}
	cmd.Stderr, cmd.SysProcAttr = said, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if os.Geteuid() == 0 { // It refuses to run as root.
		const nobody = 65534
		apptest.Check(t, os.Chown(dir, nobody, nobody))
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	apptest.Check(t, cmd.Start())
	t.Cleanup(func() {
		_, _ = cmd.Process.Kill(), cmd.Wait()
		if t.Failed() {
			t.Log("pgbouncer said:\n", said)
		}
	})
	apptest.Eventually(t, "pgbouncer listens", func() bool { return strings.Contains(said.String(), "process up") })
	return fmt.Sprintf("postgresql://%s:%s@/todo?host=%s&port=6432", target.User, target.Password, dir)
}

// relay gives the database a second socket in dir, since its own is closed to PgBouncer's account. It returns dir.
func relay(t *testing.T, target *pgx.ConnConfig, dir string) string {
	network, address := pgconn.NetworkAddress(target.Host, target.Port)
	_, socket := pgconn.NetworkAddress(dir, target.Port)
	listener := apptest.Must(net.Listen("unix", socket))(t)
	t.Cleanup(func() { _ = listener.Close() })
	apptest.Check(t, os.Chmod(socket, 0o666)) //nolint:gosec // Its folder is private.
	pass := func(to, from net.Conn) {
		_, _ = io.Copy(to, from)
		_ = to.Close()
	}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial(network, address)
			if err != nil {
				_ = client.Close()
				continue
			}
			go pass(client, server)
			go pass(server, client)
		}
	}()
	return dir
}

func TestBehindPgBouncerInASchemaOfItsOwn(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	pooled := startPgBouncer(t, database)
	direct := apptest.Must(pgx.Connect(t.Context(), database))(t)
	defer func() { _ = direct.Close(t.Context()) }()
	apptest.Must(direct.Exec(t.Context(), "CREATE SCHEMA first; CREATE SCHEMA second"))(t)
	host := bintest.New(t, "DATABASE_URL="+pooled+"&search_path=first")
	host.AddUser("member")
	server := host.Serve()
	server.Client().Get("/readyz").Expect(http.StatusOK)
	member := server.SignIn("member", apptest.Password)
	events := openStream(t, member, server.URL)
	addTask(member, "Through the pooler")
	awaitLine(t, events, "Through the pooler")
	expectText(t, host.Run("", "export", "--format", "csv").Succeeded().Stdout, "Through the pooler")

	host.Run("", "backup", "saved").Succeeded()
	apptest.Must(direct.Exec(t.Context(), "INSERT INTO first.tasks (title) VALUES ('By another program')"))(t)
	awaitLine(t, events, "By another program")
	host.Run("", "restore", "saved", "--force").Succeeded()
	expectTasks(t, member, "Through the pooler")

	// Only a notification ends the stream.
	host.Run("another password\n", "user", "password", "member", "--password-stdin").Succeeded()
	apptest.Must(io.Copy(io.Discard, events))(t)

	moved := host.With("DATABASE_URL=" + pooled + "&search_path=second")
	moved.Run("", "restore", "saved").Succeeded()
	member = member.On(moved.Serve())
	addTask(member, "In the second schema")
	expectTasks(t, member, "In the second schema", "Through the pooler")
}

func TestAPoolerThatSharesSessionsIsRefused(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	for _, mode := range []string{"transaction", "statement"} {
		host := bintest.New(t, "DATABASE_URL="+startPgBouncer(t, database, "pool_mode = "+mode))
		host.Run("").Refused("transaction or statement mode", "pool_mode = session")
	}
}
