package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// followers are those who hear of a task's comments.
func followers(task *domain.Task, follows store.Follows) []int64 {
	return without(slices.Concat(task.Followers(), follows.Commenters, follows.Chosen), follows.Muted)
}

// SetFollowing makes the caller hear of a task's comments and completion, or mutes those and its reminders.
func (s *Service) SetFollowing(ctx context.Context, by Caller, id int64, following bool) error {
	_, err := s.act(ctx, by, func(a *action) error {
		if _, err := a.lockOne(ctx, id, domain.TaskFollow); err != nil {
			return err
		}
		return a.tx.SetFollow(ctx, id, a.User.ID, !following)
	})
	return err
}

type followsKey int64

// Following reports whether the user hears of the comments of a task that Task has returned.
func (r *Reader) Following(ctx context.Context, task *domain.Task) (bool, error) {
	follows, err := memo.Do(r.Recent, followsKey(task.ID), func() (store.Follows, error) { return r.store.Follows(ctx, task.ID) })
	return slices.Contains(followers(task, follows), r.user.ID), err
}

// LatestUnread is the id of the user's latest unread notification about a task, or 0.
func (r *Reader) LatestUnread(ctx context.Context, task *domain.Task) (int64, error) {
	if counts, err := r.personalCounts(ctx); err != nil || counts.Unread == 0 {
		return 0, err
	}
	return r.store.LatestUnread(ctx, r.user.ID, task.ID)
}
