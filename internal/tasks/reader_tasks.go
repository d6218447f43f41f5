package tasks

import (
	"context"
	"math"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// countLimit is how far a list without a tally is counted. Past it, the page says "more than".
const countLimit = 300

type (
	pageKey struct {
		filter store.TaskFilter
		page   int
		after  domain.Cursor
	}
	countKey struct {
		filter store.TaskFilter
		limit  int
	}
	talliesKey struct{ filter store.TaskFilter }
)

// Tasks reads the page that is nearest to the one asked for. The trash lists what the user can restore.
func (r *Reader) Tasks(ctx context.Context, query domain.TaskQuery) (domain.TaskPage, error) {
	filter, err := r.filter(ctx, query)
	if err != nil {
		return domain.TaskPage{}, err
	}
	page, err := memo.Do(r.Recent, pageKey{filter, query.Page, query.After}, func() (domain.TaskPage, error) {
		if filter.Search != "" {
			return r.searchPage(ctx, filter, query.Page)
		}
		return r.page(ctx, filter, query)
	})
	if err == nil && query.View == domain.ViewHome && page.Page == 1 && !query.Narrowed() {
		page.NewlyAssigned, err = r.newlyAssigned(ctx)
	}
	return page, err
}

func (r *Reader) page(ctx context.Context, filter store.TaskFilter, query domain.TaskQuery) (page domain.TaskPage, err error) {
	if page.Paging, err = r.paging(ctx, filter, query.Page); err != nil {
		return page, err
	}
	switch {
	case page.Page == 1:
		page.Tasks, err = r.firstPage(ctx, filter)
	case takesCursor(filter) && !query.After.IsZero():
		page.Tasks, err = r.store.ListTasks(ctx, filter, store.Window{Limit: domain.PageSize, After: query.After})
		r.attach(page.Tasks)
	}
	// A cursor with nothing left after it gives way to the page's number.
	if err == nil && page.Page > 1 && len(page.Tasks) == 0 {
		page.Tasks, err = r.store.ListTasks(ctx, filter, store.Window{Offset: page.Offset(), Limit: domain.PageSize})
		r.attach(page.Tasks)
	}
	if n := len(page.Tasks); n > 0 && takesCursor(filter) {
		page.Next = domain.CursorAt(page.Tasks[n-1])
	}
	return page, err
}

// searchPage counts the matches up to the usual limit, except among so many tasks that it settles for
// knowing that there is a next page.
func (r *Reader) searchPage(ctx context.Context, filter store.TaskFilter, wanted int) (page domain.TaskPage, err error) {
	const manyTasks = 30_000
	all, err := r.tallies(ctx, store.TaskFilter{})
	if err != nil {
		return page, err
	}
	enough := math.MaxInt
	if all.Total(r.scope, domain.ViewAll) > manyTasks {
		enough = domain.CountLimit(wanted, 0) + 1
	}
	ids, partial, err := r.store.Search(ctx, filter, domain.Cursor{}, enough, min(enough, domain.CountLimit(wanted, countLimit)+1))
	if err != nil {
		return page, err
	}
	if page.Paging = domain.Paginate(wanted, len(ids)); partial {
		page.Paging = domain.PaginateUpTo(wanted, len(ids), len(ids)-1)
	}
	page.Tasks, err = r.store.TasksInOrder(ctx, ids[page.Offset():min(page.Offset()+domain.PageSize, len(ids))], true)
	for _, task := range r.attach(page.Tasks) {
		if task.Content != "" {
			task.Content = " " + domain.Excerpt(task.Content, filter.Search) // Never empty, since the task has some.
		}
	}
	return page, err
}

func takesCursor(filter store.TaskFilter) bool {
	return filter.Order == domain.SortOldest || (filter.Order == domain.SortNewest && filter.View != domain.ViewTrash)
}

func (r *Reader) paging(ctx context.Context, filter store.TaskFilter, wanted int) (domain.Paging, error) {
	if filter.Tallied() {
		tallies, err := r.tallies(ctx, filter)
		return domain.Paginate(wanted, tallies.Total(filter.Scope, filter.View)), err
	}
	limit := domain.CountLimit(wanted, countLimit)
	counted, err := r.count(ctx, filter, limit+1)
	return domain.PaginateUpTo(wanted, counted, limit), err
}

func (r *Reader) tallies(ctx context.Context, filter store.TaskFilter) (store.Tallies, error) {
	filter = store.TaskFilter{Label: filter.Label, Responsible: filter.Responsible}
	return memo.Do(r.Recent, talliesKey{filter}, func() (store.Tallies, error) { return r.store.Tallies(ctx, filter) })
}

type newlyAssignedKey int64

// newlyAssigned leaves out what is due by today, since the home page lists that first.
func (r *Reader) newlyAssigned(ctx context.Context) ([]*domain.Task, error) {
	tasks, err := memo.Do(r.memo, newlyAssignedKey(r.user.ID), func() ([]*domain.Task, error) {
		ids, err := r.store.NewlyAssigned(ctx, r.user.ID, r.scope, r.Now.Add(-domain.NewFor))
		if err != nil {
			return nil, err
		}
		return r.Selection(ctx, ids)
	})
	return slices.DeleteFunc(slices.Clone(tasks), func(t *domain.Task) bool {
		return !t.Due.IsZero() && t.Due.DayIn(r.Now.Location()).Compare(domain.DateOf(r.Now)) <= 0
	}), err
}
