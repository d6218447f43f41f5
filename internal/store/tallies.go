package store

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// Tallies are the exact numbers of tasks with one tag, by list. Reading them costs the same
// however many tasks there are.
type Tallies []struct {
	ListID     int64
	Open, Done int
}

// Tallies reads the numbers for the filter's label or user, or for all tasks. Nothing else in it counts.
func (s *Store) Tallies(ctx context.Context, f TaskFilter) (tallies Tallies, err error) {
	tags := f.tags()
	if tags == nil {
		tags = []string{""}
	}
	err = s.scanPrepared(ctx, s.db.NewSelect().Table("tallies").ColumnExpr("list_id, sum(open)::bigint AS open, sum(done)::bigint AS done").
		Where("tag IN (?)", bun.List(tags)).Group("list_id"), &tallies)
	return tallies, wrapReadError("the counts", err)
}

// Total adds up the lists in the scope, for the open tasks, the done ones or all.
func (t Tallies) Total(scope domain.Scope, view domain.View) (total int) {
	ids, _ := domain.SplitIDs(string(scope))
	for _, tally := range t {
		if _, visible := slices.BinarySearch(ids, tally.ListID); !visible {
			continue
		}
		if view != domain.ViewDone {
			total += tally.Open
		}
		if view != domain.ViewOpen {
			total += tally.Done
		}
	}
	return total
}

// PersonalCounts are the numbers in the menu that differ for each user.
type PersonalCounts struct {
	UserID       int64
	Mine, Unread int
}

// PersonalCounts reads, in one statement for all the users, their open tasks and their unread notifications,
// each within their own scope. The latter stop at the limit.
func (s *Store) PersonalCounts(ctx context.Context, userIDs []int64, scopes []domain.Scope, limit int) (counts []PersonalCounts, err error) {
	arrays := convert(scopes, func(scope *domain.Scope) string { return scopeArray(*scope) })
	err = s.scanPrepared(ctx, s.db.NewRaw(`SELECT u.id AS user_id,
			(SELECT coalesce(sum(open), 0)::bigint FROM tallies WHERE tag = '@' || u.id AND list_id = ANY (u.scope)) AS mine,
			(SELECT count(*) FROM (SELECT FROM notifications n JOIN tasks t ON t.id = n.task_id
				WHERE n.user_id = u.id AND NOT n.read AND t.deleted_at IS NULL AND t.list_id = ANY (u.scope) LIMIT ?) unread) AS unread
		FROM (SELECT id, scope::bigint[] FROM unnest($1::bigint[], $2::text[]) asked (id, scope) OFFSET 0) u`, limit), &counts, userIDs, arrays)
	return counts, wrapReadError("the counts", err)
}
