// Package pgtest gives tests empty databases on a real, throwaway PostgreSQL.
package pgtest

import (
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"
)

// shared is the one cluster of a test binary.
var shared struct {
	inMain atomic.Bool
	start  sync.Once
	server *server
	err    error
}

// Main runs the tests, then stops and removes the cluster if any of them used
// it. A package that calls URL needs:
//
//	func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }
func Main(m *testing.M) int {
	shared.inMain.Store(true)
	// Collecting a small heap again and again would take a third of the tests' time.
	debug.SetGCPercent(800)
	debug.SetMemoryLimit(1 << 30)
	code := m.Run()
	if shared.server != nil {
		if err := shared.server.close(); err != nil {
			fmt.Fprintln(os.Stderr, "pgtest:", err)
			return max(code, 1)
		}
	}
	return code
}

// URL returns the postgres:// URL of a new, empty database, which is dropped
// when the test ends. Parallel tests may call it.
func URL(t testing.TB) string {
	t.Helper()
	url, drop := copyOf(t, "template0")
	t.Cleanup(func() {
		if err := drop(); err != nil {
			t.Errorf("pgtest: %v", err)
		}
	})
	return url
}

// Template is a database that is prepared once, and then copied.
type Template struct {
	// Prepare fills an empty database, and closes its connections to it.
	Prepare func(url string) error

	once sync.Once
	name string
	err  error
}

// Copy returns the URL of a new copy, which lasts until it is dropped or the tests end.
func (template *Template) Copy(t testing.TB) (url string, drop func() error) {
	t.Helper()
	cluster := sharedServer(t)
	template.once.Do(func() {
		if template.name, template.err = cluster.create("template0"); template.err == nil {
			template.err = template.Prepare(cluster.urlOf(template.name))
		}
	})
	if template.err != nil {
		t.Fatalf("pgtest: %v", template.err)
	}
	return copyOf(t, template.name)
}

// ProgramDir returns the folder of the PostgreSQL programs that the tests run on, installed or downloaded.
func ProgramDir(t testing.TB) string {
	t.Helper()
	return sharedServer(t).programDir
}

func sharedServer(t testing.TB) *server {
	t.Helper()
	if !shared.inMain.Load() {
		t.Fatal("pgtest: call os.Exit(pgtest.Main(m)) in TestMain, or nothing removes the cluster")
	}
	shared.start.Do(func() { shared.server, shared.err = startServer() })
	if shared.err != nil {
		t.Fatalf("pgtest: %v", shared.err)
	}
	return shared.server
}

func copyOf(t testing.TB, template string) (url string, drop func() error) {
	t.Helper()
	cluster := sharedServer(t)
	name, err := cluster.create(template)
	if err != nil {
		t.Fatalf("pgtest: %v", err)
	}
	return cluster.urlOf(name), func() error { return cluster.execute("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)") }
}
