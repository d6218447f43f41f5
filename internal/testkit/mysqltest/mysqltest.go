// Package mysqltest gives tests databases on a real MariaDB, which is started on first use.
package mysqltest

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

	_ "github.com/go-sql-driver/mysql" // It registers the driver.

	"todolist/internal/testkit/apptest"
)

// readerPassword has every character that an address must encode.
const readerPassword = "s3cr:t@/?#%+ é" //nolint:gosec // It opens only a test's own server.

var serverAttributes syscall.SysProcAttr

// server is the one MariaDB of the test binary.
var server struct {
	dir, socket, addr string
	stop              func()
	databases         atomic.Int64
}

// Stop ends the server, if a test has started it. TestMain calls it after the tests.
func Stop() {
	if server.stop != nil {
		server.stop()
	}
	_ = os.RemoveAll(server.dir)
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
	//nolint:gosec // The program is MariaDB's installer.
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
	//nolint:gosec // The program is MariaDB.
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

// Database is an empty one, which the account "reader" can only read.
type Database struct {
	// Addr and Socket are the server's.
	Name, Addr, Socket string
	// Root can write, and takes several statements at once.
	Root *sql.DB
}

// New skips the test if MariaDB is not installed, except in CI.
func New(t testing.TB) *Database {
	t.Helper()
	err := startServer()
	if errors.Is(err, errNoMariaDB) && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	apptest.Check(t, err)
	db := &Database{Name: fmt.Sprint("old", server.databases.Add(1)), Addr: server.addr, Socket: server.socket}
	root := apptest.Must(connectAsRoot(""))(t)
	apptest.Must(root.Exec("CREATE DATABASE " + db.Name + "; GRANT SELECT ON " + db.Name + ".* TO reader"))(t)
	apptest.Check(t, root.Close())
	db.Root = apptest.Must(connectAsRoot(db.Name))(t)
	t.Cleanup(func() { _ = db.Root.Close() })
	return db
}

// URL is the address for "reader".
func (db *Database) URL() string {
	return "mysql://" + url.UserPassword("reader", readerPassword).String() + "@" + db.Addr + "/" + db.Name
}
