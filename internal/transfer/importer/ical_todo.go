package importer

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

// icalSingles are the properties that a task takes once. A second one is kept in the content.
var icalSingles = []string{
	"SUMMARY", "DESCRIPTION", "COMPLETED", "CREATED", "LAST-MODIFIED", "PRIORITY", "DUE", "DTSTART", "DURATION", "RRULE",
	"RECURRENCE-ID", taskfile.PropList, taskfile.PropMarkdown, taskfile.PropAfterCompletion, taskfile.PropAnchor,
	taskfile.PropSection, taskfile.PropParent, taskfile.PropPosition, taskfile.PropStart,
}

// isICalBookkeeping reports whether a property says nothing that a user wrote.
func isICalBookkeeping(prop icalProp) bool {
	switch value := prop.word(); prop.name {
	case "UID", "DTSTAMP", "SEQUENCE", taskfile.PropSortOrder, "X-OC-HIDESUBTASKS", "X-OC-HIDECOMPLETEDSUBTASKS":
		return true
	case "CLASS":
		return value == "PUBLIC"
	case "PRIORITY":
		return value == "0"
	case "PERCENT-COMPLETE":
		return value == "0" || value == "100"
	case "STATUS":
		return value == "NEEDS-ACTION" || value == "COMPLETED"
	default:
		return value == "" || strings.HasPrefix(prop.name, "X-MOZ-")
	}
}

func isICalBinary(prop icalProp) bool {
	return strings.EqualFold(prop.params["ENCODING"], "BASE64")
}

// isICalDone goes by the status, since a task that was reopened may keep its other marks.
func isICalDone(c *icalComponent) bool {
	if status := c.get("STATUS").word(); status != "" {
		return status == "COMPLETED"
	}
	return c.get("COMPLETED").value != "" || c.get("PERCENT-COMPLETE").word() == "100"
}

// icalTodo reads a to-do. hasParent is whether the one that it is related to is in the file.
func (d *recordDraft) icalTodo(calendar, c *icalComponent, hasParent bool) {
	own := isOwnCalendar(calendar)
	uid := strings.TrimSpace(c.get("UID").text())
	d.Title, d.Content = c.get("SUMMARY").text(), c.get("DESCRIPTION").text()
	d.Plain = c.get(taskfile.PropMarkdown).word() != "TRUE"
	if occurrence := c.get("RECURRENCE-ID").value; uid != "" {
		d.Key = uid + occurrence
	} else {
		d.identifyByText(d.Title+"\n"+d.Content+"\n"+c.get("DUE").value+occurrence, describingFields...)
	}
	if d.List.Name = c.get(taskfile.PropList).text(); own {
		d.UID, d.Own = uid, true
	} else {
		d.List.Name = cmp.Or(d.List.Name, calendar.get("X-WR-CALNAME").text(), calendar.get("NAME").text())
	}
	d.CreatedAt = d.icalInstant(calendar, c.get("CREATED"))
	d.UpdatedAt = d.icalInstant(calendar, c.get("LAST-MODIFIED"))
	if d.Done = isICalDone(c); d.Done {
		d.DoneAt = d.icalInstant(calendar, c.get("COMPLETED"))
	}
	d.icalPriority(c.get("PRIORITY").word())
	d.setStart(taskfile.PropStart, c.get(taskfile.PropStart).value)
	d.icalSchedule(calendar, c)
	d.Section, d.ParentUID = c.get(taskfile.PropSection).text(), c.get(taskfile.PropParent).text()
	d.Position = domain.ParsePosition(c.get(taskfile.PropPosition).value)

	seen := map[string]bool{}
	for i, prop := range c.props {
		switch {
		case slices.Contains(icalSingles, prop.name) && !seen[prop.name]:
			seen[prop.name] = true
		case isICalParent(prop) && (hasParent || prop.text() == d.ParentUID) && !seen[prop.name]:
			seen[prop.name] = true
		case isICalBookkeeping(prop), own && prop.name == "URL":
		case prop.name == "CATEGORIES" && len(d.Labels)+strings.Count(prop.value, ",") < maxEntryParts:
			d.Labels = append(d.Labels, prop.list()...)
		case prop.name == "COMMENT":
			d.Comments = append(d.Comments, domain.RecordComment{Body: prop.text()})
			c.props[i].value = "" // Comments can be large, and are not needed twice.
		case isICalBinary(prop):
			d.job.note(d.Line, NoteLeftOut, strings.TrimSpace(prop.name+" "+cmp.Or(prop.params["FILENAME"], prop.params["FMTTYPE"])))
		default:
			d.keep(prop.name, prop.text())
		}
	}
}

func (d *recordDraft) icalPriority(text string) {
	switch n, err := strconv.Atoi(cmp.Or(text, "0")); {
	case err != nil, n < 0, n > 9:
		d.unread(NoteUnreadPriority, "PRIORITY", text)
	case n > 5:
		d.Priority = domain.PriorityLow
	case n == 5:
		d.Priority = domain.PriorityMedium
	case n > 0:
		d.Priority = domain.PriorityHigh
	}
}

