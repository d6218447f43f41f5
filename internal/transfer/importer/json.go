package importer

import (
	"cmp"
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// FormatJSON is the product's own export.
const FormatJSON Format = "json"

// Why well-formed JSON is refused.
const (
	RefusedUnknownJSON  domain.RefusalCode = "unknown_json"
	RefusedNewerVersion domain.RefusalCode = "newer_version"
)

func checkJSONVersion(text string) error {
	version, err := strconv.ParseFloat(text, 64)
	switch {
	case version > taskfile.JSONVersion:
		return refuse(0, RefusedNewerVersion, text)
	case err != nil || version != taskfile.JSONVersion:
		return refuse(0, RefusedWrongType, "version")
	}
	return nil
}

func readOwnJSON(j *job) error {
	return readOwnTasks(j, nil)
}

// readOwnTasks takes their files from the archive, if there is one.
func readOwnTasks(j *job, a *archive) error {
	s := j.jsonStream()
	return s.document(func(name string) error {
		switch name {
		case "tasks":
			if c, _ := s.ahead(); c != '[' {
				return s.decode(new([]any))
			}
			return s.sequence('[', ']', func() error { return j.ownTask(s, a) })
		case "format", "version", "exported_at":
		default:
			j.note(s.line, NoteLeftOut, name)
		}
		return s.skip()
	})
}

func (j *job) ownTask(s *jsonStream, a *archive) error {
	parts, err := s.taskParts()
	if err != nil {
		return err
	}
	var t taskfile.Task
	unknown, err := parts.fields.decodeKnown(&t)
	if err != nil {
		return err
	}
	d := j.draftAt(parts.fields.line)
	if unknown = cmp.Or(unknown, parts.unknown); unknown != "" {
		d.keepUnknownMembers(parts.fields, unknown)
	}
	d.UID, d.NextUID, d.Own = t.UID, t.NextUID, true
	if t.UID == "" {
		d.identifyByText(jsonText(parts.whole))
	}
	d.Title, d.Content, d.Plain, d.Done, d.Checklist = t.Title, t.Content, t.Plain, t.Done, t.Checklist
	d.Owner, d.Anonymous, d.Assignees = t.Owner.Name, t.Owner.Anonymous, t.Assignees
	d.Labels, d.Colors, d.List = t.Labels, t.Colors, domain.RecordList(t.List)
	d.CreatedAt, d.UpdatedAt = d.instant("created_at", t.CreatedAt), d.instant("updated_at", t.UpdatedAt)
	d.DoneAt, d.DeletedAt = d.instant("done_at", t.DoneAt), d.instant("deleted_at", t.DeletedAt)
	if t.Due != nil {
		d.setDue("due", *t.Due, j.Now.Location())
	}
	if t.Recurrence != nil {
		if d.setRepeat("recurrence", *t.Recurrence, *t.Recurrence); !d.Repeat.IsZero() {
			d.Repeat.AfterCompletion = d.Repeat.AfterCompletion || t.AfterCompletion
			d.setAnchor(t.Anchor, j.Now.Location())
		}
	}
	d.setStart("start", t.Start)
	d.Section, d.ParentUID, d.Position = t.Section, t.ParentUID, domain.ParsePosition(t.Position)
	d.setReminder("reminder_minutes", string(t.Reminder))
	var problem *domain.Problem
	if d.Priority, problem = domain.ParsePriority(keyword(t.Priority)); problem != nil {
		d.unread(NoteUnreadPriority, "priority", t.Priority)
	}
	for _, c := range parts.comments {
		d.Comments = append(d.Comments, domain.RecordComment{
			Author: c.Author.Name, Anonymous: c.Author.Anonymous, Body: c.Body,
			CreatedAt: d.instant("created_at", c.CreatedAt), EditedAt: d.instant("edited_at", c.EditedAt),
		})
	}
	d.addOwnFiles(t.Attachments, a)
	return d.send()
}

// ownMembers are the names that a task's members can have.
var ownMembers = func() (names []string) {
	for field := range reflect.TypeFor[taskfile.Task]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		names = append(names, name)
	}
	return names
}()

// keepUnknownMembers keeps those of the task. One that lies deeper is only named.
func (d *recordDraft) keepUnknownMembers(v jsonValue, unknown string) {
	var members map[string]json.RawMessage
	_ = v.decode(&members) // It has been decoded as a task.
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if !slices.Contains(ownMembers, strings.ToLower(name)) {
			d.keep(name, jsonText(members[name]))
		}
	}
	if members[unknown] == nil {
		d.job.note(d.Line, NoteLeftOut, unknown)
	}
}
