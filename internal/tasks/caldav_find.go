package tasks

import (
	"context"
	"errors"
	"slices"
	"strings"

	"todolist/domain"
	"todolist/internal/store"
)

// Resource is the address of a task for CalDAV clients, with the conditions of a request on it.
type Resource struct {
	ListID int64
	Name   string
	// IfMatch and IfNoneMatch are the headers of those names.
	IfMatch, IfNoneMatch string
	// TokenID stands for the device.
	TokenID int64
}

// ErrPrecondition means that a resource is not as the request requires.
var ErrPrecondition = errors.New("the task has changed, or is not there")

// UIDConflict means that a list has a task with that UID under another name, or another task under that name.
type UIDConflict struct{ Name string }

func (*UIDConflict) Error() string {
	return "the list has that UID, or that name, for another resource"
}

// check applies the conditions to the item that is there, or nil.
func (r Resource) check(item *domain.CalendarItem) error {
	matches := func(header string) bool {
		return item != nil && (header == "*" || strings.Contains(header, item.ETag()))
	}
	if (r.IfMatch != "" && !matches(r.IfMatch)) || matches(r.IfNoneMatch) {
		return ErrPrecondition
	}
	return nil
}

// named is what a name stands for in a list.
type named struct {
	// known is set if it has ever stood for a task.
	known bool
	// item is that task, locked, wherever it is now. It is nil if the caller cannot see it.
	item *domain.CalendarItem
	// here is the same, if it is in the list under that name.
	here *domain.CalendarItem
}

// openList lets this action alone change a list through CalDAV, and the lists that those tasks are in.
// A list that takes no new task is read-only there, as clients cannot tell less.
func (a *action) openList(ctx context.Context, listID int64, taskIDs ...int64) error {
	if _, err := findList(a.team, a.User, listID, domain.ListAdd); err != nil {
		return err
	}
	return a.lockOrder(ctx, taskIDs, listID)
}

func (a *action) findNamed(ctx context.Context, r Resource) (n named, err error) {
	found, err := a.tx.FindCalendarNames(ctx, r.ListID, []string{r.Name})
	if n.known = len(found) > 0; !n.known || err != nil {
		return n, err
	}
	if n.item, err = a.lockItem(ctx, found[0].TaskID); n.item != nil && isIn(n.item, r.ListID) && n.item.Name == r.Name {
		n.here = n.item
	}
	return n, err
}

func isIn(item *domain.CalendarItem, listID int64) bool {
	return item.ListID == listID && !item.Trashed()
}

// lockItem is nil for a task that does not exist for the caller.
func (a *action) lockItem(ctx context.Context, id int64) (*domain.CalendarItem, error) {
	tasks, err := a.lock(ctx, id)
	if err != nil || len(tasks) == 0 {
		return nil, err
	}
	items, err := a.tx.CalendarItems(ctx, []int64{id})
	if err != nil {
		return nil, err
	}
	items[0].Task = tasks[0]
	return items[0], nil
}

// findUID returns the task that the caller knows by a UID: the list's own, or else one that they could bring there.
func (a *action) findUID(ctx context.Context, listID int64, uid string) (*domain.CalendarItem, error) {
	ids, err := a.tx.TasksWithCalendarUID(ctx, uid)
	if err != nil || len(ids) == 0 {
		return nil, err
	}
	tasks, err := a.lock(ctx, ids...)
	for _, suits := range []func(*domain.Task) bool{
		func(t *domain.Task) bool { return t.ListID == listID && !t.Trashed() },
		func(t *domain.Task) bool { return !t.Trashed() },
		func(t *domain.Task) bool { return domain.Can(a.User, domain.TaskRestore, t) },
	} {
		if i := slices.IndexFunc(tasks, suits); i >= 0 && err == nil {
			return a.lockItem(ctx, tasks[i].ID)
		}
	}
	return nil, err
}

// isCarried reports whether a task came to its list along with its parent, and no client has put it there since.
func (a *action) isCarried(ctx context.Context, item *domain.CalendarItem) (bool, error) {
	found, err := a.tx.FindCalendarNames(ctx, item.ListID, []string{item.Name})
	return len(found) > 0 && found[0].State == store.NameCarried, err
}
