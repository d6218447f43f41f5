package tasks

import (
	"context"
	"slices"
	"strings"

	"todolist/domain"
)

// Undo takes back one of the caller's own actions. It skips each task that has since been changed
// in the same field, or that the voters no longer let the caller change.
func (s *Service) Undo(ctx context.Context, by Caller, actionID string) (Outcome, error) {
	if !domain.Storable(actionID) {
		return Outcome{}, nil
	}
	if id, isRemoval := strings.CutPrefix(actionID, removalPrefix); isRemoval {
		return s.undoRemoval(ctx, by, id)
	}
	outcome, err := s.act(ctx, by, func(a *action) error {
		a.undoing = true
		changes, err := a.tx.Changes(ctx, a.User.ID, actionID)
		if err != nil || len(changes) == 0 {
			return err
		}
		ids := make([]int64, len(changes))
		for i, change := range changes {
			ids[i] = change.TaskID
		}
		if err := a.lockOrder(ctx, ids); err != nil {
			return err
		}
		tasks, err := a.lock(ctx, ids...)
		if err != nil {
			return err
		}
		for _, change := range slices.Backward(changes) {
			if err := a.undo(ctx, change, tasks); err != nil {
				return err
			}
		}
		return nil
	})
	if isInvalid(err) {
		return Outcome{Skipped: 1}, nil // The way back would now break a rule on subtasks.
	}
	return outcome, err
}

func (a *action) undo(ctx context.Context, change domain.Change, locked []*domain.Task) error {
	if i := slices.IndexFunc(locked, func(t *domain.Task) bool { return t.ID == change.TaskID }); i >= 0 {
		if previous, ok := change.Undo(a.User, locked[i], a.now); ok {
			// The way back may be closed, as when the task's former list is archived.
			if err := a.save(ctx, locked[i], previous); !isInvalid(err) {
				return err
			}
		}
	}
	a.skipped++
	return nil
}
