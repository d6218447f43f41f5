package tasks

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/vtodo"
)

// Clients complete a repeat in different ways, and each must end with one done task and one next:
//
//   - Some complete the to-do, as the pages do. The server makes the next task, unless the client makes one too.
//   - Tasks.org moves the due date on. Thunderbird and jtx Board add an occurrence that is done. Their to-do must stay
//     the open one, so the task moves on and a done copy records the occurrence.
//   - Apple's Reminders does one or the other, and sends the second task itself, before or after.

// pairedWithin is how far apart a client's two requests for one completion may come.
const pairedWithin = 24 * time.Hour

// maxOccurrences bounds how far along a series one request looks.
const maxOccurrences = 400

var scheduleFields = []domain.Field{domain.FieldDue, domain.FieldStart, domain.FieldRepeat}

func (p *put) doneAt(said time.Time) time.Time {
	if said.IsZero() || said.After(p.now) {
		return p.now
	}
	return said
}

// followSeries goes to the open task of a series, when a client that has not heard of a completion makes its own.
func (p *put) followSeries(ctx context.Context, item *domain.CalendarItem, edit vtodo.Edit) (*domain.CalendarItem, error) {
	movesOn := !edit.Done && !edit.Changed(domain.FieldDone) && edit.Changed(domain.FieldDue) && vtodo.CompareDues(edit.Due, item.Due) > 0
	for i := 0; i < maxOccurrences && item.Done && item.NextID != 0 && (movesOn || len(edit.Completions) > 0); i++ {
		next, err := p.lockItem(ctx, item.NextID)
		if err != nil || next == nil || next.Trashed() {
			return item, err
		}
		item = next
	}
	return item, nil
}

// readSeries takes out of the changed fields those that only tell of a completion, or that would repeat one.
// It reports whether the client has completed the present occurrence by moving on from it.
func (p *put) readSeries(ctx context.Context, item *domain.CalendarItem, present *vtodo.Todo, edit vtodo.Edit, changed []domain.Field) (_ []domain.Field, movedOn bool, err error) {
	less := func(fields ...domain.Field) []domain.Field {
		return slices.DeleteFunc(changed, func(f domain.Field) bool { return slices.Contains(fields, f) })
	}
	order, current := vtodo.CompareDues(edit.Due, item.Due), edit.Knows(present, domain.FieldDue)
	switch {
	case item.Repeat.IsZero():
	case item.Done:
		// It has been completed here too, and the server took its rule for the next task.
		if edit.Done && edit.Repeat.IsZero() {
			changed = less(domain.FieldRepeat)
		}
	case edit.Done && slices.Contains(changed, domain.FieldDone):
		if order < 0 && !current && !edit.Due.IsZero() {
			id, err := p.tx.DoneOccurrence(ctx, item.Task, edit.Due)
			if id != 0 || err != nil {
				return less(append(scheduleFields, domain.FieldDone)...), false, err
			}
		}
		if edit.Repeat.IsZero() {
			changed = less(domain.FieldRepeat)
		}
	case !slices.Contains(changed, domain.FieldDue) || edit.Repeat.IsZero() || edit.ReportsCompletions() || p.created:
	case order <= 0 && !current:
		changed = less(scheduleFields...) // The series has moved on at least as far.
	case order > 0 && len(edit.Completions) == 0:
		done := item.TaskState
		done.DoneAt = p.doneAt(edit.ModifiedAt())
		movedOn = carriesOn(done, edit.TaskState, p.now)
	}
	return changed, movedOn, nil
}

// carriesOn reports whether one state could be the next of another's series. A title alone does not tell:
// the morning's pills and the evening's are two series.
func carriesOn(s, next domain.TaskState, now time.Time) bool {
	return sameRule(s.Repeat, next.Repeat) && vtodo.CompareDues(next.Due, s.Due) > 0 && comesNext(s, next.Due, now)
}

// sameRule leaves out the number of occurrences that are left, and the end, which clients write in their own ways.
func sameRule(a, b domain.Repeat) bool {
	return ruleEnd.ReplaceAllString(a.Rule, "") == ruleEnd.ReplaceAllString(b.Rule, "")
}

var ruleEnd = regexp.MustCompile(`;(COUNT|UNTIL)=.*`)

// comesNext reports whether completing a task could give that due: the next occurrence, the first that is still to come,
// or one interval from today or from when it was done.
func comesNext(s domain.TaskState, due domain.Due, now time.Time) bool {
	byRule, fromToday := s.Repeat, s.Repeat
	byRule.AfterCompletion, fromToday.AfterCompletion = false, true
	for _, way := range []struct {
		domain.Repeat
		at time.Time
	}{{byRule, s.Due.DayIn(time.UTC).UTC().AddDate(0, 0, -2)}, {byRule, now}, {fromToday, now}, {s.Repeat, cmp.Or(s.DoneAt, now).In(now.Location())}} {
		if next, _, ok := way.Next(s.Due, way.at); ok && next == due {
			return true
		}
	}
	return false
}

