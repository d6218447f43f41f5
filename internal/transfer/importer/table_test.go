package importer_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

const (
	todoistHeader  = "TYPE,CONTENT,DESCRIPTION,PRIORITY,INDENT,AUTHOR,RESPONSIBLE,DATE,DATE_LANG,TIMEZONE\n"
	tickTickHeader = "List Name,Title,Tags,Content,Is Check list,Start Date,Due Date,Repeat,Priority,Status,Timezone," +
		"Is All Day,Is Floating,taskId,parentId\n"
)

// cleanTables holds one tidy file of each format.
var cleanTables = map[importer.Format]tableCase{
	importer.Spreadsheet: {
		text: "Titre,Description,Échéance,Heure,Terminée,Priorité,Étiquettes,Projet,Responsable,Répétition\n" +
			"Réserver l’hôtel,\"80,50 €; \"\"au calme\"\"\nprès de la gare\",05/06/2031,9h30,non,haute,\"voyage, été\",Salon,member,\n" +
			"Classer les reçus,,28/02/2031,,oui,,,,,mensuelle\n",
		want: []string{
			"Réserver l’hôtel | content=80,50 €; \"au calme\"\nprès de la gare | due=2031-06-05T07:30:00Z | priority=high" +
				" | labels=voyage,été | list=Salon | assignees=member",
			"Classer les reçus | due=2031-02-28 | repeat=FREQ=MONTHLY | done=true",
		},
	},
	importer.Todoist: {
		text: todoistHeader + "meta,view_style=list,,,,,,,,\n" +
			"task,Sign the lease @légal,\"Read it,\n\nthen sign.\",1,1,owner (1),member (2),7 Mar 2031 14:05,en,America/New_York\n" +
			"task,Print it,,4,2,owner (1),,,,\nnote,Two copies.,,,,owner (1),,,,\nsection,Chores,,,,,,,,\n" +
			"task,Sortir le verre,,3,1,owner (1),,tous les jeudis,fr,Europe/Paris\n",
		want: []string{
			"Sign the lease | content=Read it,\n\nthen sign. | due=2031-03-07T19:05:00Z | priority=high | labels=légal" +
				" | assignees=member",
			"Print it | comment=:Two copies. | parent=Sign the lease",
			"Sortir le verre | due=2030-01-17 | repeat=FREQ=WEEKLY;BYDAY=TH | priority=low | section=Chores",
		},
	},
	importer.TickTick: {
		text: "Date: 2030-01-10+0000\n\"Status:\n0 Normal\"\n" + tickTickHeader +
			"Shop,Buy tape,,,,,,,0,2,,,,2,1\n" +
			"Shop,Paint the café,\"walls, q3\",,,,2031-07-08T15:00:00+0000,RRULE:FREQ=YEARLY,5,0,Asia/Tokyo,true,,1,\n" +
			"Inbox,Pay the painter,,,,,2031-07-20T08:30:00+0000,,3,1,,false,,3,\n",
		want: []string{
			"Paint the café | due=2031-07-09 | repeat=FREQ=YEARLY | priority=high | labels=q3,walls | list=Shop",
			"Pay the painter | due=2031-07-20T08:30:00Z | priority=medium | done=true",
			"Buy tape | done=true | list=Shop | parent=Paint the café",
		},
	},
}