// icalSchedule takes DUE, or else DTSTART if it has a DURATION or starts a series.
func (d *recordDraft) icalSchedule(calendar, c *icalComponent) {
	due, start, duration, rule := c.get("DUE"), c.get("DTSTART"), c.get("DURATION"), c.get("RRULE")
	if isOwnCalendar(calendar) && rule.value != "" {
		ownSchedule(&due, &start, &duration, &rule)
	}
	fromStart := due.value == "" && (duration.value != "" || rule.value != "")
	if fromStart {
		due = start
	}
	zone := d.icalZoneOf(calendar, due)
	d.setDue(due.name, due.value, zone)
	if strings.EqualFold(due.params["VALUE"], "DATE") && d.Due.Timed() {
		d.Due = domain.DueOn(d.Due.DayIn(zone))
	}
	length, err := (&ical.Prop{Name: ical.PropDuration, Value: duration.word()}).Duration()
	if end := dueAfter(d.Due, length, zone); err == nil && fromStart && !d.Due.IsZero() && end.Valid() {
		d.Due, due = end, icalProp{}
	} else {
		d.keep(duration.name, duration.value)
	}
	begins := d.Due
	if start.value != due.value {
		begins = d.icalStart(calendar, c, start)
	}
	d.icalAlarms(calendar, c, begins)
	if d.setRepeat(rule.name, rule.value, rule.value); !d.Repeat.IsZero() {
		d.Repeat.AfterCompletion = c.get(taskfile.PropAfterCompletion).word() == "TRUE"
		// An anchor that the due has been moved away from is replaced at the next completion.
		d.setAnchor(c.get(taskfile.PropAnchor).text(), zone)
		if d.Repeat.Zone() == nil && !d.Due.IsZero() {
			d.Repeat = d.Repeat.Anchored(d.Due, zone)
		}
	}
}

// icalStart takes DTSTART for the start date, unless the product wrote it. It is zero if it cannot be read.
func (d *recordDraft) icalStart(calendar, c *icalComponent, prop icalProp) domain.Due {
	zone := d.job.Now.Location()
	// icalZoneOf would report again a zone that is not known.
	if own := taskfile.ZoneNamed(cmp.Or(prop.params["TZID"], calendar.get("X-WR-TIMEZONE").text())); own != nil && !strings.HasSuffix(prop.word(), "Z") {
		zone = own
	}
	start, _ := parseStampDue(prop.value, zone)
	switch {
	case c.get(taskfile.PropStart).value != "":
	case c.get(taskfile.PropAnchor).value != "":
		d.keep(prop.name, prop.value)
	default:
		d.startOn(start, zone, prop.name, prop.value)
	}
	return start
}

// icalAlarms reads the reminders. One that counts from the start counts from the due if the to-do has no start.
func (d *recordDraft) icalAlarms(calendar, c *icalComponent, start domain.Due) {
	zone := d.job.Now.Location()
	for _, alarm := range c.alarms {
		// Apple writes one that does nothing, where there is none.
		if alarm.get("ACTION").word() == "NONE" {
			continue
		}
		trigger, from := alarm.get("TRIGGER"), cmp.Or(start, d.Due)
		offset, relative := taskfile.ParseOffset(trigger.value)
		if !relative {
			from, _ = parseStampDue(trigger.value, d.icalZoneOf(calendar, trigger))
		} else if strings.EqualFold(trigger.params["RELATED"], "END") {
			from = d.Due
		}
		if !d.remindAfter(from, offset, zone) {
			d.keepReminder(alarm.name, cmp.Or(alarm.get("X-APPLE-PROXIMITY").value, trigger.value, alarm.name))
		}
	}
}

// dueAfter counts whole days on the zone's calendar, and the rest on the clock.
func dueAfter(due domain.Due, length time.Duration, zone *time.Location) domain.Due {
	if due = due.MovedTo(due.DayIn(zone).AddDays(int(length/oneDay)), zone); due.Timed() {
		return domain.DueAt(due.At.Add(length % oneDay))
	}
	return due
}

func (d *recordDraft) icalInstant(calendar *icalComponent, prop icalProp) time.Time {
	return d.instantIn(prop.name, prop.value, d.icalZoneOf(calendar, prop))
}

// icalZoneOf is UTC or the time's own zone, or else the calendar's, or else the user's.
func (d *recordDraft) icalZoneOf(calendar *icalComponent, prop icalProp) *time.Location {
	if strings.HasSuffix(prop.word(), "Z") {
		return time.UTC
	}
	id := cmp.Or(prop.params["TZID"], calendar.get("X-WR-TIMEZONE").text())
	if id == "" || !strings.Contains(prop.word(), "T") {
		return d.job.Now.Location()
	}
	zone := taskfile.ZoneNamed(id)
	if zone == nil {
		d.kept = append(d.kept, prop.name+": "+prop.value+" "+excerpt(id))
		d.job.noteUnknownZone(d.Line, id, d.job.Now.Location())
	}
	return cmp.Or(zone, d.job.Now.Location())
}
