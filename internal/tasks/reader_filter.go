package tasks

import (
	"context"
	"math"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

type spellingKey string

// filter works out what a query means for this user, at this moment.
func (r *Reader) filter(ctx context.Context, query domain.TaskQuery) (f store.TaskFilter, err error) {
	f = store.TaskFilter{Scope: r.scope, View: query.View, Order: query.Order(), RowFilter: store.RowFilter{
		Search: query.Search, SearchTextOnly: query.SearchTextOnly && query.Search != "",
		Priority: query.Priority, OwnerID: r.userID(query.Owner), AssigneeID: r.userID(query.Assignee),
		Due: r.dueRange(query.Due),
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
		if _, err := r.List(query.ListID); err != nil {
			return f, err
		}
		f.Scope = domain.Scope(domain.JoinIDs([]int64{query.ListID}))
	}
	if query.Label != "" {
		f.Label, err = memo.Do(r.Recent, spellingKey(query.Label), func() (store.LabelSpellings, error) {
			return r.store.LabelSpellings(ctx, query.Label)
		})
	}
	return f, err
}

func (r *Reader) userID(name string) int64 {
	switch user := r.Team.UserNamed(name); {
	case name == "":
		return 0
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
