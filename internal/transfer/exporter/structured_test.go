package exporter_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/emersion/go-ical"

	"todolist/domain"
	"todolist/internal/transfer/exporter"
)

type structuredWriter = func(io.Writer, exporter.Records, exporter.Options) error

var (
	aucklandOptions = exporter.Options{
		Now: time.Date(2026, 11, 2, 10, 0, 0, 0, domain.Zone("Pacific/Auckland")), Title: "Mine, all\r\nX:y",
		Link: func(int64) string { return "https://example.com/tasks/7" },
	}
	newYearsEve = domain.DueOn(domain.Date{Year: 2031, Month: 12, Day: 31})
	lateEvening = domain.DueAt(time.Date(2031, 6, 12, 22, 30, 0, 0, time.UTC))
)

func writeStates(t *testing.T, write structuredWriter, states ...domain.TaskState) string {
	t.Helper()
	var out strings.Builder
	err := write(&out, func(yield func(domain.Record, error) bool) {
		for _, state := range states {
			if !yield(domain.Record{ID: 7, UID: "u7", Anonymous: true, TaskState: state}, nil) {
				return
			}
		}
	}, aucklandOptions)
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func decodeCalendar(t *testing.T, text string) *ical.Calendar {
	t.Helper()
	for line := range strings.SplitSeq(text, "\r\n") {
		if len(line) > 75 || !utf8.ValidString(line) || strings.ContainsAny(line, "\r\n\x00") {
			t.Errorf("not a line of iCalendar: %q", line)
		}
	}
	calendar, err := ical.NewDecoder(strings.NewReader(text)).Decode()
	if err == nil {
		// The encoder checks what each component must have.
		err = ical.NewEncoder(io.Discard).Encode(calendar)
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return calendar
}

func TestCalendarsHoldTheRightLines(t *testing.T) {
	t.Parallel()
	until := domain.Repeat{Rule: "FREQ=WEEKLY;UNTIL=20320301"}
	for name, c := range map[string]struct {
		write      structuredWriter
		state      domain.TaskState
		has, lacks string
	}{
		"an all-day event ends the next day": {
			exporter.Calendar, domain.TaskState{Due: newYearsEve, Repeat: until},
			"DTSTART;VALUE=DATE:20311231 DTEND;VALUE=DATE:20320101 UID:u7 URL:https://example.com/tasks/7", "RRULE",
		},
		"a timed event is in UTC":  {exporter.Calendar, domain.TaskState{Due: lateEvening}, "DTSTART:20310612T223000Z", "VTODO"},
		"no date, no event":        {exporter.Calendar, domain.TaskState{}, "END:VCALENDAR", "VEVENT"},
		"an all-day to-do is done": {exporter.ICS, domain.TaskState{Due: newYearsEve, Done: true}, "DUE;VALUE=DATE:20311231 STATUS:COMPLETED", "DTSTART;"},
		"a series of days runs through each day": {
			exporter.ICS, domain.TaskState{Due: newYearsEve, Repeat: until},
			"DTSTART:20311231T000000 DUE:20311231T235959 RRULE:FREQ=WEEKLY;UNTIL=20320301T235959", "VALUE=DATE",
		},
		"a series keeps its zone, which is defined": {
			exporter.ICS, domain.TaskState{Due: lateEvening, Repeat: until.Anchored(lateEvening, domain.Zone("Europe/Paris"))},
			"DTSTART;TZID=Europe/Paris:20310613T002900 DUE;TZID=Europe/Paris:20310613T003000 RRULE:FREQ=WEEKLY;UNTIL=20320301T225959Z TZID:Europe/Paris " +
				"DTSTART:20311026T030000 DTSTART:20410331T020000 TZOFFSETTO:+0100 X-TODOLIST-ANCHOR:2031-06-13T00:30:00[Europe/Paris]", "Auckland",
		},
	} {
		t.Run(name, func(t *testing.T) {
			text := writeStates(t, c.write, c.state)
			decodeCalendar(t, text)
			for line := range strings.FieldsSeq(c.has) {
				if !strings.Contains(text, "\r\n"+line+"\r\n") {
					t.Errorf("no %s in\n%s", line, text)
				}
			}
			if strings.Contains(text, c.lacks) {
				t.Errorf("%s in\n%s", c.lacks, text)
			}
		})
	}
}

func TestTextStaysTextInTheFeed(t *testing.T) {
	t.Parallel()
	title := strings.Repeat("é😀,;\\", 30)
	calendar := decodeCalendar(t, writeStates(t, exporter.Calendar,
		domain.TaskState{Due: newYearsEve, Title: title, Content: "a\r\nEND:VEVENT\rBEGIN:VEVENT\x00"}))
	if len(calendar.Events()) != 1 {
		t.Fatalf("got %d events", len(calendar.Events()))
	}
	event := calendar.Events()[0]
	for prop, want := range map[*ical.Prop]string{
		calendar.Props.Get("X-WR-CALNAME"):    "Mine, all\nX:y",
		event.Props.Get(ical.PropSummary):     title,
		event.Props.Get(ical.PropDescription): "a\nEND:VEVENT\nBEGIN:VEVENT\ufffd",
	} {
		if got, err := prop.Text(); err != nil || got != want {
			t.Errorf("%s = %q, %v; want %q", prop.Name, got, err, want)
		}
	}
}

func TestJSONAndTodoTxtAreSpelledAsDocumented(t *testing.T) {
	t.Parallel()
	states := []domain.TaskState{
		{Title: "Ask @owner <now>", Due: lateEvening, Priority: domain.PriorityHigh, Labels: []string{"deep work"}, Repeat: domain.Repeat{Rule: "FREQ=DAILY"}},
		{Title: "Pay", Done: true},
	}
	for want, write := range map[string]structuredWriter{
		"(A) Ask \\@owner <now> @deep%20work due:2031-06-13 time:10:30:00+12:00 rec:+1d\nx Pay\n": exporter.TodoTxt,
		`{"format":"todolist","version":1,"exported_at":"2026-11-01T21:00:00Z","tasks":[
{"id":7,"uid":"u7","title":"Ask @owner <now>","content":"","done":false,"due":"2031-06-12T22:30:00Z","recurrence":"FREQ=DAILY","priority":"high","labels":["deep work"],"owner":null},
{"id":7,"uid":"u7","title":"Pay","content":"","done":true,"due":null,"recurrence":null,"priority":"none","labels":[],"owner":null}
]}
`: exporter.JSON,
	} {
		if got := writeStates(t, write, states...); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestStructuredWritersStreamAndStopAtAnError(t *testing.T) {
	t.Parallel()
	errBroken := errors.New("broken")
	for name, write := range map[string]structuredWriter{
		"JSON": exporter.JSON, "ICS": exporter.ICS, "Calendar": exporter.Calendar, "TodoTxt": exporter.TodoTxt,
	} {
		const most = 1000
		var taken int
		records := func(yield func(domain.Record, error) bool) {
			for taken = 0; taken < most; taken++ {
				if !yield(domain.Record{TaskState: domain.TaskState{Title: "Pay", Due: newYearsEve}}, nil) {
					return
				}
			}
			yield(domain.Record{}, errBroken)
		}
		if err := write(io.Discard, records, aucklandOptions); !errors.Is(err, errBroken) {
			t.Errorf("%s, when the records fail: %v", name, err)
		}
		reader, closed := io.Pipe()
		_ = reader.Close()
		if err := write(closed, records, aucklandOptions); !errors.Is(err, io.ErrClosedPipe) || taken == most {
			t.Errorf("%s, when the reader leaves: %v after %d records", name, err, taken)
		}
	}
}
