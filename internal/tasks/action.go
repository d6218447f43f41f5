package tasks

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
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
	// It cannot be used through [Service.In].
	Key string
	// DataVersion, if set, was read within this request, and nothing has been written since. It saves reading it again.
	DataVersion domain.DataVersion
	// Expect, if set, is asked about each task once it is locked. Its error ends the action.
	Expect func(*domain.Task) error
}

func (c Caller) zone() *time.Location {
	if c.Zone != nil {
		return c.Zone
	}
	return c.User.HomeZone()
}

// team returns the version of the database, and the team in that version.
func (c Caller) team(ctx context.Context, db *store.Store) (version domain.DataVersion, team *domain.Team, err error) {
	if version = c.DataVersion; version == (domain.DataVersion{}) {
		if version, err = db.DataVersion(ctx); err != nil {
			return version, nil, err
		}
	}
	team, err = db.TeamAt(ctx, version)
	return version, team, err
}

// Outcome is what an action did.
type Outcome struct {
	// Action identifies it for [Service.Undo].
	Action string
	// Changed lists the tasks created or changed, in order.
	Changed []int64
	// Skipped counts the tasks that were gone, that the voters refused or that the change did not suit.
	Skipped int
	// Unfinished lists the tasks that were completed while some of their subtasks are open.
	Unfinished []int64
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
	// ordered holds the lists whose order it has locked.
	ordered []int64
	// rearranged are the changes that a task's parent or subtasks may have to follow; see [action.keepTreesWhole].
	rearranged []domain.Change
	unfinished []int64
	undoing    bool
	// placed is set by a move, whose positions hold even where one happens to equal the task's old one.
	placed bool
}

var errSentTwice = errors.New("the request was done before")

// act runs an action and records its changes in the same transaction.
//
// A request sent twice is rare, so it is not looked for ahead. It either changes nothing or fails, at the latest
// when its changes meet the first one's, and only then are those read.
func (s *Service) act(ctx context.Context, by Caller, do func(a *action) error) (Outcome, error) {
	id, now := cmp.Or(by.Key, rand.Text()), s.clock.Now().In(by.zone())
	a := &action{}
	err := s.store.InTx(ctx, func(tx *store.Store) (err error) {
		a = &action{Caller: by, tx: tx, now: now}
		if _, a.team, err = by.team(ctx, tx); err != nil {
			return err
		}
		// The caller's rights are those of the team as just read.
		if a.User = a.team.User(by.User.ID); a.User == nil {
			return domain.ErrForbidden
		}
		if err := do(a); err != nil {
			return err
		}
		if err := a.keepTreesWhole(ctx); err != nil {
			return err
		}
		if by.Key != "" && a.skipped > 0 {
			// The changes that these would meet may have gone with a task that is now skipped.
			if first, err := tx.Changes(ctx, by.User.ID, id); err != nil || len(first) > 0 {
				return cmp.Or(err, errSentTwice)
			}
		}
		return tx.InsertChanges(ctx, store.Action{ActorID: by.User.ID, ID: id, At: now}, a.changes)
	})
	if by.Key != "" && (err != nil || len(a.changes) == 0) && !store.Unavailable(err) {
		// If this reading fails, the action's own result stands: it may have committed a comment.
		if first, _ := s.store.Changes(ctx, by.User.ID, id); len(first) > 0 {
			return outcomeOf(id, first, 0), nil
		}
	}
	if err != nil {
		return Outcome{}, err
	}
	outcome := outcomeOf(id, a.changes, a.skipped)
	outcome.Unfinished = a.unfinished
	return outcome, nil
}

func outcomeOf(id string, changes []domain.Change, skipped int) Outcome {
	outcome := Outcome{Action: id, Skipped: skipped}
	listed := map[int64]bool{}
	for _, change := range changes {
		if !listed[change.TaskID] {
			outcome.Changed, listed[change.TaskID] = append(outcome.Changed, change.TaskID), true
		}
	}
	return outcome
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
	return require(user, attribute, task)
}

func require(user *domain.User, attribute domain.Attribute, subject any) error {
	if !domain.Can(user, attribute, subject) {
		return domain.ErrForbidden
	}
	return nil
}
