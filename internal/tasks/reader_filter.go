package tasks

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

type spellingKey string

// filter works out what a query means for this user, at this moment.
func (r *Reader) filter(ctx context.Context, query domain.TaskQuery) (f store.TaskFilter, err error) {
	f = store.TaskFilter{Scope: r.scope(), View: query.View, Order: query.Order(), RowFilter: store.RowFilter{
		Search: query.Search, SearchTextOnly: query.SearchTextOnly && query.Search != "",
		Priority: query.Priority, Owners: r.userIDs(query.Owner), Assignees: r.userIDs(query.Assignee),
		Due: r.dueRange(query.Due), Section: sectionFilter(query.Section),
	}}
	if query.View.Open() {
		f.View = domain.ViewOpen
	}
	if f.Order == domain.SortDue {
		_, f.ZoneOffset = r.Now.Zone()
	}
	if query.View == domain.ViewMine || query.View == domain.ViewHome {
		f.Responsible = r.user.ID
	}
	if query.View == domain.ViewHome {
		f.StartedBy = domain.DateOf(r.Now)
	}
	switch query.View {
	case domain.ViewToday, domain.ViewHome:
		f.Due = f.Due.Within(r.dueRange(domain.DueToday))
	case domain.ViewUpcoming:
		day, at := r.midnight(1)
		f.Due = f.Due.Within(store.DueRange{Dated: true, FromDay: day, FromAt: at})
	case domain.ViewTrash:
		f.DeletedAfter = r.at.Add(-domain.TrashLifetime)
		if !r.user.Has(domain.RoleTaskManage) {
			f.Restorer = r.user.ID
		}
	}
	if query.View.ByDay() && query.ListID == 0 && !query.WithArchived {
		archived := slices.DeleteFunc(slices.Clone(r.Team.Lists), func(list *domain.List) bool { return !list.Archived })
		f.Except = domain.Scope(domain.JoinIDs(mapped(archived, func(list *domain.List) int64 { return list.ID })))
	}
	if query.ListID != 0 {
		list, err := r.List(query.ListID)
		if err != nil {
			return f, err
		}
		if f.Scope = domain.Scope(domain.JoinIDs([]int64{list.ID})); f.Order == domain.SortManual {
			f.Sections = domain.JoinIDs(list.SectionIDs())
		}
	}
	if query.Label == "" {
		return f, nil
	}
	names := strings.Split(query.Label, ",")
	spellings, err := memo.Do(r.Recent, spellingKey(query.Label), func() (store.LabelSpellings, error) {
		return r.store.LabelSpellings(ctx, names...)
	})
	if f.NoLabel = slices.Contains(names, domain.Nobody); f.NoLabel || len(names) > 1 {
		f.AnyLabel = spellings
	} else {
		f.Label = spellings
	}
	return f, err
}

func sectionFilter(text string) int64 {
	switch id, err := strconv.ParseInt(text, 10, 64); {
	case text == "":
		return 0
	case text == domain.Nobody:
		return store.Nobody
	case err == nil && id > 0:
		return id
	}
	return math.MaxInt64
}

// userIDs reads one name, or else several between commas.
func (r *Reader) userIDs(names string) string {
	if names == "" {
		return ""
	}
	return domain.JoinIDs(mapped(r.Team.SplitNames(names), r.userID))
}

func (r *Reader) userID(name string) int64 {
	switch user := r.Team.UserNamed(name); {
	case user != nil:
		return user.ID
	case name == domain.Nobody:
		return store.Nobody
	}
	return math.MaxInt64 // No task matches a name that no one has.
}

// midnight is the day so many days from the user's today, and the instant that it begins for them.
func (r *Reader) midnight(days int) (domain.Date, time.Time) {
	day := domain.DateOf(r.Now).AddDays(days)
	return day, day.At(0, r.Now.Location()).UTC()
}

func (r *Reader) dueRange(filter domain.DueFilter) (due store.DueRange) {
	due = store.DueRange{Dated: filter != "" && filter != domain.DueNone, Undated: filter == domain.DueNone}
	switch filter {
	case domain.DueOverdue:
		due.ToDay, due.ToAt = domain.DateOf(r.Now), r.Now.UTC()
	case domain.DueToday:
		due.ToDay, due.ToAt = r.midnight(1)
	case domain.DueWeek:
		due.ToDay, due.ToAt = r.midnight(7)
	}
	return due
}
