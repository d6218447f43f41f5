package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// TaskFilter is a query with what depends on the viewer worked out. It is comparable.
type TaskFilter struct {
	domain.TaskQuery
	// OwnerID, unless 0, keeps only that user's tasks.
	OwnerID int64
	// DeletedAfter bounds the trash.
	DeletedAfter time.Time
}

func (f TaskFilter) where(q *bun.SelectQuery) *bun.SelectQuery {
	if f.View == domain.ViewTrash {
		q = q.Where("t.deleted_at > ?", f.DeletedAfter)
	} else {
		q = q.Where("t.deleted_at IS NULL AND t.done = ?", f.View == domain.ViewDone)
	}
	if f.OwnerID != 0 {
		q = q.Where("t.owner_id = ?", f.OwnerID)
	}
	if query := searchQuery(f.Search); query != "" {
		q = q.Where("t.search @@ ?::tsquery", query)
	}
	return q
}

func (f TaskFilter) order() string {
	if f.View == domain.ViewTrash {
		return "t.deleted_at DESC, t.id DESC"
	}
	return "t.created_at DESC, t.id DESC"
}

// Counts reads the sizes of the views from the tallies, at the same cost however many tasks there are.
func (s *Store) Counts(ctx context.Context) (domain.Counts, error) {
	var c domain.Counts
	err := s.db.NewRaw("SELECT coalesce(sum(open), 0), coalesce(sum(done), 0), coalesce(sum(revision), 0) FROM tallies").
		Scan(ctx, &c.Open, &c.Done, &c.Revision)
	return c, found("the counts", err)
}

// CountTasks counts the tasks that pass a filter.
func (s *Store) CountTasks(ctx context.Context, filter TaskFilter) (int, error) {
	total, err := s.db.NewSelect().Model((*taskRow)(nil)).Apply(filter.where).Count(ctx)
	return int(total), found("a count", err)
}

// ListTasks reads one page of the tasks that pass a filter.
func (s *Store) ListTasks(ctx context.Context, filter TaskFilter, paging domain.Paging) ([]*domain.Task, error) {
	// The rows that the offset skips are counted in the index alone.
	ids := s.db.NewSelect().Model((*taskRow)(nil)).Column("t.id").Apply(filter.where).
		OrderExpr(filter.order()).Limit(domain.PageSize).Offset(int64(paging.Offset()))
	var rows []taskRow
	err := s.selectTasks(&rows).ColumnExpr("substr(t.content, 1, 1) AS content").
		Where("t.id IN (?)", ids).OrderExpr(filter.order()).Scan(ctx)
	return convert(rows, (*taskRow).task), found("a list", err)
}
