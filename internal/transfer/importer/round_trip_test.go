package importer_test

import (
	"io"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/exporter"
	"todolist/internal/transfer/importer"
)

type structuredWriter = func(io.Writer, exporter.Records, exporter.Options) error

// trickyLine is a line made of what the formats give a meaning to, and of any letters.
var trickyLine = rapid.Custom(func(t *rapid.T) string {
	word := rapid.OneOf(rapid.StringMatching(`[\pL\pN\pP\pS]{1,12}`), rapid.SampledFrom([]string{
		"x", "X", "(A)", "2031-01-02", "+a", "@b", `\@b`, `\`, "due:2031-01-02", "DUE:x", "time:09:00", "rec:1d", "pri:A", "t:1",
		"2031", "50%", "%20", "a,b;c", `\n`, `"`, "END:VTODO", "a\u00a0b", "a  b", "[", "{",
	}))
	return strings.Join(rapid.SliceOfN(word, 1, 5).Draw(t, "words"), " ")
})

// orZero draws a value, or its type's zero.
func orZero[T any](t *rapid.T, g *rapid.Generator[T]) (value T) {
	if rapid.Bool().Draw(t, "set") {
		return g.Draw(t, "value")
	}
	return value
}

func travellingRecord(text *rapid.Generator[string]) *rapid.Generator[domain.Record] {
	instant := rapid.Map(rapid.Int64Range(-2e15, 32e15), func(n int64) time.Time { return time.UnixMicro(n).UTC() })
	names := rapid.SliceOfNDistinct(trickyLine, 1, 3, domain.FoldCase)
	rules := []string{"FREQ=DAILY", "FREQ=YEARLY;INTERVAL=2", "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR", "FREQ=MONTHLY;BYDAY=-1FR;COUNT=3"}
	return rapid.Custom(func(t *rapid.T) domain.Record {
		flag := func() bool { return rapid.Bool().Draw(t, "flag") }
		r := domain.Record{
			ID: rapid.Int64Min(1).Draw(t, "id"), UID: rapid.StringMatching(`[a-f0-9]{8}`).Draw(t, "uid"),
			Owner: orZero(t, trickyLine), Assignees: orZero(t, names), NextUID: orZero(t, trickyLine),
			CreatedAt: orZero(t, instant), UpdatedAt: orZero(t, instant),
			List: domain.RecordList{
				Name: orZero(t, trickyLine), MembersOnly: flag(), Archived: flag(), Creator: orZero(t, trickyLine), Members: orZero(t, names),
			},
		}
		r.Anonymous = r.Owner == "" && flag()
		r.Title, r.Content, r.Plain = trickyLine.Draw(t, "title"), orZero(t, text), flag()
		r.Priority, r.DeletedAt = rapid.SampledFrom(domain.Priorities).Draw(t, "priority"), orZero(t, instant)
		if r.Labels = slices.SortedFunc(slices.Values(orZero(t, names)), domain.CompareNames); r.Labels != nil && flag() {
			r.Colors = map[string]domain.Color{r.Labels[0]: rapid.SampledFrom(domain.Colors).Draw(t, "color")}
		}
		if r.Done = flag(); r.Done {
			r.DoneAt = orZero(t, instant)
		}
		if at := orZero(t, instant); !at.IsZero() {
			if r.Due = domain.DueAt(at); flag() {
				r.Due = domain.DueOn(domain.DateOf(at))
			}
			r.Repeat = domain.Repeat{Rule: orZero(t, rapid.SampledFrom(rules)), AfterCompletion: flag()}.Anchored(r.Due, structuredNow.Location())
		}
		if start := orZero(t, instant); !start.IsZero() {
			r.Start = domain.DateOf(start)
		}
		if !r.Due.IsZero() && flag() {
			r.Reminder = domain.Reminder(strconv.Itoa(rapid.IntRange(0, int(domain.MaxReminder.Minutes())).Draw(t, "reminder")))
		}
		r.Section, r.ParentUID = orZero(t, trickyLine), orZero(t, rapid.StringMatching(`[a-f0-9]{8}`))
		r.Position = domain.ManualPosition(orZero(t, rapid.Int64Range(-2e18, 5e18)))
		for _, item := range orZero(t, names) {
			r.Checklist = append(r.Checklist, domain.Item{Text: item, Done: flag()})
		}
		for _, body := range orZero(t, names) {
			author := orZero(t, trickyLine)
			r.Comments = append(r.Comments, domain.RecordComment{
				Author: author, Anonymous: author == "" && flag(), Body: body, CreatedAt: orZero(t, instant), EditedAt: orZero(t, instant),
			})
		}
		return r
	})
}

// written is the file that holds the records.
func written(t interface{ Fatal(...any) }, write structuredWriter, records ...domain.Record) string {
	var file strings.Builder
	err := write(&file, func(yield func(domain.Record, error) bool) {
		for _, r := range records {
			if !yield(r, nil) {
				return
			}
		}
	}, exporter.Options{Now: structuredNow, Title: "Tasks"})
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// expectRoundTrip compares what carried keeps of each record, before and after it is written and read.
func expectRoundTrip(t *rapid.T, write structuredWriter, records []domain.Record, carried func(domain.Record) any) {
	file := written(t, write, records...)
	var got transcript
	if _, err := readStructuredNamed("tasks.txt", file, &got); err != nil || len(got.records) != len(records) || len(got.lines) != len(records) {
		t.Fatalf("got %#v and %q from\n%s", err, got.lines, file)
	}
	for i, r := range records {
		if got, want := carried(got.records[i]), carried(r); !reflect.DeepEqual(got, want) {
			t.Fatalf("got  %+v\nwant %+v\nfrom %s", got, want, file)
		}
	}
}

func TestJSONReadsBackEqual(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(travellingRecord(rapid.String()), 0, 4).Draw(t, "records")
		expectRoundTrip(t, exporter.JSON, records, func(r domain.Record) any {
			r.Line, r.ID, r.Own = 0, 0, true
			return r
		})
	})
}

func TestICSReadsBackWhatItCarries(t *testing.T) {
	t.Parallel()
	text := rapid.StringMatching(`[\pL\pS\\,;: \t\n]{0,200}`)
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfNDistinct(travellingRecord(text), 0, 4, func(r domain.Record) string { return r.UID }).Draw(t, "records")
		for i := range records {
			records[i].DeletedAt, records[i].NextUID = time.Time{}, ""
		}
		expectRoundTrip(t, exporter.ICS, records, func(r domain.Record) any {
			var comments []string
			for _, c := range r.Comments {
				comments = append(comments, c.Body)
			}
			return []any{
				r.UID, r.Title, r.Content, r.Plain || r.Content == "", r.Done, r.DoneAt.Unix(), r.CreatedAt.Unix(),
				r.Due, r.Repeat, r.Priority, r.Labels, r.List.Name, r.Checklist, comments,
				r.Start, r.Reminder, r.Section, r.ParentUID, r.Position,
			}
		})
	})
}

