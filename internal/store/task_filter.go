package store

import (
	"strconv"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// Nobody stands for a user id in the filter for anonymous or unassigned tasks.
const Nobody int64 = -1

// TaskFilter is a query with names, rights and days worked out. It is comparable, so viewers who ask
// the same thing share one answer. A zero field keeps every task, but for Scope.
type TaskFilter struct {
	Scope domain.Scope
	// View is ViewOpen, ViewDone, ViewAll or ViewTrash.
	View  domain.View
	Label LabelSpellings
	// Responsible keeps the tasks of that user; see [domain.Task.Responsible].
	Responsible int64
	RowFilter
	Order domain.Sort
	// Sections is for [domain.SortManual]: the ids of the sections to read, in their order, between commas. 0 is no section.
	Sections string
	// LaterThan puts last the tasks that start after that day.
	LaterThan domain.Date
	// ZoneOffset, in seconds east of UTC, places all-day tasks among timed ones when sorting by due date.
	ZoneOffset int
}

// RowFilter is the part of a filter that has no tally.
type RowFilter struct {
	Search         string
	SearchTextOnly bool
	// Except leaves out some of the scope's lists.
	Except domain.Scope
	// Owners and Assignees are user ids between commas, [Nobody] among them. A task needs one of each.
	Owners, Assignees string
	// AnyLabel is for several labels, of which a task needs one, unless it has none and NoLabel is set.
	AnyLabel LabelSpellings
	NoLabel  bool
	// Section is a section's id, or [Nobody].
	Section int64
	// StartedBy leaves out the tasks that start after that day.
	StartedBy domain.Date
	// Outermost leaves out the subtasks of open tasks. Repeating keeps only the tasks that repeat.
	Outermost, Repeating bool
	// Priority is a priority's name.
	Priority string
	Due      DueRange
	// DeletedAfter bounds the trash, and Restorer, unless 0, keeps in it only what that user owns.
	DeletedAfter time.Time
	Restorer     int64
}

// DueRange keeps the tasks due from a start, included, to an end, excluded. All-day tasks are compared
// by day and timed ones by instant. A zero bound is open.
type DueRange struct {
	// Dated must be set for the bounds to apply. Undated keeps only the tasks with no due date.
	Dated, Undated bool
	FromDay, ToDay domain.Date
	FromAt, ToAt   time.Time
}

// Within returns the part of the range that is also in the other.
func (r DueRange) Within(other DueRange) DueRange {
	r.Dated, r.Undated = r.Dated || other.Dated, r.Undated || other.Undated
	if other.FromAt.After(r.FromAt) {
		r.FromDay, r.FromAt = other.FromDay, other.FromAt
	}
	if !other.ToAt.IsZero() && (r.ToAt.IsZero() || other.ToAt.Before(r.ToAt)) {
		r.ToDay, r.ToAt = other.ToDay, other.ToAt
	}
	return r
}

func (r DueRange) days() bun.Safe {
	return between("t.due_day", r.FromDay.String(), r.ToDay.String())
}

func (r DueRange) instants() bun.Safe {
	return between("t.due_at", domain.Due{At: r.FromAt}.String(), domain.Due{At: r.ToAt}.String())
}

// between takes bounds that the domain has formatted, never text from a user.
func between(column, from, to string) bun.Safe {
	condition := column + " IS NOT NULL"
	if from != "" {
		condition += " AND " + column + " >= '" + from + "'"
	}
	if to != "" {
		condition += " AND " + column + " < '" + to + "'"
	}
	return bun.Safe(condition)
}

func userTag(id int64) string { return "@" + strconv.FormatInt(id, 10) }

// scopeArray is the SQL side of TASK_VIEW: every query on tasks for a viewer has "list_id = ANY (scope)".
func scopeArray(scope domain.Scope) string {
	return "{" + string(scope) + "}"
}

// tags are those whose index serves the filter, if any. A task has at most one of them.
func (f TaskFilter) tags() []string {
	switch {
	case f.View == domain.ViewTrash:
		return nil
	case f.Responsible != 0:
		return []string{userTag(f.Responsible)}
	case f.Label != "":
		return convert(f.Label.names(), func(name *string) string { return "#" + *name })
	}
	if id, err := strconv.ParseInt(f.Assignees, 10, 64); err == nil && id > 0 {
		return []string{userTag(id)}
	}
	return nil
}

// Tallied reports whether the tallies hold the filter's count.
func (f TaskFilter) Tallied() bool {
	return f.View != domain.ViewTrash && f.RowFilter == RowFilter{} && (f.Label == "" || f.Responsible == 0)
}

// key is the alias of the table that has the order of creation.
func (f TaskFilter) key() string {
	if f.tags() == nil {
		return "t"
	}
	return "k"
}

// past keeps the tasks that follow one, in an order of creation.
func (f TaskFilter) past(q *bun.SelectQuery, created time.Time, id int64) *bun.SelectQuery {
	key, follows := f.key(), "<"
	if f.Order == domain.SortOldest {
		follows = ">"
	}
	return q.Where("("+key+".created_at, "+key+".id) "+follows+" (?, ?)", created, id)
}

// from selects the tasks that pass the filter.
func (f TaskFilter) from(db bun.IDB) *bun.SelectQuery {
	q, key := db.NewSelect(), f.key()
	if tags := f.tags(); tags == nil {
		q = q.TableExpr("tasks t")
	} else {
		q = q.TableExpr("tagged k").Where("k.tag IN (?)", bun.List(tags))
	}
	// A single list is written as such, or its index could not give the order.
	if id, err := strconv.ParseInt(string(f.Scope), 10, 64); err == nil {
		q = q.Where(key+".list_id = ?", id)
	} else {
		q = q.Where(key+".list_id = ANY (?)", scopeArray(f.Scope))
	}
	if f.View == domain.ViewOpen || f.View == domain.ViewDone {
		q = q.Where(key+".done = ?", f.View == domain.ViewDone)
	}
	if key == "k" {
		if f.Tallied() && f.LaterThan.IsZero() && (f.Order == domain.SortNewest || f.Order == domain.SortOldest) {
			return q
		}
		q = q.Join("JOIN tasks t ON t.id = k.id AND t.done = k.done AND t.list_id = k.list_id AND t.created_at = k.created_at")
	}
	return f.whereRow(q)
}

func (f TaskFilter) whereRow(q *bun.SelectQuery) *bun.SelectQuery {
	when := func(applies bool, condition string, args ...any) {
		if applies {
			q = q.Where(condition, args...)
		}
	}
	priority, _ := domain.ParsePriority(f.Priority)
	search := searchQuery(f.Search, f.SearchTextOnly)
	when(f.View == domain.ViewTrash, "t.deleted_at > ?", f.DeletedAfter)
	when(f.View != domain.ViewTrash, "t.deleted_at IS NULL")
	when(f.Except != "", "t.list_id <> ALL (?)", scopeArray(f.Except))
	when(f.Restorer != 0, "t.owner_id = ?", f.Restorer)
	when(f.Label != "" && (f.View == domain.ViewTrash || f.Responsible != 0), "t.labels && ?", pgdialect.Array(f.Label.names()))
	when(f.AnyLabel != "", "t.labels && ? OR (? AND t.labels = '{}')", pgdialect.Array(f.AnyLabel.names()), f.NoLabel)
	when(f.Owners != "", "t.owner_id = ANY (?0) OR (t.owner_id IS NULL AND ?1 = ANY (?0::bigint[]))", "{"+f.Owners+"}", Nobody)
	when(f.Assignees != "", "t.assignees && ?0 OR (t.assignees = '{}' AND ?1 = ANY (?0::bigint[]))", "{"+f.Assignees+"}", Nobody)
	when(f.Section != 0, "coalesce(t.section_id, 0) = ?", max(f.Section, 0))
	when(!f.StartedBy.IsZero(), "(t.start_day > ?) IS NOT TRUE", f.StartedBy.String())
	when(f.Outermost, "t.parent_id IS NULL OR (SELECT done OR deleted_at IS NOT NULL FROM tasks WHERE id = t.parent_id)")
	when(f.Repeating, "t.repeat_rule <> ''")
	when(f.Priority != "", "t.priority = ?", int(priority))
	when(f.Due.Undated, "t.due_day IS NULL AND t.due_at IS NULL")
	when(f.Due.Dated && f.Order != domain.SortDue, "(?) OR (?)", f.Due.days(), f.Due.instants())
	// The planner cannot tell a rare word from a common one, and would walk a whole list for it.
	when(search != "", `t.id = ANY (ARRAY(SELECT id FROM tasks WHERE search @@ ?0::tsquery
		UNION ALL SELECT task_id FROM comments WHERE ?1 AND search @@ ?0::tsquery))`, search, !f.SearchTextOnly)
	return q
}
