package importer

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// What becomes of things that a task has no place for.
const (
	// NoteKeptField is for what a task has no field for. The value is "name: text".
	NoteKeptField domain.NoteCode = "kept_field"
	// NoteLeftOut is for what cannot be kept as text either.
	NoteLeftOut domain.NoteCode = "left_out"
	// NoteItemDetails's value is the text of a checklist item that has more than an item holds.
	NoteItemDetails domain.NoteCode = "item_details"
	// NoteSkippedDeleted's value is the title of a deleted or cancelled task.
	NoteSkippedDeleted domain.NoteCode = "skipped_deleted"
)

// recordDraft is a record being read.
type recordDraft struct {
	domain.Record
	job *job
	// kept goes at the end of the content.
	kept []string
	// traits tell the task from others with its short key, as its people, labels, checklist and repeat do.
	traits []string
	// former has a step for each thing that earlier versions read differently, which turns a copy into their reading.
	former []func(*recordDraft)
}

func (j *job) draftAt(line int) *recordDraft {
	return &recordDraft{Record: domain.Record{Line: line}, job: j}
}

// keep puts in the content, and reports, a value that the task has no field for.
func (d *recordDraft) keep(name, value string) {
	if value != "" {
		d.keepTrait(labelled(name, value))
		d.job.note(d.Line, NoteKeptField, labelled(name, value))
	}
}

// keepTrait puts in the content a text that also tells the task from others.
func (d *recordDraft) keepTrait(text string) {
	d.kept, d.traits = append(d.kept, text), append(d.traits, text)
}

// identifyByText is for a task that has no id. It is known by the text, which does not cover the omitted fields,
// and by all that fullKey adds.
func (d *recordDraft) identifyByText(text string, omits ...domain.Field) {
	d.Short = &domain.ShortKey{Text: text, Omits: omits}
}

// describingFields are those that tell apart two tasks of one title and day.
var describingFields = []domain.Field{
	domain.FieldContent, domain.FieldLabels, domain.FieldChecklist, domain.FieldRepeat,
}

// fullKey is the same whatever the order of the columns and the kind of spaces, and whatever is ticked.
func (d *recordDraft) fullKey() string {
	var key []byte
	add := func(parts ...string) {
		parts = slices.Clone(parts)
		for i, part := range parts {
			parts[i] = domain.FoldSpace(part)
		}
		slices.Sort(parts)
		key = append(append(key, strings.Join(parts, "\t")...), '\n')
	}
	for line := range strings.SplitSeq(d.Short.Text, "\n") {
		add(line)
	}
	var items []string
	for _, item := range d.Checklist {
		items = append(items, item.Text)
	}
	for _, parts := range [][]string{{d.Content}, {d.List.Name}, {d.Owner}, {d.Repeat.Rhythm()}, d.Assignees, d.Labels, items, d.traits} {
		add(parts...)
	}
	return string(key)
}

// labelled is "name: value", or the value alone if it has no name.
func labelled(name, value string) string {
	return joinFilled(": ", name, value)
}

// addItem adds a checklist item. Its details, which an item cannot have, go in the content and are reported.
func (d *recordDraft) addItem(line int, item domain.Item, details string) {
	if item.Text = domain.CleanLine(item.Text); item.Text != "" {
		d.Checklist = append(d.Checklist, item)
	}
	if details != "" {
		d.keepTrait(item.Text + " (" + details + ")")
		d.job.note(line, NoteItemDetails, item.Text)
	}
}

// unread puts in the content, and reports, a value that its field cannot take.
func (d *recordDraft) unread(code domain.NoteCode, name, value string) {
	d.kept = append(d.kept, labelled(name, value))
	d.job.note(d.Line, code, value)
}

// setStart keeps in the content what is not a day.
func (d *recordDraft) setStart(name, text string) {
	if day, ok := domain.ParseDate(text); ok {
		d.Start = day
	} else if text != "" {
		d.keep(name, text)
	}
}

// setReminder keeps in the content what is not a number of minutes.
func (d *recordDraft) setReminder(name, text string) {
	var problem *domain.Problem
	if d.Reminder, problem = domain.ParseReminder(text); problem != nil {
		d.keep(name, text)
	}
}

// instant reads a time in UTC. It is zero for empty text, and for text that is kept as unread.
func (d *recordDraft) instant(name, text string) time.Time {
	return d.instantIn(name, text, d.job.Now.Location())
}

// instantIn is instant for a time that is in the zone unless it names its own.
func (d *recordDraft) instantIn(name, text string, zone *time.Location) time.Time {
	t, _, ok := parseStamp(text, zone)
	if !ok && strings.TrimSpace(text) != "" {
		d.unread(NoteUnreadDate, name, text)
	}
	return t
}

// setDue reads a day or a time, which is in the zone unless it names its own.
func (d *recordDraft) setDue(name, text string, zone *time.Location) {
	var ok bool
	if d.Due, ok = parseStampDue(text, zone); ok || strings.TrimSpace(text) == "" {
		return
	}
	// These formats put the year first, so any other date was typed. It is taken unless it could be two days.
	typed, ok := parseMoment(text, d.job.DateOrder)
	reversed, _ := parseMoment(text, cmp.Or(d.job.DateOrder, MonthFirst))
	if ok && typed.day == reversed.day && !serialDate.MatchString(text) {
		d.Due = typed.due(zone)
	} else {
		d.unread(NoteUnreadDate, name, text)
	}
}

// setRepeat takes the rule that the file's text stands for, which is empty if it stands for none.
func (d *recordDraft) setRepeat(name, text, rule string) {
	if d.Repeat, _ = domain.ParseRepeat(rule); d.Repeat.IsZero() && strings.TrimSpace(text) != "" {
		d.unread(NoteUnreadRepeat, name, text)
	}
}

// send gives the record to the sink.
func (d *recordDraft) send() error {
	if d.job.tasks++; strings.TrimSpace(d.Title) == "" {
		d.job.countUntitled(d.Line)
	}
	if d.Due.IsZero() && !d.Done {
		d.noteDayless(d.Line, d.Repeat.String())
	}
	if len(d.former) > 0 && d.Short != nil {
		d.Former = append(d.Former, d.formerRecord())
	}
	return d.job.sink.Task(d.finish())
}

// finish ends the draft: it gives the record its key, and the end of its content.
func (d *recordDraft) finish() domain.Record {
	if d.UID != "" {
		d.Short = nil
	} else if d.Short != nil {
		d.Key = d.fullKey()
	}
	lineBreak := "\n\n"
	if d.Plain {
		lineBreak = "\n"
	}
	d.Content = joinFilled("\n\n", d.Content, strings.Join(d.kept, lineBreak))
	// The first spelling of each label is kept.
	slices.SortStableFunc(d.Labels, domain.CompareNames)
	d.Labels = slices.CompactFunc(d.Labels, func(a, b string) bool { return domain.CompareNames(a, b) == 0 })
	if len(d.Labels) == 0 {
		d.Labels = nil
	}
	return d.Record
}

func joinFilled(between, a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + between + b
}
