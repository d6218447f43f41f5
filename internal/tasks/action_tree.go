package tasks

import (
	"cmp"
	"context"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// rearranges reports whether a change may concern the task's parent or subtasks.
func rearranges(change domain.Change) bool {
	return slices.ContainsFunc(change.Fields, func(f domain.Field) bool {
		return f == domain.FieldList || f == domain.FieldSection || f == domain.FieldParent || f == domain.FieldDeleted
	})
}

// keepTreesWhole ends an action. Outside the trash, a subtask is in its parent's list, its parent is not in the trash,
// and it is not its own ancestor. Waiting until the end lets one action change a task and its subtasks in any order.
func (a *action) keepTreesWhole(ctx context.Context) error {
	changes := a.rearranged
	if len(changes) == 0 {
		return nil
	}
	// Most tasks are in no tree, and one read shows it.
	tasks, err := a.tx.Tasks(ctx, mapped(changes, func(c domain.Change) int64 { return c.TaskID }))
	if err != nil {
		return err
	}
	changes = slices.DeleteFunc(changes, func(c domain.Change) bool {
		i, exists := slices.BinarySearchFunc(tasks, c.TaskID, func(t *domain.Task, id int64) int { return cmp.Compare(t.ID, id) })
		return !exists || (tasks[i].ParentID == 0 && tasks[i].Subtasks.Total == 0 && !c.Before.Trashed())
	})
	for _, step := range []func(context.Context, *domain.Task, domain.Change) error{a.checkTree, a.takeSubtasksAlong, a.leaveLostParent} {
		for _, change := range changes {
			// It is read again each time, since a step for another task may have changed it.
			found, err := a.tx.LockTasks(ctx, []int64{change.TaskID})
			if err == nil && len(found) > 0 {
				if err = a.lockOrder(ctx, nil, found[0].ListID); err == nil {
					err = step(ctx, found[0], change)
				}
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *action) checkTree(ctx context.Context, task *domain.Task, change domain.Change) error {
	if task.ParentID == 0 || !slices.Contains(change.Fields, domain.FieldParent) {
		return nil
	}
	problem, err := a.treeProblem(ctx, task)
	if problem != nil {
		return domain.Invalid{domain.FieldParent: *problem}
	}
	return err
}

// treeProblem is what is wrong, if anything, with the tree that a subtask is in.
func (a *action) treeProblem(ctx context.Context, task *domain.Task) (*domain.Problem, error) {
	ancestors, err := a.tx.Ancestors(ctx, task.ID)
	switch {
	case err != nil || len(ancestors) == 0:
		return nil, err
	case slices.Contains(ancestors, task.ID):
		return &domain.Problem{Code: domain.OwnAncestor}, nil
	}
	tree, err := a.tx.Subtasks(ctx, ancestors[len(ancestors)-1:], store.LiveSubtasks)
	switch {
	case len(tree) > 0 && tree[len(tree)-1].Level >= domain.MaxLevels:
		return &domain.Problem{Code: domain.TooDeep, Limit: domain.MaxLevels}, nil
	case len(tree) > domain.MaxSubtasks:
		return &domain.Problem{Code: domain.TooManySubtasks, Limit: domain.MaxSubtasks}, nil
	}
	return nil, err
}

// takeSubtasksAlong makes subtasks follow their parent to the trash and back, and to another list or section.
func (a *action) takeSubtasksAlong(ctx context.Context, task *domain.Task, change domain.Change) error {
	restored, which := change.Before.Trashed() && !task.Trashed(), store.LiveSubtasks
	if restored {
		which = store.TrashedSubtasks
	} else if task.Subtasks.Total == 0 {
		return nil
	}
	return a.eachSubtask(ctx, task, which, func(subtask *domain.Task) (deeper bool, err error) {
		next := subtask.TaskState
		a.team.Attach(subtask)
		switch {
		case restored && (!subtask.DeletedAt.Equal(change.Before.DeletedAt) || !domain.Can(a.User, domain.TaskRestore, subtask)):
			return false, nil
		case restored:
			next.DeletedAt = time.Time{}
		case task.Trashed() && !domain.Can(a.User, domain.TaskDelete, subtask):
			next.ParentID = 0
			return false, a.write(ctx, subtask, next)
		case task.Trashed():
			next.DeletedAt = task.DeletedAt
		}
		sameSection := slices.Contains(change.Fields, domain.FieldSection) && next.SectionID == change.Before.SectionID
		if next.ListID != task.ListID || (sameSection && !a.undoing) {
			next.ListID, next.SectionID = task.ListID, task.SectionID
		}
		if next, err = a.team.ApplyRules(a.User, a.now, subtask.TaskState, next); err != nil {
			return false, err
		}
		return true, a.write(ctx, subtask, next)
	})
}

// leaveLostParent detaches a task that has moved or come back without its parent, or whose tree has no room left for it.
func (a *action) leaveLostParent(ctx context.Context, task *domain.Task, change domain.Change) error {
	if task.ParentID == 0 || task.Trashed() {
		return nil
	}
	parent, err := a.tx.Task(ctx, task.ParentID)
	if err != nil {
		return err
	}
	var problem *domain.Problem
	if change.Before.Trashed() {
		problem, err = a.treeProblem(ctx, task)
	}
	if err != nil || (problem == nil && parent.ListID == task.ListID && !parent.Trashed()) {
		return err
	}
	next := task.TaskState
	next.ParentID = 0
	return a.write(ctx, task, next)
}

// eachSubtask locks what is beneath a task and visits it level by level. It skips what is beneath a subtask for which
// the visit does not ask to go deeper.
func (a *action) eachSubtask(ctx context.Context, task *domain.Task, which store.Which, visit func(*domain.Task) (deeper bool, err error)) error {
	tree, err := a.tx.Subtasks(ctx, []int64{task.ID}, which)
	if err != nil || len(tree) == 0 {
		return err
	}
	locked, err := a.tx.LockTasks(ctx, mapped(tree, func(s store.Subtask) int64 { return s.ID }))
	byID, entered := map[int64]*domain.Task{}, map[int64]bool{task.ID: true}
	for _, subtask := range locked {
		byID[subtask.ID] = subtask
	}
	for i := 0; i < len(tree) && err == nil; i++ {
		if subtask := byID[tree[i].ID]; subtask != nil && entered[subtask.ParentID] {
			entered[subtask.ID], err = visit(subtask)
		}
	}
	return err
}

// copyBeneath gives the copy of a task that task's files, and an open copy of all that is beneath it. Of a series, it
// copies the last task. Without allFiles, it copies only the files that notes show.
func (a *action) copyBeneath(ctx context.Context, from *domain.Task, toID int64, allFiles bool, adjust func(*domain.Task)) error {
	if err := a.copyAttachments(ctx, from, toID, allFiles); err != nil {
		return err
	}
	copies := map[int64]int64{from.ID: toID}
	return a.eachSubtask(ctx, from, store.LiveSubtasks, func(subtask *domain.Task) (bool, error) {
		if subtask.NextID != 0 {
			return false, nil
		}
		made := &domain.Task{Owner: subtask.Owner, TaskState: subtask.Fresh(), CreatedAt: a.now, UpdatedAt: a.now}
		made.ParentID = copies[subtask.ParentID]
		adjust(made)
		if err := a.tx.InsertTask(ctx, made); err != nil {
			return false, err
		}
		copies[subtask.ID] = made.ID
		return true, a.copyAttachments(ctx, subtask, made.ID, allFiles)
	})
}

// copiedWithAncestor reports whether a task above this one has been followed by the next of its series.
// That one has a copy of this task, which carries on this task's own series.
func (a *action) copiedWithAncestor(ctx context.Context, task *domain.Task) (bool, error) {
	if task.ParentID == 0 {
		return false, nil
	}
	ids, err := a.tx.Ancestors(ctx, task.ID)
	if err != nil {
		return false, err
	}
	above, err := a.tx.Tasks(ctx, ids)
	return slices.ContainsFunc(above, func(t *domain.Task) bool { return t.Done && t.NextID != 0 }), err
}
