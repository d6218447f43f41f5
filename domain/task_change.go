package domain

import (
	"slices"
	"time"
)

// Change is what one action did to one task. Before and After hold the listed fields only.
type Change struct {
	TaskID  int64
	Created bool
	Fields  []Field
	Before  TaskState
	After   TaskState
}

// Event is a change in a task's history.
type Event struct {
	ID int64
	Change
	// ActorID is 0 once that account is deleted.
	ActorID int64
	At      time.Time
}

// History is one page of a task's events, newest first.
type History struct {
	Paging
	Events []Event
}

// Recover is the operation that gives a field back the value it had before the change.
func (c *Change) Recover(name Field) (operation Operation, ok bool) {
	i := slices.IndexFunc(taskFields, func(f taskField) bool { return f.name == name && f.parse != nil })
	return editing(func(s *TaskState) { taskFields[i].copy(s, &c.Before) }), i >= 0 && slices.Contains(c.Fields, name)
}

// Diff returns the change from one state of a task to the next. It has no fields if they are the same.
func Diff(taskID int64, before, after *TaskState) Change {
	change := Change{TaskID: taskID}
	for _, field := range taskFields {
		if field.differs(before, after) {
			change.Fields = append(change.Fields, field.name)
			field.copy(&change.Before, before)
			field.copy(&change.After, after)
		}
	}
	return change
}

// Undo returns the task's state with the change taken back; a creation is taken back into the trash.
// It refuses if the voters deny the user that operation, or if a field has been changed again since:
// undoing must never erase someone else's work.
func (c *Change) Undo(user *User, task *Task, now time.Time) (state TaskState, ok bool) {
	state = task.TaskState
	if c.Created {
		state.DeletedAt = now
		return state, Can(user, TaskDelete, task)
	}
	for _, field := range taskFields {
		if !slices.Contains(c.Fields, field.name) {
			continue
		}
		if field.differs(&task.TaskState, &c.After) {
			if field.name == FieldPosition && !c.OnlyReorders() {
				continue // The rest can be taken back, wherever the task has been placed since.
			}
			return state, false
		}
		field.copy(&state, &c.Before)
	}
	// Going back to the trash starts the time there again, or the task might be gone at once.
	if state.Trashed() && !task.Trashed() {
		state.DeletedAt = now
	}
	return state, c.mayUndo(user, task)
}

// mayUndo asks the voters for each part of the way back: out of the trash, reopened, then edited.
func (c *Change) mayUndo(user *User, task *Task) bool {
	operation := *task
	if slices.Contains(c.Fields, FieldDeleted) {
		if !Can(user, TaskDelete, task) && !Can(user, TaskRestore, task) {
			return false
		}
		operation.DeletedAt = time.Time{}
	}
	if slices.Contains(c.Fields, FieldDone) {
		if !Can(user, TaskToggle, &operation) {
			return false
		}
		operation.Done = false
	}
	edited := slices.ContainsFunc(c.Fields, func(f Field) bool { return f != FieldDone && f != FieldDeleted })
	return !edited || Can(user, TaskEdit, &operation)
}

// OnlyReorders reports whether the change has done nothing but move the task within its section.
func (c *Change) OnlyReorders() bool {
	return slices.Equal(c.Fields, []Field{FieldPosition})
}
