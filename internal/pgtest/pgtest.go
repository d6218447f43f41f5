// Package pgtest gives tests empty databases on a real, throwaway PostgreSQL.
package pgtest

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
)

// shared is the one cluster of a test binary.
var shared struct {
	inMain    atomic.Bool
	start     sync.Once
	server    *server
	err       error
	databases atomic.Int64
}

// Main runs the tests, then stops and removes the cluster if any of them used
// it. A package that calls URL needs:
//
//	func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }
func Main(m *testing.M) int {
	shared.inMain.Store(true)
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
	if !shared.inMain.Load() {
		t.Fatal("pgtest: call os.Exit(pgtest.Main(m)) in TestMain, or nothing removes the cluster")
	}
	shared.start.Do(func() { shared.server, shared.err = startServer() })
	if shared.err != nil {
		t.Fatalf("pgtest: %v", shared.err)
	}

	admin := shared.server.cluster.URL()
	address, err := url.Parse(admin)
	if err != nil {
		t.Fatalf("pgtest: %v", err)
	}
	name := fmt.Sprintf("test_%d", shared.databases.Add(1))
	if err := execute(admin, "CREATE DATABASE "+name+" TEMPLATE template0"); err != nil {
		t.Fatalf("pgtest: %v", err)
	}
	t.Cleanup(func() {
		if err := execute(admin, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)"); err != nil {
			t.Errorf("pgtest: %v", err)
		}
	})
	address.Path = "/" + name
	return address.String()
}

// execute cannot use the test's context, which ends before its cleanups run.
func execute(address, statement string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	_, err = conn.Exec(ctx, statement)
	return err
}
