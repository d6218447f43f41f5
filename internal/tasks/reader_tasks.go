package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// countLimit is how far a list without a tally is counted. Past it, the page says "more than".
const countLimit = 300

type (
	pageKey struct {
		filter      store.TaskFilter
		page, extra int
		after       domain.Cursor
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
	if query.View == domain.ViewMine {
		filter.LaterThan = domain.DateOf(r.Now)
	}
	var page domain.TaskPage
	switch list := r.Team.List(query.ListID); {
	case query.Shown().Calendar():
		return r.calendar(ctx, filter, query)
	case query.Shown() == domain.LayoutBoard:
		return r.board(ctx, list, filter, query)
	case filter.Order == domain.SortManual && query.View == domain.ViewOpen && !query.Narrowed():
		page, err = r.outline(ctx, list, filter, query)
	default:
		page, err = memo.Do(r.Recent, pageKey{filter, query.Page, query.Extra, query.After}, func() (domain.TaskPage, error) {
			if filter.Search != "" {
				return r.searchPage(ctx, filter, query)
			}
			return r.page(ctx, filter, query)
		})
	}
	if err == nil && query.View == domain.ViewHome && page.Page == 1 && !query.Narrowed() {
		page.NewlyAssigned, err = r.newlyAssigned(ctx)
	}
	if err == nil && page.Total == 0 {
		var all store.Tallies
		all, err = r.tallies(ctx, store.TaskFilter{})
		page.NoTaskAtAll = all.Total(r.scope(), domain.ViewAll) == 0
	}
	return page, err
}

func (r *Reader) page(ctx context.Context, filter store.TaskFilter, query domain.TaskQuery) (page domain.TaskPage, err error) {
	if page.Paging, err = r.paging(ctx, filter, query); err != nil {
		return page, err
	}
	window := store.Window{Limit: (1 + query.Extra) * domain.PageSize}
	switch {
	case page.Page == 1:
		page.Tasks, err = r.firstPage(ctx, filter, window.Limit)
	case takesCursor(filter) && !query.After.IsZero():
		page.Tasks, err = r.store.ListTasks(ctx, filter, store.Window{Limit: window.Limit, After: query.After})
		r.attach(page.Tasks)
	}
	// A cursor with nothing left after it gives way to the page's number.
	if window.Offset = page.Offset(); err == nil && page.Page > 1 && len(page.Tasks) == 0 {
		page.Tasks, err = r.store.ListTasks(ctx, filter, window)
		r.attach(page.Tasks)
	}
	if n := len(page.Tasks); n > 0 && takesCursor(filter) {
		page.Next = domain.CursorAt(page.Tasks[n-1])
	}
	return page, err
}

// lastPage is the last one that a query asks to be shown.
func lastPage(query domain.TaskQuery) int {
	return max(query.Page, query.Page+query.Extra) // The sum may overflow.
}

// Overdue returns the ids of the first tasks of a view that were due before today, as many as one action takes.
func (r *Reader) Overdue(ctx context.Context, query domain.TaskQuery) ([]int64, error) {
	query.Sort = domain.SortDue
	filter, err := r.filter(ctx, query)
	if err != nil {
		return nil, err
	}
	day, at := r.midnight(0)
	filter.Due = filter.Due.Within(store.DueRange{Dated: true, ToDay: day, ToAt: at})
	return r.store.TaskIDs(ctx, filter, domain.MaxBulk)
}

func takesCursor(filter store.TaskFilter) bool {
	return filter.LaterThan.IsZero() && (filter.Order == domain.SortOldest || (filter.Order == domain.SortNewest && filter.View != domain.ViewTrash))
}

func (r *Reader) paging(ctx context.Context, filter store.TaskFilter, query domain.TaskQuery) (domain.Paging, error) {
	if filter.Tallied() {
		tallies, err := r.tallies(ctx, filter)
		return domain.Paginate(query.Page, tallies.Total(filter.Scope, filter.View)), err
	}
	limit := domain.CountLimit(lastPage(query), countLimit)
	counted, err := r.count(ctx, filter, limit+1)
	return domain.PaginateUpTo(query.Page, counted, limit), err
}

func (r *Reader) tallies(ctx context.Context, filter store.TaskFilter) (store.Tallies, error) {
	filter = store.TaskFilter{Label: filter.Label, Responsible: filter.Responsible}
	return memo.Do(r.Recent, talliesKey{filter}, func() (store.Tallies, error) { return r.store.Tallies(ctx, filter) })
}

type newlyAssignedKey int64

// newlyAssigned leaves out what is due by today, since the home page lists that first.
func (r *Reader) newlyAssigned(ctx context.Context) ([]*domain.Task, error) {
	tasks, err := memo.Do(r.memo, newlyAssignedKey(r.user.ID), func() ([]*domain.Task, error) {
		ids, err := r.store.NewlyAssigned(ctx, r.user.ID, r.scope(), r.Now.Add(-domain.NewFor))
		if err != nil {
			return nil, err
		}
		return r.Selection(ctx, ids)
	})
	return slices.DeleteFunc(slices.Clone(tasks), func(t *domain.Task) bool {
		return t.List.Archived || t.StartsAfter(domain.DateOf(r.Now)) ||
			(!t.Due.IsZero() && t.Due.DayIn(r.Now.Location()).Compare(domain.DateOf(r.Now)) <= 0)
	}), err
}
