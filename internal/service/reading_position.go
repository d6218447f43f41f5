package service

import (
	"context"

	"todolist/domain"
)

// TasksAfter reads, with their whole content, up to limit tasks of a query that follow a position, or with nil
// the first ones. The position to go on from is nil when no task is left.
func (r *Reading) TasksAfter(ctx context.Context, query domain.TaskQuery, after *domain.Position, limit int) ([]*domain.Task, *domain.Position, error) {
	filter, err := r.filter(ctx, query)
	if err != nil {
		return nil, nil, err
	}
	tasks, positions, err := r.store.TasksAfter(ctx, filter, after, limit+1)
	if err != nil || len(tasks) <= limit {
		return r.attach(tasks), nil, err
	}
	return r.attach(tasks[:limit]), &positions[limit-1], nil
}
