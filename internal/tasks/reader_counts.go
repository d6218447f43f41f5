package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// Counts reads the numbers that the menu shows.
func (r *Reader) Counts(ctx context.Context) (counts domain.Counts, err error) {
	all, err := r.tallies(ctx, store.TaskFilter{})
	if err != nil {
		return counts, err
	}
	counts.OpenIn = map[int64]int{}
	for _, tally := range all {
		if domain.Can(r.user, domain.ListView, r.Team.List(tally.ListID)) {
			counts.Open, counts.Done, counts.OpenIn[tally.ListID] = counts.Open+tally.Open, counts.Done+tally.Done, tally.Open
		}
	}
	today, err := r.filter(ctx, domain.TaskQuery{View: domain.ViewToday})
	if err != nil {
		return counts, err
	}
	if counts.Today, err = r.count(ctx, today, domain.MenuCountLimit+1); err != nil {
		return counts, err
	}
	personal, err := r.personalCounts(ctx)
	counts.Mine, counts.Unread = personal.Mine, personal.Unread
	return counts, err
}

// Unread counts the user's unread notifications, as the menu does.
func (r *Reader) Unread(ctx context.Context) (int, error) {
	personal, err := r.personalCounts(ctx)
	return personal.Unread, err
}

// personalKey is a user's id, or 0 for all the peers together.
type personalKey int64

// personalCounts reads those of all the peers at once, if the user is among them.
func (r *Reader) personalCounts(ctx context.Context) (own store.PersonalCounts, err error) {
	read := func(key personalKey, users func() []int64) bool {
		var all []store.PersonalCounts
		all, err = memo.Do(r.Recent, key, func() ([]store.PersonalCounts, error) {
			ids := users()
			scopes := make([]domain.Scope, len(ids))
			for i, id := range ids {
				scopes[i] = r.Team.Scope(r.Team.User(id))
			}
			return r.store.PersonalCounts(ctx, ids, scopes, domain.MenuCountLimit+1)
		})
		i := slices.IndexFunc(all, func(c store.PersonalCounts) bool { return c.UserID == r.user.ID })
		if i >= 0 {
			own = all[i]
		}
		return i >= 0 || err != nil
	}
	if r.Peers == nil || !read(0, r.Peers) {
		read(personalKey(r.user.ID), func() []int64 { return []int64{r.user.ID} })
	}
	return own, err
}
