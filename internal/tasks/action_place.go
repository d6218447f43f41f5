package tasks

import (
	"cmp"
	"context"

	"todolist/domain"
	"todolist/internal/store"
)

// lockOrder lets this action alone arrange the lists that those tasks are in, and the other lists given.
// An action that may arrange tasks calls it before it locks any.
func (a *action) lockOrder(ctx context.Context, taskIDs []int64, listIDs ...int64) error {
	if len(taskIDs) == 0 && len(without(listIDs, a.ordered)) == 0 {
		return nil
	}
	locked, err := a.tx.LockOrder(ctx, taskIDs, listIDs)
	a.ordered = append(a.ordered, locked...)
	return err
}

// arrive places a task that goes to another parent, list or section and has not been given a position there.
func (a *action) arrive(ctx context.Context, task *domain.Task, next *domain.TaskState) error {
	if err := a.joinParent(ctx, task.ID, task.TaskState, next); err != nil {
		return err
	}
	if a.undoing || a.placed || next.Position != task.Position || (next.ListID == task.ListID && next.SectionID == task.SectionID) {
		return nil
	}
	positions, err := a.makeRoom(ctx, next.ListID, next.SectionID, nil, 1, nil)
	if err == nil {
		next.Position = positions[0]
	}
	return err
}

// joinParent checks a new parent. Unless the task has been given a section or a position, it takes the parent's section
// and comes after its other subtasks. A new task that has been given no list takes the parent's.
func (a *action) joinParent(ctx context.Context, id int64, before domain.TaskState, next *domain.TaskState) error {
	if next.ParentID == 0 || next.ParentID == before.ParentID {
		return nil
	}
	if next.ParentID == id {
		return domain.Invalid{domain.FieldParent: {Code: domain.OwnAncestor}}
	}
	if err := a.lockOrder(ctx, []int64{next.ParentID}); err != nil {
		return err
	}
	found, err := a.lock(ctx, next.ParentID)
	switch {
	case err != nil:
		return err
	case len(found) == 1 && a.undoing:
		return nil // The parent may be on its way back too.
	case len(found) == 0 || !domain.Can(a.User, domain.TaskAddSubtask, found[0]) || cmp.Or(next.ListID, found[0].ListID) != found[0].ListID:
		return domain.Invalid{domain.FieldParent: {Code: domain.NoSuchParent}}
	}
	parent := found[0]
	if next.ListID = parent.ListID; a.placed || next.Position != before.Position {
		return nil
	}
	if next.SectionID == before.SectionID || next.SectionID == 0 {
		next.SectionID = parent.SectionID
	}
	after, err := a.lastBeneath(ctx, parent, next.SectionID, id)
	if err != nil {
		return err
	}
	positions, err := a.makeRoom(ctx, next.ListID, next.SectionID, after, 1, nil)
	if err == nil {
		next.Position = positions[0]
	}
	return err
}

// lastBeneath is the place that a parent's next subtask follows in a section.
func (a *action) lastBeneath(ctx context.Context, parent *domain.Task, sectionID, except int64) (*store.Placed, error) {
	id, err := a.tx.LastChild(ctx, parent.ID, sectionID, except)
	if err != nil || id == 0 {
		return placeOf(parent), err
	}
	last, err := a.tx.Task(ctx, id)
	if err != nil {
		return nil, err
	}
	return placeOf(last), nil
}

func placeOf(task *domain.Task) *store.Placed {
	return &store.Placed{Position: task.Position, ID: task.ID}
}

// makeRoom returns the positions of so many tasks just after a place in a section, or with nil at its top.
// If the gap is too small, it renumbers the tasks that follow, in their order, as few as will do.
// Held are locked tasks that may be among those, and are kept up to date.
func (a *action) makeRoom(ctx context.Context, listID, sectionID int64, after *store.Placed, count int, held []*domain.Task) ([]domain.ManualPosition, error) {
	if err := a.lockOrder(ctx, nil, listID); err != nil {
		return nil, err
	}
	for moved := 0; ; moved = 4*moved + 4 {
		below, err := a.tx.Neighbours(ctx, listID, sectionID, after, true, moved+1)
		if err != nil {
			return nil, err
		}
		if after == nil {
			below = append(below, store.Placed{Position: domain.GapAtBottom(domain.PositionAt(a.now), count).Below})
			return domain.GapAtTop(below[0].Position, count, a.now).Spread(count), nil
		}
		gap := domain.GapAtBottom(after.Position, count+len(below))
		if len(below) > moved {
			gap.Below, below = below[moved].Position, below[:moved]
		}
		if len(below) == 0 && gap.Holds(count) {
			return gap.Spread(count), nil
		}
		if len(below) > 0 && gap.Roomy(count+len(below)) {
			positions := gap.Spread(count + len(below))
			return positions[:count], a.renumber(ctx, below, positions[count:], held)
		}
	}
}

func (a *action) renumber(ctx context.Context, tasks []store.Placed, positions []domain.ManualPosition, held []*domain.Task) error {
	byID := map[int64]domain.ManualPosition{}
	for i := range tasks {
		tasks[i].Position, byID[tasks[i].ID] = positions[i], positions[i]
	}
	for _, task := range held {
		task.Position = cmp.Or(byID[task.ID], task.Position)
	}
	return a.tx.Renumber(ctx, tasks)
}
