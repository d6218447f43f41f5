package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// rankedRow is a task with the three numbers of its segment's rank.
type rankedRow struct {
	taskRow `bun:",extend"`

	A, B, C int64 `bun:",scanonly"`
}

// TasksAfter reads, whole, the tasks that pass a filter and follow a cursor, or with nil the first ones.
// It gives the cursor of each.
func (s *Store) TasksAfter(ctx context.Context, f TaskFilter, after *domain.SortCursor, limit int) ([]*domain.Task, []domain.SortCursor, error) {
	if after != nil {
		f.ZoneOffset = int(after.ZoneOffset)
	}
	queries := s.eachSegment(f, func(q *bun.SelectQuery, key string, seg segment) *bun.SelectQuery {
		if after != nil {
			q = f.skipTo(q, after).Where("("+seg.rank+") > (?, (?) * 0.000001, ?)", after.Rank[0], after.Rank[1], after.Rank[2])
		}
		return q.ColumnExpr(key + ".id, " + seg.rank).OrderExpr(seg.order).Limit(int64(limit))
	})
	var rows []rankedRow
	err := s.db.NewRaw("SELECT "+taskColumns+`, t.content, a, (b * 1000000)::bigint AS b, c
		FROM (SELECT * FROM (?) merged (id, a, b, c) ORDER BY a, b, c LIMIT ?) page JOIN tasks t USING (id)
		ORDER BY page.a, page.b, page.c`, s.union(queries), limit).Scan(ctx, &rows)
	cursors := convert(rows, func(r *rankedRow) domain.SortCursor {
		return domain.SortCursor{Rank: [3]int64{r.A, r.B, r.C}, ZoneOffset: int32(f.ZoneOffset)} //nolint:gosec // An offset is under a day, or was an int32.
	})
	return convert(rows, (*rankedRow).task), cursors, wrapReadError("a list", err)
}

// skipTo lets the index of an order of creation start at the cursor. No index can compare ranks.
func (f TaskFilter) skipTo(q *bun.SelectQuery, after *domain.SortCursor) *bun.SelectQuery {
	micros, id := after.Rank[1], after.Rank[2]
	switch {
	case f.Order == domain.SortNewest && f.View != domain.ViewTrash:
		micros, id = -micros, -id
	case f.Order != domain.SortOldest:
		return q
	}
	created := time.UnixMicro(micros).UTC()
	if !domain.DateOf(created).Valid() {
		return q
	}
	return f.past(q, created, id)
}
