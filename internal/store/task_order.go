package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// positionOf is a task's [domain.ManualPosition] in SQL, as the index tasks_in_order spells it.
const positionOf = `coalesce(t.position,
	(extract(epoch FROM least(greatest(t.created_at AT TIME ZONE 'GMT', '1900-01-01'), '2150-01-01')) * 1024000000)::bigint)`

const manualOrder = positionOf + " DESC, t.id DESC"

// Placed is a task's place in the manual order of its section.
type Placed struct {
	Position domain.ManualPosition
	ID       int64
}

// LockOrder lets one transaction at a time arrange the tasks of each of those tasks' lists, and of the other lists given.
// It returns their ids. Taken before any task is locked, it cannot deadlock with another that arranges them.
//
// A transaction waits only for its first lists, which it takes in the order of their ids. If a later one is busy, it
// starts again and takes that one with the first. So two moves between the same lists never wait for each other.
func (s *Store) LockOrder(ctx context.Context, taskIDs, listIDs []int64) (locked []int64, err error) {
	lock := "pg_advisory_xact_lock(key) IS NOT NULL"
	if s.order.held {
		lock = "pg_try_advisory_xact_lock(key)"
	}
	var taken []bool
	err = s.db.NewRaw(`SELECT id, `+lock+` FROM (SELECT id, hashtextextended(? || id, 0) AS key
		FROM (SELECT list_id AS id FROM tasks WHERE id = ANY (?) UNION SELECT unnest(?::bigint[])) lists ORDER BY id OFFSET 0) keys`,
		lockPrefix+"order ", pgdialect.Array(notNil(taskIDs)), pgdialect.Array(notNil(slices.Concat(listIDs, s.order.wanted)))).Scan(ctx, &locked, &taken)
	if len(locked) > 0 {
		s.order.held, s.order.wanted = true, locked
	}
	if slices.Contains(taken, false) {
		return nil, errOrderBusy
	}
	return locked, wrapReadError("the lists to arrange", err)
}

// orderLocks is what a transaction has asked of [Store.LockOrder]: whether it holds a list, and all those that it has
// wanted in any of its tries.
type orderLocks struct {
	held   bool
	wanted []int64
}

var errOrderBusy = errors.New("another transaction is arranging that list")

// Neighbours reads the open tasks of a section that lie below a place, or above it, nearest first.
// With no place, it reads from the top down, or from the bottom up.
func (s *Store) Neighbours(ctx context.Context, listID, sectionID int64, from *Placed, below bool, limit int) (all []Placed, err error) {
	past, order := ">", positionOf+", t.id"
	if below {
		past, order = "<", manualOrder
	}
	q := s.db.NewSelect().TableExpr("tasks t").ColumnExpr(positionOf+" AS position, t.id").
		Where("t.list_id = ? AND coalesce(t.section_id, 0) = ? AND NOT t.done AND t.deleted_at IS NULL", listID, sectionID)
	if from != nil {
		q.Where("("+positionOf+", t.id) "+past+" (?, ?)", int64(from.Position), from.ID)
	}
	err = q.OrderExpr(order).Limit(int64(limit)).Scan(ctx, &all)
	return all, wrapReadError("a task's neighbours", err)
}

// Renumber gives tasks new positions.
func (s *Store) Renumber(ctx context.Context, all []Placed) error {
	return s.exec(ctx, "UPDATE tasks t SET position = new.position FROM unnest(?::bigint[], ?::bigint[]) new (id, position) WHERE t.id = new.id",
		pgdialect.Array(convert(all, func(p *Placed) int64 { return p.ID })), pgdialect.Array(convert(all, func(p *Placed) int64 { return int64(p.Position) })))
}

// manualSegments has one for each section, in their order.
func (f TaskFilter) manualSegments() (segments []segment) {
	for place, id := range strings.Split(f.Sections, ",") {
		segments = append(segments, segment{
			bun.SafeQuery("coalesce(t.section_id, 0) = ?::bigint", id), manualOrder, fmt.Sprint(place, ", -", positionOf, " * 0.000001, -t.id"),
		})
	}
	return segments
}

// SectionTallies counts a list's open tasks by section, and its done ones under [domain.DoneColumn].
func (s *Store) SectionTallies(ctx context.Context, list *domain.List) (map[int64]int, error) {
	var rows []struct {
		Tag        string
		Open, Done int
	}
	tags := append(convert(list.Sections, func(s **domain.Section) string { return fmt.Sprint("/", (*s).ID) }), "")
	err := s.db.NewSelect().Table("tallies").ColumnExpr("tag, sum(open) AS open, sum(done) AS done").
		Where("tag IN (?) AND list_id = ?", bun.List(tags), list.ID).Group("tag").Scan(ctx, &rows)
	counts := map[int64]int{}
	for _, row := range rows {
		if id, err := strconv.ParseInt(strings.TrimPrefix(row.Tag, "/"), 10, 64); err == nil {
			counts[id], counts[0] = row.Open, counts[0]-row.Open
		} else {
			counts[0], counts[domain.DoneColumn] = counts[0]+row.Open, row.Done
		}
	}
	return counts, wrapReadError("the counts", err)
}
