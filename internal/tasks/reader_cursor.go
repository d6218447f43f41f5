package tasks

import (
	"context"

	"todolist/domain"
)

// TasksAfter reads, with their whole content, up to limit tasks of a query that follow a cursor, or with nil
// the first ones. The cursor to go on from is nil when no task is left.
func (r *Reader) TasksAfter(ctx context.Context, query domain.TaskQuery, after *domain.SortCursor, limit int) ([]*domain.Task, *domain.SortCursor, error) {
	filter, err := r.filter(ctx, query)
	if err != nil {
		return nil, nil, err
	}
	tasks, cursors, err := r.store.TasksAfter(ctx, filter, after, limit+1)
	if err != nil || len(tasks) <= limit {
		return r.attach(tasks), nil, err
	}
	return r.attach(tasks[:limit]), &cursors[limit-1], nil
}
