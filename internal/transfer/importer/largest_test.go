package importer_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/transfer/exporter"
	"todolist/internal/transfer/importer"
)

// largestRecord has every text at its limit, made of one character after a first that tells them apart.
func largestRecord(filler string, comments int) domain.Record {
	text := func(n, length int) string {
		return fmt.Sprintf("%c", 0x4e00+n) + strings.Repeat(filler, length-2) + "."
	}
	r := domain.Record{UID: "u", CreatedAt: structuredNow, List: domain.RecordList{Name: text(0, domain.MaxListName)}}
	r.Title, r.Content = text(0, domain.MaxTitle), text(0, domain.MaxContent)
	for n := range domain.MaxItems {
		r.Checklist = append(r.Checklist, domain.Item{Text: text(n, domain.MaxItem)})
	}
	for n := range domain.MaxLabels {
		r.Labels = append(r.Labels, text(n, domain.MaxLabel))
	}
	r.Comments = slices.Repeat([]domain.RecordComment{{Body: text(0, domain.MaxComment)}}, comments)
	return r
}

// recordSink keeps the records and the notes.
type recordSink struct {
	noteSink
	records []domain.Record
}

func (s *recordSink) Task(r domain.Record) error {
	s.records = append(s.records, r)
	return nil
}

func TestTheLargestTaskIsReadBackFromEveryExport(t *testing.T) {
	t.Parallel()
	// A quarter of them are already more than one entry of another program's file may hold.
	for _, format := range exporter.Formats {
		t.Run(format.Name, func(t *testing.T) {
			t.Parallel()
			comments := domain.MaxComments / 4
			if format.Name == "json" && !testing.Short() {
				comments = domain.MaxComments
			}
			// A control character takes six bytes in JSON. iCalendar has none, and its longest take four.
			want := largestRecord("\x01", comments)
			if format.Name == "ics" {
				want = largestRecord("😀", comments)
			}
			text, sink := written(t, format.Write, want), &recordSink{}
			_, err := readStructured(text, sink)
			if err != nil || len(sink.records) != 1 || len(sink.noteSink) > 0 || 2*len(text) > importer.MaxUpload {
				t.Fatalf("got %#v, %d tasks and %v from %d bytes", err, len(sink.records), sink.noteSink, len(text))
			}
			got := sink.records[0].Fit(func(note domain.ImportNote) { t.Errorf("it does not fit: %v", note) })
			if got.Title != want.Title || got.List.Name != want.List.Name || !slices.Equal(got.Labels, want.Labels) ||
				format.Name != "todotxt" && (got.Content != want.Content || !slices.Equal(got.Checklist, want.Checklist)) ||
				format.Comments && !reflect.DeepEqual(got.Comments, want.Comments) {
				t.Error("the task has changed")
			}
		})
	}
}

func TestAnExportHasNoLimitOnItsSize(t *testing.T) {
	t.Parallel()
	for _, format := range exporter.Formats {
		if format.Name == "zip" {
			continue // It is read from its end, so it cannot claim a size. Its tasks are the JSON export.
		}
		// The reading ends at the first task, long before the size that the file claims.
		file := tableFile(written(t, format.Write, largestRecord("a", 0)))
		file.Size = 50 * importer.MaxSize
		if _, err := importer.Read(context.Background(), file, importer.Options{Now: structuredNow}, &fullSink{}); !errors.Is(err, errSinkFull) {
			t.Errorf("%s: got %#v", format.Name, err)
		}
	}
}

func TestAnExportsNotesMayQuoteAnotherProgramsFile(t *testing.T) {
	t.Parallel()
	r := largestRecord("a", 0)
	r.Content = strings.TrimSpace(strings.Repeat(todoistHeader, 1000))
	got := readTableFile(t, tableFile(written(t, exporter.CSV, r)), importer.Options{})
	if len(got.records) != 1 || got.records[0].Content != r.Content {
		t.Errorf("got %d tasks of %s", len(got.records), got.summary.Format)
	}
}

func TestATaskWithoutAUIDIsKnownByItsWholeText(t *testing.T) {
	t.Parallel()
	const task = `{"title":"A","comments":[{"body":"b"},{"author":null,"body":"c"}],"labels":["d"]}`
	for n, spaced := range []string{task, strings.NewReplacer(",", " ,\n", ":", ": ").Replace(task)} {
		var got transcript
		if _, err := readStructured(`{"tasks":[`+spaced+`],"format":"todolist","version":1}`, &got); err != nil || got.records[0].Short.Text != task {
			t.Errorf("%d: got %v and %+v", n, err, got.records)
		}
	}
}
