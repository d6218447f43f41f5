package importer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

func TestANumberedScaleIsKnownToldOrReported(t *testing.T) {
	const numbered = "Title,Priority\na,0\nb,1\nc,3"
	const kanboard = "Task Id,Swimlane,Column,Assignee Username,Title,Priority\n,,,member,a,3\n,,,,b,1\n,,,,c,0"
	runTableCases(t, map[string]tableCase{
		"nothing to go by": {text: numbered, want: []string{"a", "note 3 assumed_priority Priority", "b | priority=high", "c | priority=low"}},
		"told high":        {numbered, importer.Options{PriorityOrder: importer.OneIsHighest}, []string{"a", "b | priority=high", "c | priority=low"}},
		"told low": {numbered + "\nd,5.0", importer.Options{PriorityOrder: importer.OneIsLowest}, []string{
			"a", "b | priority=low", "c | priority=high", "d | priority=high",
		}},
		"words and P1": {text: "Title,Priority\na,3 - High\nb,P0\nc,p3", want: []string{"a | priority=high", "b | priority=high", "c | priority=low"}},
		"Kanboard":     {text: kanboard, want: []string{"a | priority=high | assignees=member", "b | priority=low", "c"}},
		"Kanboard, turned round": {kanboard, importer.Options{PriorityOrder: importer.OneIsHighest}, []string{
			"a | priority=low | assignees=member", "b | priority=high", "c",
		}},
		"a fraction": {text: "Subject,Date Completed,% Complete\na,5/14/2029,1.000\nb,,0.000\nc,,0.500", want: []string{
			"a | done=true | doneAt=2029-05-13T22:00:00Z", "b", "note 4 unread_done 0.500", "c | content=% Complete: 0.500",
		}},
		"a fraction in French": {text: "Objet;% achevé\na;1,000\nb;0,000", want: []string{"a | done=true", "b"}},
		"a percentage": {text: "Title,% Complete\na,1\nb,100.00\nc,0\nd,100%", want: []string{
			"note 2 unread_done 1", "a | content=% Complete: 1", "b | done=true", "c", "d | done=true",
		}},
		"other spellings of numbers": {"Title,Priority,% Complete\na,３,１．０\nb,3E+00,1.000E+00", importer.Options{PriorityOrder: importer.OneIsLowest}, []string{
			"a | priority=high | done=true", "b | priority=high | done=true",
		}},
		"no number, but a date": {text: "Title,% Complete,Date Completed\na,n/a,2029-05-14", want: []string{"a | done=true | doneAt=2029-05-13T22:00:00Z"}},
		"a row of totals":       {text: "Title,% Complete\nTotal,no\nTotal,1.000", want: []string{"Total", "note 3 skipped_row Total, 1.000"}},
		"a numbered status":     {text: "Title,Status\na,1\nb,0", want: []string{"note 2 assumed_status Status", "a | done=true", "b"}},
		"a flag":                {text: "Title,Done\na,1\nb,0", want: []string{"a | done=true", "b"}},
	})
}

func TestTickTicksStatusesSkipsAndKinds(t *testing.T) {
	const repeating = tickTickHeader + ",a,,,,,2031-07-08,"
	runTableCases(t, map[string]tableCase{
		"abandoned": {text: tickTickHeader + ",a,,,,,,,,-1,,,,1,\n,b,,,,,,,,-1,,,,2,1", want: []string{
			"note 2 abandoned a", "a | content=Status: -1 | done=true", "note 3 abandoned b", "b | content=Status: -1 | done=true | parent=a",
		}},
		"weekdays": {text: repeating + "RRULE:FREQ=DAILY;TT_SKIP=WEEKEND;INTERVAL=1;COUNT=9", want: []string{
			"a | due=2031-07-08 | repeat=FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;COUNT=9",
		}},
		"holidays": {text: repeating + `"FREQ=DAILY;TT_SKIP=HOLIDAY,WEEKEND"`, want: []string{
			"note 2 kept_field TT_SKIP=HOLIDAY",
			"a | content=Repeat: FREQ=DAILY;TT_SKIP=HOLIDAY,WEEKEND | due=2031-07-08 | repeat=FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR",
		}},
		"a month's day": {text: repeating + "FREQ=MONTHLY;TT_SKIP=WEEKEND", want: []string{
			"note 2 kept_field TT_SKIP=WEEKEND", "a | content=Repeat: FREQ=MONTHLY;TT_SKIP=WEEKEND | due=2031-07-08 | repeat=FREQ=MONTHLY",
		}},
		"the list's kind": {text: "List Name,Title,taskId,parentId,projectKind\n,a,1,,TASK\n,b,2,1,TASK", want: []string{"a", "b | parent=a"}},
	})
}

