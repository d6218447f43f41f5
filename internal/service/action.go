package service

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// Caller is who asks for a change to tasks.
type Caller struct {
	User *domain.User
	// Key, if set, identifies the request: sent again, it changes nothing and gives the first outcome.
	Key string
}

// Outcome is what an action did.
type Outcome struct {
	// Action identifies it for [Service.Undo].
	Action string
	// Changed lists the tasks created or changed, in order.
	Changed []int64
	// Skipped counts the tasks that were gone or that the voters refused.
	Skipped int
}

// action is one user's change to one or more tasks: one transaction, undone as a whole.
type action struct {
	tx      *store.Store
	actor   *domain.User
	now     time.Time
	changes []domain.Change
	skipped int
}

// act runs an action and records its changes in the same transaction.
func (s *Service) act(ctx context.Context, by Caller, do func(a *action) error) (Outcome, error) {
	outcome := Outcome{Action: cmp.Or(by.Key, rand.Text())}
	var a *action
	err := s.store.InTx(ctx, func(tx *store.Store) error {
		a = &action{tx: tx, actor: by.User, now: s.Now()}
		if by.Key != "" {
			if err := a.recall(ctx, by.Key); err != nil || len(a.changes) > 0 {
				return err
			}
		}
		if err := do(a); err != nil {
			return err
		}
		return tx.InsertChanges(ctx, a.actor.ID, outcome.Action, a.now, a.changes)
	})
	if err != nil {
		return Outcome{}, err
	}
	outcome.Skipped = a.skipped
	for _, change := range a.changes {
		outcome.Changed = append(outcome.Changed, change.TaskID)
	}
	return outcome, nil
}

// recall loads what the request with that key has already done, waiting for it if it is under way.
func (a *action) recall(ctx context.Context, key string) (err error) {
	if err := a.tx.Lock(ctx, "action "+key); err != nil {
		return err
	}
	a.changes, err = a.tx.Changes(ctx, a.actor.ID, key)
	return err
}

// lock reads and holds those of the tasks that still exist.
func (a *action) lock(ctx context.Context, ids ...int64) ([]*domain.Task, error) {
	tasks, err := a.tx.LockTasks(ctx, ids)
	return slices.DeleteFunc(tasks, func(t *domain.Task) bool { return t.Expired(a.now) }), err
}

// create stores a new task, owned by the actor.
func (a *action) create(ctx context.Context, state domain.TaskState) error {
	task := &domain.Task{Owner: a.actor.Person(), TaskState: state, CreatedAt: a.now, UpdatedAt: a.now}
	if err := a.tx.InsertTask(ctx, task); err != nil {
		return err
	}
	a.changes = append(a.changes, domain.Change{TaskID: task.ID, Created: true})
	return nil
}

// save gives a locked task its next state. It writes nothing if that is the state it has.
func (a *action) save(ctx context.Context, task *domain.Task, next domain.TaskState) error {
	change := domain.Diff(task.ID, &task.TaskState, &next)
	if len(change.Fields) == 0 {
		return nil
	}
	task.TaskState, task.UpdatedAt = next, a.now
	a.changes = append(a.changes, change)
	return a.tx.UpdateTask(ctx, task, change.Fields)
}
