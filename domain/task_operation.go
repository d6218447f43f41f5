package domain

import (
	"slices"
	"time"
)

// FieldSelection is the tasks that a bulk action is asked for.
const FieldSelection Field = "selection"

// Operation is something done to tasks without a form, to one or to many at once.
type Operation struct {
	// Needs is the attribute that the voters must grant, task by task.
	Needs Attribute
	// Apply is given the present in the user's zone.
	Apply func(state *TaskState, now time.Time)
}

// The operations. Each names the wanted state, so applying it twice is harmless.
var (
	Complete = Operation{TaskToggle, func(s *TaskState, now time.Time) { s.SetDone(true, now) }}
	Reopen   = Operation{TaskToggle, func(s *TaskState, now time.Time) { s.SetDone(false, now) }}
	Delete   = Operation{TaskDelete, func(s *TaskState, now time.Time) { s.DeletedAt = now }}
	Restore  = Operation{TaskRestore, func(s *TaskState, _ time.Time) { s.DeletedAt = time.Time{} }}
)

func editing(change func(s *TaskState)) Operation {
	return Operation{TaskEdit, func(s *TaskState, _ time.Time) { change(s) }}
}

// Schedule sets the due date, or removes it, and sets the repeat if one is given.
// A day alone keeps each task's time.
func Schedule(due Due, repeat Repeat) Operation {
	return Operation{TaskEdit, func(s *TaskState, now time.Time) {
		if due.Day.IsZero() {
			s.Due = due
		} else {
			s.Due = s.Due.MovedTo(due.Day, now.Location())
		}
		if !repeat.IsZero() {
			s.setRule(repeat)
		}
	}}
}

// Prioritize sets the priority.
func Prioritize(priority Priority) Operation {
	return editing(func(s *TaskState) { s.Priority = priority })
}

// SetLabels adds the labels, or removes them.
func SetLabels(names []string, present bool) Operation {
	return editing(func(s *TaskState) {
		for _, name := range names {
			if present {
				s.Labels = WithLabel(s.Labels, name)
			} else {
				s.Labels = WithoutLabel(s.Labels, name)
			}
		}
	})
}

// SetAssignee adds an assignee, or removes one.
func SetAssignee(userID int64, present bool) Operation {
	return editing(func(s *TaskState) {
		s.Assignees = slices.DeleteFunc(slices.Clone(s.Assignees), func(id int64) bool { return id == userID })
		if present {
			s.Assignees = sortedIDs(append(s.Assignees, userID))
		}
	})
}

// MoveTo puts the task in another list.
func MoveTo(listID int64) Operation {
	return editing(func(s *TaskState) { s.ListID = listID })
}

// Revived returns the task as it would be after the user has restored and reopened it, each only if
// the voters allow it and editing needs it.
func Revived(user *User, task Task, now time.Time) Task {
	for _, operation := range []Operation{Restore, Reopen} {
		if !Can(user, TaskEdit, &task) && Can(user, operation.Needs, &task) {
			operation.Apply(&task.TaskState, now)
		}
	}
	return task
}