func TestTodoTxtReadsBackWhatItCarries(t *testing.T) {
	t.Parallel()
	day := func(at time.Time) domain.Date { return domain.DateOf(at.In(structuredNow.Location())) }
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(travellingRecord(rapid.Just("")), 1, 4).Draw(t, "records")
		expectRoundTrip(t, exporter.TodoTxt, records, func(r domain.Record) any {
			return []any{r.Title, r.Done, day(r.DoneAt), day(r.CreatedAt), r.Due, r.Start, r.Repeat.String(), r.Priority, r.Labels, r.List.Name}
		})
	})
}

func TestASeriesKeepsItsStartThroughICS(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		zone := domain.Zone(rapid.SampledFrom([]string{"UTC", "Europe/Paris", "Pacific/Auckland"}).Draw(t, "zone"))
		start := time.Date(2031, time.January, rapid.IntRange(28, 31).Draw(t, "day"), 9, 0, 0, 0, zone)
		first := rapid.SampledFrom([]domain.Due{domain.DueAt(start), domain.DueOn(domain.DateOf(start))}).Draw(t, "first")
		r := domain.Record{UID: "u", TaskState: domain.TaskState{Title: "Pay"}}
		r.Due, r.Repeat, _ = domain.Repeat{Rule: "FREQ=MONTHLY"}.Anchored(first, zone).Next(first, start)
		expectRoundTrip(t, exporter.ICS, []domain.Record{r}, func(r domain.Record) any { return []any{r.Due, r.Repeat} })
	})
}

func TestAnICSExportKeepsItsStructureInStandardProperties(t *testing.T) {
	t.Parallel()
	day := domain.Date{Year: 2031, Month: time.June, Day: 12}
	file := written(t, exporter.ICS,
		domain.Record{UID: "b", ParentUID: "a", TaskState: domain.TaskState{
			Title: "Subtask", Position: 7, Due: domain.DueOn(day), Start: day.AddDays(-2), Reminder: "1440", Checklist: domain.Checklist{{Text: "Item"}},
		}},
		domain.Record{UID: "a", TaskState: domain.TaskState{
			Title: "Task", Position: 9, Due: domain.DueAt(day.At(time.Hour, time.UTC)), Start: day.AddDays(-1), Reminder: "30",
		}})
	// Another program names itself, and may drop the properties that it does not know.
	file = regexp.MustCompile(`(?m)^(X-TODOLIST-|PRODID|X-WR-|NAME).*\n`).ReplaceAllString(file, "")
	got := readTableFile(t, tableFile(file), importer.Options{})
	got.expect(t,
		"Task | due=2031-06-12T01:00:00Z | start=2031-06-11 | reminder=30",
		"Subtask | due=2031-06-12 | items=[ ] Item | start=2031-06-10 | reminder=1440 | parent=Task")
	if order := manualOrder(got.records); order != "Task, Subtask" {
		t.Errorf("the order is %s", order)
	}
}
