package vtodo

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// productID differs from an export's, whose UIDs and repeats are written in another way.
const productID = "-//todolist//CalDAV//EN"

// zoneYears is how far ahead a series' zone is defined.
const zoneYears = 10

var priorities = map[domain.Priority]string{domain.PriorityHigh: "1", domain.PriorityMedium: "5", domain.PriorityLow: "9"}

// Of is the to-do of a task, for someone in that zone.
func Of(item *domain.CalendarItem, zone *time.Location) *Todo {
	var kept *Todo
	stored, err := decode(item.Kept)
	if err == nil {
		kept, err = read(stored, zone)
	}
	if err != nil || kept.OnlyOccurrences {
		// No client has written it.
		kept = &Todo{Calendar: ical.NewComponent(ical.CompCalendar), main: ical.NewComponent(ical.CompToDo)}
		kept.Calendar.Children = []*ical.Component{kept.main}
	}
	task, calendar, c := item.Task, kept.Calendar, kept.main
	set(calendar, ical.PropVersion, "2.0")
	set(calendar, ical.PropProductID, productID)
	setText(c, ical.PropUID, item.UID)
	for name, at := range map[string]time.Time{ical.PropCreated: task.CreatedAt, ical.PropDateTimeStamp: task.UpdatedAt, ical.PropLastModified: task.UpdatedAt} {
		c.Props.SetDateTime(name, at.UTC())
	}
	setText(c, ical.PropSummary, task.Title)
	setText(c, ical.PropDescription, task.Content)
	setText(c, ical.PropCategories, task.Labels...)
	set(c, taskfile.PropSortOrder, orderOf(task.Position))
	if kept.Priority != task.Priority {
		set(c, ical.PropPriority, priorities[task.Priority])
	}
	// A client would complete again an open task that still had its time of completion.
	sameTime := kept.DoneAt.Equal(task.DoneAt.Truncate(time.Second)) && (task.Done || value(c, ical.PropCompleted) == "")
	if kept.Done != task.Done || !sameTime || value(c, ical.PropStatus) == "" {
		setStatus(c, task)
	}
	if kept.ParentUID != item.ParentUID {
		c.Props[ical.PropRelatedTo] = slices.DeleteFunc(c.Props[ical.PropRelatedTo], isParent)
		if item.ParentUID != "" {
			c.Props.Add(taskfile.TextProp(ical.PropRelatedTo, item.ParentUID))
		}
	}
	times := timeReader{calendar: calendar, zone: zone}
	alarm, _ := times.reminder(c)
	setSchedule(kept, task, zone)
	if alarm == nil || times.reminderOf(c, alarm) != task.Reminder || task.Reminder == "" {
		c.Children = slices.DeleteFunc(c.Children, func(other *ical.Component) bool { return other == alarm })
		c.Children = append(alarmsOf(task), c.Children...)
	}
	defineZones(calendar, task)

	todo, err := read(calendar, zone)
	if err != nil && item.Kept != "" {
		// What was kept may be unreadable in this zone, at the very end of the years that a date can have.
		plain := *item
		plain.Kept = ""
		return Of(&plain, zone)
	}
	set(c, basePropName, todo.Fingerprints().With(item.Version).String())
	return todo
}

// String is its iCalendar text.
func (t *Todo) String() string {
	return encode(t.Calendar)
}

func setStatus(c *ical.Component, task *domain.Task) {
	set(c, ical.PropStatus, "NEEDS-ACTION")
	c.Props.Del(ical.PropCompleted)
	if task.Done {
		set(c, ical.PropStatus, "COMPLETED")
		set(c, ical.PropPercentComplete, "100")
	} else if word(c, ical.PropPercentComplete) == "100" {
		c.Props.Del(ical.PropPercentComplete)
	}
	if !task.DoneAt.IsZero() {
		c.Props.SetDateTime(ical.PropCompleted, task.DoneAt.UTC())
	}
}

