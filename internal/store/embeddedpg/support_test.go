package embeddedpg

import (
	"context"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
)

type opener func(context.Context, Options) (*Cluster, error)

// quick gives options that skip syncing. PostgreSQL comes as it does for the product: installed, or else downloaded.
func quick(dir string) Options {
	return Options{DataDir: dir, Settings: map[string]string{"fsync": "off"}}
}

// privateDir is a folder that only the caller can enter, as root's home is.
func privateDir(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("-short creates no cluster of a test's own")
	}
	dir, err := os.MkdirTemp("", "pg-")
	check(t, err)
	t.Cleanup(func() { check(t, os.RemoveAll(dir)) })
	return dir
}

func mustOpen(t *testing.T, open opener, o Options) *Cluster {
	t.Helper()
	c, err := open(t.Context(), o)
	check(t, err)
	t.Cleanup(func() { check(t, c.Stop()) })
	return c
}

// query runs SQL and returns the first value of its last result, if any.
func query(t *testing.T, url, sql string) string {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	check(t, err)
	defer func() { _ = conn.Close(t.Context()) }()
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	check(t, err)
	if rows := results[len(results)-1].Rows; len(rows) > 0 {
		return string(rows[0][0])
	}
	return ""
}

func expect(t *testing.T, url, sql, want string) {
	t.Helper()
	if got := query(t, url, sql); got != want {
		t.Errorf("%s = %q, want %q", sql, got, want)
	}
}

func storeNote(t *testing.T, url string) {
	t.Helper()
	query(t, url, "CREATE TABLE notes AS SELECT 'café' AS note")
}

func expectNote(t *testing.T, url string) {
	t.Helper()
	expect(t, url, "SELECT note FROM notes", "café")
}

// expectRefusal starts a server, which must fail in one line holding every part.
func expectRefusal(t *testing.T, o Options, parts ...string) error {
	t.Helper()
	c, err := Start(t.Context(), o)
	if err == nil {
		check(t, c.Stop())
		t.Fatal("the start succeeded")
	}
	if strings.Contains(err.Error(), "\n") {
		t.Errorf("%q is more than one line", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
	return err
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.WriteFile(path, []byte(text), 0o600)) //nolint:gosec // The test chooses the path.
}

// watcher is a Progress that closes seen at the first line with its prefix.
type watcher struct {
	prefix string
	seen   chan struct{}
	once   sync.Once
}

func watchFor(prefix string) *watcher { return &watcher{prefix: prefix, seen: make(chan struct{})} }

func (w *watcher) Write(line []byte) (int, error) {
	if strings.HasPrefix(string(line), w.prefix) {
		w.once.Do(func() { close(w.seen) })
	}
	return len(line), nil
}
