package domain

import (
	"slices"
	"time"
)

// ApplyRules applies the rules that bind a task's fields to each other and to the team. It returns the state
// to store when the user, whose present is now, changes a task from one state to the next.
// A new task comes from the zero state.
func (t *Team) ApplyRules(user *User, now time.Time, from, next TaskState) (TaskState, error) {
	problems := Invalid{}
	list := t.List(next.ListID)
	if next.ListID != from.ListID && !Can(user, ListAdd, list) {
		problems.Add(FieldList, &Problem{Code: ListClosed})
		return next, problems
	}
	// A task that leaves its list leaves its section. Naming one of another list is a mistake.
	if next.SectionID != 0 && (list == nil || list.Section(next.SectionID) == nil) {
		if next.SectionID != from.SectionID {
			problems.Add(FieldSection, &Problem{Code: NoSuchSection})
		}
		next.SectionID = 0
	}
	// Those who lose sight of a task stop being its assignees; giving it to one of them, or to a
	// disabled account, is a mistake.
	next.Assignees = slices.DeleteFunc(slices.Clone(next.Assignees), func(id int64) bool {
		assignee := t.User(id)
		blind := !Can(assignee, ListView, list)
		if assignee != nil && (blind || assignee.Disabled) && !slices.Contains(from.Assignees, id) {
			problems.Add(FieldAssignees, Naming(CannotSee, assignee.Username))
		}
		return blind
	})
	for field, size := range map[Field][2]int{
		FieldLabels:    {len(next.Labels), MaxLabels},
		FieldChecklist: {len(next.Checklist), MaxItems},
		FieldAssignees: {len(next.Assignees), MaxAssignees},
	} {
		if size[0] > size[1] {
			problems.Add(field, &Problem{Code: TooMany, Limit: size[1]})
		}
	}
	next.applyRepeatRules(from, now)
	// A task that is brought forward must not stay out of sight on the day it is due.
	if day := next.Due.DayIn(now.Location()); !next.Due.IsZero() && next.Due != from.Due && next.Start == from.Start && next.StartsAfter(day) {
		next.Start = day
	}
	return next, problems.Err()
}

// applyRepeatRules keeps a repeat and its due date together. A new repeat gets its first day, a repeat goes
// when its date is removed, and changing either starts the series again from that date.
func (s *TaskState) applyRepeatRules(from TaskState, now time.Time) {
	newRule := s.Repeat.String() != from.Repeat.String()
	if s.Repeat.Rule == "" || (s.Due.IsZero() && !newRule) {
		s.Repeat = Repeat{}
		return
	}
	if s.Due.IsZero() {
		s.Due = DueOn(s.Repeat.First(now))
	}
	// An undo brings its own anchor back.
	if restored := s.Repeat.Anchor != from.Repeat.Anchor; (newRule || s.Due != from.Due) && !restored {
		s.Repeat = s.Repeat.Anchored(s.Due, now.Location())
	}
}

// Successor is the task that follows a completed one that repeats: the same, due next, with nothing ticked.
func (s *TaskState) Successor() (next TaskState, ok bool) {
	if s.Repeat.IsZero() || !s.Done {
		return next, false
	}
	next = s.Fresh()
	if next.Due, next.Repeat, ok = s.Repeat.Next(s.Due, s.DoneAt); ok {
		start := TaskState{Start: s.Start}
		start.Postpone(s.DaysUntil(&next))
		next.Start = start.Start
	}
	return next, ok
}
