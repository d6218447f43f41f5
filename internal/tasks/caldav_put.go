package tasks

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/transfer/vtodo"
)

// put is one client's to-do on its way into a task.
type put struct {
	*action
	Resource
	todo *vtodo.Todo
	// nest is unset on a second try, for a tree that would be too deep or too large, or would loop.
	nest bool
	// created is set if the address had no task.
	created bool
	// told are the authors who have been notified.
	told []int64
}

// PutResource creates, changes or moves the task that a client sends, and reports whether its address is a new one.
// Only what the client has changed since it got its copy is applied.
func (s *Service) PutResource(ctx context.Context, by Caller, r Resource, todo *vtodo.Todo) (created bool, err error) {
	if err := todo.Check(); err != nil {
		return false, err
	}
	for _, nest := range []bool{true, false} {
		var p put
		_, err = s.act(ctx, by, func(a *action) error {
			p = put{action: a, Resource: r, todo: todo, nest: nest}
			return p.run(ctx)
		})
		if problems, _ := errors.AsType[domain.Invalid](err); problems[domain.FieldParent].Code == "" {
			return p.created, err
		}
	}
	return false, err
}

func (p *put) run(ctx context.Context) error {
	ids, err := p.tx.TasksWithCalendarUID(ctx, p.todo.UID)
	if err != nil {
		return err
	}
	if err := p.openList(ctx, p.ListID, ids...); err != nil {
		return err
	}
	n, err := p.findNamed(ctx, p.Resource)
	if err != nil {
		return err
	}
	if n.here != nil && p.IfNoneMatch == "*" {
		// A subtask that came along with its parent is now sent by the client, which does not know that.
		if p.created, err = p.isCarried(ctx, n.here); p.created && n.here.UID == p.todo.UID {
			return cmp.Or(p.bring(ctx, n.here, p.Resource), p.update(ctx, n.here))
		}
	}
	switch err := cmp.Or(err, p.check(n.here)); {
	case err != nil:
		return err
	case n.here != nil && n.here.UID != p.todo.UID:
		return &UIDConflict{p.Name}
	case n.here != nil:
		return p.update(ctx, n.here)
	case n.known && p.IfNoneMatch == "" && n.item == nil:
		return domain.ErrNotFound // It is gone, or hidden. A copy of it would be neither.
	case n.known && p.IfNoneMatch == "" && n.item.UID == p.todo.UID && !p.isLatestFromElsewhere(n.item):
		return p.updateAbsent(ctx, n.item)
	}
	p.created = true
	return p.arrive(ctx)
}

// isLatestFromElsewhere reports whether the client has the task as it now is in another list, and so means to move it.
func (p *put) isLatestFromElsewhere(item *domain.CalendarItem) bool {
	return item.ListID != p.ListID && p.todo.Base() == vtodo.Of(item, p.now.Location()).Base()
}

// updateAbsent handles a copy from a client that has not heard that the task was moved or deleted.
// Only new writing brings it back from the trash.
func (p *put) updateAbsent(ctx context.Context, item *domain.CalendarItem) error {
	if item.Trashed() {
		edit, sent, err := p.editOf(ctx, item, vtodo.Of(item, p.now.Location()))
		if err != nil {
			return err
		}
		if !sent.Deleted && !edit.Changed(domain.FieldTitle) && !edit.Changed(domain.FieldContent) {
			return domain.ErrNotFound
		}
		p.created = true
		if err := p.bring(ctx, item, p.Resource); err != nil {
			return err
		}
	}
	return p.update(ctx, item)
}

// arrive handles a new address. A UID that the caller knows is a task that moves there.
func (p *put) arrive(ctx context.Context) error {
	item, err := p.findUID(ctx, p.ListID, p.todo.UID)
	switch {
	case err != nil:
		return err
	case item == nil:
		return p.createItem(ctx)
	case p.todo.OnlyOccurrences && item.Trashed():
		return domain.ErrNotFound
	case p.todo.OnlyOccurrences:
		return p.update(ctx, item)
	case isIn(item, p.ListID):
		if carried, err := p.isCarried(ctx, item); !carried {
			return cmp.Or[error](err, &UIDConflict{item.Name})
		}
	}
	if err := p.bring(ctx, item, p.Resource); err != nil {
		return err
	}
	return p.update(ctx, item)
}

