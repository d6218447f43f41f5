package service

import (
	"context"
	"slices"

	"todolist/domain"
)

// Step completes, reopens, deletes or restores one task.
func (s *Service) Step(ctx context.Context, by Caller, id int64, step domain.Step) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		tasks, err := a.lock(ctx, id)
		if err != nil {
			return err
		}
		if len(tasks) == 0 {
			return domain.ErrNotFound
		}
		if err := authorize(a.actor, step.Needs, tasks[0]); err != nil {
			return err
		}
		return a.take(ctx, tasks[0], step)
	})
}

// Bulk takes a step on each task that the voters allow, and counts the others as skipped.
func (s *Service) Bulk(ctx context.Context, by Caller, ids []int64, step domain.Step) (Outcome, error) {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	switch {
	case len(ids) == 0:
		return Outcome{}, domain.Invalid{domain.FieldSelection: {Code: domain.NoSelection}}
	case len(ids) > domain.MaxBulk:
		return Outcome{}, domain.Invalid{domain.FieldSelection: {Code: domain.TooMany, Limit: domain.MaxBulk}}
	}
	return s.act(ctx, by, func(a *action) error {
		tasks, err := a.lock(ctx, ids...)
		if err != nil {
			return err
		}
		tasks = slices.DeleteFunc(tasks, func(t *domain.Task) bool { return !domain.Can(a.actor, step.Needs, t) })
		a.skipped = len(ids) - len(tasks)
		for _, task := range tasks {
			if err := a.take(ctx, task, step); err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *action) take(ctx context.Context, task *domain.Task, step domain.Step) error {
	next := task.TaskState
	step.Apply(&next, a.now)
	return a.save(ctx, task, next)
}

// authorize asks the voter. A task in the trash exists only to be restored, and only it can be.
func authorize(actor *domain.User, attribute domain.Attribute, task *domain.Task) error {
	if task.Trashed() != (attribute == domain.TaskRestore) {
		return domain.ErrNotFound
	}
	return require(domain.Can(actor, attribute, task))
}
