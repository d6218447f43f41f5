package domain

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"slices"
)

// CalendarItem is a task as CalDAV clients know it.
type CalendarItem struct {
	*Task
	// UID is the client's own, if one made the task. Name is that of its resource in its list.
	UID, Name string
	// ParentUID is its parent's, or else that of a parent which a client has named and the list does not have.
	ParentUID string
	// Kept is the iCalendar text of what clients have said of it beside its title, notes and labels.
	Kept string
	// Version grows with each change in its history.
	Version int64
}

// ETag is the same for every user, and changes only with the task. Comments and attachments are no part of it.
func (i *CalendarItem) ETag() string {
	hash := sha256.New()
	texts := []string{i.UID, i.ParentUID, i.Kept, fmt.Sprint(i.Version, i.NextID != 0)}
	for _, field := range taskFields {
		texts = append(texts, field.text(&i.TaskState))
	}
	for _, text := range texts {
		_, _ = fmt.Fprint(hash, len(text), ":", text) // A hash never fails to write.
	}
	return `"` + base64.RawURLEncoding.EncodeToString(hash.Sum(nil)[:15]) + `"`
}

// FieldText is a field's value as a form shows it.
func (s *TaskState) FieldText(name Field) string {
	return taskFields[slices.IndexFunc(taskFields, func(f taskField) bool { return f.name == name })].text(s)
}

// CalendarSettings is what one user's CalDAV clients have set on a list, for that user alone.
type CalendarSettings struct {
	// Name is the last part of its address, if a client chose one.
	Name string
	// Properties are by namespace and name.
	Properties map[string]string
}
