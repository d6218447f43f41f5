package tasks

import (
	"context"

	"todolist/domain"
	"todolist/internal/store"
)

// SaveView changes one of the user's saved views, or with an ID of 0 adds one.
func (s *Service) SaveView(ctx context.Context, user *domain.User, view domain.SavedView) (*domain.SavedView, error) {
	view.Name, view.UserID = domain.CleanLine(view.Name), user.ID
	var saved domain.SavedView
	return &saved, s.changeViews(ctx, user, view.ID, func(tx *store.Store, team *domain.Team) error {
		if err := view.Validate(team); err != nil {
			return err
		}
		saved = view
		return tx.SaveView(ctx, &saved)
	})
}

// DeleteView removes one of the user's saved views.
func (s *Service) DeleteView(ctx context.Context, user *domain.User, id int64) error {
	return s.changeViews(ctx, user, id, func(tx *store.Store, _ *domain.Team) error { return tx.DeleteView(ctx, id) })
}

func (s *Service) changeViews(ctx context.Context, user *domain.User, id int64, change func(*store.Store, *domain.Team) error) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		team, err := tx.Team(ctx)
		if err != nil {
			return err
		}
		if team.User(user.ID) == nil || (id != 0 && team.SavedView(user, id) == nil) {
			return domain.ErrNotFound
		}
		return change(tx, team)
	})
}
