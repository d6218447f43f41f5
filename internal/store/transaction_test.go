package store_test

import (
	"context"
	"errors"
	"testing"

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
		err := tx.UpdateTask(ctx, &domain.Task{ID: task.ID, TaskState: domain.TaskState{Priority: 9}}, task.TaskState)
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
			apptest.Check(t, tx.UpdateTask(ctx, &domain.Task{ID: task.ID, TaskState: domain.TaskState{Title: "Second"}}, task.TaskState))
			return then(ctx, tx, cancel)
		})
		cancel()
		if got := apptest.Must(db.Task(t.Context(), task.ID))(t).Title; err == nil || got != "First" {
			t.Errorf("%s: got the error %v and the title %q", name, err, got)
		}
	}
}
