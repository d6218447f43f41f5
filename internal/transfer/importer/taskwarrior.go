package importer

import (
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// FormatTaskwarrior is what "task export" writes.
const FormatTaskwarrior Format = "taskwarrior"

// NoteTemplateMerged quotes the title of a recurrence template whose rule one of its tasks took.
const NoteTemplateMerged domain.NoteCode = "template_merged"

// warriorTask is a task's attributes. Users can define their own.
type warriorTask map[string]json.RawMessage

// take returns an attribute as text and removes it, so that those left at the end can be kept.
func (t warriorTask) take(name string) string {
	raw := t[name]
	delete(t, name)
	return jsonText(raw)
}

// warriorSeries is what is known of a recurrence template and of the tasks made from it.
type warriorSeries struct {
	// ended is set when the template is deleted or completed.
	ended bool
	// carrier numbers, from 1, the open task that is due last. It alone repeats.
	carrier             int
	carrierDue, lastDue time.Time
}

// eachWarriorTask reads an array, or objects that follow one another with or without commas.
func eachWarriorTask(j *job, each func(number int, v jsonValue) error) error {
	s, number := j.jsonStream(), 0
	count := func(v jsonValue) error {
		number++
		return each(number, v)
	}
	for {
		c, err := s.ahead()
		switch c {
		case 0:
			return err
		case ',':
			_, err = s.next()
		case '[':
			err = s.elements(count)
		case '{':
			var v jsonValue
			if v, err = s.value(); err == nil {
				err = count(v)
			}
		default:
			err = s.unexpected()
		}
		if err != nil {
			return err
		}
	}
}

func readTaskwarrior(j *job) error {
	series, err := findWarriorSeries(j)
	if err != nil {
		return err
	}
	return eachWarriorTask(j, func(number int, v jsonValue) error {
		var t warriorTask
		if err := v.decode(&t); err != nil {
			return err
		}
		d := j.draftAt(v.line)
		d.Title, d.Plain = t.take("description"), true
		uuid, parent, status := t.take("uuid"), t.take("parent"), t.take("status")
		if d.Key = uuid; uuid == "" {
			d.identifyByText(jsonText(v.text))
		}
		repeats := parent == "" || (series[parent].carrier == number && !series[parent].ended)
		var lastDue time.Time
		switch keyword(status) {
		case "deleted":
			j.note(v.line, NoteSkippedDeleted, d.Title)
			return nil
		case "recurring":
			if series[uuid].carrier != 0 {
				j.note(v.line, NoteTemplateMerged, d.Title)
				return nil
			}
			lastDue = series[uuid].lastDue
		case "completed":
			d.Done, d.DoneAt = true, d.instant("end", t.take("end"))
		case "pending", "waiting", "":
		default:
			d.keep("status", status)
		}
		d.warriorSchedule(t, repeats, lastDue)
		d.warriorDetails(t)
		return d.send()
	})
}

func findWarriorSeries(j *job) (map[string]warriorSeries, error) {
	all := map[string]warriorSeries{}
	var held heldCount
	return all, eachWarriorTask(j, func(number int, v jsonValue) error {
		var t struct{ UUID, Parent, Status, Due, Recur json.RawMessage }
		if err := v.decode(&t); err != nil || (t.Recur == nil && t.Parent == nil) {
			return err
		}
		parent, status := jsonText(t.Parent), keyword(jsonText(t.Status))
		closed := status == "deleted" || status == "completed"
		id := cmp.Or(parent, jsonText(t.UUID))
		series := all[id]
		if parent == "" {
			series.ended = closed
		} else {
			due, _, _ := parseStamp(jsonText(t.Due), j.Now.Location())
			if !closed && !due.Before(series.carrierDue) {
				series.carrier, series.carrierDue = number, due
			}
			if due.After(series.lastDue) {
				series.lastDue = due
			}
		}
		all[id] = series
		return held.add(v.line, 1)
	})
}

// warriorSchedule sets the dates and the repeat. A template whose tasks are all closed resumes after the last.
func (d *recordDraft) warriorSchedule(t warriorTask, repeats bool, lastDue time.Time) {
	zone := d.job.Now.Location()
	d.setDue("due", t.take("due"), zone)
	d.Due = warriorDue(d.Due, zone)
	for _, name := range []string{"wait", "scheduled"} {
		if start, ok := parseStampDue(jsonText(t[name]), zone); ok && d.Start.IsZero() {
			d.startOn(start, zone, name, t.take(name))
		}
	}
	recur := t.take("recur")
	if !repeats || recur == "" {
		return
	}
	rule := warriorRule(recur)
	if until, _, ok := parseStamp(jsonText(t["until"]), zone); ok && rule != "" {
		rule += ";UNTIL=" + until.Format("20060102T150405Z")
		delete(t, "until")
	}
	d.setRepeat("recur", recur, rule)
	if lastDue.IsZero() || d.Due.IsZero() || d.Repeat.IsZero() {
		return
	}
	last := warriorDue(domain.DueAt(lastDue), zone)
	if next, carried, ok := d.Repeat.Anchored(d.Due, zone).Next(last, lastDue.In(zone)); ok {
		d.moveDue(next, zone)
		d.Repeat = carried
	} else {
		d.Done = true
	}
}

// warriorDue takes the first and the last second of a day for the whole day: Taskwarrior has only instants.
func warriorDue(due domain.Due, zone *time.Location) domain.Due {
	clock := domain.ClockOf(due.At.In(zone))
	if day := due.DayIn(zone); due.Timed() && day.Valid() && (clock == 0 || clock == 24*time.Hour-time.Second) {
		return domain.DueOn(day)
	}
	return due
}

func (d *recordDraft) warriorDetails(t warriorTask) {
	d.CreatedAt, d.UpdatedAt = d.instant("entry", t.take("entry")), d.instant("modified", t.take("modified"))
	d.List.Name = t.take("project")
	if priority := t.take("priority"); priority != "" {
		if d.Priority = warriorPriorities[keyword(priority)]; d.Priority == domain.PriorityNone {
			d.unread(NoteUnreadPriority, "priority", priority)
		}
	}
	if tags := t.take("tags"); json.Unmarshal([]byte(tags), &d.Labels) != nil {
		d.Labels = strings.FieldsFunc(tags, func(r rune) bool { return r == ',' })
	}
	var annotations []struct{ Entry, Description string }
	if json.Unmarshal(t["annotations"], &annotations) == nil {
		delete(t, "annotations")
		for _, a := range annotations {
			d.Comments = append(d.Comments, domain.RecordComment{Body: a.Description, CreatedAt: d.instant("entry", a.Entry)})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(t)) {
		if !slices.Contains(warriorBookkeeping, name) {
			d.keep(name, t.take(name))
		}
	}
}

var (
	warriorPriorities = map[string]domain.Priority{
		"h": domain.PriorityHigh, "m": domain.PriorityMedium, "l": domain.PriorityLow,
	}
	// warriorBookkeeping is what Taskwarrior works out for itself.
	warriorBookkeeping = []string{"id", "urgency", "mask", "imask", "rtype"}

	warriorPeriod = regexp.MustCompile(`^(p?)(\d{0,6}) ?([a-z]+)$`)
	warriorUnits  = []struct {
		names, frequency string
		length           int
	}{
		{"d day days daily", "DAILY", 1},
		{"w wk wks week weeks weekly sennight", "WEEKLY", 1},
		{"biweekly fortnight", "WEEKLY", 2},
		{"mo mos mth mths mnths month months monthly", "MONTHLY", 1},
		{"bimonthly", "MONTHLY", 2},
		{"q qtr qtrs qrtr qrtrs quarter quarters quarterly", "MONTHLY", 3},
		{"semiannual", "MONTHLY", 6},
		{"y yr yrs year years yearly annual", "YEARLY", 1},
		{"biannual biyearly", "YEARLY", 2},
	}
)

// warriorRule is the rule for a period such as "weekly", "3d" or "P1M", or empty.
func warriorRule(recur string) string {
	parts := warriorPeriod.FindStringSubmatch(keyword(recur))
	if parts == nil {
		return ""
	}
	count, _ := strconv.Atoi(cmp.Or(parts[2], "1"))
	name := parts[3]
	switch {
	case name == "weekdays" && count == 1:
		return domain.RepeatChoice{Kind: domain.RepeatWeekdays}.Text()
	case name == "m" && parts[1] != "":
		name = "month"
	}
	for _, unit := range warriorUnits {
		if slices.Contains(strings.Fields(unit.names), name) {
			return "FREQ=" + unit.frequency + ";INTERVAL=" + strconv.Itoa(count*unit.length)
		}
	}
	return ""
}
