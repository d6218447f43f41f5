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

// Caller is who asks for something.
type Caller struct {
	User *domain.User
	// Zone is the one that they see times in. If nil, it is the user's [domain.User.HomeZone].
	Zone *time.Location
	// Key, if set, identifies the request: sent again, it changes nothing and gives the first outcome.
	Key string
	// Expect, if set, is asked about each task once it is locked. Its error ends the action.
	Expect func(*domain.Task) error
}

func (c Caller) zone() *time.Location {
	if c.Zone != nil {
		return c.Zone
	}
	return c.User.HomeZone()
}

// Outcome is what an action did.
type Outcome struct {
	// Action identifies it for [Service.Undo].
	Action string
	// Changed lists the tasks created or changed, in order.
	Changed []int64
	// Skipped counts the tasks that were gone, that the voters refused or that the change did not suit.
	Skipped int
}

// action is one user's change to one or more tasks: one transaction, undone as a whole.
type action struct {
	Caller
	tx   *store.Store
	team *domain.Team
	// now is in the caller's zone.
	now     time.Time
	changes []domain.Change
	skipped int
}

// act runs an action and records its changes in the same transaction.
func (s *Service) act(ctx context.Context, by Caller, do func(a *action) error) (Outcome, error) {
	outcome := Outcome{Action: cmp.Or(by.Key, rand.Text())}
	var a *action
	err := s.store.InTx(ctx, func(tx *store.Store) (err error) {
		a = &action{Caller: by, tx: tx, now: s.Now().In(by.zone())}
		if by.Key != "" {
			if err := a.recall(ctx); err != nil || len(a.changes) > 0 {
				return err
			}
		}
		if a.team, err = tx.Team(ctx); err != nil {
			return err
		}
		// The caller's rights are those they have now, not those that the request began with.
		if a.User = a.team.User(by.User.ID); a.User == nil {
			return domain.ErrForbidden
		}
		if err := do(a); err != nil {
			return err
		}
		return tx.InsertChanges(ctx, by.User.ID, outcome.Action, a.now, a.changes)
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

// recall loads what the request with this key has already done, waiting for it if it is under way.
func (a *action) recall(ctx context.Context) (err error) {
	if err := a.tx.Lock(ctx, "action "+a.Key); err != nil {
		return err
	}
	a.changes, err = a.tx.Changes(ctx, a.User.ID, a.Key)
	return err
}

// lock reads and holds those of the tasks that exist for the caller.
func (a *action) lock(ctx context.Context, ids ...int64) ([]*domain.Task, error) {
	tasks, err := a.tx.LockTasks(ctx, ids)
	return slices.DeleteFunc(tasks, func(t *domain.Task) bool {
		a.team.Attach(t)
		return t.Expired(a.now) || !domain.Can(a.User, domain.TaskView, t)
	}), err
}

// lockOne is lock for one task, on which the voters must grant the attribute.
func (a *action) lockOne(ctx context.Context, id int64, attribute domain.Attribute) (*domain.Task, error) {
	tasks, err := a.lock(ctx, id)
	if err != nil || len(tasks) == 0 {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	return tasks[0], authorize(a.User, attribute, tasks[0])
}

// authorize asks the voter. A task that the user cannot see does not exist, and one in the trash
// exists only to be restored.
func authorize(user *domain.User, attribute domain.Attribute, task *domain.Task) error {
	if !domain.Can(user, domain.TaskView, task) || task.Trashed() != (attribute == domain.TaskRestore) {
		return domain.ErrNotFound
	}
	return require(domain.Can(user, attribute, task))
}
