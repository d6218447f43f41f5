package faults

import (
	"context"
	"errors"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"todolist/internal/store"
	"todolist/internal/store/embeddedpg"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// While its disk stalls, the embedded database neither ends a statement nor replies to a new connection.
// Stopping its processes does the same.
func TestWorkOnTheEmbeddedDatabaseOutlastsAStall(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(bintest.New(t).Home, "data")
	cluster := apptest.Must(embeddedpg.Start(t.Context(), embeddedpg.Options{DataDir: dir, Settings: map[string]string{"fsync": "off"}}))(t)
	defer func() { apptest.Check(t, cluster.Stop()) }()
	holder := apptest.Must(pgx.Connect(t.Context(), cluster.URL()))(t)
	apptest.Must(holder.Exec(t.Context(), "SELECT pg_advisory_lock(hashtextextended('todolist slow', 0))"))(t)
	s := apptest.Must(store.Open(t.Context(), cluster.URL()))(t)
	defer func() { _ = s.Close() }()
	apptest.Check(t, s.Ping(t.Context()))

	postmaster := bintest.PostgresPID(dir)
	if postmaster <= 0 {
		t.Fatal("PostgreSQL is not running")
	}
	apptest.Check(t, syscall.Kill(postmaster, syscall.SIGSTOP))
	done := make(chan error, 2)
	for range 2 { // One has the pool's connection, and the other needs a new one.
		go func() { done <- s.Lock(context.Background(), "slow") }()
	}
	time.Sleep(7 * time.Second) // The stall itself. Over a network, this is silence.
	apptest.Check(t, errors.Join(syscall.Kill(postmaster, syscall.SIGCONT), holder.Close(t.Context()), <-done, <-done))
}
