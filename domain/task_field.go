package domain

import (
	"strconv"
	"time"
)

// The fields of a task.
const (
	FieldTitle   Field = "title"
	FieldContent Field = "content"
	FieldDone    Field = "done"
	FieldDeleted Field = "deleted"
)

// taskField is one independently changing part of a task. Editing, merging and undoing all work
// from this table, so a field added here takes part in each.
type taskField struct {
	name Field
	// text is the value as a form shows it. Two values are the same when their texts are.
	text func(s *TaskState) string
	copy func(to, from *TaskState)
	// parse sets the value from a form's text. It is nil for a field that is not edited but acted on.
	parse func(s *TaskState, text string) *Problem
}

var taskFields = []taskField{
	{
		name: FieldTitle,
		text: func(s *TaskState) string { return CleanLine(s.Title) },
		copy: func(to, from *TaskState) { to.Title = from.Title },
		parse: func(s *TaskState, text string) *Problem {
			s.Title = CleanLine(text)
			return checkRequired(s.Title, MaxTitle)
		},
	},
	{
		name: FieldContent,
		text: func(s *TaskState) string { return CleanText(s.Content) },
		copy: func(to, from *TaskState) { to.Content = from.Content },
		parse: func(s *TaskState, text string) *Problem {
			s.Content = CleanText(text)
			return checkText(s.Content, MaxContent)
		},
	},
	{
		name: FieldDone,
		text: func(s *TaskState) string { return strconv.FormatBool(s.Done) + instantText(s.DoneAt) },
		copy: func(to, from *TaskState) { to.Done, to.DoneAt = from.Done, from.DoneAt },
	},
	{
		name: FieldDeleted,
		text: func(s *TaskState) string { return instantText(s.DeletedAt) },
		copy: func(to, from *TaskState) { to.DeletedAt = from.DeletedAt },
	},
}

func (f taskField) differs(a, b *TaskState) bool {
	return f.text(a) != f.text(b)
}

func instantText(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
}
