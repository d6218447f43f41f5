package importer

import (
	"strings"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
)

// NoteDaylessRepeat quotes a repeat whose days depend on a start that the file does not give.
const NoteDaylessRepeat domain.NoteCode = "dayless_repeat"

// namesItsDays reports whether a repeat falls on the same days whenever it starts, as "every Monday" does.
func namesItsDays(repeat domain.Repeat) bool {
	has := func(part string) bool { return strings.Contains(repeat.Rule, part) }
	switch {
	case has("INTERVAL="), has("COUNT="):
		return false
	case has("FREQ=DAILY"):
		return true
	}
	return has("BYDAY=") || has("BYMONTHDAY=") && (has("FREQ=MONTHLY") || has("BYMONTH=")) || has("BYYEARDAY=")
}

// noteDayless reports the task's repeat, which the file gave no start, if it needs one.
func (d *recordDraft) noteDayless(line int, text string) {
	if !d.Repeat.IsZero() && !namesItsDays(d.Repeat) {
		d.job.note(line, NoteDaylessRepeat, text)
	}
}

// saysItsStart reports whether a phrase that holds a repeat also gives its first day. One that does not starts
// as soon as it can, both now and at a later time that shares neither weekday nor day of the month with now.
func (p phrase) saysItsStart(order DateOrder, o quickadd.Options) bool {
	for _, now := range []time.Time{o.Now, o.Now.AddDate(0, 0, 45)} {
		o.Now = now
		due, repeat, ok := p.read(order, o)
		// The hour may have passed today.
		if day := due.DayIn(now.Location()); ok && day != repeat.First(now) && day != repeat.First(now.AddDate(0, 0, 1)) {
			return true
		}
	}
	return false
}

// notePhrase reports a phrase that the task's due was read from, if its day depends on the day of the import.
func (r *tableReader) notePhrase(t *rowTask, line int, p phrase, o quickadd.Options) {
	switch {
	case !t.Repeat.IsZero() && !p.saysItsStart(r.order, o):
		t.noteDayless(line, p.text)
	case !p.hasYear && t.Repeat.Rule != "FREQ=YEARLY":
		r.note(line, NoteRelativeDate, p.text)
	}
}