// recordDone makes the done task of one occurrence, unless the list has it.
func (p *put) recordDone(ctx context.Context, series *domain.Task, c vtodo.Completion) error {
	if id, err := p.tx.DoneOccurrence(ctx, series, c.Due); id != 0 || err != nil {
		return err
	}
	done := &domain.Task{Owner: series.Owner, TaskState: series.TaskState, CreatedAt: p.now, UpdatedAt: p.now}
	done.Due, done.Start, done.Repeat = c.Due, domain.Date{}, domain.Repeat{}
	done.Content = cmp.Or(c.Content, done.Content)
	if err := p.tx.InsertTask(ctx, done); err != nil {
		return err
	}
	p.changes = append(p.changes, domain.Change{TaskID: done.ID, Created: true})
	next := done.TaskState
	next.SetDone(true, p.doneAt(c.At))
	return p.write(ctx, done, next)
}

// recordCompletions moves a series past each occurrence that the to-do marks as done. Those before its due are done already.
func (p *put) recordCompletions(ctx context.Context, item *domain.CalendarItem) error {
	for _, c := range p.todo.Completions[max(0, len(p.todo.Completions)-maxOccurrences):] {
		if item.Done || item.Repeat.IsZero() || vtodo.CompareDues(c.Due, item.Due) < 0 {
			continue
		}
		if _, err := (domain.TaskInput{domain.FieldContent: c.Content}).ApplyTo(item.TaskState); err != nil {
			return err
		}
		completed := item.TaskState
		completed.Postpone(item.DaysUntil(&domain.TaskState{Due: c.Due, Repeat: item.Repeat}))
		completed.Repeat = item.Repeat
		completed.SetDone(true, p.doneAt(c.At))
		next, goesOn := completed.Successor()
		if !goesOn {
			completed.Content = cmp.Or(c.Content, completed.Content)
			return p.save(ctx, item.Task, completed)
		}
		if err := p.recordDone(ctx, item.Task, c); err != nil {
			return err
		}
		if err := p.write(ctx, item.Task, next); err != nil {
			return err
		}
	}
	return nil
}

// complete completes a task. If the client has already sent the next of its series, that one becomes its successor,
// and gets what a to-do cannot say.
func (p *put) complete(ctx context.Context, task *domain.Task) error {
	next := task.TaskState
	next.SetDone(true, p.doneAt(p.todo.DoneAt))
	if successor, repeats := next.Successor(); repeats && task.NextID == 0 {
		ids, err := p.tx.RepeatsByClients(ctx, task.ListID, task.Title, p.now.Add(-pairedWithin), task.ID)
		if err != nil {
			return err
		}
		if err := p.succeedBy(ctx, task, ids, next, successor); err != nil {
			return err
		}
	}
	return p.save(ctx, task, next)
}

func (p *put) succeedBy(ctx context.Context, task *domain.Task, ids []int64, done, successor domain.TaskState) error {
	found, err := p.lock(ctx, ids...)
	i := slices.IndexFunc(found, func(t *domain.Task) bool { return carriesOn(done, t.TaskState, p.now) })
	if err != nil || i < 0 {
		return err
	}
	made, id, state := found[i], found[i].ID, found[i].TaskState
	state.Assignees, state.Checklist, state.SectionID = successor.Assignees, successor.Checklist, successor.SectionID
	state.Repeat.AfterCompletion, task.NextID = successor.Repeat.AfterCompletion, id
	// Its people were assigned long ago, so they are not told.
	before := made.TaskState
	made.TaskState = state
	return cmp.Or(p.tx.UpdateTask(ctx, made, before),
		p.copyBeneath(ctx, task, id, false, func(subtask *domain.Task) { subtask.Postpone(task.DaysUntil(&state)) }))
}

// findSameOccurrence returns the id of the task that the server has already made for what a new to-do says, or 0.
// If that is the next of a series, it also returns the task that it follows.
func (p *put) findSameOccurrence(ctx context.Context) (id int64, follows *domain.Task, err error) {
	t, since := p.todo, p.now.Add(-pairedWithin)
	if t.Done && !t.Due.IsZero() {
		id, err = p.tx.RecordedOccurrence(ctx, p.ListID, t.Title, t.Due, since)
		return id, nil, err
	}
	if t.Done || t.Repeat.IsZero() {
		return 0, nil, nil
	}
	ids, err := p.tx.SucceededRepeats(ctx, p.ListID, t.Title, since)
	if err != nil || len(ids) == 0 {
		return 0, nil, err
	}
	done, err := p.lock(ctx, ids...)
	if i := slices.IndexFunc(done, func(task *domain.Task) bool { return carriesOn(task.TaskState, t.TaskState, p.now) }); i >= 0 {
		return done[i].NextID, done[i], err
	}
	return 0, nil, err
}
