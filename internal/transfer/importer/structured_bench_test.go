package importer_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/metrics"
	"testing"

	"todolist/domain"
	"todolist/internal/transfer/exporter"
	"todolist/internal/transfer/importer"
)

const benchmarkTasks = 100_000

// heapSink counts tasks, and samples the heap as they come.
type heapSink struct {
	tasks int
	peak  uint64
}

func (*heapSink) Note(domain.ImportNote) {}

func (s *heapSink) Task(domain.Record) error {
	if s.tasks++; s.tasks%500 == 1 {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		metrics.Read(sample)
		s.peak = max(s.peak, sample[0].Value.Uint64())
	}
	return nil
}

// manyRecords have two labels, a checklist item and a comment each.
func manyRecords(yield func(domain.Record, error) bool) {
	r := domain.Record{Comments: []domain.RecordComment{{Body: "Asked for a quote"}}}
	r.Content, r.Labels, r.Due = "Ask for two quotes first.", []string{"quote", "site"}, domain.DueAt(structuredNow)
	r.Checklist = domain.Checklist{{Text: "Call the supplier"}}
	for r.ID = 1; r.ID <= benchmarkTasks; r.ID++ {
		r.UID, r.Title = fmt.Sprintf("%032x", r.ID), fmt.Sprintf("Order part number %d", r.ID)
		if !yield(r, nil) {
			return
		}
	}
}

// writeSections writes text between arrays' elements, which are formats for a task's number.
func writeSections(parts ...string) structuredWriter {
	return func(w io.Writer, _ exporter.Records, _ exporter.Options) error {
		out := bufio.NewWriter(w)
		for i, part := range parts {
			if i%2 == 0 {
				_, _ = out.WriteString(part)
				continue
			}
			for n := range benchmarkTasks {
				_, _ = fmt.Fprintf(out, ",\n"[:min(n, 1)*2]+part, n)
			}
		}
		return out.Flush()
	}
}

func BenchmarkStructuredFiles(b *testing.B) {
	for name, write := range map[string]structuredWriter{
		"json": exporter.JSON, "ics": exporter.ICS, "todotxt": exporter.TodoTxt,
		"taskwarrior": writeSections("[", `{"uuid":"%036[1]d","status":"pending","description":"Order part number %[1]d",`+
			`"due":"20310612T140000Z","tags":["quote","site"],"annotations":[{"description":"Asked for a quote"}]}`, "]"),
		"trello": writeSections(
			`{"actions":[`, `{"type":"commentCard","data":{"text":"Asked for a quote","card":{"id":"%024d"}}}`,
			`],"cards":[`, `{"id":"%024[1]d","idList":"1","name":"Order part number %[1]d","labels":[{"name":"quote"},{"name":"site"}]}`,
			`],"checklists":[`, `{"idCard":"%024d","name":"Checklist","checkItems":[{"name":"Call the supplier"}]}`, "]}"),
	} {
		b.Run(name, func(b *testing.B) {
			file, err := os.Create(filepath.Join(b.TempDir(), name))
			if err != nil {
				b.Fatal(err)
			}
			b.Cleanup(func() { _ = file.Close() })
			if err := write(file, manyRecords, exporter.Options{Now: structuredNow}); err != nil {
				b.Fatal(err)
			}
			size, _ := file.Seek(0, io.SeekCurrent)
			b.SetBytes(size)
			var sink heapSink
			for b.Loop() {
				sink.tasks = 0
				_, err := importer.Read(b.Context(), importer.File{ReaderAt: file, Size: size}, importer.Options{}, &sink)
				if err != nil || sink.tasks != benchmarkTasks {
					b.Fatalf("read %d tasks: %v", sink.tasks, err)
				}
			}
			b.ReportMetric(float64(sink.peak)/1e6, "heap-MB")
		})
	}
}
