package importer_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

// tableNow is a Tuesday.
var tableNow = time.Date(2030, time.January, 15, 10, 0, 0, 0, domain.Zone("Europe/Paris"))

// tableSink keeps all that a reading gives. Its lines are the tasks, the notes and the refusal, in short.
type tableSink struct {
	records []domain.Record
	lines   []string
	// places holds the index of each record's line.
	places  []int
	summary importer.Summary
}

func (s *tableSink) Task(r domain.Record) error {
	s.records, s.lines = append(s.records, r), append(s.lines, tableLine(r))
	s.places = append(s.places, len(s.lines)-1)
	return nil
}

func (s *tableSink) Note(n domain.ImportNote) {
	s.lines = append(s.lines, fmt.Sprintf("note %d %s %s", n.Line, n.Code, n.Value))
}

func tableLine(r domain.Record) string {
	line := r.Title
	add := func(name string, set bool, value any) {
		if set {
			line += fmt.Sprintf(" | %s=%v", name, value)
		}
	}
	add("content", r.Content != "", r.Content)
	add("due", !r.Due.IsZero(), r.Due)
	add("repeat", !r.Repeat.IsZero(), r.Repeat)
	add("priority", r.Priority != 0, r.Priority)
	add("done", r.Done, r.Done)
	add("doneAt", !r.DoneAt.IsZero(), domain.DueAt(r.DoneAt))
	add("created", !r.CreatedAt.IsZero(), domain.DueAt(r.CreatedAt))
	add("labels", r.Labels != nil, strings.Join(r.Labels, ","))
	add("list", r.List.Name != "", r.List.Name)
	add("owner", r.Owner != "", r.Owner)
	add("assignees", r.Assignees != nil, strings.Join(r.Assignees, ","))
	add("items", r.Checklist != nil, strings.ReplaceAll(r.Checklist.String(), "\n", ","))
	add("section", r.Section != "", r.Section)
	add("start", !r.Start.IsZero(), r.Start)
	add("reminder", r.Reminder != "", r.Reminder)
	add("emails", r.Emails != nil, r.Emails)
	add("uid", r.UID != "", r.UID)
	for _, comment := range r.Comments {
		add("comment", true, comment.Author+":"+comment.Body)
	}
	return line
}

func tableFile(text string) importer.File {
	return importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text))}
}

func readTableFile(t testing.TB, file importer.File, o importer.Options) *tableSink {
	t.Helper()
	s := &tableSink{}
	o.Now = tableNow
	var err error
	s.summary, err = importer.Read(context.Background(), file, o, s)
	if refusal, ok := errors.AsType[*domain.ImportRefusal](err); ok {
		s.lines = append(s.lines, strings.TrimSpace(fmt.Sprintf("refused %d %s %s", refusal.Line, refusal.Code, refusal.Value)))
	} else if err != nil {
		t.Fatal(err)
	}
	for i, r := range s.records {
		if r.ParentRef != "" {
			s.lines[s.places[i]] += " | parent=" + parentTitle(s.records, r)
		}
	}
	return s
}

func (s *tableSink) expect(t *testing.T, want ...string) {
	t.Helper()
	if !slices.Equal(s.lines, want) {
		t.Errorf("got\n%.2000q\nwant\n%.2000q", s.lines, want)
	}
}

// tableCase is a file and all that reading it gives.
type tableCase struct {
	text    string
	options importer.Options
	want    []string
}

func runTableCases(t *testing.T, cases map[string]tableCase) {
	t.Helper()
	t.Parallel()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			readTableFile(t, tableFile(c.text), c.options).expect(t, c.want...)
		})
	}
}

func parentTitle(records []domain.Record, subtask domain.Record) string {
	if at := slices.IndexFunc(records, func(r domain.Record) bool { return r.Ref == subtask.ParentRef }); at >= 0 {
		return records[at].Title
	}
	return "none of the records"
}

// manualOrder is the titles, from the top down.
func manualOrder(records []domain.Record) string {
	var titles []string
	for _, r := range slices.SortedStableFunc(slices.Values(records), func(a, b domain.Record) int { return cmp.Compare(b.Position, a.Position) }) {
		if r.Position != 0 {
			titles = append(titles, r.Title)
		}
	}
	return strings.Join(titles, ", ")
}
