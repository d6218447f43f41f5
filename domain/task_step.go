package domain

import "time"

// FieldSelection is the tasks that a bulk action is asked for.
const FieldSelection Field = "selection"

// Step is something done to tasks without a form, to one or to many at once.
type Step struct {
	// Needs is the attribute that the voters must grant, task by task.
	Needs Attribute
	Apply func(state *TaskState, now time.Time)
}

// The steps. Each names the wanted state, so taking it twice is harmless.
var (
	Complete = Step{TaskToggle, func(s *TaskState, now time.Time) { s.SetDone(true, now) }}
	Reopen   = Step{TaskToggle, func(s *TaskState, now time.Time) { s.SetDone(false, now) }}
	Delete   = Step{TaskDelete, func(s *TaskState, now time.Time) { s.DeletedAt = now }}
	Restore  = Step{TaskRestore, func(s *TaskState, _ time.Time) { s.DeletedAt = time.Time{} }}
)

// Revived returns the task as it would be after the user has restored and reopened it, each only if
// the voters allow it and editing needs it.
func Revived(user *User, task Task, now time.Time) Task {
	for _, step := range []Step{Restore, Reopen} {
		if !Can(user, TaskEdit, &task) && Can(user, step.Needs, &task) {
			step.Apply(&task.TaskState, now)
		}
	}
	return task
}
