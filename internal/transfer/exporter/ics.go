package exporter

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// zoneYears is how long after its last task a time zone stays defined.
const zoneYears = 20

// ICS writes each task as a VTODO, followed by its checklist as VTODOs related to it.
// A subtask is related to its parent too: the form of an item's UID tells the two apart.
func ICS(w io.Writer, records Records, o Options) error {
	calendar, err := beginCalendar(w, o)
	if err != nil {
		return err
	}
	zones := zoneSpans{}
	for record, err := range records {
		if err != nil {
			return err
		}
		if err := calendar.write(todo(record, o, zones), record.Comments...); err != nil {
			return err
		}
		for i, item := range record.Checklist {
			if err := calendar.write(subTodo(record, i, item, o)); err != nil {
				return err
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(zones)) {
		span := zones[name]
		if err := calendar.write(taskfile.Timezone(span.first.AddDate(0, 0, -1), span.last.AddDate(zoneYears, 0, 0))); err != nil {
			return err
		}
	}
	return calendar.end()
}

// zoneSpans holds the first and last time written in each zone, which the calendar must define.
type zoneSpans map[string]struct{ first, last time.Time }

func (z zoneSpans) add(t time.Time) {
	span, known := z[t.Location().String()]
	if !known || t.Before(span.first) {
		span.first = t
	}
	if t.After(span.last) {
		span.last = t
	}
	z[t.Location().String()] = span
}

func todo(r domain.Record, o Options, zones zoneSpans) *ical.Component {
	c := taskComponent(ical.CompToDo, r, o)
	setRaw(c, ical.PropStatus, todoStatus(r.Done))
	if r.Trashed() {
		setRaw(c, ical.PropStatus, "CANCELLED")
	}
	setInstant(c, ical.PropCompleted, r.DoneAt)
	setText(c, taskfile.PropList, r.List.Name)
	setText(c, taskfile.PropSection, r.Section)
	setText(c, taskfile.PropParent, r.ParentUID)
	setText(c, ical.PropRelatedTo, r.ParentUID)
	setSortOrder(c, r)
	setRaw(c, taskfile.PropPosition, r.Position.String())
	setRaw(c, taskfile.PropStart, r.Start.String())
	if !r.Plain && r.Content != "" {
		setRaw(c, taskfile.PropMarkdown, "TRUE")
	}
	// The task that follows carries the series on: a rule on both would double it.
	series := !r.Due.IsZero() && !r.Repeat.IsZero() && r.NextUID == ""
	switch {
	case series:
		setSeries(c, r, cmp.Or(r.Repeat.Zone(), o.Now.Location()), zones)
	case r.Due.Timed():
		setInstant(c, ical.PropDue, r.Due.At)
	case !r.Due.IsZero():
		c.Props.SetDate(ical.PropDue, r.Due.Day.UTC())
	}
	if !series && !r.Start.IsZero() {
		setStart(c, r, o.Now.Location())
	}
	if minutes := r.Reminder.Minutes(); minutes != nil && !r.Due.IsZero() {
		c.Children = append(c.Children, alarm(r, *minutes, series))
	}
	return c
}

// setSortOrder turns the position round, since the highest comes first here and the lowest there.
func setSortOrder(c *ical.Component, r domain.Record) {
	if r.Position != 0 || !r.CreatedAt.IsZero() {
		setRaw(c, taskfile.PropSortOrder, strconv.FormatInt(-int64(cmp.Or(r.Position, domain.PositionAt(r.CreatedAt))), 10))
	}
}

// setStart writes DTSTART where RFC 5545 allows it: earlier than DUE, and of the same type.
func setStart(c *ical.Component, r domain.Record, zone *time.Location) {
	switch at := r.Start.At(0, zone); {
	case r.Due.Timed() && at.Before(r.Due.At):
		setInstant(c, ical.PropDateTimeStart, at)
	case r.Due.IsZero(), !r.Due.Timed() && r.Start.Compare(r.Due.Day) < 0:
		c.Props.SetDate(ical.PropDateTimeStart, r.Start.UTC())
	}
}

// alarm counts from the due time, or from the start of the due day, which is a series' DTSTART.
func alarm(r domain.Record, minutesAhead int, series bool) *ical.Component {
	trigger := ical.NewProp(ical.PropTrigger)
	if !r.Due.Timed() {
		minutesAhead -= domain.AllDayReminderHour * 60
	}
	if trigger.Value = "-PT" + strconv.Itoa(minutesAhead) + "M"; minutesAhead <= 0 {
		trigger.Value = "PT" + strconv.Itoa(-minutesAhead) + "M"
	}
	if r.Due.Timed() || !series {
		trigger.Params.Set(ical.ParamRelated, "END")
	}
	c := ical.NewComponent(ical.CompAlarm)
	setRaw(c, ical.PropAction, "DISPLAY")
	setText(c, ical.PropDescription, r.Title)
	c.Props.Set(trigger)
	return c
}

// setSeries writes the due with its rule. RFC 5545 counts a rule from a DTSTART that is earlier than the DUE and of
// the same type. It is put on the same day, so that the rule's days are right whichever of the two a program uses.
func setSeries(c *ical.Component, r domain.Record, zone *time.Location, zones zoneSpans) {
	setRaw(c, ical.PropRecurrenceRule, taskfile.RuleFor(r.Repeat.Rule, r.Due, zone, taskfile.DayEnd))
	setText(c, taskfile.PropAnchor, r.Repeat.Anchor)
	if r.Repeat.AfterCompletion {
		setRaw(c, taskfile.PropAfterCompletion, "TRUE")
	}
	if !r.Due.Timed() {
		day := r.Due.Day.UTC().Format(taskfile.DayLayout)
		setRaw(c, ical.PropDateTimeStart, day+taskfile.DayStart)
		setRaw(c, ical.PropDue, day+taskfile.DayEnd)
		return
	}
	// In UTC, a series would change its hour in summer, and perhaps its weekday.
	due := r.Due.At.UTC()
	if zone.String() != "UTC" && domain.Zone(zone.String()) != nil {
		due = due.In(zone)
		zones.add(due)
	}
	// Neither midnight nor a change of the clocks may lie between the two.
	if start := due.Add(-time.Minute); domain.ClockOf(due)-domain.ClockOf(start) == time.Minute {
		c.Props.SetDateTime(ical.PropDateTimeStart, start)
		c.Props.SetDateTime(ical.PropDue, due)
	} else {
		c.Props.SetDateTime(ical.PropDateTimeStart, due)
		setRaw(c, ical.PropDuration, taskfile.NoDuration)
	}
}

func subTodo(parent domain.Record, index int, item domain.Item, o Options) *ical.Component {
	c := ical.NewComponent(ical.CompToDo)
	setText(c, ical.PropUID, "item-"+strconv.Itoa(index+1)+"-"+icalUID(parent))
	setInstant(c, ical.PropDateTimeStamp, cmp.Or(parent.UpdatedAt, o.Now))
	setText(c, ical.PropRelatedTo, icalUID(parent))
	setText(c, ical.PropSummary, item.Text)
	setRaw(c, ical.PropStatus, todoStatus(item.Done))
	return c
}

func todoStatus(done bool) string {
	if done {
		return "COMPLETED"
	}
	return "NEEDS-ACTION"
}
