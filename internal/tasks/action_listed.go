package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// changeListed changes every task that passes a filter, a few hundred to a statement. It is for a whole label or list,
// and so only for the fields of [store.Store.UpdateListed]. A task is skipped if the voters deny the attribute on it.
func (a *action) changeListed(ctx context.Context, filter store.TaskFilter, needs domain.Attribute, change func(*domain.Task) error) error {
	filter.View = domain.ViewAll
	ids, err := a.tx.TaskIDs(ctx, filter, domain.MaxListed+1)
	if err != nil {
		return err
	}
	if len(ids) > domain.MaxListed {
		return domain.Invalid{domain.FieldTasks: {Code: domain.TooMany, Limit: domain.MaxListed}}
	}
	slices.Sort(ids)
	for some := range slices.Chunk(ids, domain.MaxBulk) {
		tasks, err := a.lock(ctx, some...)
		if err != nil {
			return err
		}
		var changed []*domain.Task
		for _, task := range tasks {
			before := task.TaskState
			if !domain.Can(a.User, needs, task) {
				a.skipped++
			} else if err := change(task); err != nil {
				return err
			} else if diff := domain.Diff(task.ID, &before, &task.TaskState); len(diff.Fields) > 0 {
				task.UpdatedAt, changed, a.changes = a.now, append(changed, task), append(a.changes, diff)
			}
		}
		if err := a.tx.UpdateListed(ctx, changed); err != nil {
			return err
		}
	}
	return nil
}
