package tasks

import (
	"cmp"
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// Move says where tasks go within their list. It names neighbours, never indexes, so it stays right whatever the
// mover's page hid or had not yet heard of. A neighbour that has left the list or the section is ignored.
type Move struct {
	// SectionID is 0 for no section. With nil, it is that of the neighbour, or else of the parent, or else unchanged.
	SectionID *int64
	// ParentID is 0 for no parent. With nil, it is unchanged.
	ParentID *int64
	// AfterID is the task that they follow. Failing that, they precede BeforeID. Failing both, they go to the top,
	// or to the bottom if Last, or after the other subtasks of a new parent.
	AfterID, BeforeID int64
	Last              bool
	// Reopen opens those that are done.
	Reopen bool
}

// Move puts tasks side by side, in the order given. Those that the voters refuse, or that are in another list than
// the first, are skipped. If that is all of them, it fails as it would for the first alone.
func (s *Service) Move(ctx context.Context, by Caller, ids []int64, move Move) (Outcome, error) {
	if err := checkSelection(ids); err != nil {
		return Outcome{}, err
	}
	return s.act(ctx, by, func(a *action) error {
		tasks, err := a.lockMovable(ctx, ids, move.Reopen)
		if err != nil {
			return err
		}
		sectionID, after, err := a.destination(ctx, tasks[0], move)
		if err != nil {
			return err
		}
		if move.ParentID != nil {
			// The mover must see where they have gone.
			if err := a.tx.SetFolded(ctx, *move.ParentID, a.User.ID, false); err != nil {
				return err
			}
		}
		a.placed = true
		positions, err := a.makeRoom(ctx, tasks[0].ListID, sectionID, after, len(tasks), tasks)
		for i := 0; i < len(tasks) && err == nil; i++ {
			next := tasks[i].TaskState
			next.SectionID, next.Position = sectionID, positions[i]
			next.SetDone(next.Done && !move.Reopen, a.now)
			// A subtask that moves with its parent stays beneath it.
			if move.ParentID != nil && !slices.Contains(ids, next.ParentID) {
				next.ParentID = *move.ParentID
			}
			err = a.save(ctx, tasks[i], next)
		}
		return err
	})
}

func (a *action) lockMovable(ctx context.Context, ids []int64, reopen bool) ([]*domain.Task, error) {
	if err := a.lockOrder(ctx, ids); err != nil {
		return nil, err
	}
	found, err := a.lock(ctx, ids...)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(found, func(x, y *domain.Task) int { return slices.Index(ids, x.ID) - slices.Index(ids, y.ID) })
	var tasks []*domain.Task
	var refusal error
	for _, task := range found {
		moved := *task
		moved.Done = task.Done && (!reopen || !domain.Can(a.User, domain.TaskToggle, task))
		if err := authorize(a.User, domain.TaskEdit, &moved); err != nil {
			refusal = cmp.Or(refusal, err)
		} else if len(tasks) == 0 || task.ListID == tasks[0].ListID {
			tasks = append(tasks, task)
		}
	}
	if a.skipped = len(without(ids, nil)) - len(tasks); len(tasks) == 0 {
		return nil, cmp.Or(refusal, domain.ErrNotFound)
	}
	// It may have changed lists before it was locked.
	return tasks, a.lockOrder(ctx, nil, tasks[0].ListID)
}

// destination is the section that a move leads to, and the place there that the task follows, or nil for the top.
func (a *action) destination(ctx context.Context, task *domain.Task, move Move) (sectionID int64, after *store.Placed, err error) {
	parentID := *cmp.Or(move.ParentID, new(int64))
	found, err := a.tx.Tasks(ctx, []int64{move.AfterID, move.BeforeID, parentID})
	if err != nil {
		return 0, nil, err
	}
	usable := func(id int64) *domain.Task {
		for _, other := range found {
			if other.ID == id && other.ListID == task.ListID && (move.SectionID == nil || *move.SectionID == other.SectionID) {
				return other
			}
		}
		return nil
	}
	previous, following, parent := usable(move.AfterID), usable(move.BeforeID), usable(parentID)
	sectionID = *cmp.Or(move.SectionID, &cmp.Or(previous, following, parent, task).SectionID)
	var above []store.Placed
	switch {
	case previous != nil:
		after = placeOf(previous)
	case following != nil:
		above, err = a.tx.Neighbours(ctx, task.ListID, sectionID, placeOf(following), false, 1)
	case parent != nil:
		after, err = a.lastBeneath(ctx, parent, sectionID, task.ID)
	case move.Last:
		above, err = a.tx.Neighbours(ctx, task.ListID, sectionID, nil, false, 1)
	}
	if len(above) > 0 {
		after = &above[0]
	}
	return sectionID, after, err
}
