package store_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/apptest"
	"todolist/internal/pgtest"
	"todolist/internal/store"
)

func addTask(t *testing.T, db *store.Store) *domain.Task {
	t.Helper()
	task := &domain.Task{TaskState: domain.TaskState{Title: "First", ListID: domain.DefaultListID}}
	apptest.Check(t, db.InsertTask(t.Context(), task))
	return task
}

func TestAnActionThatFailsAtAnyPointStoresNothingAndSpoilsNoConnection(t *testing.T) {
	t.Parallel()
	db := migrated(t, pgtest.URL(t))
	task, refused := addTask(t, db), errors.New("refused")
	breakRule := func(ctx context.Context, tx *store.Store) error {
		return tx.UpdateTask(ctx, &domain.Task{ID: task.ID, TaskState: domain.TaskState{Priority: 9}}, []domain.Field{domain.FieldPriority})
	}
	for name, then := range map[string]func(ctx context.Context, tx *store.Store, cancel func()) error{
		"before anything is sent": func(context.Context, *store.Store, func()) error { return refused },
		"after a read": func(ctx context.Context, tx *store.Store, _ func()) error {
			if got := apptest.Must(tx.Task(ctx, task.ID))(t).Title; got != "Second" {
				t.Errorf("a prepared read saw %q, not the write before it", got)
			}
			return refused
		},
		"by its deadline":                 func(_ context.Context, _ *store.Store, cancel func()) error { cancel(); return nil },
		"in a write sent with the commit": func(ctx context.Context, tx *store.Store, _ func()) error { return breakRule(ctx, tx) },
		"in a statement whose error is ignored": func(ctx context.Context, tx *store.Store, _ func()) error {
			_ = errors.Join(breakRule(ctx, tx), tx.Ping(ctx))
			return nil
		},
		"in a write sent before a plain statement": func(ctx context.Context, tx *store.Store, _ func()) error {
			return errors.Join(breakRule(ctx, tx), tx.Ping(ctx))
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		err := db.InAction(ctx, store.Action{ID: name}, func(tx *store.Store) ([]domain.Change, error) {
			apptest.Check(t, tx.UpdateTask(ctx, &domain.Task{ID: task.ID, TaskState: domain.TaskState{Title: "Second"}}, []domain.Field{domain.FieldTitle}))
			return nil, then(ctx, tx, cancel)
		})
		cancel()
		if got := apptest.Must(db.Task(t.Context(), task.ID))(t).Title; err == nil || got != "First" {
			t.Errorf("%s: got the error %v and the title %q", name, err, got)
		}
	}
}

func TestAConnectionWithTooManyPlansIsReplaced(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, checker := migrated(t, address), connect(t, address)
	task := addTask(t, db)
	backend := func() (pid int) {
		apptest.Check(t, checker.QueryRow(t.Context(), `SELECT pid FROM pg_stat_activity
			WHERE datname = current_database() AND pid <> pg_backend_pid() ORDER BY query_start DESC NULLS LAST LIMIT 1`).Scan(&pid))
		return pid
	}
	all := []domain.Field{
		domain.FieldTitle, domain.FieldPlain, domain.FieldDue, domain.FieldPriority, domain.FieldLabels, domain.FieldList, domain.FieldDone,
	}
	first := backend()
	for set := range 1 << len(all) {
		var fields []domain.Field
		for i, field := range all {
			if set>>i&1 == 1 {
				fields = append(fields, field)
			}
		}
		apptest.Check(t, db.UpdateTask(t.Context(), task, fields))
		if set == 50 && backend() != first {
			t.Error("a connection with 50 plans was replaced")
		}
	}
	if backend() == first {
		t.Error("one connection holds 128 plans")
	}
}

func TestAConnectionWhosePlanIsOutdatedFailsOnlyOnce(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db := migrated(t, address)
	task := addTask(t, db)
	apptest.Must(db.Task(t.Context(), task.ID))(t)
	apptest.Must(connect(t, address).Exec(t.Context(), "ALTER TABLE tasks ALTER comments TYPE bigint"))(t)
	_, _ = db.Task(t.Context(), task.ID)
	apptest.Must(db.Task(t.Context(), task.ID))(t)
}

func TestAListenerFindsACommitWhoseServerNeverNotified(t *testing.T) {
	if testing.Short() {
		t.Skip("it outlasts a real time-out")
	}
	t.Parallel()
	address := pgtest.URL(t)
	db, killed := migrated(t, address), connect(t, address)
	ctx, stop := context.WithCancel(t.Context())
	var listening, changed atomic.Bool
	ended := make(chan error)
	go func() {
		ended <- db.Listen(ctx, func() { listening.Store(true) }, func(int64) { changed.Store(true) })
	}()
	apptest.Eventually(t, "it listens", listening.Load)
	// It outlasts a lock that is held for longer than it waits for an answer, as in a restore.
	apptest.Must(killed.Exec(t.Context(), "LOCK revisions; SELECT pg_sleep(8)"))(t)
	apptest.Must(killed.Exec(t.Context(), "SET todolist.action = on; INSERT INTO tasks (title) VALUES ('Unannounced')"))(t)
	apptest.Eventually(t, "it reports the change", changed.Load)
	stop()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("it ended with %v", err)
	}
}

// The listener's own readings would hide the lack of a notification from every other test.
func TestAnActionIsFollowedByANotification(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, listener := migrated(t, address), connect(t, address)
	apptest.Must(listener.Exec(t.Context(), "LISTEN todolist"))(t)
	for range 3 {
		apptest.Check(t, db.InAction(t.Context(), store.Action{}, func(tx *store.Store) ([]domain.Change, error) {
			addTask(t, tx)
			return nil, nil
		}))
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		apptest.Must(listener.WaitForNotification(ctx))(t)
		cancel()
	}
}
