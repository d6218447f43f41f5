package tasks_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// viewModel says what a view holds by looking at every task in turn. It shares the voters with the application, and no SQL.
type viewModel struct {
	tasks []*domain.Task
	team  *domain.Team
	user  *domain.User
	now   time.Time
}

func (m viewModel) list(q domain.TaskQuery) (ids []int64) {
	tasks := slices.DeleteFunc(slices.Clone(m.tasks), func(t *domain.Task) bool {
		return !domain.Can(m.user, domain.TaskView, t) || !m.inView(q.View, t) || !m.passes(q, t) ||
			(t.List.Archived && q.View.ByDay() && q.ListID == 0)
	})
	slices.SortFunc(tasks, func(a, b *domain.Task) int { return m.compare(q, a, b) })
	for _, task := range tasks {
		ids = append(ids, task.ID)
	}
	return ids
}

func (m viewModel) dueBy(days int, t *domain.Task) bool {
	return !t.Due.IsZero() && t.Due.DayIn(m.now.Location()).Compare(domain.DateOf(m.now).AddDays(days)) <= 0
}

func (m viewModel) inView(view domain.View, t *domain.Task) bool {
	open, mine := !t.Trashed() && !t.Done, slices.Contains(t.Responsible(), m.user.ID)
	return map[domain.View]bool{
		domain.ViewOpen:     open,
		domain.ViewToday:    open && m.dueBy(0, t),
		domain.ViewUpcoming: open && !t.Due.IsZero() && !m.dueBy(0, t),
		domain.ViewMine:     open && mine,
		domain.ViewHome:     open && mine && m.dueBy(0, t) && !t.StartsAfter(domain.DateOf(m.now)),
		domain.ViewDone:     !t.Trashed() && t.Done,
		domain.ViewAll:      !t.Trashed(),
		domain.ViewTrash:    domain.Can(m.user, domain.TaskRestore, t) && !t.Expired(m.now),
	}[view]
}

func (m viewModel) passes(q domain.TaskQuery, t *domain.Task) bool {
	among := func(names string, ids []int64) bool {
		return slices.ContainsFunc(strings.Split(names, ","), func(name string) bool {
			user := m.team.UserNamed(name)
			return name == "" || (name == domain.Nobody && len(ids) == 0) || (user != nil && slices.Contains(ids, user.ID))
		})
	}
	var owner []int64
	if t.Owner != nil {
		owner = []int64{t.Owner.ID}
	}
	due := map[domain.DueFilter]bool{
		"": true, domain.DueOverdue: t.Due.Overdue(m.now), domain.DueToday: m.dueBy(0, t), domain.DueWeek: m.dueBy(6, t),
		domain.DueAny: !t.Due.IsZero(), domain.DueNone: t.Due.IsZero(),
	}
	labelled := slices.ContainsFunc(strings.Split(q.Label, ","), func(name string) bool {
		return (name == domain.Nobody && len(t.Labels) == 0) || slices.ContainsFunc(t.Labels, func(label string) bool { return strings.EqualFold(label, name) })
	})
	if q.Section != "" && q.Section != strings.Replace(fmt.Sprint(t.SectionID), "0", domain.Nobody, 1) {
		return false
	}
	return due[q.Due] && among(q.Owner, owner) && among(q.Assignee, t.Assignees) && (q.Label == "" || labelled) &&
		(q.ListID == 0 || q.ListID == t.ListID) && (q.Priority == "" || q.Priority == t.Priority.String()) &&
		domain.Matches(t.Title+" "+t.Content+" "+strings.Join(t.Labels, " "), q.Search)
}

func (m viewModel) compare(q domain.TaskQuery, a, b *domain.Task) int {
	newest := cmp.Or(b.CreatedAt.Compare(a.CreatedAt), cmp.Compare(b.ID, a.ID))
	switch order, today := q.Order(), domain.DateOf(m.now); {
	case q.View == domain.ViewMine && a.StartsAfter(today) != b.StartsAfter(today):
		return map[bool]int{true: 1, false: -1}[a.StartsAfter(today)]
	case order == domain.SortManual:
		return cmp.Or(a.List.SectionPlace(a.SectionID)-b.List.SectionPlace(b.SectionID), cmp.Compare(b.Position, a.Position), cmp.Compare(b.ID, a.ID))
	case order == domain.SortOldest:
		return -newest
	case order == domain.SortPriority:
		return cmp.Or(cmp.Compare(b.Priority, a.Priority), newest)
	case order == domain.SortCompleted && (a.Done || b.Done || q.View == domain.ViewTrash):
		open := func(t *domain.Task) int { return map[bool]int{true: 1}[!t.Done && !t.Trashed()] }
		return cmp.Or(open(a)-open(b), b.DoneAt.Compare(a.DoneAt), cmp.Compare(b.ID, a.ID))
	case order == domain.SortCompleted:
		return newest
	case order == domain.SortNewest && q.View == domain.ViewTrash:
		return cmp.Or(b.DeletedAt.Compare(a.DeletedAt), cmp.Compare(b.ID, a.ID))
	case order == domain.SortNewest, a.Due.IsZero() && b.Due.IsZero():
		return newest
	case a.Due.IsZero():
		return 1
	case b.Due.IsZero():
		return -1
	}
	zone := m.now.Location()
	return cmp.Or(a.Due.DayIn(zone).Compare(b.Due.DayIn(zone)), a.Due.At.Compare(b.Due.At), cmp.Compare(a.ID, b.ID))
}
