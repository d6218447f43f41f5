package tasks

import (
	"cmp"
	"context"

	"todolist/domain"
	"todolist/internal/store"
)

// DeleteResource sends a task to the trash.
func (s *Service) DeleteResource(ctx context.Context, by Caller, r Resource) error {
	_, err := s.act(ctx, by, func(a *action) error {
		if err := a.openList(ctx, r.ListID); err != nil {
			return err
		}
		n, err := a.findNamed(ctx, r)
		switch {
		case err != nil:
			return err
		case n.here == nil:
			if n.item != nil && n.item.ListID != r.ListID && !n.item.Trashed() {
				return nil // A client that moves a task puts it in its new list first, and then comes here.
			}
			return domain.ErrNotFound
		}
		if err := r.check(n.here); err != nil {
			return err
		}
		if err := a.applyIfAllowed(ctx, n.here.Task, domain.Delete); err != nil {
			return err
		}
		sent, err := a.tx.LastSent(ctx, n.here.ID, r.TokenID)
		sent.Deleted = true
		return cmp.Or(err, a.tx.SaveSent(ctx, sent))
	})
	return err
}

func (a *action) applyIfAllowed(ctx context.Context, task *domain.Task, operation domain.Operation) error {
	if err := require(a.User, operation.Needs, task); err != nil {
		return err
	}
	return a.apply(ctx, task, operation)
}

// MoveResource gives a task another list or name. It never replaces another task.
func (s *Service) MoveResource(ctx context.Context, by Caller, from, to Resource) error {
	_, err := s.act(ctx, by, func(a *action) error {
		if err := a.lockOrder(ctx, nil, from.ListID, to.ListID); err != nil {
			return err
		}
		if err := cmp.Or(a.openList(ctx, from.ListID), a.openList(ctx, to.ListID)); err != nil {
			return err
		}
		source, err := a.findNamed(ctx, from)
		if err != nil {
			return err
		}
		item := source.item
		if source.here == nil {
			if item == nil || !isIn(item, to.ListID) {
				return domain.ErrNotFound
			}
			if carried, err := a.isCarried(ctx, item); !carried {
				return cmp.Or(err, domain.ErrNotFound)
			}
		} else if err := from.check(item); err != nil {
			return err
		}
		target, err := a.findNamed(ctx, to)
		if err != nil {
			return err
		}
		if target.here != nil && target.here.ID != item.ID {
			return ErrPrecondition
		}
		twin, err := a.findUID(ctx, to.ListID, item.UID)
		switch {
		case err != nil:
			return err
		case twin.ID != item.ID && isIn(twin, to.ListID):
			return &UIDConflict{twin.Name}
		}
		return a.bring(ctx, item, to)
	})
	return err
}

// bring gives a task an address, taking it out of the trash or out of its list as need be. Its subtasks come along.
func (a *action) bring(ctx context.Context, item *domain.CalendarItem, to Resource) error {
	arrives, parentUID := !isIn(item, to.ListID), item.ParentUID
	if item.Trashed() {
		if err := a.applyIfAllowed(ctx, item.Task, domain.Restore); err != nil {
			return err
		}
	}
	if item.ListID != to.ListID {
		if err := a.applyIfAllowed(ctx, item.Task, domain.MoveTo(to.ListID)); err != nil {
			return err
		}
		a.team.Attach(item.Task)
	}
	item.Name = to.Name
	if err := a.tx.SetCalendarName(ctx, to.ListID, store.CalendarName{Name: to.Name, TaskID: item.ID, State: store.NamePresent}, false); err != nil || !arrives {
		return err
	}
	if err := a.keepTreesWhole(ctx); err != nil {
		return err
	}
	a.rearranged = nil
	if err := a.markCarried(ctx, item); err != nil {
		return err
	}
	moved, err := a.lockItem(ctx, item.ID)
	if err != nil {
		return err
	}
	// A subtask that has come first waits for its parent.
	if *item = *moved; item.ParentID == 0 && parentUID != "" {
		if err := a.setParent(ctx, item, parentUID, true); err != nil {
			return err
		}
	}
	return a.adoptSubtasks(ctx, item)
}

func (a *action) markCarried(ctx context.Context, parent *domain.CalendarItem) error {
	tree, err := a.tx.Subtasks(ctx, []int64{parent.ID}, store.LiveSubtasks)
	if err != nil {
		return err
	}
	items, err := a.tx.CalendarItems(ctx, mapped(tree, func(s store.Subtask) int64 { return s.ID }))
	for i := 0; i < len(items) && err == nil; i++ {
		err = a.tx.SetCalendarName(ctx, parent.ListID, store.CalendarName{Name: items[i].Name, TaskID: items[i].ID, State: store.NameCarried}, true)
	}
	return err
}

// setParent makes a task the subtask of the one with that UID in its list. Without nest, or if there is none to be had,
// it only remembers the UID, which clients then get back.
func (a *action) setParent(ctx context.Context, item *domain.CalendarItem, uid string, nest bool) error {
	next := item.TaskState
	if next.ParentID = 0; uid != "" && nest {
		parent, err := a.findUID(ctx, item.ListID, uid)
		if err != nil {
			return err
		}
		if parent != nil && isIn(parent, item.ListID) && parent.ID != item.ID && domain.Can(a.User, domain.TaskAddSubtask, parent.Task) {
			next.ParentID, uid = parent.ID, ""
		}
	}
	// A client that gives an order has placed it.
	a.placed = true
	return cmp.Or(a.save(ctx, item.Task, next), a.tx.SetCalendarText(ctx, item.ID, store.CalendarParentUID, uid))
}

// adoptSubtasks gives a task those that came to its list before it.
func (a *action) adoptSubtasks(ctx context.Context, parent *domain.CalendarItem) error {
	ids, err := a.tx.TasksAwaitingParent(ctx, parent.ListID, parent.UID)
	if err != nil || len(ids) == 0 {
		return err
	}
	subtasks, err := a.lock(ctx, without(ids, []int64{parent.ID})...)
	for i := 0; i < len(subtasks) && err == nil; i++ {
		next := subtasks[i].TaskState
		next.ParentID, next.SectionID = parent.ID, parent.SectionID
		a.rearranged = append(a.rearranged, domain.Diff(subtasks[i].ID, &subtasks[i].TaskState, &next))
		err = cmp.Or(a.write(ctx, subtasks[i], next), a.tx.SetCalendarText(ctx, subtasks[i].ID, store.CalendarParentUID, ""))
	}
	return err
}
