package bintest

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

// Host is where the binary runs: an empty home folder and an environment.
type Host struct {
	// Home is the home folder and the working directory. It is removed when the test ends.
	Home string
	// Prepare, if set, has the last word on each process before it starts.
	Prepare func(*exec.Cmd)

	t   testing.TB
	env []string
}

// New returns a host with those variables, each written NAME=value. Servers listen on a free loopback port.
// Without DATABASE_URL they run the embedded database, which is slow to create: prefer pgtest.URL.
func New(t testing.TB, env ...string) *Host {
	t.Helper()
	if testing.Short() {
		t.Skip("-short does not run the binary")
	}
	// The binary finds the tests' own PostgreSQL on its PATH. A download ends here, and never reaches its real host.
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		t.Errorf("the binary tried to download from %s", r.Host)
		w.WriteHeader(http.StatusForbidden)
	}))
	t.Cleanup(proxy.Close)
	// Unlike t.TempDir, this has no private parent, so it can be given to another account.
	home := apptest.Must(os.MkdirTemp("", "todolist-home-"))(t)
	t.Cleanup(func() { apptest.Check(t, os.RemoveAll(home)) })

	return &Host{Home: home, t: t, env: append([]string{
		"PATH=" + pgtest.ProgramDir(t) + string(os.PathListSeparator) + os.Getenv("PATH"),
		"SYSTEMROOT=" + os.Getenv("SYSTEMROOT"), "HOME=" + home, "LOCALAPPDATA=" + home,
		"HTTPS_PROXY=" + proxy.URL, "HTTP_PROXY=" + proxy.URL,
		"PGHOST=" + home, // A DATABASE_URL that names no host must not find this machine's own PostgreSQL.
		"TODOLIST_ADDR=127.0.0.1:0",
	}, env...)}
}

// With returns the same host with more variables. The last value of a name wins.
func (h *Host) With(env ...string) *Host {
	other := *h
	other.env = slices.Concat(h.env, env)
	return &other
}

// DataDir is the default data folder on this host. The demo's is the same followed by "-demo".
func (h *Host) DataDir() string {
	switch runtime.GOOS {
	case "windows":
		return filepath.Join(h.Home, "todolist")
	case "darwin":
		return filepath.Join(h.Home, "Library", "Application Support", "todolist")
	}
	return filepath.Join(h.Home, ".local", "share", "todolist")
}

// Run runs a command to its end, with that text on its standard input.
func (h *Host) Run(stdin string, args ...string) Result {
	h.t.Helper()
	return h.Start(strings.NewReader(stdin), args...).Wait()
}

// AddUser runs "user create" with apptest.Password and an address at example.org.
func (h *Host) AddUser(name string, flags ...string) {
	h.t.Helper()
	args := []string{"user", "create", name, "--email", name + "@example.org", "--password-stdin"}
	h.Run(apptest.Password+"\n", append(args, flags...)...).Succeeded()
}

// PostgresPID is the process that has the data folder's cluster open, or 0. PostgreSQL clears it as it exits.
func PostgresPID(dataDir string) int {
	text, _ := os.ReadFile(filepath.Join(dataDir, "postgres", "data", "postmaster.pid")) //nolint:gosec // A test's own folder.
	line, _, _ := strings.Cut(string(text), "\n")
	pid, _ := strconv.Atoi(line)
	return pid
}
