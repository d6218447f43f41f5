package importer

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// What a repeating to-do can report. The value is its title.
const (
	NoteSeriesEnded     domain.NoteCode = "series_ended"
	NoteLaterOccurrence domain.NoteCode = "later_occurrence"
)

// icalSeries is a repeating to-do whose occurrences may have to-dos of their own. Programs write one for each that
// is completed, moved or cancelled, and leave the series at its first date.
type icalSeries struct {
	// found is whether the to-do with the rule is in the file.
	found bool
	title string
	// apart are the occurrences that have their own to-do.
	apart []icalTime
}

// icalTime is a date or a time, with its TZID if it has one.
type icalTime struct{ value, zone string }

// dayIn is zero for text that is no date. A time whose own zone is not known is taken to be in that of its series.
func (t icalTime) dayIn(zone *time.Location) domain.Date {
	due, _ := parseStampDue(t.value, cmp.Or(taskfile.ZoneNamed(t.zone), zone))
	return due.DayIn(zone)
}

// addToSeries remembers a to-do that has a rule or is an occurrence.
func (f *icalFamily) addToSeries(c *icalComponent) {
	key, occurrence := f.key(c.get("UID")), c.get("RECURRENCE-ID")
	if key == 0 || occurrence.value == "" && c.get("RRULE").value == "" {
		return
	}
	series := f.series[key]
	if occurrence.value == "" {
		series.found, series.title = true, excerpt(c.get("SUMMARY").text())
	} else {
		series.apart = append(series.apart, icalTime{excerpt(occurrence.value), excerpt(occurrence.params["TZID"])})
	}
	f.series[key] = series
}

// joinSeries keeps a series and its occurrences from each bringing the same day.
func (d *recordDraft) joinSeries(c *icalComponent, series icalSeries) {
	switch occurrence := c.get("RECURRENCE-ID"); {
	case !series.found:
	case occurrence.value != "":
		d.Title, d.Repeat = cmp.Or(d.Title, series.title), domain.Repeat{}
		d.keep("RANGE", occurrence.params["RANGE"])
	case !d.Done && !d.Repeat.IsZero() && !d.Due.IsZero():
		d.resumeSeries(c, series.apart)
	}
}

// resumeSeries moves the due to the first occurrence that is neither apart nor excluded.
func (d *recordDraft) resumeSeries(c *icalComponent, apart []icalTime) {
	zone := d.Repeat.Zone()
	passed := map[domain.Date]bool{}
	for _, prop := range c.props {
		if prop.name == "EXDATE" {
			for _, value := range prop.list() {
				passed[icalTime{value, prop.params["TZID"]}.dayIn(zone)] = false
			}
		}
	}
	for _, occurrence := range apart {
		passed[occurrence.dayIn(zone)] = true
	}
	// An occurrence is named by its start, which can be some days before its due.
	first, due := icalTime{c.get("DTSTART").value, c.get("DTSTART").params["TZID"]}.dayIn(zone), d.Due.DayIn(zone)
	if !first.Valid() {
		first = due
	}
	day, rule, goesOn := d.job.firstNotAmong(passed, first, d.Repeat.Rule, d.Due, zone)
	if !goesOn {
		d.Done, d.Repeat = true, domain.Repeat{}
		d.job.note(d.Line, NoteSeriesEnded, d.Title)
		return
	}
	if day != first {
		d.moveDue(d.Due.MovedTo(due.AddDays(int(day.UTC().Sub(first.UTC())/oneDay)), zone), zone)
		d.Repeat.Rule = rule
	}
	if slices.ContainsFunc(slices.Collect(maps.Keys(passed)), func(other domain.Date) bool { return passed[other] && other.Compare(day) > 0 }) {
		d.job.note(d.Line, NoteLaterOccurrence, d.Title)
	}
}

// firstNotAmong follows a rule from its first day, at the due's time, and returns the first day that is not
// in the set, with what is left of the rule.
func (j *job) firstNotAmong(set map[domain.Date]bool, first domain.Date, rule string, due domain.Due, zone *time.Location) (domain.Date, string, bool) {
	due = due.MovedTo(first, zone)
	repeat, ok := domain.Repeat{Rule: rule}.Anchored(due, zone), true
	for ok && j.ctx.Err() == nil {
		day := due.DayIn(zone)
		if _, among := set[day]; !among {
			return day, repeat.Rule, true
		}
		// Each step counts from the anchor, which only a month's last days need to be the first.
		if strings.HasPrefix(rule, "FREQ=DAILY") || strings.HasPrefix(rule, "FREQ=WEEKLY") {
			repeat = repeat.Anchored(due, zone)
		}
		due, repeat, ok = repeat.Next(due, day.At(0, zone))
	}
	return domain.Date{}, "", false
}
