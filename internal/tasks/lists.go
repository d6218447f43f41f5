package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// SaveList changes a list, or with an id of 0 creates one. Whoever loses sight of it is taken off its tasks.
func (s *Service) SaveList(ctx context.Context, actor *domain.User, id int64, settings domain.ListSettings) (list *domain.List, err error) {
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		team, err := tx.Team(ctx)
		if err != nil {
			return err
		}
		// The actor's rights are those they have under the lock.
		actor := team.User(actor.ID)
		if actor == nil {
			return domain.ErrForbidden
		}
		list = &domain.List{ID: id, CreatorID: actor.ID, ListSettings: settings.Clean(team)}
		var before []*domain.User
		if id != 0 {
			old, err := findList(team, actor, id, domain.ListManage)
			if err != nil {
				return err
			}
			list.CreatorID, before = old.CreatorID, team.Audience(old)
		}
		if err := list.Validate(team, actor, id); err != nil {
			return err
		}
		if err := tx.SaveList(ctx, list); err != nil {
			return err
		}
		for _, user := range before {
			if domain.Can(user, domain.ListView, list) {
				continue
			}
			if err := tx.UnassignFromHidden(ctx, user.ID); err != nil {
				return err
			}
		}
		return nil
	})
	return list, err
}

// PinList puts a list at a place, from 1, among those at the top of the user's menu, or with 0 takes it out of them.
func (s *Service) PinList(ctx context.Context, user *domain.User, id int64, place int) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		team, err := tx.Team(ctx)
		if err != nil {
			return err
		}
		if _, err := findList(team, team.User(user.ID), id, domain.ListAdd); err != nil {
			return err
		}
		pinned := mapped(team.Pinned(team.User(user.ID)), func(list *domain.List) int64 { return list.ID })
		if pinned = slices.DeleteFunc(pinned, func(other int64) bool { return other == id }); place > 0 {
			pinned = slices.Insert(pinned, min(place-1, len(pinned)), id)
		}
		return tx.UpdatePinnedLists(ctx, &domain.User{ID: user.ID, PinnedLists: pinned})
	})
}

// ListOfTask returns the id of the list that a task is in, in the trash or not. It asks no voter.
func (s *Service) ListOfTask(ctx context.Context, taskID int64) (int64, error) {
	task, err := s.store.Task(ctx, taskID)
	if err != nil {
		return 0, err
	}
	return task.ListID, nil
}

// findList asks the voter. A list that the user cannot see does not exist.
func findList(team *domain.Team, user *domain.User, id int64, needs ...domain.Attribute) (*domain.List, error) {
	list := team.List(id)
	if !domain.Can(user, domain.ListView, list) {
		return nil, domain.ErrNotFound
	}
	for _, attribute := range needs {
		if err := require(user, attribute, list); err != nil {
			return nil, err
		}
	}
	return list, nil
}