func TestATickTickSpanOfDaysIsDueOnItsLast(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		zone := domain.Zone(rapid.SampledFrom([]string{"Europe/Paris", "America/Santiago", "Pacific/Auckland"}).Draw(rt, "zone"))
		first := domain.Date{Year: 2031, Month: time.January, Day: 1}.AddDays(rapid.IntRange(0, 365).Draw(rt, "day"))
		// A single day has the same start and end.
		length := rapid.IntRange(0, 9).Draw(rt, "length")
		midnight := func(day domain.Date) string { return day.At(0, zone).UTC().Format("2006-01-02T15:04:05-0700") }
		text := fmt.Sprintf("%s,a,,,,%s,%s,,,,%s,true", tickTickHeader, midnight(first), midnight(first.AddDays(length)), zone)
		if got := readTableFile(t, tableFile(text), importer.Options{}).records[0].Due; got != domain.DueOn(first.AddDays(max(length-1, 0))) {
			rt.Fatalf("due %v from %s", got, text)
		}
	})
}

func TestARepeatThatDoesNotSayItsDayIsReportedOnAnyDay(t *testing.T) {
	t.Parallel()
	reported := map[string]bool{
		"every year": true, "every month": true, "every week": true, "every 3 days": true, "every month at 9am": true,
		"every other monday": true, "tous les ans": true, "toutes les 2 semaines": true, "every year until 2040-01-01": true,
		"every day": false, "every day at 9am": false, "every monday": false, "every weekday": false, "every month on the 15th": false,
		"every year starting 3 April": false, "every 2 weeks starting 3 April 2035": false, "tous les lundis": false,
	}
	rapid.Check(t, func(rt *rapid.T) {
		now := tableNow.Add(time.Duration(rapid.IntRange(0, 24*366).Draw(rt, "hours")) * time.Hour)
		start := rapid.SampledFrom([]string{todoistHeader + "task,a,,4,1,,,", "Title,Due\na,", "Title,Repeat\na,"}).Draw(rt, "file")
		for phrase, want := range reported {
			var got tableSink
			_, err := importer.Read(t.Context(), tableFile(start+phrase), importer.Options{Now: now}, &got)
			if err != nil || got.records[0].Repeat.IsZero() || slices.Contains(got.lines, "note 2 dayless_repeat "+phrase) != want {
				rt.Fatalf("%q gives %q and %v", phrase, got.lines, err)
			}
		}
	})
	readTableFile(t, tableFile("Title,Due,Repeat\na,,yearly\nb,2031-01-02,every year"), importer.Options{}).expect(t,
		"note 2 dayless_repeat FREQ=YEARLY", "a | repeat=FREQ=YEARLY", "b | due=2031-01-02 | repeat=FREQ=YEARLY")
}

// noteSink keeps only the notes.
type noteSink []domain.ImportNote

func (*noteSink) Task(domain.Record) error      { return nil }
func (s *noteSink) Note(note domain.ImportNote) { *s = append(*s, note) }

func TestAnUnknownZoneIsReportedWithTheOneThatReplacesIt(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"Title,Due,Time zone\na,2031-01-25 9:00,PLACE",
		todoistHeader + "task,a,,4,1,,,25 Jan 2031 9:00,en,PLACE",
		tickTickHeader + ",a,,,,,2031-01-25T09:00:00+0000,,,,PLACE,true",
		calendarOf("SUMMARY:a|DUE;TZID=PLACE:20310125T090000"),
		calendarOf("SUMMARY:a|COMPLETED;TZID=PLACE:20260125T090000"),
		calendarOf("SUMMARY:a|DUE:20310125|RRULE:FREQ=DAILY|X-TODOLIST-ANCHOR:2031-01-25[PLACE]"),
		"BEGIN:VCALENDAR\nX-WR-TIMEZONE:PLACE\nBEGIN:VTODO\nSUMMARY:a\nDUE:20310125T090000\nEND:VTODO\nEND:VCALENDAR",
		`{"format":"todolist","version":1,"tasks":[{"title":"a","due":"2031-01-25","recurrence":"FREQ=DAILY","recurrence_anchor":"2031-01-25[PLACE]"}]}`,
	} {
		for zone, known := range map[string]bool{"Asia/Tokyo": true, "asia/tokyo": true, "Mars/Base": false, "Mars/UTC": false, "America/Tokyo": false} {
			var notes noteSink
			_, err := readStructured(strings.Replace(text, "PLACE", zone, 1), &notes)
			said := len(notes) == 1 && notes[0].Code == importer.NoteUnknownZone && notes[0].Value == zone && notes[0].Instead == "Europe/Paris"
			if err != nil || known && len(notes) > 0 || !known && !said {
				t.Errorf("%s in %s: got %v and %v", zone, text, notes, err)
			}
		}
	}
}
