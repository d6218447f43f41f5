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
}

// groups splits a page by day where it is sorted by due date. There is always at least one.
func (l List) groups(v *Viewer) []group {
	groups := []group{{ID: "tasks", Tasks: l.Tasks}}
	if query := l.Place.Query; query.Order() == domain.SortDue && query.View.Open() && len(l.Tasks) > 0 {
		groups = byDay(v, l.Tasks)
	} else if query.Order() == domain.SortCompleted && query.View == domain.ViewDone && len(l.Tasks) > 0 {
		groups = byDayOfCompletion(v, l.Tasks)
	}
	if len(l.NewlyAssigned) > 0 {
		groups = append(groups, group{ID: "tasks-new", Title: v.T("list.newly_assigned"), Tasks: l.NewlyAssigned})
	}
	if len(l.Elsewhere) > 0 {
		groups = append(groups, group{ID: "tasks-elsewhere", Title: v.T("list.elsewhere"), Tasks: l.Elsewhere})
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
