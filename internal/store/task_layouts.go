package store

import (
	"context"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// ListEach reads, in one statement, the first tasks of each filter, up to the limit at the same index.
func (s *Store) ListEach(ctx context.Context, filters []TaskFilter, limits []int) ([]*domain.Task, error) {
	queries := make([]any, len(filters))
	for i, f := range filters {
		queries[i] = s.windowIDs(f, Window{Limit: limits[i]})
	}
	return s.inOrder(ctx, s.db.NewRaw("ARRAY(?)"+strings.Repeat(" || ARRAY(?)", len(queries)-1), queries...), false)
}

// ListByDay reads the tasks that pass a filter and are due on each of those days in a zone. For each day it gives up to
// the limit of all-day tasks, then as many timed ones.
func (s *Store) ListByDay(ctx context.Context, f TaskFilter, days []domain.Date, zone *time.Location, limit int) ([]*domain.Task, error) {
	f.Order, f.LaterThan, f.Due = domain.SortDue, domain.Date{}, f.Due.Within(DueRange{Dated: true})
	queries := s.eachSegment(f, func(q *bun.SelectQuery, _ string, seg segment) *bun.SelectQuery {
		if seg.order == allDayOrder {
			q.Where("t.due_day = d.day")
		} else {
			q.Where("t.due_at >= d.begins AND t.due_at < d.ends")
		}
		return q.ColumnExpr("t.id, t.due_at").OrderExpr(seg.order).Limit(int64(limit))
	})
	midnights := func(ahead int) any {
		return pgdialect.Array(convert(days, func(day *domain.Date) string { return day.AddDays(ahead).At(0, zone).UTC().Format(time.RFC3339) }))
	}
	return s.inOrder(ctx, s.db.NewRaw(`ARRAY(SELECT due.id FROM unnest(?::date[], ?::timestamptz[], ?::timestamptz[]) d (day, begins, ends),
		LATERAL (?) due ORDER BY d.day, due.due_at NULLS FIRST, due.id)`,
		pgdialect.Array(convert(days, (*domain.Date).String)), midnights(0), midnights(1), s.union(queries)), false)
}