func tableCells(t testing.TB, text string) [][]string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func encodedAs(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestATableReadsTheSameHoweverItWasSaved(t *testing.T) {
	t.Parallel()
	for format, clean := range cleanTables {
		rows := tableCells(t, clean.text)
		saved := func(separator rune, change func([]string) []string) string {
			var text strings.Builder
			writer := csv.NewWriter(&text)
			writer.Comma = separator
			for _, row := range rows {
				if err := writer.Write(change(slices.Clone(row))); err != nil {
					t.Fatal(err)
				}
			}
			writer.Flush()
			return text.String()
		}
		same := func(row []string) []string { return row }
		header := slices.IndexFunc(rows, func(row []string) bool { return len(row) > 1 })
		headerText := strings.Join(rows[header], ",") + "\n"
		for name, text := range map[string]string{
			"clean":            clean.text,
			"BOM twice":        "\ufeff\ufeff" + clean.text,
			"UTF-16":           encodedAs(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), saved('\t', same)),
			"UTF-16 unmarked":  encodedAs(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean.text),
			"UTF-32":           encodedAs(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean.text),
			"Windows-1252":     encodedAs(t, charmap.Windows1252, saved(';', same)),
			"declared":         "sep=^\r\n" + saved('^', same),
			"CRLF":             strings.ReplaceAll(clean.text, "\n", "\r\n"),
			"CR":               strings.ReplaceAll(clean.text, "\n", "\r"),
			"no last line end": strings.TrimSuffix(clean.text, "\n"),
			"title":            "Tasks;;\n;;\n\n" + saved(';', same) + ";;;\n\x1a",
			"fenced":           "```csv\n" + clean.text + "```\n",
			"joined":           clean.text + headerText,
			"upper case":       strings.Replace(clean.text, headerText, strings.ToUpper(headerText), 1),
			"lower case":       strings.Replace(clean.text, headerText, strings.ToLower(headerText), 1),
			"margins":          saved(',', func(row []string) []string { return slices.Concat([]string{""}, row, []string{"", ""}) }),
			"reversed":         saved(',', func(row []string) []string { slices.Reverse(row); return row }),
			"ragged": saved(',', func(row []string) []string {
				return strings.Split(strings.TrimRight(strings.Join(row, "\x00"), "\x00"), "\x00")
			}),
			"xlsx": workbookOf(t, sheetOf(rows)),
		} {
			t.Run(string(format)+"/"+name, func(t *testing.T) {
				got := readTableFile(t, tableFile(text), importer.Options{})
				want := clean.want
				if name == "title" && format != importer.TickTick {
					want = slices.Concat([]string{"note 1 skipped_row Tasks"}, want)
				}
				if got.expect(t, want...); got.summary.Format != format {
					t.Errorf("the format is %q", got.summary.Format)
				}
				for _, r := range got.records {
					if r.Plain != (format == importer.Spreadsheet) || r.Key == "" {
						t.Errorf("%s has Plain %v and the key %q", r.Title, r.Plain, r.Key)
					}
				}
			})
		}
	}
}

