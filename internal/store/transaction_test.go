package store_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

func addTask(t *testing.T, db *store.Store) *domain.Task {
	t.Helper()
	task := &domain.Task{TaskState: domain.TaskState{Title: "First", ListID: domain.DefaultListID}}
	apptest.Check(t, db.InsertTask(t.Context(), task))
	return task
}

func TestATransactionThatFailsAtAnyPointStoresNothingAndSpoilsNoConnection(t *testing.T) {
	t.Parallel()
	db := migrated(t, pgtest.URL(t))
	task := addTask(t, db)
	breakRule := func(ctx context.Context, tx *store.Store) error {
		err := tx.UpdateTask(ctx, &domain.Task{ID: task.ID, TaskState: domain.TaskState{Priority: 9}}, []domain.Field{domain.FieldPriority})
		if err == nil {
			t.Error("the call that broke a rule gave no error")
		}
		return err
	}
	for name, then := range map[string]func(ctx context.Context, tx *store.Store, cancel func()) error{
		"by a refusal":    func(context.Context, *store.Store, func()) error { return errors.New("refused") },
		"by its deadline": func(_ context.Context, _ *store.Store, cancel func()) error { cancel(); return nil },
		"in a write":      func(ctx context.Context, tx *store.Store, _ func()) error { return breakRule(ctx, tx) },
		"in a write whose error is ignored": func(ctx context.Context, tx *store.Store, _ func()) error {
			_ = breakRule(ctx, tx)
			return nil
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		err := db.InTx(ctx, func(tx *store.Store) error {
			apptest.Check(t, tx.UpdateTask(ctx, &domain.Task{ID: task.ID, TaskState: domain.TaskState{Title: "Second"}}, []domain.Field{domain.FieldTitle}))
			return then(ctx, tx, cancel)
		})
		cancel()
		if got := apptest.Must(db.Task(t.Context(), task.ID))(t).Title; err == nil || got != "First" {
			t.Errorf("%s: got the error %v and the title %q", name, err, got)
		}
	}
}

func TestAListenerOutlastsALongLock(t *testing.T) {
	if testing.Short() {
		t.Skip("it outlasts a real time-out")
	}
	t.Parallel()
	address := pgtest.URL(t)
	db, other := migrated(t, address), connect(t, address)
	ctx, stop := context.WithCancel(t.Context())
	var listening, changed atomic.Bool
	ended := make(chan error)
	go func() {
		ended <- db.Listen(ctx, func() { listening.Store(true) }, func(int64) { changed.Store(true) })
	}()
	apptest.Eventually(t, "it listens", listening.Load)
	// It outlasts a lock that is held for longer than it waits for an answer, as in a restore.
	apptest.Must(other.Exec(t.Context(), "LOCK revisions; SELECT pg_sleep(8)"))(t)
	apptest.Must(other.Exec(t.Context(), "INSERT INTO tasks (title) VALUES ('Afterwards')"))(t)
	apptest.Eventually(t, "it reports the change", changed.Load)
	stop()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("it ended with %v", err)
	}
}

// The listener's own readings would hide the lack of a notification from every other test.
func TestACommitIsFollowedByANotification(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, listener := migrated(t, address), connect(t, address)
	apptest.Must(listener.Exec(t.Context(), "LISTEN todolist"))(t)
	for range 3 {
		addTask(t, db)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		apptest.Must(listener.WaitForNotification(ctx))(t)
		cancel()
	}
}
