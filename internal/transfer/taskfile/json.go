// Package taskfile holds what the writer and the reader of a file format must agree on.
package taskfile

import (
	"encoding/json"
	"strconv"
	"time"

	"todolist/domain"
)

// The "format" and "version" of the JSON export. The version rises when an older reader would misread a file.
const (
	JSONFormat  = "todolist"
	JSONVersion = 1
)

// Task is one element of the JSON export's "tasks". What can be wrong without being bad JSON is kept as text,
// so that a reader can report it and carry on.
type Task struct {
	ID              json.Number             `json:"id"`
	UID             string                  `json:"uid,omitzero"`
	Title           string                  `json:"title"`
	Content         string                  `json:"content"`
	Plain           bool                    `json:"plain,omitzero"`
	Done            bool                    `json:"done"`
	Due             *string                 `json:"due"`
	Start           string                  `json:"start,omitzero"`
	Recurrence      *string                 `json:"recurrence"`
	AfterCompletion bool                    `json:"recurrence_after_completion,omitzero"`
	Anchor          string                  `json:"recurrence_anchor,omitzero"`
	Reminder        json.Number             `json:"reminder_minutes,omitzero"`
	Priority        string                  `json:"priority"`
	Labels          []string                `json:"labels"`
	Colors          map[string]domain.Color `json:"label_colors,omitempty"`
	Owner           Person                  `json:"owner"`
	Assignees       []string                `json:"assignees,omitempty"`
	List            List                    `json:"list,omitzero"`
	Section         string                  `json:"section,omitzero"`
	ParentUID       string                  `json:"parent_uid,omitzero"`
	Position        string                  `json:"position,omitzero"`
	Checklist       domain.Checklist        `json:"checklist,omitempty"`
	Attachments     []Attachment            `json:"attachments,omitempty"`
	NextUID         string                  `json:"next_uid,omitzero"`
	CreatedAt       string                  `json:"created_at,omitzero"`
	UpdatedAt       string                  `json:"updated_at,omitzero"`
	DoneAt          string                  `json:"done_at,omitzero"`
	DeletedAt       string                  `json:"deleted_at,omitzero"`
	// Comments are written and read one by one, after the rest.
	Comments []Comment `json:"comments,omitempty"`
}

// List is a [domain.RecordList].
type List struct {
	Name        string                 `json:"name"`
	MembersOnly bool                   `json:"members_only,omitzero"`
	Archived    bool                   `json:"archived,omitzero"`
	Creator     string                 `json:"creator,omitzero"`
	Members     []string               `json:"members,omitempty"`
	Color       domain.Color           `json:"color,omitzero"`
	Sections    []domain.RecordSection `json:"sections,omitempty"`
}

// Comment is a [domain.RecordComment].
type Comment struct {
	Author    Person `json:"author"`
	Body      string `json:"body"`
	CreatedAt string `json:"created_at,omitzero"`
	EditedAt  string `json:"edited_at,omitzero"`
}

// Person is a username, or null for nobody. One that a file leaves out is whoever the import is for.
type Person struct {
	Name      string
	Anonymous bool
}

// MarshalJSON writes the username or null.
func (p Person) MarshalJSON() ([]byte, error) {
	if p.Anonymous {
		return []byte("null"), nil
	}
	return json.Marshal(p.Name)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Person) UnmarshalJSON(data []byte) error {
	*p = Person{Anonymous: string(data) == "null"}
	return json.Unmarshal(data, &p.Name)
}

// TaskOf is the record as the JSON export writes it.
func TaskOf(r domain.Record) Task {
	task := Task{
		ID: json.Number(strconv.FormatInt(r.ID, 10)), UID: r.UID, Title: r.Title, Content: r.Content, Plain: r.Plain, Done: r.Done,
		Due: orNull(r.Due.String()), Recurrence: orNull(r.Repeat.Rule),
		AfterCompletion: r.Repeat.AfterCompletion, Anchor: r.Repeat.Anchor,
		Reminder: json.Number(r.Reminder), Priority: r.Priority.String(), Labels: append([]string{}, r.Labels...), Colors: r.Colors,
		Owner: Person{r.Owner, r.Anonymous}, Assignees: r.Assignees, List: List(r.List),
		Checklist: r.Checklist, NextUID: r.NextUID,
		Start: r.Start.String(), Section: r.Section, ParentUID: r.ParentUID, Position: r.Position.String(),
		CreatedAt: instant(r.CreatedAt), UpdatedAt: instant(r.UpdatedAt),
		DoneAt: instant(r.DoneAt), DeletedAt: instant(r.DeletedAt),
	}
	for _, c := range r.Comments {
		task.Comments = append(task.Comments,
			Comment{Person{c.Author, c.Anonymous}, c.Body, instant(c.CreatedAt), instant(c.EditedAt)})
	}
	for i, a := range r.Attachments {
		task.Attachments = append(task.Attachments,
			Attachment{a.Name, a.Size, Person{a.Author, a.Anonymous}, instant(a.CreatedAt), ZipPath(r.UID, i, a.Name)})
	}
	return task
}

func orNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func instant(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
}