func TestEncodingsThatAFileDoesNotSettleAreAskedFor(t *testing.T) {
	const mac, cyrillic, mixed = "Title,Done\nCl\x8e,no\n", "Title,Done\n\xcf\xf0\xe8\xe2\xe5\xf2,no\n", "Title,Done\nété,no\nCl\xe9,no\n"
	runTableCases(t, map[string]tableCase{
		"Mac":             {text: mac, want: []string{"refused 2 other_encoding"}},
		"Mac named":       {mac, importer.Options{Encoding: "MacRoman"}, []string{"Clé"}},
		"Cyrillic":        {text: cyrillic, want: []string{"refused 2 other_encoding"}},
		"Cyrillic named":  {cyrillic, importer.Options{Encoding: "cp1251"}, []string{"Привет"}},
		"mixed":           {text: mixed, want: []string{"refused 3 mixed_encoding"}},
		"mixed named":     {mixed, importer.Options{Encoding: "utf-8"}, []string{"été", "Cl\ufffd", "note 3 undecoded "}},
		"mostly Windows":  {text: "Title,Done\nééé,no\nCl\xe9 \xe9t\xe9 n\xe9,no\n", want: []string{"refused 3 mixed_encoding"}},
		"broken UTF-16":   {text: "\xff\xfea\x00\n\x00b\x00\x00\xdc", want: []string{"a", "b\ufffd", "note 2 undecoded "}},
		"French capitals": {text: "Title,Done\nCAF\xc9\xa0: th\xe9 cr\xe8me,no\n", want: []string{"CAFÉ\u00a0: thé crème"}},
		"French marks":    {text: "Title,Done\n\xab\xa0cr\xe9\xe9\xa0\xbb,no\n", want: []string{"«\u00a0créé\u00a0»"}},
		"late accent":     {text: "Title,Done" + strings.Repeat("\n", 70_000) + "Cl\xe9,no", want: []string{"Clé"}},
		"UTF-8 wins":      {"Title,Done\nClé,no\n", importer.Options{Encoding: "cp850"}, []string{"Clé"}},
		"unknown":         {mac, importer.Options{Encoding: "morse"}, []string{"refused 0 unknown_encoding morse"}},
		"empty":           {text: "\ufeff \r\n", want: []string{"refused 0 empty"}},
		"image":           {text: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x00\x00\x00\x01\x00\x08\x06", want: []string{"refused 0 binary"}},
	})
	for _, name := range importer.Encodings {
		readTableFile(t, tableFile("Title,Done\na,no"), importer.Options{Encoding: name}).expect(t, "a")
	}
}

func TestAFilePastTheLimitIsRefusedUnread(t *testing.T) {
	readTableFile(t, importer.File{ReaderAt: strings.NewReader("Title\na"), Size: importer.MaxSize + 1}, importer.Options{}).expect(t, "refused 0 too_large 100")
}

// stoppingSink counts tasks, and calls stop at each.
type stoppingSink struct {
	tasks int
	stop  func() error
}

func (s *stoppingSink) Task(domain.Record) error { s.tasks++; return s.stop() }
func (s *stoppingSink) Note(domain.ImportNote)   {}

func TestTheSinkOrTheContextEndsATable(t *testing.T) {
	t.Parallel()
	for _, clean := range cleanTables {
		for _, text := range []string{clean.text, workbookOf(t, sheetOf(tableCells(t, clean.text)))} {
			ctx, cancel := context.WithCancel(t.Context())
			full := errors.New("full")
			for _, want := range []error{full, context.Canceled} {
				sink := &stoppingSink{stop: func() error { return full }}
				if !errors.Is(want, full) {
					sink.stop = func() error { cancel(); return nil }
				}
				if _, err := importer.Read(ctx, tableFile(text), importer.Options{}, sink); !errors.Is(err, want) || sink.tasks != 1 {
					t.Errorf("got %v after %d tasks, want %v after 1", err, sink.tasks, want)
				}
			}
			cancel()
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, clean := range cleanTables {
		f.Add(clean.text)
	}
	f.Add("sep=;\rTitle;Due;Time\r\"a\"b;\"3 avr. 31\r;47941,5;\"\"")
	f.Fuzz(func(t *testing.T, text string) {
		got := readTableFile(t, tableFile(text), importer.Options{DateOrder: importer.DayFirst})
		if cleanTables[got.summary.Format].text != "" {
			expectSoundRows(t, got)
		}
	})
}

func expectSoundRows(t *testing.T, got *tableSink) {
	t.Helper()
	lines := map[int]bool{0: true}
	for _, r := range got.records {
		if r.Title == "" || lines[r.Line] || !r.Due.IsZero() && !r.Due.Valid() || !utf8.ValidString(tableLine(r)) {
			t.Errorf("unsound record: %+v", r)
		}
		lines[r.Line] = true
	}
}

func BenchmarkTables(b *testing.B) {
	const tasks = 100_000
	file := func(header, row string) string {
		text := []byte(header)
		for i := range tasks {
			text = fmt.Appendf(text, row, i)
		}
		return string(text)
	}
	sheet := file("Title,Notes,Due date,Done,Priority\n", "Task %[1]d,Some words on task %[1]d,25/04/2031 10:00,no,high\n")
	for name, text := range map[string]string{
		"csv":      sheet,
		"xlsx":     workbookOf(b, sheetOf(tableCells(b, sheet))),
		"todoist":  file(todoistHeader, "task,Task %d @a,Some words,1,1,owner (1),,every monday,en,Europe/Paris\n"),
		"ticktick": file(tickTickHeader, "L,Step,,,,,,,0,0,,,,c%[1]d,%[1]d\nL,Task,,,,,2031-07-08T22:00:00+0000,,5,0,,true,,%[1]d,\n"),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			want := tasks
			if name == "ticktick" {
				want *= 2 // Each has a subtask.
			}
			for b.Loop() {
				sink := &stoppingSink{stop: func() error { return nil }}
				if _, err := importer.Read(b.Context(), tableFile(text), importer.Options{Now: tableNow}, sink); err != nil || sink.tasks != want {
					b.Fatal(sink.tasks, err)
				}
			}
		})
	}
}
