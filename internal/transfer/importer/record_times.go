package importer

import (
	"slices"
	"strconv"
	"time"

	"todolist/domain"
)

// startOnDayOf does nothing for a zero time.
func (d *recordDraft) startOnDayOf(t time.Time) {
	if day := domain.DateOf(t.In(d.job.Now.Location())); !t.IsZero() && day.Valid() {
		d.Start = day
	} else {
		d.keepTime("start", t)
	}
}

// keepTime puts in the content, and reports, a time that is not zero.
func (d *recordDraft) keepTime(name string, t time.Time) {
	if !t.IsZero() {
		d.keep(name, t.In(d.job.Now.Location()).Format("2006-01-02 15:04 MST"))
	}
}

// remindAtOneOf takes the earliest reminder that a task with a due time can have, and keeps the others in the content.
// One at the due time is not kept, as every such task has it.
func (d *recordDraft) remindAtOneOf(times []time.Time) {
	slices.SortFunc(times, time.Time.Compare)
	for _, t := range slices.CompactFunc(times, time.Time.Equal) {
		switch ahead := d.Due.At.Sub(t).Round(time.Minute); {
		case d.Due.Timed() && d.Reminder == "" && ahead >= 0 && ahead <= domain.MaxReminder:
			d.Reminder = domain.Reminder(strconv.Itoa(int(ahead.Minutes())))
		case !d.Due.Timed() || ahead != 0:
			d.keepTime("reminder", t)
		}
	}
}

// dueAtOrOn takes midnight in any of the zones for a whole day, as programs that store only times do.
func dueAtOrOn(t time.Time, zones ...*time.Location) domain.Due {
	if t.IsZero() {
		return domain.Due{}
	}
	for _, zone := range zones {
		if zone != nil && domain.ClockOf(t.In(zone)) == 0 {
			return domain.DueOn(domain.DateOf(t.In(zone)))
		}
	}
	return domain.DueAt(t)
}

// editedAt is zero for a comment whose last change is its creation.
func editedAt(created, changed time.Time) time.Time {
	if changed.Sub(created) > time.Second {
		return changed
	}
	return time.Time{}
}
