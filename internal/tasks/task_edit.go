package tasks

import (
	"context"
	"slices"

	"todolist/domain"
)

// CreateTask creates a task that the caller owns.
func (s *Service) CreateTask(ctx context.Context, by Caller, input domain.TaskInput) (Outcome, error) {
	state, err := input.ApplyTo(domain.TaskState{})
	if err != nil {
		return Outcome{}, err
	}
	return s.act(ctx, by, func(a *action) error { return a.create(ctx, state) })
}

// Duplicate creates an open copy of a task and of its subtasks, just after it, without comments and with nothing ticked.
func (s *Service) Duplicate(ctx context.Context, by Caller, id int64) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		if err := a.lockOrder(ctx, []int64{id}); err != nil {
			return err
		}
		task, err := a.lockOne(ctx, id, domain.TaskDuplicate)
		if err != nil {
			return err
		}
		positions, err := a.makeRoom(ctx, task.ListID, task.SectionID, placeOf(task), 1, nil)
		if err != nil {
			return err
		}
		adjust := func(made *domain.Task) {
			made.Owner = a.User.Person()
			made.Assignees = slices.DeleteFunc(slices.Clone(made.Assignees), func(id int64) bool {
				return a.team.User(id) == nil || a.team.User(id).Disabled
			})
		}
		made := &domain.Task{TaskState: task.Fresh()}
		made.Position = positions[0]
		adjust(made)
		if err := a.create(ctx, made.TaskState); err != nil {
			return err
		}
		return a.copyBeneath(ctx, task, a.changes[0].TaskID, true, adjust)
	})
}

// Edit is a change to a task's fields.
type Edit struct {
	Input domain.TaskInput
	// Base is the task as its editor last saw it. Without one, the edit overwrites whatever is there.
	Base domain.Base
	// Revive first restores and reopens the task as far as the edit needs, which resolves those conflicts.
	Revive bool
}

// EditTask merges an edit with whatever others have saved since its base.
// Where that cannot be done without losing something, it fails with a *[domain.Conflict].
func (s *Service) EditTask(ctx context.Context, by Caller, id int64, edit Edit) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		if err := a.lockOrder(ctx, []int64{id}); err != nil {
			return err
		}
		tasks, err := a.lock(ctx, id)
		if err != nil {
			return err
		}
		if len(tasks) == 0 {
			return edit.refusal(nil, domain.ErrNotFound)
		}
		task, current := tasks[0], *tasks[0]
		if edit.Revive {
			current = domain.Revived(a.User, current, a.now)
		}
		if err := authorize(a.User, domain.TaskEdit, &current); err != nil {
			if task.Trashed() && !domain.Can(a.User, domain.TaskRestore, task) {
				task = nil
			}
			return edit.refusal(task, err)
		}
		mine, err := edit.Input.ApplyTo(current.TaskState)
		if err != nil {
			return err
		}
		merged, clashes := domain.Merge(edit.Base, mine, current.TaskState)
		if len(clashes) > 0 {
			return &domain.Conflict{Cause: domain.ConflictEdited, Theirs: task, Mine: merged, Clashes: clashes}
		}
		return a.save(ctx, task, merged)
	})
}

// refusal answers an edit that the task no longer allows. One with a base was begun while it was allowed,
// so its text is handed back in a conflict; any other gets the plain error.
func (e Edit) refusal(task *domain.Task, plain error) error {
	if len(e.Base) == 0 {
		return plain
	}
	conflict := &domain.Conflict{Cause: domain.ConflictDeleted, Theirs: task}
	if task == nil {
		conflict.Mine, _ = e.Input.ApplyTo(domain.TaskState{}) // Problems are reported when it is sent again.
		return conflict
	}
	if !task.Trashed() {
		conflict.Cause = domain.ConflictCompleted
	}
	mine, _ := e.Input.ApplyTo(task.TaskState)
	conflict.Mine, conflict.Clashes = domain.Merge(e.Base, mine, task.TaskState)
	return conflict
}

// LockTask returns a task that the caller can see. Through [Service.In], it then cannot change until they change it.
func (s *Service) LockTask(ctx context.Context, by Caller, id int64) (task *domain.Task, err error) {
	_, err = s.act(ctx, by, func(a *action) error {
		if err = a.lockOrder(ctx, []int64{id}); err == nil {
			task, err = a.lockOne(ctx, id, domain.TaskView)
		}
		return err
	})
	return task, err
}
