package importer

import (
	"strconv"
	"time"

	"todolist/domain"
)

const (
	oneDay = 24 * time.Hour
	// allDayReminderClock is when an all-day task reminds, unless it reminds earlier.
	allDayReminderClock = domain.AllDayReminderHour * time.Hour
)

// startOn sets the start date, which the file gives as that text. A time of day has no field, so it is kept.
func (d *recordDraft) startOn(start domain.Due, zone *time.Location, name, text string) {
	if day := start.DayIn(zone); day.Valid() {
		d.Start = day
	}
	if d.Start.IsZero() || hasClock(start, zone) {
		d.keep(name, text)
	} else {
		d.formerlyKept(name, text)
	}
}

// hasClock reports whether a date has a time of day other than midnight.
func hasClock(date domain.Due, zone *time.Location) bool {
	return date.Timed() && domain.ClockOf(date.At.In(zone)) != 0
}

// moveDue gives the task a later due, and moves its start by as many days.
func (d *recordDraft) moveDue(due domain.Due, zone *time.Location) {
	days := int(due.DayIn(zone).UTC().Sub(d.Due.DayIn(zone).UTC()) / oneDay)
	if start := d.Start.AddDays(days); !d.Start.IsZero() && start.Valid() {
		d.Start = start
	}
	d.Due = due
}

// remindAhead reports whether the task now reminds so long ahead of its due time. It can have one such reminder.
func (d *recordDraft) remindAhead(lead time.Duration) bool {
	reminder, problem := domain.ParseReminder(strconv.Itoa(int(lead / time.Minute)))
	// A task that has a time reminds then, whatever its reminder.
	switch timed := d.Due.Timed(); {
	case problem != nil, lead < 0, d.Due.IsZero():
		return false
	case d.Reminder == "", timed && d.Reminder == "0":
		d.Reminder = reminder
	}
	return d.Reminder == reminder || d.Due.Timed() && reminder == "0"
}

// remindAfter is remindAhead for a reminder that is so long after a time, or after the start of a day.
func (d *recordDraft) remindAfter(from domain.Due, offset time.Duration, zone *time.Location) bool {
	// onClock has the day and the time that the zone's clocks show, so that their changes do not count.
	onClock := from.Day.UTC().Add(offset)
	at := domain.DateOf(onClock).At(domain.ClockOf(onClock), zone)
	if from.Timed() {
		at = from.At.Add(offset).In(zone)
		onClock = domain.DateOf(at).UTC().Add(domain.ClockOf(at))
	}
	switch {
	case from.IsZero():
		return false
	case d.Due.Timed():
		return d.remindAhead(d.Due.At.Sub(at))
	}
	return d.remindAhead(d.Due.Day.UTC().Add(allDayReminderClock).Sub(onClock))
}

// keepReminder puts in the content, and reports, a reminder that the task cannot have.
func (d *recordDraft) keepReminder(name, text string) {
	d.kept = append(d.kept, labelled(name, text))
	d.job.note(d.Line, NoteReminder, text)
}

// NoteReminder quotes a reminder that is kept in the content.
const NoteReminder domain.NoteCode = "reminder_kept"