func (p *put) createItem(ctx context.Context) error {
	id, follows, err := p.findSameOccurrence(ctx)
	isNew := id == 0
	if err == nil && isNew {
		state := p.todo.TaskState
		state.ListID = p.ListID
		if state, err = state.Input().ApplyTo(state); err != nil {
			return err
		}
		if state.Done {
			state.DoneAt = p.doneAt(state.DoneAt)
		}
		p.anchor(&state, domain.TaskState{})
		if err = p.create(ctx, state); err == nil {
			id = p.changes[0].TaskID
		}
	}
	if err != nil {
		return err
	}
	err = cmp.Or(
		p.tx.SetCalendarText(ctx, id, store.CalendarUID, p.todo.UID),
		p.tx.SetCalendarName(ctx, p.ListID, store.CalendarName{Name: p.Name, TaskID: id, State: store.NamePresent}, isNew),
	)
	item, lockErr := p.lockItem(ctx, id)
	if err = cmp.Or(err, lockErr); err != nil {
		return err
	}
	if follows == nil {
		err = p.fillIn(ctx, item)
	} else {
		err = p.takeOver(ctx, item, follows)
	}
	if err == nil && p.nest {
		err = p.adoptSubtasks(ctx, item)
	}
	return cmp.Or(err, p.remember(ctx, id))
}

// takeOver makes the next task of a series, which the client has made too, the client's.
// The client made its own from the task before, so it has seen no later edit.
func (p *put) takeOver(ctx context.Context, item *domain.CalendarItem, follows *domain.Task) error {
	seen := vtodo.Of(&domain.CalendarItem{Task: follows, UID: item.UID, ParentUID: item.ParentUID}, p.now.Location()).Fingerprints()
	if err := p.applyEdit(ctx, item, vtodo.Of(item, p.now.Location()), vtodo.Edit{Todo: p.todo, Seen: seen}); err != nil {
		return err
	}
	return p.tx.LogSubtasks(ctx, item.ID)
}

// fillIn gives a task that has just been made the rest of what its to-do says.
func (p *put) fillIn(ctx context.Context, item *domain.CalendarItem) error {
	kept, err := vtodo.Edit{Todo: p.todo}.MergeKept(nil)
	if err == nil {
		err = p.tx.SetCalendarText(ctx, item.ID, store.CalendarKept, kept)
	}
	if err == nil && p.todo.ParentUID != "" {
		err = p.setParent(ctx, item, p.todo.ParentUID, p.nest)
	}
	if err == nil && !p.todo.OnlyOccurrences {
		err = p.recordCompletions(ctx, item)
	}
	return err
}

// editOf works out which copy the client began from. With the present ETag, or with no sign at all, it is the present one.
func (p *put) editOf(ctx context.Context, item *domain.CalendarItem, present *vtodo.Todo) (vtodo.Edit, store.Sent, error) {
	edit := vtodo.Edit{Todo: p.todo, Seen: present.Fingerprints()}
	last, err := p.tx.LastSent(ctx, item.ID, p.TokenID)
	switch base := p.todo.Base(); {
	case p.IfMatch != "" && p.IfMatch != "*":
	case base != "":
		if edit.Seen = vtodo.ParseFingerprints(base); last.Base == domain.Fingerprint(base) {
			edit.Sent = vtodo.ParseFingerprints(last.Sent)
		}
	case last.Sent != "" && last.Base == domain.Fingerprint(""):
		edit.Seen = vtodo.ParseFingerprints(last.Sent)
	default:
		edit.Doubt(present)
	}
	return edit, last, err
}

func (p *put) remember(ctx context.Context, taskID int64) error {
	return p.tx.SaveSent(ctx, store.Sent{TaskID: taskID, TokenID: p.TokenID, Base: domain.Fingerprint(p.todo.Base()), Sent: p.todo.Fingerprints().String()})
}

func (p *put) update(ctx context.Context, item *domain.CalendarItem) error {
	addressed, present := item.ID, vtodo.Of(item, p.now.Location())
	edit, _, err := p.editOf(ctx, item, present)
	if err != nil {
		return err
	}
	if item, err = p.followSeries(ctx, item, edit); err != nil {
		return err
	}
	if item.ID != addressed {
		present = vtodo.Of(item, p.now.Location())
	}
	if p.todo.OnlyOccurrences {
		return p.recordCompletions(ctx, item)
	}
	if err := p.applyEdit(ctx, item, present, edit); err != nil {
		return err
	}
	return p.remember(ctx, addressed)
}

