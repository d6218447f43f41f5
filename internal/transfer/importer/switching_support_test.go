package importer_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

// boardTranscript is a sink that writes each task with its place, its files and what else a transcript has.
// Lines of the file are left out. A list is written before its first task.
type boardTranscript struct {
	records []domain.Record
	lines   []string
	list    string
}

func (o *boardTranscript) Note(n domain.ImportNote) {
	o.lines = append(o.lines, strings.TrimSpace(fmt.Sprintf("! %s %s", n.Code, n.Value)))
}

func (o *boardTranscript) Task(r domain.Record) error {
	var line string
	add := func(name string, value any, set bool) {
		if set {
			line += fmt.Sprintf(" | %s %v", name, value)
		}
	}
	line = "# " + r.List.Name
	add("sections", r.List.Sections, r.List.Sections != nil)
	add("color", r.List.Color, r.List.Color != "")
	add("is", "archived", r.List.Archived)
	add("only", r.List.Members, r.List.MembersOnly)
	add("creator", r.List.Creator, r.List.Creator != "")
	if line != o.list {
		o.list, o.lines = line, append(o.lines, line)
	}
	plain := domain.Record{TaskState: r.TaskState, Owner: r.Owner, Assignees: r.Assignees, Colors: r.Colors, Comments: r.Comments}
	plain.Start, plain.Reminder, plain.Position = domain.Date{}, "", 0
	var common transcript
	_ = common.Task(plain)
	line = strings.TrimPrefix(common.lines[0], "0: ")
	add("in", r.Section, r.Section != "")
	first := domain.PositionOfRank(structuredNow, 0)
	add("rank", int64((first-r.Position)/(first-domain.PositionOfRank(structuredNow, 1))), true)
	add("ref", r.Ref, r.Ref != "")
	add("under", r.ParentRef, r.ParentRef != "")
	add("start", r.Start, !r.Start.IsZero())
	add("reminder", r.Reminder, r.Reminder != "")
	for _, file := range r.Attachments {
		content, err := readAttachment(file)
		if err != nil {
			return err
		}
		add("file", fmt.Sprintf("%s %d %q by %q", file.Name, file.Size, content[:min(len(content), 20)], file.Author), true)
	}
	o.records, o.lines = append(o.records, r), append(o.lines, line)
	return nil
}

func readAttachment(file domain.RecordAttachment) ([]byte, error) {
	content, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	return io.ReadAll(content)
}

func fileOf(content string) importer.File {
	return importer.File{ReaderAt: strings.NewReader(content), Size: int64(len(content))}
}

func readOutline(file importer.File) (*boardTranscript, importer.Format, error) {
	o := &boardTranscript{}
	summary, err := importer.Read(context.Background(), file, importer.Options{Now: structuredNow}, o)
	return o, summary.Format, err
}

func expectOutline(t *testing.T, file importer.File, format importer.Format, want ...string) *boardTranscript {
	t.Helper()
	got, gotFormat, err := readOutline(file)
	if err != nil || gotFormat != format || !slices.Equal(got.lines, want) {
		t.Errorf("got %q, %#v and\n%s\nwant %q and\n%s", gotFormat, err, strings.Join(got.lines, "\n"), format, strings.Join(want, "\n"))
	}
	return got
}

func switchingFixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "switching", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func archiveOf(t testing.TB, entries map[string]string) string {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		entry, err := w.Create(name)
		if err == nil {
			_, err = io.WriteString(entry, entries[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}
