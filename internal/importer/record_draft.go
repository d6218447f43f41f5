package importer

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// What the structured formats report.
const (
	// NoteKeptField is for what a task has no field for. The value is "name: text".
	NoteKeptField domain.NoteCode = "kept_field"
	// NoteLeftOut is for what cannot be kept as text either.
	NoteLeftOut domain.NoteCode = "left_out"
	// NoteSkippedDeleted's value is the title of a deleted or cancelled task.
	NoteSkippedDeleted domain.NoteCode = "skipped_deleted"
)

// recordDraft is a record being read from a structured file.
type recordDraft struct {
	domain.Record
	job *job
	// kept goes at the end of the content.
	kept []string
}

func (j *job) draftAt(line int) *recordDraft {
	return &recordDraft{Record: domain.Record{Line: line}, job: j}
}

// keep puts in the content, and reports, a value that the task has no field for.
func (d *recordDraft) keep(name, value string) {
	if value != "" {
		d.kept = append(d.kept, name+": "+value)
		d.job.note(d.Line, NoteKeptField, name+": "+value)
	}
}

// unread puts in the content, and reports, a value that its field cannot take.
func (d *recordDraft) unread(code domain.NoteCode, name, value string) {
	d.kept = append(d.kept, name+": "+value)
	d.job.note(d.Line, code, value)
}

// instant reads a time in UTC. It is zero for empty text, and for text that is kept as unread.
func (d *recordDraft) instant(name, text string) time.Time {
	t, _, ok := parseStamp(text, d.job.Now.Location())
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
	if len(d.kept) > 0 {
		lineBreak := "\n\n"
		if d.Plain {
			lineBreak = "\n"
		}
		if d.Content != "" {
			d.Content += "\n\n"
		}
		d.Content += strings.Join(d.kept, lineBreak)
	}
	slices.SortStableFunc(d.Labels, domain.CompareNames)
	d.Labels = slices.CompactFunc(d.Labels, func(a, b string) bool { return domain.CompareNames(a, b) == 0 })
	if len(d.Labels) == 0 {
		d.Labels = nil
	}
	return d.job.sink.Task(d.Record)
}

// stampLayouts are the forms of ISO 8601, and their usual respellings, that start with the year.
var stampLayouts = []struct {
	layout       string
	timed, zoned bool
}{
	{"20060102T150405Z0700", true, true}, {time.RFC3339, true, true},
	{"2006-1-2", false, false}, {"20060102", false, false}, {"2006/1/2", false, false}, {"2006.1.2", false, false},
	{"20060102T150405", true, false}, {"2006-01-02T15:04:05", true, false}, {"2006-01-02T15:04", true, false},
	{"2006-01-02T15:04Z07:00", true, true}, {"2006-01-02T15:04:05Z0700", true, true},
}

// parseStamp reads a time, or a day as its midnight in the zone. The result is in UTC.
func parseStamp(text string, zone *time.Location) (t time.Time, timed, ok bool) {
	text = strings.Replace(strings.ToUpper(strings.TrimSpace(text)), " ", "T", 1)
	if text == "" {
		return time.Time{}, false, false
	}
	for _, form := range stampLayouts {
		t, err := time.Parse(form.layout, text)
		if err != nil {
			continue
		}
		if !form.zoned {
			t = domain.DateOf(t).At(domain.ClockOf(t), zone)
		}
		if domain.DateOf(t.UTC()).Valid() {
			return t.UTC(), form.timed, true
		}
	}
	return time.Time{}, false, false
}

func parseStampDue(text string, zone *time.Location) (domain.Due, bool) {
	// A day is read in UTC, since a zone may have skipped it.
	t, timed, ok := parseStamp(text, time.UTC)
	if ok && !timed {
		return domain.DueOn(domain.DateOf(t)), true
	}
	if t, _, ok = parseStamp(text, zone); ok {
		return domain.DueAt(t), true
	}
	return domain.Due{}, false
}