func setSchedule(kept *Todo, task *domain.Task, zone *time.Location) {
	c, rule := kept.main, task.Repeat.Rule
	if task.NextID != 0 || task.Due.IsZero() {
		rule = "" // The next task carries the series on. A rule on both would double it.
	}
	if kept.Repeat.Rule != rule {
		set(c, ical.PropRecurrenceRule, taskfile.RuleFor(rule, task.Due, cmp.Or(task.Repeat.Zone(), zone), ""))
	}
	if task.Due.IsZero() && !kept.Due.IsZero() {
		c.Props.Del(ical.PropRecurrenceRule)
	}
	repeats := value(c, ical.PropRecurrenceRule) != ""
	if kept.Due == task.Due && kept.Start == task.Start && (!repeats || kept.Repeat.Rule == rule) {
		return
	}
	for _, name := range []string{ical.PropDue, ical.PropDateTimeStart, ical.PropDuration} {
		c.Props.Del(name)
	}
	// In UTC, a series would change its hour in summer, and perhaps its weekday.
	shown := time.UTC
	if rule != "" {
		zone = cmp.Or(task.Repeat.Zone(), zone)
		shown = cmp.Or(domain.Zone(zone.String()), shown)
	}
	start := domain.DueOn(task.Start)
	if task.Due.Timed() && !start.IsZero() {
		start = domain.DueAt(task.Start.At(0, zone)) // The two must be of one type.
	}
	if !start.Valid() || (!task.Due.IsZero() && CompareDues(start, task.Due) >= 0) {
		if start = (domain.Due{}); repeats {
			start = task.Due // A rule counts from DTSTART.
		}
	}
	setDue(c, ical.PropDateTimeStart, start, shown)
	setDue(c, ical.PropDue, task.Due, shown)
}

func setDue(c *ical.Component, name string, due domain.Due, zone *time.Location) {
	switch at := due.At.In(zone); {
	case due.IsZero():
	case !due.Timed():
		c.Props.SetDate(name, due.Day.UTC())
	case zone.String() == "UTC" || !domain.DateOf(at).At(domain.ClockOf(at), zone).Equal(at):
		c.Props.SetDateTime(name, due.At.UTC()) // The clocks may show that time twice.
	default:
		c.Props.SetDateTime(name, at)
	}
}

// alarmsOf counts from the due time, or from the start of the due day.
func alarmsOf(task *domain.Task) []*ical.Component {
	minutes := task.Reminder.Minutes()
	if minutes == nil || task.Due.IsZero() {
		return nil
	}
	if !task.Due.Timed() {
		*minutes -= int(allDayClock.Minutes())
	}
	alarm, trigger := ical.NewComponent(ical.CompAlarm), fmt.Sprintf("-PT%dM", *minutes)
	if *minutes <= 0 {
		trigger = fmt.Sprintf("PT%dM", -*minutes)
	}
	set(alarm, ical.PropAction, "DISPLAY")
	set(alarm, ical.PropDescription, "Reminder")
	set(alarm, ical.PropTrigger, trigger)
	alarm.Props.Get(ical.PropTrigger).Params.Set(ical.ParamRelated, "END")
	return []*ical.Component{alarm}
}

// defineZones puts first a definition of each known zone that the calendar names. Only the others are kept as sent.
func defineZones(calendar *ical.Component, task *domain.Task) {
	var named []string
	for _, c := range calendar.Children {
		for _, props := range c.Props {
			for _, prop := range props {
				if id := prop.Params.Get(ical.ParamTimezoneID); id != "" && !slices.Contains(named, id) {
					named = append(named, id)
				}
			}
		}
	}
	day, years := cmp.Or(task.Due.DayIn(time.UTC), task.Start, domain.DateOf(task.CreatedAt.UTC())), 1
	if !task.Repeat.IsZero() {
		years = zoneYears
	}
	slices.Sort(named)
	for _, id := range named[:min(len(named), maxZones)] {
		if zone := zoneNamed(id); zone != nil {
			definition := taskfile.Timezone(day.At(0, zone).In(zone).AddDate(-1, 0, 0), day.UTC().AddDate(years, 0, 0))
			setText(definition, ical.PropTimezoneID, id)
			calendar.Children = slices.Insert(calendar.Children, 0, definition)
		}
	}
}
