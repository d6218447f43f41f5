package tasks

import (
	"context"
	"errors"
	"slices"

	"todolist/domain"
)

// Apply applies an operation to one task.
func (s *Service) Apply(ctx context.Context, by Caller, id int64, operation domain.Operation) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		if err := a.lockOrderFor(ctx, operation, id); err != nil {
			return err
		}
		task, err := a.lockOne(ctx, id, operation.Needs)
		if err != nil {
			return err
		}
		return a.apply(ctx, task, operation)
	})
}

// Bulk applies an operation to each task that the voters allow and that it suits, and counts the others as skipped.
// If it suits none, the error says why.
func (s *Service) Bulk(ctx context.Context, by Caller, ids []int64, operation domain.Operation) (Outcome, error) {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if err := checkSelection(ids); err != nil {
		return Outcome{}, err
	}
	return s.act(ctx, by, func(a *action) error {
		if err := a.lockOrderFor(ctx, operation, ids...); err != nil {
			return err
		}
		tasks, err := a.lock(ctx, ids...)
		if err != nil {
			return err
		}
		tasks = slices.DeleteFunc(tasks, func(t *domain.Task) bool { return !domain.Can(a.User, operation.Needs, t) })
		a.skipped = len(ids) - len(tasks)
		var unsuited error
		for _, task := range tasks {
			if err := a.apply(ctx, task, operation); isInvalid(err) {
				a.skipped, unsuited = a.skipped+1, err
			} else if err != nil {
				return err
			}
		}
		if a.skipped == len(ids) {
			return unsuited
		}
		return nil
	})
}

func checkSelection(ids []int64) error {
	switch {
	case len(ids) == 0:
		return domain.Invalid{domain.FieldSelection: {Code: domain.NoSelection}}
	case len(ids) > domain.MaxBulk:
		return domain.Invalid{domain.FieldSelection: {Code: domain.TooMany, Limit: domain.MaxBulk}}
	}
	return nil
}

// lockOrderFor spares the commonest operations the lock, since completing and reopening arrange nothing.
func (a *action) lockOrderFor(ctx context.Context, operation domain.Operation, ids ...int64) error {
	if operation.Needs == domain.TaskToggle {
		return nil
	}
	return a.lockOrder(ctx, ids)
}

// Recover gives a field of a task the value that it had before one of the changes in its history.
func (s *Service) Recover(ctx context.Context, by Caller, id, changeID int64, field domain.Field) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		task, err := a.lockOne(ctx, id, domain.TaskEdit)
		if err != nil {
			return err
		}
		change, err := a.tx.Change(ctx, id, changeID)
		if err != nil {
			return err
		}
		operation, ok := change.Recover(field)
		if !ok {
			return domain.ErrNotFound
		}
		return a.apply(ctx, task, operation)
	})
}

func (a *action) apply(ctx context.Context, task *domain.Task, operation domain.Operation) error {
	next := task.TaskState
	operation.Apply(&next, a.now)
	return a.save(ctx, task, next)
}

func isInvalid(err error) bool {
	_, invalid := errors.AsType[domain.Invalid](err)
	return invalid
}
