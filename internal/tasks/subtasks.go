package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// CompleteSubtasks completes all that is open beneath those tasks, as far as the voters allow.
func (s *Service) CompleteSubtasks(ctx context.Context, by Caller, ids []int64) (Outcome, error) {
	if err := checkSelection(ids); err != nil {
		return Outcome{}, err
	}
	return s.act(ctx, by, func(a *action) error {
		if err := a.lockOrder(ctx, ids); err != nil {
			return err
		}
		parents, err := a.lock(ctx, ids...)
		for i := 0; i < len(parents) && err == nil; i++ {
			err = a.eachSubtask(ctx, parents[i], store.LiveSubtasks, func(subtask *domain.Task) (bool, error) {
				if a.team.Attach(subtask); !domain.Can(a.User, domain.TaskToggle, subtask) {
					a.skipped++
					return true, nil
				}
				return true, a.apply(ctx, subtask, domain.Complete)
			})
		}
		a.unfinished = nil
		return err
	})
}

// PromoteItem turns an item of a task's checklist into a subtask. It does nothing if the item has gone.
func (s *Service) PromoteItem(ctx context.Context, by Caller, id int64, index int, text string) (Outcome, error) {
	return s.act(ctx, by, func(a *action) error {
		if err := a.lockOrder(ctx, []int64{id}); err != nil {
			return err
		}
		task, err := a.lockOne(ctx, id, domain.TaskAddSubtask)
		if err != nil {
			return err
		}
		item, found := task.Checklist.Find(index, text)
		if !found {
			return nil
		}
		if err := a.apply(ctx, task, domain.RemoveItem(index, text)); err != nil {
			return err
		}
		state, err := domain.TaskInput{domain.FieldTitle: item.Text}.ApplyTo(domain.TaskState{ParentID: id})
		if err != nil {
			return err
		}
		state.SetDone(item.Done, a.now)
		return a.create(ctx, state)
	})
}

// SetFolded hides a task's subtasks in the caller's lists, or shows them again.
func (s *Service) SetFolded(ctx context.Context, by Caller, id int64, folded bool) error {
	_, err := s.act(ctx, by, func(a *action) error {
		if _, err := a.lockOne(ctx, id, domain.TaskView); err != nil {
			return err
		}
		return a.tx.SetFolded(ctx, id, a.User.ID, folded)
	})
	return err
}

type childrenKey int64

// Subtasks reads, in the manual order, the own subtasks of a task that Task has returned.
func (r *Reader) Subtasks(ctx context.Context, task *domain.Task) ([]*domain.Task, error) {
	if task.Subtasks.Total == 0 {
		return nil, nil
	}
	return memo.Do(r.Recent, childrenKey(task.ID), func() ([]*domain.Task, error) {
		tasks, err := r.store.Children(ctx, task.ID)
		// The task may have been read a moment before a move that took them all to a list that the user cannot see.
		tasks = slices.DeleteFunc(tasks, func(t *domain.Task) bool { return t.ListID != task.ListID })
		slices.SortStableFunc(tasks, func(a, b *domain.Task) int {
			return task.List.SectionPlace(a.SectionID) - task.List.SectionPlace(b.SectionID)
		})
		return r.attach(tasks), err
	})
}
