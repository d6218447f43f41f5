package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// Peers differ mostly by the few members-only lists that they see, and would each need a query for that.
// So the start of a view is read once across all lists, and each keeps what the voter lets them see.
// A user for whom too little is left gets a query of their own.

// peerMargin is how many times more rows are read than one user needs.
const peerMargin = 3

type (
	peerPageKey  struct{ filter store.TaskFilter }
	peerCountKey struct {
		filter store.TaskFilter
		limit  int
	}
)

// acrossLists returns the filter over every list, if this reading has peers who may want the same.
func (r *Reader) acrossLists(filter store.TaskFilter) (wide store.TaskFilter, ok bool) {
	if r.Peers == nil || filter.Scope != r.scope() || filter.Responsible != 0 {
		return filter, false
	}
	filter.Scope, _ = memo.Do(r.Recent, domain.Scope(""), func() (domain.Scope, error) { return r.Team.Scope(Everyone()), nil })
	return filter, true
}

// firstPage reads the first tasks that pass the filter.
func (r *Reader) firstPage(ctx context.Context, filter store.TaskFilter, size int) ([]*domain.Task, error) {
	read := func(filter store.TaskFilter, limit int) ([]*domain.Task, error) {
		tasks, err := r.store.ListTasks(ctx, filter, store.Window{Limit: limit})
		return r.attach(tasks), err
	}
	if wide, ok := r.acrossLists(filter); ok && size == domain.PageSize {
		const limit = peerMargin * domain.PageSize
		all, err := memo.Do(r.Recent, peerPageKey{wide}, func() ([]*domain.Task, error) { return read(wide, limit) })
		seen := slices.DeleteFunc(slices.Clone(all), func(t *domain.Task) bool { return !domain.Can(r.user, domain.TaskView, t) })
		if err != nil || len(seen) >= domain.PageSize || len(all) < limit {
			return seen[:min(len(seen), domain.PageSize)], err
		}
	}
	return read(filter, size)
}

// count counts the tasks that pass the filter, and stops at the limit.
func (r *Reader) count(ctx context.Context, filter store.TaskFilter, limit int) (int, error) {
	return memo.Do(r.Recent, countKey{filter, limit}, func() (int, error) {
		if wide, ok := r.acrossLists(filter); ok && limit <= countLimit+1 {
			byList, err := memo.Do(r.Recent, peerCountKey{wide, limit}, func() (store.Tallies, error) {
				return r.store.CountByList(ctx, wide, peerMargin*limit)
			})
			seen := byList.Total(r.scope(), domain.ViewAll)
			if err != nil || seen >= limit || byList.Total(wide.Scope, domain.ViewAll) < peerMargin*limit {
				return min(seen, limit), err
			}
		}
		return r.store.CountTasks(ctx, filter, limit)
	})
}
