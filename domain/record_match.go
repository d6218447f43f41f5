package domain

import (
	"slices"
	"strings"
	"time"
)

// Rhythm is the rule without its last day, which words such as "until Friday" count from the day of the import.
func (r Repeat) Rhythm() string {
	rule, _, _ := strings.Cut(r.Rule, ";UNTIL=")
	return rule
}

// Resembles reports whether a task that has the record's short key, and is as it was imported, has the same text and
// times as the record, which has been through [Record.Fit]. People and lists are for the caller to compare.
func (r Record) Resembles(task *Task, zone *time.Location) bool {
	// The two may have been read in different zones.
	if !r.CreatedAt.IsZero() && r.CreatedAt.Sub(task.CreatedAt).Abs() >= 24*time.Hour {
		return false
	}
	return !slices.ContainsFunc(r.Short.Omits, func(field Field) bool {
		return !slices.Equal(r.Short.telling(field, &r.TaskState, zone), r.Short.telling(field, &task.TaskState, zone))
	})
}

// telling is what a field has that tells tasks apart, in no order of its own.
func (k *ShortKey) telling(field Field, s *TaskState, zone *time.Location) (parts []string) {
	switch field {
	case FieldContent:
		for line := range strings.Lines(s.Content) {
			loose := slices.ContainsFunc(k.Loose, func(start string) bool { return strings.HasPrefix(line, start) })
			if line = FoldSpace(line); line != "" && !loose {
				parts = append(parts, line)
			}
		}
	case FieldLabels:
		for _, label := range s.Labels {
			parts = append(parts, FoldCase(label))
		}
	case FieldChecklist:
		for _, item := range s.Checklist {
			parts = append(parts, FoldSpace(item.Text))
		}
	case FieldRepeat:
		parts = []string{s.Repeat.Rhythm()}
	case FieldDue:
		// The day is in the short key, and may count from the day of the import.
		if s.Due.Timed() {
			parts = []string{s.Due.At.In(zone).Format(time.TimeOnly)}
		}
	}
	slices.Sort(parts)
	return parts
}

// CopyField takes one field from another state.
func (s *TaskState) CopyField(name Field, from *TaskState) {
	for _, field := range taskFields {
		if field.name == name {
			field.copy(s, from)
		}
	}
}
