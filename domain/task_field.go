package domain

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// The fields of a task.
const (
	FieldTitle     Field = "title"
	FieldContent   Field = "content"
	FieldPlain     Field = "plain"
	FieldDue       Field = "due"
	FieldStart     Field = "start"
	FieldRepeat    Field = "repeat"
	FieldAnchor    Field = "anchor"
	FieldReminder  Field = "reminder"
	FieldPriority  Field = "priority"
	FieldLabels    Field = "labels"
	FieldChecklist Field = "checklist"
	FieldList      Field = "list"
	FieldSection   Field = "section"
	FieldParent    Field = "parent"
	FieldPosition  Field = "position"
	FieldAssignees Field = "assignees"
	FieldDone      Field = "done"
	FieldDeleted   Field = "deleted"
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
		name: FieldPlain,
		text: func(s *TaskState) string { return strconv.FormatBool(s.Plain) },
		copy: func(to, from *TaskState) { to.Plain = from.Plain },
		parse: func(s *TaskState, text string) *Problem {
			s.Plain = text == "true"
			return nil
		},
	},
	{
		name: FieldDue,
		text: func(s *TaskState) string { return s.Due.String() },
		copy: func(to, from *TaskState) { to.Due = from.Due },
		parse: func(s *TaskState, text string) (problem *Problem) {
			s.Due, problem = ParseDue(CleanLine(text))
			return problem
		},
	},
	{
		name: FieldStart,
		text: func(s *TaskState) string { return s.Start.String() },
		copy: func(to, from *TaskState) { to.Start = from.Start },
		parse: func(s *TaskState, text string) *Problem {
			var ok bool
			if s.Start, ok = ParseDate(CleanLine(text)); !ok && CleanLine(text) != "" {
				return Naming(NotADate, text)
			}
			return nil
		},
	},
	{
		name: FieldRepeat,
		text: func(s *TaskState) string { return s.Repeat.String() },
		copy: func(to, from *TaskState) { to.setRule(from.Repeat) },
		parse: func(s *TaskState, text string) *Problem {
			repeat, problem := ParseRepeat(text)
			s.setRule(repeat)
			return problem
		},
	},
	{
		name: FieldAnchor,
		text: func(s *TaskState) string { return s.Repeat.Anchor },
		copy: func(to, from *TaskState) { to.Repeat.Anchor = from.Repeat.Anchor },
	},
	{
		name: FieldReminder,
		text: func(s *TaskState) string { return string(s.Reminder) },
		copy: func(to, from *TaskState) { to.Reminder = from.Reminder },
		parse: func(s *TaskState, text string) (problem *Problem) {
			s.Reminder, problem = ParseReminder(text)
			return problem
		},
	},
	{
		name: FieldPriority,
		text: func(s *TaskState) string { return s.Priority.String() },
		copy: func(to, from *TaskState) { to.Priority = from.Priority },
		parse: func(s *TaskState, text string) (problem *Problem) {
			s.Priority, problem = ParsePriority(text)
			return problem
		},
	},
	{
		name: FieldLabels,
		text: func(s *TaskState) string { return strings.Join(s.Labels, ", ") },
		copy: func(to, from *TaskState) { to.Labels = from.Labels },
		parse: func(s *TaskState, text string) (problem *Problem) {
			s.Labels, problem = ParseLabels(text)
			return problem
		},
	},
	{
		name: FieldChecklist,
		text: func(s *TaskState) string { return s.Checklist.String() },
		copy: func(to, from *TaskState) { to.Checklist = from.Checklist },
		parse: func(s *TaskState, text string) (problem *Problem) {
			s.Checklist, problem = ParseChecklist(text)
			return problem
		},
	},
	{
		name: FieldList,
		text: func(s *TaskState) string { return strconv.FormatInt(s.ListID, 10) },
		copy: func(to, from *TaskState) { to.ListID = from.ListID },
		parse: func(s *TaskState, text string) *Problem {
			id, err := strconv.ParseInt(text, 10, 64)
			s.ListID = id
			return choiceProblem(err == nil && id > 0)
		},
	},
	{
		name:  FieldSection,
		text:  func(s *TaskState) string { return optionalID(s.SectionID) },
		copy:  func(to, from *TaskState) { to.SectionID = from.SectionID },
		parse: func(s *TaskState, text string) *Problem { return parseOptionalID(&s.SectionID, text, NoSuchSection) },
	},
	{
		name:  FieldParent,
		text:  func(s *TaskState) string { return optionalID(s.ParentID) },
		copy:  func(to, from *TaskState) { to.ParentID = from.ParentID },
		parse: func(s *TaskState, text string) *Problem { return parseOptionalID(&s.ParentID, text, NoSuchParent) },
	},
	{
		name: FieldPosition,
		text: func(s *TaskState) string { return s.Position.String() },
		copy: func(to, from *TaskState) { to.Position = from.Position },
	},
	{
		name: FieldAssignees,
		text: func(s *TaskState) string { return JoinIDs(s.Assignees) },
		copy: func(to, from *TaskState) { to.Assignees = from.Assignees },
		parse: func(s *TaskState, text string) *Problem {
			ids, ok := SplitIDs(text)
			s.Assignees = ids
			return choiceProblem(ok)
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

// setRule changes how the task repeats, and leaves the anchor to [Team.ApplyRules].
func (s *TaskState) setRule(repeat Repeat) {
	s.Repeat.Rule, s.Repeat.AfterCompletion = repeat.Rule, repeat.AfterCompletion
}

func choiceProblem(valid bool) *Problem {
	if valid {
		return nil
	}
	return &Problem{Code: NotAChoice}
}

func optionalID(id int64) string {
	if id == 0 {
		return ""
	}
	return strconv.FormatInt(id, 10)
}

func parseOptionalID(id *int64, text string, otherwise ProblemCode) *Problem {
	*id, _ = strconv.ParseInt(text, 10, 64)
	if *id < 0 || optionalID(*id) != text {
		*id = 0
		return &Problem{Code: otherwise}
	}
	return nil
}

// IsTaskField reports whether a task has a field of that name.
func IsTaskField(name Field) bool {
	return slices.ContainsFunc(taskFields, func(f taskField) bool { return f.name == name })
}
