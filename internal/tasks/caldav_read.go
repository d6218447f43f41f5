package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// CalendarSettings returns, by list, what the user's CalDAV clients have set.
func (r *Reader) CalendarSettings(ctx context.Context) (map[int64]domain.CalendarSettings, error) {
	return r.store.CalendarSettings(ctx, r.user.ID)
}

// ListPositions returns the place in the log of each list's latest change. The lists are some that List has returned.
func (r *Reader) ListPositions(ctx context.Context, lists ...*domain.List) (map[int64]store.LogPosition, error) {
	return r.store.ListPositions(ctx, mapped(lists, func(l *domain.List) int64 { return l.ID }))
}

// TaskIDs returns, in order, the ids of all the tasks of a list that List has returned.
func (r *Reader) TaskIDs(ctx context.Context, list *domain.List) ([]int64, error) {
	return r.store.ListedTaskIDs(ctx, list.ID)
}

// ChangedTaskIDs is [store.Store.ChangedTaskIDs] for a list that List has returned.
func (r *Reader) ChangedTaskIDs(ctx context.Context, list *domain.List, after, upTo store.LogPosition) ([]int64, error) {
	return r.store.ChangedTaskIDs(ctx, list.ID, after, upTo)
}

// CalendarItems reads those of the tasks that are in the list, outside the trash.
func (r *Reader) CalendarItems(ctx context.Context, list *domain.List, ids []int64) ([]*domain.CalendarItem, error) {
	items, err := r.store.CalendarItems(ctx, ids)
	return slices.DeleteFunc(items, func(item *domain.CalendarItem) bool {
		r.Team.Attach(item.Task)
		return item.ListID != list.ID || authorize(r.user, domain.TaskView, item.Task) != nil
	}), err
}

// NamedItems is CalendarItems for those that have these names, by name.
func (r *Reader) NamedItems(ctx context.Context, list *domain.List, names []string) (map[string]*domain.CalendarItem, error) {
	found, err := r.store.FindCalendarNames(ctx, list.ID, names)
	if err != nil {
		return nil, err
	}
	items, err := r.CalendarItems(ctx, list, mapped(found, func(n store.CalendarName) int64 { return n.TaskID }))
	byName := map[string]*domain.CalendarItem{}
	for _, item := range items {
		byName[item.Name] = item
	}
	return byName, err
}

// GoneNames returns the names that those tasks have had in the list and that none of the items has now.
func (r *Reader) GoneNames(ctx context.Context, list *domain.List, ids []int64, items []*domain.CalendarItem) ([]string, error) {
	names, err := r.store.CalendarNamesOf(ctx, list.ID, ids)
	return slices.DeleteFunc(mapped(names, func(n store.CalendarName) string { return n.Name }), func(name string) bool {
		return slices.ContainsFunc(items, func(item *domain.CalendarItem) bool { return item.Name == name })
	}), err
}

// SaveCalendar stores what a user's clients have set on a list. With settings it also changes the list, or with an id
// of 0 creates it.
func (s *Service) SaveCalendar(ctx context.Context, user *domain.User, id int64, settings *domain.ListSettings, own domain.CalendarSettings) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		if settings != nil {
			list, err := s.In(tx).SaveList(ctx, user, id, *settings)
			if err != nil {
				return err
			}
			id = list.ID
		}
		return tx.SaveCalendarSettings(ctx, user.ID, id, own)
	})
}
