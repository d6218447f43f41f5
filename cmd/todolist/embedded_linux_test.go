package main

import (
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// ordinary is a host whose commands run without root's rights, and the account that they run as.
func ordinary(t *testing.T) (host *bintest.Host, uid int) {
	t.Helper()
	host = bintest.New(t)
	if os.Geteuid() != 0 {
		return host, os.Geteuid()
	}
	uid = apptest.Must(strconv.Atoi(apptest.Must(user.Lookup("nobody"))(t).Uid))(t)
	apptest.Check(t, os.Chown(host.Home, uid, uid))
	host.Prepare = func(cmd *exec.Cmd) {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(uid)} //nolint:gosec // A uid fits.
	}
	return host, uid
}

func owner(t *testing.T, path string) int {
	t.Helper()
	return int(apptest.Must(os.Stat(path))(t).Sys().(*syscall.Stat_t).Uid)
}

// postgres returns the running PostgreSQL of the host's default data folder.
func postgres(t *testing.T, host *bintest.Host) *os.Process {
	t.Helper()
	pid := bintest.PostgresPID(host.DataDir())
	if pid <= 0 {
		t.Fatal("PostgreSQL is not running")
	}
	return apptest.Must(os.FindProcess(pid))(t)
}

func TestDataAndSessionsSurviveEveryEndOfTheServer(t *testing.T) {
	t.Parallel()
	host, uid := ordinary(t)
	server := host.Serve()
	host.AddUser("member")
	expectMode(t, host.DataDir(), 0o700)
	if got := owner(t, filepath.Join(host.DataDir(), "postgres", "data")); got != uid {
		t.Errorf("the cluster belongs to %d, want %d", got, uid)
	}
	member := server.SignIn("member", apptest.Password)

	stopsBoth := func(signal os.Signal) func() {
		return func() {
			database := postgres(t, host)
			server.Signal(signal)
			if said := server.Wait().Succeeded().Stderr; database.Signal(syscall.Signal(0)) == nil {
				t.Fatalf("PostgreSQL outlived a server that got %v and said %q", signal, said)
			}
		}
	}
	var titles []string
	for _, end := range []struct {
		name string
		do   func()
	}{
		{"SIGTERM", stopsBoth(syscall.SIGTERM)},
		{"Ctrl-C", stopsBoth(os.Interrupt)},
		{"kill -9, and a start at once", func() { server.Kill() }},
		{"kill -9", func() {
			server.Kill()
			apptest.Eventually(t, "PostgreSQL stops", func() bool { return bintest.PostgresPID(host.DataDir()) == 0 })
		}},
		{"kill -9 of PostgreSQL", func() {
			apptest.Check(t, postgres(t, host).Kill())
			result := server.Wait()
			expectText(t, result.Stderr, "todolist: "+errDatabaseDied.Error())
			if result.Status != 1 {
				t.Errorf("without its database the server exited with %d, want 1", result.Status)
			}
		}},
	} {
		addTask(member, end.name)
		titles = append([]string{end.name}, titles...)
		end.do()
		server = host.Serve()
		member = member.On(server)
		expectTasks(t, member, titles...)
	}
}

func TestRootRunsInItsPrivateHome(t *testing.T) {
	t.Parallel()
	if os.Geteuid() != 0 {
		t.Skip("needs root")
	}
	host := bintest.New(t)
	host.Serve().Client().Get("/readyz").Expect(http.StatusOK)
	expectMode(t, host.Home, 0o700)
	expectMode(t, host.DataDir(), 0o700)
	secret, cluster := owner(t, filepath.Join(host.DataDir(), "secret")), owner(t, filepath.Join(host.DataDir(), "postgres", "data"))
	if secret != 0 || cluster == 0 {
		t.Errorf("the secret belongs to %d and the cluster to %d; want root and another account", secret, cluster)
	}
}

func TestSecondServerHearsAboutTheFolderBeforeThePort(t *testing.T) {
	t.Parallel()
	host := bintest.New(t, "TODOLIST_DATA_DIR=données, 2")
	dataDir := filepath.Join(host.Home, "données, 2")
	first := host.Serve()
	host.Run("").Refused("another todolist server", dataDir)
	host.Run("", "--addr", first.Addr).Refused("another todolist server", dataDir)
	first.Client().Get("/readyz").Expect(http.StatusOK)
	first.Stop()

	host.Run("", "--addr", takenAddress(t)).Refused("is already in use")
	if pid := bintest.PostgresPID(dataDir); pid != 0 {
		t.Errorf("the refused server left PostgreSQL running as process %d", pid)
	}
}

func TestInterruptedStartDoesNotBlameTheDatabase(t *testing.T) {
	t.Parallel()
	silent := apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer func() { _ = silent.Close() }()
	process := bintest.New(t, "DATABASE_URL=postgresql://user@"+silent.Addr().String()+"/todo?connect_timeout=600").Start(nil)
	conn := apptest.Must(silent.Accept())(t)
	defer func() { _ = conn.Close() }()
	process.Signal(os.Interrupt)
	process.Wait().Refused("todolist: interrupted")
}
