package symfony_test

import (
	"database/sql"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// readerPassword has every character that an address must encode.
const readerPassword = "s3cr:t@/?#%+ é"

var serverAttributes syscall.SysProcAttr

// server is the one MariaDB of the test binary.
var server struct {
	dir, socket, addr string
	stop              func()
	databases         atomic.Int64
}

func TestMain(m *testing.M) {
	code := bintest.Main(m)
	if server.stop != nil {
		server.stop()
	}
	_ = os.RemoveAll(server.dir)
	os.Exit(code)
}

var errNoMariaDB = errors.New("MariaDB is not installed (Debian: mariadb-server)")

var startServer = sync.OnceValue(func() error {
	daemon, err := exec.LookPath("mariadbd")
	if err != nil {
		daemon, err = exec.LookPath("/usr/sbin/mariadbd")
	}
	installer, installerErr := exec.LookPath("mariadb-install-db")
	if err != nil || installerErr != nil {
		return errNoMariaDB
	}
	if server.dir, err = os.MkdirTemp("", "todolist-mariadb-"); err != nil {
		return err
	}
	options := []string{
		"--no-defaults", "--datadir=" + filepath.Join(server.dir, "data"), "--tmpdir=" + server.dir, "--skip-name-resolve",
		"--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0",
	}
	if os.Geteuid() == 0 {
		options = append(options, "--user=root")
	}
	output, err := exec.Command(installer, append(options, "--auth-root-authentication-method=normal", "--skip-test-db")...).CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return runServer(daemon, options)
})

func runServer(daemon string, options []string) error {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	server.addr, server.socket = free.Addr().String(), filepath.Join(server.dir, "socket")
	port := strconv.Itoa(free.Addr().(*net.TCPAddr).Port)
	cmd := exec.Command(daemon, append(options, "--socket="+server.socket, "--bind-address=127.0.0.1", "--port="+port)...)
	log := &apptest.Log{}
	cmd.Stderr, cmd.SysProcAttr = log, &serverAttributes
	if err := errors.Join(free.Close(), cmd.Start()); err != nil {
		return err
	}
	exited := make(chan struct{})
	go func() { _ = cmd.Wait(); close(exited) }()
	server.stop = func() { _ = cmd.Process.Kill(); <-exited }

	root, err := connectAsRoot("")
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	for deadline := time.After(2 * time.Minute); root.Ping() != nil; {
		select {
		case <-exited:
			return fmt.Errorf("MariaDB exited:\n%s", log)
		case <-deadline:
			return fmt.Errorf("MariaDB does not answer:\n%s", log)
		case <-time.After(20 * time.Millisecond):
		}
	}
	_, err = root.Exec("CREATE USER reader IDENTIFIED BY '" + readerPassword + "'")
	return err
}

func connectAsRoot(database string) (*sql.DB, error) {
	return sql.Open("mysql", "root@unix("+server.socket+")/"+database+"?multiStatements=true")
}

// oldDatabase is a database of the Symfony application, which the account "reader" can only read.
type oldDatabase struct {
	name string
	root *sql.DB
	t    testing.TB
}

func newOldDatabase(t testing.TB, fixtures ...string) *oldDatabase {
	t.Helper()
	err := startServer()
	if errors.Is(err, errNoMariaDB) && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	apptest.Check(t, err)
	db := &oldDatabase{name: fmt.Sprint("old", server.databases.Add(1)), root: apptest.Must(connectAsRoot(""))(t), t: t}
	db.exec("CREATE DATABASE " + db.name + "; GRANT SELECT ON " + db.name + ".* TO reader")
	apptest.Check(t, db.root.Close())
	db.root = apptest.Must(connectAsRoot(db.name))(t)
	t.Cleanup(func() { _ = db.root.Close() })
	for _, name := range fixtures {
		db.load(name)
	}
	return db
}

func (db *oldDatabase) load(fixture string) {
	db.t.Helper()
	db.exec(string(apptest.Must(os.ReadFile(filepath.Join("testdata", fixture+".sql")))(db.t)))
}

func (db *oldDatabase) exec(script string, args ...any) {
	db.t.Helper()
	apptest.Must(db.root.Exec(script, args...))(db.t)
}

func (db *oldDatabase) url() string {
	return "mysql://" + url.UserPassword("reader", readerPassword).String() + "@" + server.addr + "/" + db.name + "?serverVersion=5.7"
}
