package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// Window is the part of a list to read.
type Window struct {
	Offset, Limit int
	// After starts past a task. Only the orders of creation take it.
	After domain.Cursor
	// Whole reads each task's content instead of its first character.
	Whole bool
}

// segment is a part of a list that one index gives in order. Few orders have a single one: all-day and
// timed tasks are in two indexes, for example. A page is the merge of the first rows of each.
type segment struct {
	where any
	order string
	// rank is three numbers that put the rows of all segments in order, lowest first.
	rank string
}

const allDayOrder = "t.due_day, t.id"

func (f TaskFilter) segments(key string) []segment {
	created := strings.NewReplacer("$", key).Replace
	newest := func(where, first string) segment {
		return segment{bun.Safe(where), created("$.created_at DESC, $.id DESC"), first + created(", -extract(epoch FROM $.created_at), -$.id")}
	}
	var segments []segment
	switch {
	case f.Order == domain.SortDue:
		segments = []segment{
			{f.Due.days(), allDayOrder, fmt.Sprintf("0, extract(epoch FROM t.due_day) - (%d) - 0.5, t.id", f.ZoneOffset)},
			{f.Due.instants(), "t.due_at, t.id", "0, extract(epoch FROM t.due_at), t.id"},
		}
		if !f.Due.Dated {
			segments = append(segments, newest("t.due_day IS NULL AND t.due_at IS NULL", "1"))
		}
	case f.Order == domain.SortManual:
		segments = f.manualSegments()
	case f.Order == domain.SortPriority:
		urgent := newest("t.priority > 0", "-t.priority")
		urgent.order = "t.priority DESC, t.created_at DESC, t.id DESC"
		segments = []segment{urgent, newest("t.priority = 0", "0")}
	case f.Order == domain.SortCompleted && f.View != domain.ViewOpen:
		segments = []segment{
			{bun.Safe("t.done_at IS NOT NULL"), "t.done_at DESC, t.id DESC", "0, -extract(epoch FROM t.done_at), -t.id"},
			{bun.Safe("t.done_at IS NULL"), "t.done_at DESC, t.id DESC", "1, 0, -t.id"},
		}
	case f.Order == domain.SortCompleted:
		segments = []segment{newest("true", "2")}
	case f.Order == domain.SortOldest:
		segments = []segment{{true, created("$.created_at, $.id"), created("0, extract(epoch FROM $.created_at), $.id")}}
	case f.View == domain.ViewTrash:
		segments = []segment{{true, "t.deleted_at DESC, t.id DESC", "0, -extract(epoch FROM t.deleted_at), -t.id"}}
	default:
		segments = []segment{newest("true", "0")}
	}
	return segments
}

// startingLater selects the open tasks that start after a day. They are few, and have their own index.
const startingLater = "SELECT id FROM tasks WHERE start_day > ? AND NOT done AND deleted_at IS NULL"

// eachSegment returns a query for each segment. Every index begins with the state, so both states are two.
func (s *Store) eachSegment(f TaskFilter, build func(q *bun.SelectQuery, key string, seg segment) *bun.SelectQuery) []*bun.SelectQuery {
	if f.View == domain.ViewAll {
		open, done := f, f
		open.View, done.View = domain.ViewOpen, domain.ViewDone
		return append(s.eachSegment(open, build), s.eachSegment(done, build)...)
	}
	key := f.key()
	var queries []*bun.SelectQuery
	for _, seg := range f.segments(key) {
		if f.LaterThan.IsZero() {
			queries = append(queries, build(f.from(s.db).Where("?", seg.where), key, seg))
			continue
		}
		// Those that start later follow all the others, in the same order. The others are found without reading their
		// rows, if an index holds all that the filter asks: PostgreSQL misjudges the join, and would sort them all.
		started, day := f, f.LaterThan.String()
		started.LaterThan = domain.Date{}
		queries = append(queries, build(started.from(s.db).Where("?", seg.where).Where(key+".id NOT IN ("+startingLater+")", day), key, seg))
		seg.rank = "1000 + " + seg.rank
		queries = append(queries, build(f.from(s.db).Where("?", seg.where).Where("t.id = ANY (ARRAY("+startingLater+"))", day), key, seg))
	}
	return queries
}

func (s *Store) union(queries []*bun.SelectQuery) *bun.RawQuery {
	args := make([]any, len(queries))
	for i, q := range queries {
		args[i] = q
	}
	return s.db.NewRaw("(?)"+strings.Repeat(" UNION ALL (?)", len(queries)-1), args...)
}

