package views

import (
	"slices"

	"todolist/domain"
)

// group is a run of rows under one heading, or under none.
type group struct {
	ID, Title string
	Overdue   bool
	Tasks     []*domain.Task
	// Section is set in the manual order, and Nesting if subtasks are beneath their parents.
	Section *int64
	Nesting []domain.Nesting
}

// groups splits a page by section or by day, as its order suggests. There is always at least one.
func (l List) groups(v *Viewer) []group {
	query, tasks, later := l.Place.Query, l.Tasks, []*domain.Task{}
	if i := slices.IndexFunc(tasks, func(t *domain.Task) bool { return t.StartsAfter(v.today()) }); i >= 0 && query.View == domain.ViewMine {
		tasks, later = tasks[:i], tasks[i:]
	}
	groups := []group{{ID: "tasks", Tasks: tasks}}
	switch {
	case l.manual():
		groups = l.bySection(l.own(v))
	case len(tasks) == 0:
	case query.Order() == domain.SortDue && query.View.Open():
		groups = byDay(v, tasks)
	case query.Order() == domain.SortCompleted && query.View == domain.ViewDone:
		groups = byDayOfCompletion(v, tasks)
	}
	if len(later) > 0 {
		groups = append(groups, group{ID: "tasks-later", Title: v.T("list.later"), Tasks: later})
	}
	if len(l.NewlyAssigned) > 0 {
		groups = append(groups, group{ID: "tasks-new", Title: v.T("list.newly_assigned"), Tasks: l.NewlyAssigned})
	}
	if len(l.Elsewhere) > 0 {
		groups = append(groups, group{ID: "tasks-elsewhere", Title: v.T("list.elsewhere"), Tasks: l.Elsewhere})
	}
	return groups
}

// bySection has the sections that the page passes through, empty or not. Under a filter it has only those with a task.
func (l List) bySection(list *domain.List) []group {
	var groups []group
	for _, id := range list.SectionIDs() {
		groups = append(groups, group{ID: either(id == 0, "tasks", domID("section", id)), Section: &id})
	}
	for i, task := range l.Tasks {
		g := &groups[list.SectionPlace(task.SectionID)]
		if l.Nesting != nil {
			g = &groups[list.SectionPlace(l.Nesting[i].SectionID)]
			g.Nesting = append(g.Nesting, l.Nesting[i])
		}
		g.Tasks = append(g.Tasks, task)
	}
	empty := func(g group) bool { return len(g.Tasks) == 0 }
	if l.Place.Query.Narrowed() {
		return append(groups[:1:1], slices.DeleteFunc(groups[1:], empty)...)
	}
	for l.Page > 1 && len(groups) > 1 && empty(groups[0]) {
		groups = groups[1:]
	}
	for l.lastShown() < l.Pages && len(groups) > 1 && empty(groups[len(groups)-1]) {
		groups = groups[:len(groups)-1]
	}
	return groups
}

func byDay(v *Viewer, tasks []*domain.Task) []group {
	var groups []group
	for _, task := range tasks {
		g := dayGroup(v, task)
		at := slices.IndexFunc(groups, func(other group) bool { return other.ID == g.ID })
		if at < 0 {
			at, groups = len(groups), append(groups, g)
		}
		groups[at].Tasks = append(groups[at].Tasks, task)
	}
	// The page is sorted with the zone's present offset, which is an hour out beyond a change of clocks.
	dated := groups
	if last := len(groups) - 1; groups[last].Tasks[0].Due.IsZero() {
		dated = groups[:last]
	}
	slices.SortFunc(dated, func(a, b group) int {
		return a.Tasks[0].Due.DayIn(v.Now.Location()).Compare(b.Tasks[0].Due.DayIn(v.Now.Location()))
	})
	return groups
}

// dayGroup keeps a task whose hour has passed under today, where its owner left it. Its row shows that it is late.
func dayGroup(v *Viewer, task *domain.Task) group {
	day := task.Due.DayIn(v.Now.Location())
	switch {
	case task.Due.IsZero():
		return group{ID: "tasks-undated", Title: v.T("due_filter.none")}
	case day.Compare(v.today()) < 0:
		return group{ID: "tasks-overdue", Title: v.T("due_filter.overdue"), Overdue: true}
	case day.Compare(v.today().AddDays(1)) <= 0:
		return group{ID: "tasks-" + day.String(), Title: v.nearDay(day)}
	}
	return group{ID: "tasks-" + day.String(), Title: v.fullDay(day)}
}

func byDayOfCompletion(v *Viewer, tasks []*domain.Task) (groups []group) {
	for _, task := range tasks {
		g := group{ID: "tasks-undated", Title: v.T("task.unknown_time")}
		if day := domain.DateOf(v.local(task.DoneAt)); !task.DoneAt.IsZero() {
			g = group{ID: "tasks-" + day.String(), Title: v.fullDay(day)}
			if day == v.today() || day == v.today().AddDays(-1) {
				g.Title = v.nearDay(day)
			}
		}
		if len(groups) == 0 || groups[len(groups)-1].ID != g.ID {
			groups = append(groups, g)
		}
		groups[len(groups)-1].Tasks = append(groups[len(groups)-1].Tasks, task)
	}
	return groups
}
