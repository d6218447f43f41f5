package importer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-ical"
	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/exporter"
)

func TestASeriesResumesAfterTheOccurrencesThatHaveTheirOwnToDo(t *testing.T) {
	t.Parallel()
	done := func(id string) string { return "UID:s|STATUS:COMPLETED|RECURRENCE-ID" + id }
	const weekly = "UID:s|SUMMARY:A|DTSTART;TZID=Europe/Paris:20310321T003000|RRULE:FREQ=WEEKLY"
	for name, c := range map[string]struct {
		todos []string
		// want holds each note's code, and each task's title, state, due and rule.
		want string
	}{
		"done before and after the series, in any zone": {
			[]string{done(":20310327T233000Z"), weekly, done(";TZID=Europe/Paris:20310321T003000")},
			"A done; A 2031-04-03T22:30:00Z FREQ=WEEKLY; A done",
		},
		"a count is used up": {[]string{weekly + ";COUNT=3", done(":20310320T233000Z")}, "A 2031-03-27T23:30:00Z FREQ=WEEKLY;COUNT=2; A done"},
		"none is left":       {[]string{weekly + ";COUNT=1", done(":20310320T233000Z")}, "series_ended; A done 2031-03-20T23:30:00Z; A done"},
		"the first is open":  {[]string{weekly, done(":20310327T233000Z")}, "later_occurrence; A 2031-03-20T23:30:00Z FREQ=WEEKLY; A done"},
		"excluded, cancelled": {
			[]string{weekly + "|EXDATE:20310320T233000Z", "UID:s|STATUS:CANCELLED|RECURRENCE-ID:20310327T233000Z"},
			"kept_field; A 2031-04-03T22:30:00Z FREQ=WEEKLY; skipped_deleted",
		},
		"moved, with a copy of the rule": {
			[]string{weekly, "UID:s|SUMMARY:B|RECURRENCE-ID:20310320T233000Z|DUE:20310322|RRULE:FREQ=WEEKLY"},
			"A 2031-03-27T23:30:00Z FREQ=WEEKLY; B 2031-03-22",
		},
		"named by its start": {
			[]string{"UID:s|SUMMARY:A|DTSTART:20310321|DUE:20310323|RRULE:FREQ=WEEKLY", done(";VALUE=DATE:20310321")},
			"A 2031-03-30 FREQ=WEEKLY; A done",
		},
		"a month's last day": {
			[]string{"UID:s|SUMMARY:A|DUE:20310131|RRULE:FREQ=MONTHLY", done(":20310131"), done(":20310228")},
			"A 2031-03-31 FREQ=MONTHLY; A done; A done",
		},
	} {
		var got transcript
		_, err := readStructured(calendarOf(c.todos...), &got)
		var parts []string
		for _, line := range got.lines {
			if words := strings.Fields(line); strings.HasSuffix(words[0], "!") {
				parts = append(parts, words[1])
				continue
			}
			r := got.records[0]
			got.records = got.records[1:]
			parts = append(parts, domain.FoldSpace(fmt.Sprintln(r.Title, map[bool]string{true: "done"}[r.Done], r.Due, r.Repeat)))
		}
		if text := strings.Join(parts, "; "); err != nil || text != c.want {
			t.Errorf("%s: got %q and %v, want %q", name, text, err, c.want)
		}
	}
}

func TestASeriesIsDueAtItsFirstOpenOccurrence(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		zone, interval := domain.Zone("America/New_York"), rapid.IntRange(1, 20).Draw(t, "interval")
		occurrence := func(n int) time.Time { return time.Date(2031, time.March, 1+n*interval, 21, 0, 0, 0, zone) }
		todos := []string{fmt.Sprintf("UID:s|SUMMARY:A|DUE;TZID=%s:20310301T210000|RRULE:FREQ=DAILY;INTERVAL=%d", zone, interval)}
		done, open := rapid.SliceOfDistinct(rapid.IntRange(0, 6), rapid.ID).Draw(t, "done"), 0
		for _, n := range done {
			todos = append(todos, "UID:s|STATUS:COMPLETED|RECURRENCE-ID:"+occurrence(n).UTC().Format("20060102T150405Z"))
		}
		for slices.Contains(done, open) {
			open++
		}
		var got transcript
		if _, err := readStructured(calendarOf(todos...), &got); err != nil || got.records[0].Due != domain.DueAt(occurrence(open)) {
			t.Fatalf("got %q and %v, want it due at %v", got.lines, err, occurrence(open))
		}
	})
}

func TestAnExportedSeriesStartsBeforeItsDueOnTheSameDay(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		zone := domain.Zone(rapid.SampledFrom([]string{"UTC", "Europe/Paris", "America/Santiago"}).Draw(t, "zone"))
		day, _ := domain.ParseDate(rapid.SampledFrom([]string{"2031-01-31", "2031-03-30", "2031-09-07", "2031-10-26"}).Draw(t, "day"))
		r := domain.Record{UID: "u", TaskState: domain.TaskState{Title: "Pay", Due: domain.DueOn(day)}}
		r.Repeat.Rule = "FREQ=WEEKLY;UNTIL=20320301"
		if hour := rapid.IntRange(-1, 5).Draw(t, "hour"); hour >= 0 {
			r.Due, r.Repeat.Rule = domain.DueAt(day.At(time.Duration(hour)*time.Hour, zone)), "FREQ=WEEKLY;UNTIL=20320301T120000Z"
		}
		r.Repeat = r.Repeat.Anchored(r.Due, zone)
		expectRoundTrip(t, exporter.ICS, []domain.Record{r}, func(r domain.Record) any { return []any{r.Due, r.Repeat, r.Content} })

		calendar, err := ical.NewDecoder(strings.NewReader(written(t, exporter.ICS, r))).Decode()
		if err != nil {
			t.Fatal(err)
		}
		todo := calendar.Children[1].Props
		start, due := todo.Get(ical.PropDateTimeStart).Value, todo.Get(ical.PropDue)
		if !strings.HasPrefix(start, day.UTC().Format("20060102")) || (due == nil) == (todo.Get(ical.PropDuration) == nil) ||
			due != nil && (due.Value <= start || len(due.Value) != len(start)) {
			t.Fatalf("it starts at %s and is due at %v", start, due)
		}
	})
}

func TestAnExportWhoseSeriesStartAtTheirDueIsRead(t *testing.T) {
	t.Parallel()
	text := calendarOf(
		"UID:1|SUMMARY:A|DTSTART;VALUE=DATE:20310612|DUE;VALUE=DATE:20310612|RRULE:FREQ=WEEKLY;UNTIL=20320301",
		"UID:2|SUMMARY:B|DTSTART;TZID=Asia/Tokyo:20310612T000000|DUE;TZID=Asia/Tokyo:20310612T000000|RRULE:FREQ=DAILY")
	expectTranscript(t, strings.Replace(text, "\n", "\nPRODID:-//todolist//todolist//EN\n", 1),
		"3: A | due 2031-06-12 | repeat FREQ=WEEKLY;UNTIL=20320301 | from 2031-06-12[Europe/Paris]",
		"10: B | due 2031-06-11T15:00:00Z | repeat FREQ=DAILY | from 2031-06-12T00:00:00[Asia/Tokyo]")
}
