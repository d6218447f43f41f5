package vtodo

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

const (
	oneDay = 24 * time.Hour
	// allDayClock is the hour that an all-day task's reminder counts from.
	allDayClock = domain.AllDayReminderHour * time.Hour
	// maxAlarms bounds how many are tried for the reminder.
	maxAlarms = 50
)

// timeReader reads a calendar's dates, and keeps the first failure.
type timeReader struct {
	calendar *ical.Component
	zone     *time.Location
	// marksTimes is set for Tasks.org, which adds a second to each due and start to mark that it has a time.
	marksTimes bool
	err        error
}

func (r *timeReader) of(c *ical.Component, name string) domain.Due {
	prop := c.Props.Get(name)
	if prop == nil || word(c, name) == "" {
		return domain.Due{}
	}
	text, inUTC := strings.CutSuffix(word(c, name), "Z")
	if day, err := time.Parse(taskfile.DayLayout, text); err == nil && domain.DateOf(day).Valid() {
		return domain.DueOn(domain.DateOf(day))
	}
	wall, err := time.Parse(taskfile.LocalLayout, text)
	if r.marksTimes && wall.Second() == 1 && name != ical.PropCompleted {
		wall = wall.Add(-time.Second)
	}
	due := domain.DueAt(wall)
	if !inUTC {
		due = domain.DueAt(domain.DateOf(wall).At(domain.ClockOf(wall), r.offsetOf(prop)))
	}
	if err != nil || !due.Valid() {
		r.err = cmp.Or(r.err, malformed("%s is not a date from %d to %d: %.40q", name, domain.MinYear, domain.MaxYear, prop.Value))
		return domain.Due{}
	}
	return due
}

// zoneOf is the zone that a property names, if it is a known one, or else the user's.
func (r *timeReader) zoneOf(prop *ical.Prop) *time.Location {
	if prop == nil || prop.Params.Get(ical.ParamTimezoneID) == "" {
		return r.zone
	}
	return cmp.Or(zoneNamed(prop.Params.Get(ical.ParamTimezoneID)), r.zone)
}

// offsetOf also takes a zone of the calendar's own, if that names a known one or has a single offset.
func (r *timeReader) offsetOf(prop *ical.Prop) *time.Location {
	id := prop.Params.Get(ical.ParamTimezoneID)
	if id == "" || zoneNamed(id) != nil {
		return r.zoneOf(prop)
	}
	for _, c := range r.calendar.Children {
		if c.Name != ical.CompTimezone || Text(value(c, ical.PropTimezoneID)) != id || len(c.Children) == 0 {
			continue
		}
		if zone := zoneNamed(value(c, "X-LIC-LOCATION")); zone != nil {
			return zone
		}
		offset := word(c.Children[0], ical.PropTimezoneOffsetTo)
		varies := slices.ContainsFunc(c.Children, func(o *ical.Component) bool { return word(o, ical.PropTimezoneOffsetTo) != offset })
		if at, err := time.Parse("-0700", offset); err == nil && !varies {
			return time.FixedZone(at.Zone())
		}
	}
	r.err = cmp.Or(r.err, malformed("the time zone %.60q is not known", id))
	return r.zone
}

// schedule takes DTSTART for a start only if it is before the due: several programs always make the two equal.
func (r *timeReader) schedule(c *ical.Component) (start domain.Date, due domain.Due) {
	begins, zone := r.of(c, ical.PropDateTimeStart), r.zoneOf(c.Props.Get(ical.PropDateTimeStart))
	length, lasts := taskfile.ParseOffset(value(c, ical.PropDuration))
	if due = r.of(c, ical.PropDue); due.IsZero() && !begins.IsZero() && (lasts || value(c, ical.PropRecurrenceRule) != "") {
		if due = begins.MovedTo(begins.DayIn(zone).AddDays(int(length/oneDay)), zone); due.Timed() {
			due = domain.DueAt(due.At.Add(length % oneDay))
		}
		if !due.Valid() {
			due = begins
		}
	}
	if !begins.IsZero() && (due.IsZero() || instant(begins, zone).Before(instant(due, zone))) {
		start = begins.DayIn(zone)
	}
	return start, due
}

func instant(due domain.Due, zone *time.Location) time.Time {
	if due.Timed() {
		return due.At
	}
	return due.Day.At(0, zone)
}

// reminder finds the first alarm that a task's reminder can stand for.
func (r *timeReader) reminder(c *ical.Component) (*ical.Component, domain.Reminder) {
	for _, alarm := range c.Children[:min(len(c.Children), maxAlarms)] {
		if reminder := r.reminderOf(c, alarm); reminder != "" {
			return alarm, reminder
		}
	}
	return nil, ""
}

func (r timeReader) reminderOf(c, alarm *ical.Component) domain.Reminder {
	trigger := alarm.Props.Get(ical.PropTrigger)
	_, due := r.schedule(c)
	// Apple marks an alarm that does nothing, and one that rings at a place. A snooze is related to its alarm.
	if trigger == nil || due.IsZero() || word(alarm, ical.PropAction) == "NONE" || value(alarm, "X-APPLE-PROXIMITY")+value(alarm, ical.PropRelatedTo) != "" {
		return ""
	}
	from := cmp.Or(r.of(c, ical.PropDateTimeStart), due)
	offset, relative := taskfile.ParseOffset(trigger.Value)
	if !relative {
		from = r.of(alarm, ical.PropTrigger)
	} else if strings.EqualFold(trigger.Params.Get(ical.ParamRelated), "END") {
		from = due
	}
	ahead := due.At.Sub(instant(from, r.zone).Add(offset))
	if !due.Timed() {
		// It is counted on the clock's face, so that a change of the clocks does not move it.
		face := from.DayIn(r.zone).UTC().Add(offset)
		if from.Timed() {
			face = face.Add(domain.ClockOf(from.At.In(r.zone)))
		}
		ahead = due.Day.UTC().Add(allDayClock).Sub(face)
	}
	if from.IsZero() || ahead < 0 || ahead > domain.MaxReminder {
		return ""
	}
	return domain.Reminder(strconv.Itoa(int(ahead.Minutes())))
}
