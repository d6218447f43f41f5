package importer_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

var structuredNow = time.Date(2026, 11, 2, 10, 0, 0, 0, domain.Zone("Europe/Paris"))

// transcript is a sink that also writes what it takes as one line each.
type transcript struct {
	records []domain.Record
	lines   []string
}

func (s *transcript) Note(n domain.ImportNote) {
	s.lines = append(s.lines, fmt.Sprintf("%d! %s %s", n.Line, n.Code, n.Value))
}

func (s *transcript) Task(r domain.Record) error {
	line := fmt.Sprintf("%d: %s", r.Line, r.Title)
	add := func(name string, value any, set bool) {
		if t, isTime := value.(time.Time); isTime {
			value = t.Format(time.RFC3339)
		}
		if set {
			line += fmt.Sprintf(" | %s %v", name, value)
		}
	}
	add("content", r.Content, r.Content != "")
	add("as", "Markdown", r.Content != "" && !r.Plain)
	add("is", "done", r.Done)
	add("since", r.DoneAt, !r.DoneAt.IsZero())
	add("due", r.Due, !r.Due.IsZero())
	add("repeat", r.Repeat, !r.Repeat.IsZero())
	add("from", r.Repeat.Anchor, r.Repeat.Anchor != "")
	add("priority", r.Priority, r.Priority != domain.PriorityNone)
	add("list", r.List.Name, r.List.Name != "")
	add("section", r.Section, r.Section != "")
	add("start", r.Start, !r.Start.IsZero())
	add("reminder", r.Reminder, r.Reminder != "")
	add("beneath", r.ParentRef, r.ParentRef != "")
	add("labels", strings.Join(r.Labels, "/"), r.Labels != nil)
	add("colors", r.Colors, r.Colors != nil)
	add("owner", r.Owner, r.Owner != "")
	add("is", "anonymous", r.Anonymous)
	add("assignees", r.Assignees, r.Assignees != nil)
	add("items", r.Checklist, r.Checklist != nil)
	for _, c := range r.Comments {
		add("comment", strings.TrimSpace(c.Author+" "+c.Body), true)
	}
	add("created", r.CreatedAt, !r.CreatedAt.IsZero())
	s.records, s.lines = append(s.records, r), append(s.lines, strings.ReplaceAll(line, "\n", "¶"))
	return nil
}

func readStructured(text string, sink importer.Sink) (importer.Summary, error) {
	return readStructuredNamed("", text, sink)
}

func readStructuredNamed(name, text string, sink importer.Sink) (importer.Summary, error) {
	file := importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text)), Name: name}
	return importer.Read(context.Background(), file, importer.Options{Now: structuredNow}, sink)
}

func expectTranscript(t *testing.T, text string, want ...string) importer.Format {
	t.Helper()
	var got transcript
	summary, err := readStructured(text, &got)
	if err != nil || !slices.Equal(got.lines, want) {
		t.Errorf("got %#v and\n%s\nwant\n%s", err, strings.Join(got.lines, "\n"), strings.Join(want, "\n"))
	}
	return summary.Format
}

func structuredFixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "structured", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var structuredFixtures = []struct {
	name   string
	format importer.Format
	want   []string
}{
	{"todo.txt", importer.FormatTodoTxt, []string{
		"1: Renew the lease | due 2031-06-12 | priority high | list premises | labels desk | created 2026-10-04T22:00:00Z",
		"2: Ask help@example.com whether 3+3 seats are billed",
		"3: File the café’s receipts | is done | since 2026-10-08T22:00:00Z | priority medium | list accounts | created 2026-10-05T22:00:00Z",
		"4: xenon lamp arrives at 14:45 https://example.com/x:y",
		"5: Water the plants | due 2031-06-02 | repeat FREQ=WEEKLY;INTERVAL=2 | labels office",
	}},
	{"taskwarrior.json", importer.FormatTaskwarrior, []string{
		"2: Rewire the café | due 2031-06-12T14:00:00Z | priority high | list Site.Power | labels quote/safety | comment Fuse box checked | created 2026-10-05T07:00:00Z",
		"3! kept_field effort: 45",
		"3: Count the sockets | content effort: 45 | is done | since 2026-09-02T09:15:00Z | created 2026-09-01T07:00:00Z",
		"4! skipped_deleted A slip of the hand",
		"5: Test the alarm | due 2031-06-09 | repeat FREQ=WEEKLY",
		"6: Test the alarm | due 2031-06-02",
		"7! template_merged Test the alarm",
	}},
	{"trello.json", importer.FormatTrello, []string{
		"8! missing_comments 1",
		"8! kept_field attachment: Sketch https://example.com/s.png",
		"8! kept_field Size: Large",
		"8: Paint the café’s sign | content In **gold**¶¶attachment: Sketch https://example.com/s.png¶¶Size: Large | as Markdown" +
			" | due 2031-06-12T10:00:00Z | list Opening | section Doing | labels Outside/red | colors map[Outside:teal red:pink]" +
			" | assignees [member] | items [x] Sand¶[ ] Varnish | comment owner First | comment member Second | created 2026-05-10T03:48:16Z",
		"9: Hire a ladder | is done | list Opening | section Doing",
		"10! archived_card Print flyers",
		"10: Print flyers | is done | list Opening | section Doing",
		"11! archived_card Book a band",
		"11: Book a band | content list: Ideas | as Markdown | is done | list Opening",
		"6! without_card Lost",
	}},
	{"tasks.ics", importer.FormatICal, []string{
		"12! kept_field LOCATION: Shed",
		`12: Service the saw, then the café’s lathe | content Unplug first¶C:\notes¶¶LOCATION: Shed` +
			" | due 2031-06-12T07:30:00Z | repeat FREQ=MONTHLY | from 2031-06-12T09:30:00[Europe/Paris] | priority high" +
			" | list Workshop | reminder 15 | labels tools/wood, hard",
		"28! not_a_todo Open day",
		"33: Sweep up | is done | since 2026-10-06T08:00:00Z | due 2031-06-13 | list Workshop",
		"5: Order a blade | content 40 teeth | is done | list Workshop | beneath 12",
	}},
	{"export.json", importer.FormatJSON, []string{
		"2: Stock the café | content **Beans** | as Markdown | due 2031-06-12 | repeat FREQ=WEEKLY | priority high | list Shop" +
			" | labels supplies | owner owner | comment member Decaf too",
		"3: Pay the roaster | is done | since 2026-10-06T08:00:00Z | due 2031-06-12T08:00:00Z | is anonymous",
	}},
}

func TestStructuredFilesReadTheSameHoweverTheyAreSaved(t *testing.T) {
	t.Parallel()
	for _, fixture := range structuredFixtures {
		text := structuredFixture(t, fixture.name)
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		for way, saved := range map[string]string{
			"clean": text, "BOM": "\ufeff" + text, "UTF-16": wide, "no last line end": strings.TrimSpace(text),
			"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
			"CRCRLF": strings.ReplaceAll(text, "\n", "\r\r\n"), "end-of-file mark": text + "\n\x1a",
		} {
			t.Run(fixture.name+"/"+way, func(t *testing.T) {
				if format := expectTranscript(t, saved, fixture.want...); format != fixture.format {
					t.Errorf("format = %q, want %q", format, fixture.format)
				}
			})
		}
	}
}