// ListTasks reads a window of the tasks that pass a filter.
func (s *Store) ListTasks(ctx context.Context, f TaskFilter, w Window) ([]*domain.Task, error) {
	if f.Search == "" {
		// The ids come from the indexes alone, so only the window's own rows are read.
		var rows []taskRow
		err := s.scanWindow(ctx, f, w, s.selectInOrder(s.db.NewRaw("ARRAY(?)", s.windowIDs(f, w)), w.Whole), &rows)
		return convert(rows, (*taskRow).task), wrapReadError("a list", err)
	}
	ids, _, err := s.Search(ctx, f, w.After, w.Offset+w.Limit, w.Offset+w.Limit)
	if err != nil {
		return nil, err
	}
	return s.TasksInOrder(ctx, ids[min(w.Offset, len(ids)):], w.Whole)
}

// scanWindow prepares the reading of a view's start, which is asked for all day in the same words.
// A search, the trash and later pages are not.
func (s *Store) scanWindow(ctx context.Context, f TaskFilter, w Window, q *bun.RawQuery, into any) error {
	if f.Search != "" || f.View == domain.ViewTrash || w.Offset > 0 || !w.After.IsZero() {
		return q.Scan(ctx, into)
	}
	return s.scanPrepared(ctx, q, into)
}

// TasksInOrder reads those of the tasks that exist, in the order given. Whole is as in [Window].
func (s *Store) TasksInOrder(ctx context.Context, ids []int64, whole bool) ([]*domain.Task, error) {
	var rows []taskRow
	err := s.scanPrepared(ctx, s.selectInOrder(s.db.NewRaw("$1::bigint[]"), whole), &rows, notNil(ids))
	return convert(rows, (*taskRow).task), wrapReadError("a list", err)
}

func (s *Store) inOrder(ctx context.Context, ids bun.Query, whole bool) ([]*domain.Task, error) {
	var rows []taskRow
	err := s.selectInOrder(ids, whole).Scan(ctx, &rows)
	return convert(rows, (*taskRow).task), wrapReadError("a list", err)
}

func (s *Store) selectInOrder(ids bun.Query, whole bool) *bun.RawQuery {
	content := "substr(t.content, 1, 1) AS content"
	if whole {
		content = "t.content"
	}
	return s.db.NewRaw("SELECT "+taskColumns+", "+relativeColumns+", "+content+
		" FROM unnest(?) WITH ORDINALITY page (id, n) JOIN tasks t USING (id) ORDER BY page.n", ids)
}

func (s *Store) windowIDs(f TaskFilter, w Window) bun.Query {
	var ranks []string
	queries := s.eachSegment(f, func(q *bun.SelectQuery, key string, seg segment) *bun.SelectQuery {
		if !w.After.IsZero() {
			q = f.past(q, w.After.CreatedAt(), w.After.ID)
		}
		ranks = append(ranks, seg.rank)
		return q.ColumnExpr(key + ".id").OrderExpr(seg.order)
	})
	if len(queries) == 1 {
		return queries[0].Limit(int64(w.Limit)).Offset(int64(w.Offset))
	}
	for i, q := range queries {
		q.ColumnExpr(ranks[i]).Limit(int64(w.Offset + w.Limit))
	}
	return s.db.NewRaw("SELECT id FROM (?) merged (id, a, b, c) ORDER BY a, b, c LIMIT ? OFFSET ?", s.union(queries), w.Limit, w.Offset)
}

// CountTasks counts the tasks that pass a filter, and stops at the limit.
func (s *Store) CountTasks(ctx context.Context, f TaskFilter, limit int) (total int, err error) {
	queries := s.eachSegment(f, func(q *bun.SelectQuery, _ string, _ segment) *bun.SelectQuery { return q.ColumnExpr("1") })
	err = s.scanWindow(ctx, f, Window{}, s.db.NewRaw("SELECT count(*) FROM (SELECT FROM (?) found LIMIT ?) counted", s.union(queries), limit), &total)
	return total, wrapReadError("a count", err)
}

// CountByList is CountTasks for each list. All the tasks are counted as Open, whatever their state.
func (s *Store) CountByList(ctx context.Context, f TaskFilter, limit int) (counts Tallies, err error) {
	queries := s.eachSegment(f, func(q *bun.SelectQuery, key string, _ segment) *bun.SelectQuery {
		return q.ColumnExpr(key + ".list_id")
	})
	err = s.db.NewRaw("SELECT list_id, count(*) AS open FROM (SELECT * FROM (?) found LIMIT ?) counted GROUP BY list_id", s.union(queries), limit).
		Scan(ctx, &counts)
	return counts, wrapReadError("a count", err)
}