// applyEdit reopens, edits and completes, in that order, so that each is allowed as it would be on the pages.
func (p *put) applyEdit(ctx context.Context, item *domain.CalendarItem, present *vtodo.Todo, edit vtodo.Edit) error {
	changed := slices.DeleteFunc(slices.Clone(vtodo.Fields), func(f domain.Field) bool { return !edit.Changed(f) })
	changed, movedOn, err := p.readSeries(ctx, item, present, edit, changed)
	if err != nil {
		return err
	}
	toggles := slices.Contains(changed, domain.FieldDone) && edit.Done != item.Done
	if toggles && !edit.Done {
		if err := p.applyIfAllowed(ctx, item.Task, domain.Reopen); err != nil {
			return err
		}
	}
	if movedOn {
		if err := p.recordDone(ctx, item.Task, vtodo.Completion{Due: item.Due}); err != nil {
			return err
		}
	}
	if err := p.editFields(ctx, item, edit, changed, movedOn); err != nil {
		return err
	}
	for _, field := range []domain.Field{domain.FieldTitle, domain.FieldContent} {
		if edit.Clashes(present, field) {
			if err := p.tellAuthor(ctx, item.Task, field); err != nil {
				return err
			}
		}
	}
	if toggles && edit.Done {
		err = p.complete(ctx, item.Task)
	} else {
		err = p.recordCompletions(ctx, item)
	}
	kept, keptErr := edit.MergeKept(present)
	if err = cmp.Or(err, keptErr); err != nil || kept == "" {
		return err
	}
	return p.tx.SetCalendarText(ctx, item.ID, store.CalendarKept, kept)
}

func (p *put) editFields(ctx context.Context, item *domain.CalendarItem, edit vtodo.Edit, changed []domain.Field, movedOn bool) error {
	input := domain.TaskInput{}
	for _, field := range changed {
		input[field] = edit.FieldText(field)
	}
	delete(input, domain.FieldParent)
	next, err := input.ApplyTo(item.TaskState)
	if err != nil {
		return err
	}
	next.Repeat.AfterCompletion, next.Labels = item.Repeat.AfterCompletion && !next.Repeat.IsZero(), edit.MergeLabels(item.Labels)
	if movedOn {
		next.Checklist = next.Fresh().Checklist
		if next.Start == item.Start { // A client is not sent every start.
			moved := item.TaskState
			moved.Postpone(item.DaysUntil(&next))
			next.Start = moved.Start
		}
	}
	p.anchor(&next, item.TaskState)
	reparents := slices.Contains(changed, domain.FieldParent) && edit.ParentUID != item.ParentUID
	if !domain.Can(p.User, domain.TaskEdit, item.Task) {
		// Clients renumber done tasks along with the others, and drop their alarms. Neither is anyone's wish.
		if next.Reminder = item.Reminder; reparents || len(domain.Diff(item.ID, &item.TaskState, &next).Fields) > 0 {
			return domain.ErrForbidden
		}
		return nil
	}
	if slices.Contains(changed, domain.FieldPosition) {
		next.Position = edit.Position
	}
	if err := p.save(ctx, item.Task, next); err != nil || !reparents {
		return err
	}
	return p.setParent(ctx, item, edit.ParentUID, p.nest)
}

// anchor makes a series that the client has set or moved keep its hour in the zone that the to-do names.
func (p *put) anchor(next *domain.TaskState, before domain.TaskState) {
	if !next.Due.IsZero() && (next.Due != before.Due || next.Repeat.Rule != before.Repeat.Rule) {
		next.Repeat = next.Repeat.Anchored(next.Due, p.todo.Zone)
	}
}

// tellAuthor notifies whoever wrote the text that is being replaced, even if that is the caller. The history keeps it.
func (p *put) tellAuthor(ctx context.Context, task *domain.Task, field domain.Field) error {
	author, err := p.tx.LastAuthor(ctx, task.ID, field)
	if err != nil || slices.Contains(p.told, author) {
		return err
	}
	p.told = append(p.told, author)
	return notify(ctx, p.tx, p.team, domain.Notification{Topic: domain.TopicReplaced, Task: task, At: p.now}, []int64{author})
}