func TestBrokenStructuredFilesAreRefusedWithTheirLine(t *testing.T) {
	t.Parallel()
	const own, warrior = `{"format":"todolist","version":1,"tasks":[` + "\n", `[{"uuid":"1","description":"A"},` + "\n"
	const calendar = "BEGIN:VCALENDAR\nBEGIN:VTODO\n"
	giant := strings.Repeat("a", 16_000_001)
	for name, c := range map[string]struct {
		text string
		line int
		code domain.RefusalCode
	}{
		"a newer export":          {`{"tasks":[{"title":{}}],"version":2,"format":"todolist"}`, 0, importer.RefusedNewerVersion},
		"no version":              {`{"format":"todolist","tasks":[]}`, 0, importer.RefusedWrongType},
		"other JSON":              {`{"name":"a package"}`, 0, importer.RefusedUnknownJSON},
		"an array of numbers":     {`[1, 2]`, 0, importer.RefusedUnknownJSON},
		"an empty array":          {"[\n]\n", 0, importer.RefusedEmpty},
		"an unclosed export":      {own + `{"title":"A"}`, 2, importer.RefusedCutShort},
		"half a task":             {warrior + `{"uuid":"2","descr`, 2, importer.RefusedCutShort},
		"a missing comma":         {own + "{}\n{}]}", 3, importer.RefusedBadJSON},
		"a missing quote":         {own + "{\"title\":\"A},\n{}]}", 2, importer.RefusedBadJSON},
		"a bare word":             {own + "{\n\"done\":yes}]}", 3, importer.RefusedBadJSON},
		"text after the end":      {own + "]}\nmore", 3, importer.RefusedBadJSON},
		"a title that is a list":  {own + "{\n\"title\":[]}]}", 3, importer.RefusedWrongType},
		"deep arrays":             {strings.Repeat("[", 100_000), 1, importer.RefusedTooDeep},
		"a deep attribute":        {warrior + strings.Repeat(`{"a":`, 100), 2, importer.RefusedTooDeep},
		"a giant string":          {own + `{"title":"` + giant + `"}]}`, 2, importer.RefusedEntryTooLarge},
		"endless comments":        {own + `{"comments":[` + strings.Repeat("{},", 60_000) + `{}]}]}`, 2, importer.RefusedEntryTooLarge},
		"an unclosed to-do":       {calendar + "SUMMARY:A\n", 2, importer.RefusedCutShort},
		"the wrong END":           {calendar + "END:VEVENT\n", 3, importer.RefusedBadCalendar},
		"a to-do within a to-do":  {calendar + "BEGIN:VTODO\n", 3, importer.RefusedBadCalendar},
		"a property left hanging": {calendar + "DUE;TZID=\"a\n", 3, importer.RefusedBadCalendar},
		"deep components":         {calendar + strings.Repeat("BEGIN:X\n", 100), 65, importer.RefusedTooDeep},
		"endless properties":      {calendar + strings.Repeat("A:b\n", 60_000), 50_001, importer.RefusedEntryTooLarge},
		"a giant line":            {"(A) Call +a\n" + giant, 2, importer.RefusedEntryTooLarge},
		"JSON after a remark":     {"// tasks\n" + `{"uuid":"1"}`, 1, importer.RefusedBadJSON},
		"a web page":              {"<!doctype html>\n<p>Sign in</p>", 0, importer.RefusedUnknownFormat},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, err := readStructured(c.text, &transcript{})
			if refusal, ok := errors.AsType[*domain.ImportRefusal](err); !ok || refusal.Code != c.code || refusal.Line != c.line {
				t.Errorf("got %#v, want %s on line %d", err, c.code, c.line)
			}
		})
	}
}

type fullSink struct{ transcript }

var errSinkFull = errors.New("full")

func (*fullSink) Task(domain.Record) error { return errSinkFull }

func TestTheSinksErrorEndsAStructuredFile(t *testing.T) {
	t.Parallel()
	for _, fixture := range structuredFixtures {
		if _, err := readStructured(structuredFixture(t, fixture.name), &fullSink{}); !errors.Is(err, errSinkFull) {
			t.Errorf("%s: got %v", fixture.name, err)
		}
	}
}

func FuzzStructuredFiles(f *testing.F) {
	for _, fixture := range structuredFixtures {
		f.Add(structuredFixture(f, fixture.name))
	}
	f.Fuzz(func(t *testing.T, text string) {
		var first, second transcript
		if _, err := readStructured(text, &first); err != nil {
			if _, refused := errors.AsType[*domain.ImportRefusal](err); !refused {
				t.Fatalf("not a refusal: %v", err)
			}
			return
		}
		if _, err := readStructured(text, &second); err != nil || !slices.Equal(first.lines, second.lines) {
			t.Fatalf("a second reading differs: %v", err)
		}
		for _, r := range first.records {
			if r.Line < 1 || (!r.Due.IsZero() && !r.Due.Valid()) || !utf8.ValidString(r.Title+r.Content) {
				t.Errorf("unsound record: %+v", r)
			}
		}
	})
}
