package importer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"todolist/internal/transfer/taskfile"
)

// googleSeries is a repeating task. Takeout holds each occurrence as a task of its own.
type googleSeries struct {
	line  int
	title string
	// text is the schedule as the file has it, and rule is empty if it was not understood.
	text, rule string
	zone       *time.Location
	// running is set if the file has its schedule, and it has not been stopped.
	running bool
	until   time.Time
	// latest is the id of its last open occurrence, which is due at latestAt.
	latest   string
	latestAt time.Time
}

type googleRecurrence struct {
	ID, Title string
	Stopped   loose
	Schedule  json.RawMessage
}

var googleWeekday = regexp.MustCompile(`(?i)"(mo|tu|we|th|fr|sa|su)[a-z]{1,4}day"`)

func (l *googleLists) seriesOf(id string) *googleSeries {
	if l.series[id] == nil {
		l.series[id] = &googleSeries{}
	}
	return l.series[id]
}

func (l *googleLists) addOccurrence(t googleTask) {
	if t.Series == "" || keyword(t.Status) == "completed" || t.Deleted.isTrue() {
		return
	}
	at, _ := t.scheduled()
	if s, at := l.seriesOf(t.Series), cmp.Or(at, t.Due.stamp()); !at.Before(s.latestAt) {
		s.latest, s.latestAt = t.ID, at
	}
}

func (l *googleLists) addSeries(line int, r googleRecurrence) {
	s := l.seriesOf(r.ID)
	s.line, s.title, s.text, s.running = line, r.Title, jsonText(r.Schedule), !r.Stopped.isTrue()
	var schedule struct {
		Interval map[string]loose
		Zone     string           `json:"time_zone"`
		End      map[string]loose `json:"end_condition"`
	}
	if json.Unmarshal(r.Schedule, &schedule) != nil {
		return
	}
	s.zone, s.until = taskfile.ZoneNamed(schedule.Zone), schedule.End["date_boundary"].stamp()
	if len(schedule.End) > 0 && s.until.IsZero() {
		return
	}
	for _, frequency := range []string{"daily", "weekly", "monthly", "yearly"} {
		details, chosen := schedule.Interval[frequency]
		var days []string
		for _, match := range googleWeekday.FindAllStringSubmatch(details.String(), -1) {
			days = append(days, match[1])
		}
		// A day of the month or of the year is the due's own, unless it is counted from the end or is a weekday.
		if !chosen || frequency != "weekly" && (len(days) > 0 || strings.Contains(details.String(), "-") || strings.Contains(details.String(), "last")) {
			continue
		}
		s.rule = fmt.Sprint("FREQ=", frequency, ";INTERVAL=", cmp.Or(schedule.Interval["interval_multiplier"], "1").number())
		if len(days) > 0 {
			s.rule += ";BYDAY=" + strings.Join(days, ",")
		}
		if !s.until.IsZero() {
			s.rule += ";UNTIL=" + s.until.Format("20060102T150405Z")
		}
	}
}

func (s *googleSeries) goesOnAfter(t time.Time) bool {
	return s.running && (s.until.IsZero() || s.until.After(t))
}

func (d *recordDraft) googleRepeat(s *googleSeries) {
	if !s.goesOnAfter(s.latestAt) {
		return
	}
	if d.setRepeat("repeat", s.text, s.rule); s.zone != nil && !d.Due.IsZero() {
		d.Repeat = d.Repeat.Anchored(d.Due, s.zone)
	}
}

// noteUnusedSeries reports those that go on, and have no open task to carry their repeat.
func (l *googleLists) noteUnusedSeries(j *job) {
	for _, id := range slices.Sorted(maps.Keys(l.series)) {
		if s := l.series[id]; s.latest == "" && s.goesOnAfter(j.Now) {
			j.noteLeftOut(s.line, "repeat", cmp.Or(s.title, id))
		}
	}
}
