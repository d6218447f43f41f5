package exporter_test

import (
	"encoding/csv"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/exporter"
	"todolist/internal/transfer/importer"
)

func csvOf(t rapid.TB, language, zone string, records ...domain.Record) string {
	t.Helper()
	var file strings.Builder
	err := exporter.CSV(&file, func(yield func(domain.Record, error) bool) {
		for _, r := range records {
			if !yield(r, nil) {
				return
			}
		}
	}, exporter.Options{Language: language, Now: time.Unix(0, 0).In(domain.Zone(zone))})
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestCSVIsWrittenForFrenchExcel(t *testing.T) {
	got := csvOf(t, "fr", "Europe/Paris", domain.Record{UID: "u1", Owner: "owner", TaskState: domain.TaskState{
		Title: "=1+1", Content: "a,=2", Priority: domain.PriorityHigh, Due: domain.DueAt(time.Date(2031, 4, 2, 22, 0, 0, 0, time.UTC)),
	}})
	want := "\ufeffTitre;Notes;Échéance;Heure;Terminée;Priorité;Étiquettes;Liste;Auteur;Responsables;Répétition;Étapes;" +
		"Terminée le;Créée le;Modifiée le;Fuseau horaire;Markdown;UID;Minutes de rappel;Commence le;Section de la liste;UID de la tâche parente;Ordre manuel\r\n" +
		"'=1+1;\"a,=2\";2031-04-03;00:00;non;haute;;;owner;;;;;;;Europe/Paris;oui;u1;;;;;\r\n"
	if got != want {
		t.Errorf("got\n%q\nwant\n%q", got, want)
	}
}

func TestCSVEndsAtAnError(t *testing.T) {
	lost := errors.New("lost")
	err := exporter.CSV(io.Discard, func(yield func(domain.Record, error) bool) { yield(domain.Record{}, lost) }, exporter.Options{})
	if !errors.Is(err, lost) {
		t.Errorf("got %v", err)
	}
}

type csvSink struct {
	records []domain.Record
	notes   []domain.ImportNote
}

func (s *csvSink) Note(n domain.ImportNote) { s.notes = append(s.notes, n) }

func (s *csvSink) Task(r domain.Record) error {
	r.Line, r.Key, r.Repeat.Anchor, r.Own = 0, "", "", false
	s.records = append(s.records, r)
	return nil
}

var csvRecord = rapid.Custom(func(t *rapid.T) domain.Record {
	pieces := rapid.SliceOfN(rapid.SampledFrom([]string{
		"=", "+", "-", "@", "'", `"`, ",", ";", "|", "#", " ", "\t", "\n", "é", "a", "Title", "[x]", "sep=", "＝", "😀", "{",
	}), 0, 6)
	text := func() string { return strings.Join(pieces.Draw(t, "text"), "") }
	name := func() string { return domain.CleanLine(text() + "n" + text()) }
	maybe := func() bool { return rapid.Bool().Draw(t, "maybe") }
	// The second range is the night on which Paris repeats an hour.
	seconds := rapid.OneOf(rapid.Int64Range(0, 4e9), rapid.Int64Range(1950739200, 1950746400))
	instant := func() time.Time { return time.Unix(seconds.Draw(t, "time"), 0).UTC() }
	r := domain.Record{UID: name(), Anonymous: maybe(), CreatedAt: instant(), UpdatedAt: instant()}
	r.Title, r.Content, r.Plain, r.Done = name(), domain.CleanText(text()), maybe(), maybe()
	r.Priority = rapid.SampledFrom(domain.Priorities).Draw(t, "priority")
	r.Labels, _ = domain.ParseLabels(text())
	r.Due = rapid.SampledFrom([]domain.Due{{}, domain.DueAt(instant()), domain.DueOn(domain.DateOf(instant()))}).Draw(t, "due")
	if !r.Due.IsZero() && maybe() {
		r.Repeat = domain.Repeat{Rule: "FREQ=DAILY;INTERVAL=3", AfterCompletion: maybe()}
	}
	if r.Done && maybe() {
		r.DoneAt = instant()
	}
	if !r.Anonymous {
		r.Owner = name()
	}
	if maybe() {
		r.List.Name, r.Assignees = name(), []string{name(), name()}
		r.Checklist = domain.Checklist{{Text: name(), Done: maybe()}, {Text: name()}}
	}
	return r
})

func TestCSVHasNoFormulaAndReadsBackInAnyZone(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		records := rapid.SliceOfN(csvRecord, 1, 4).Draw(rt, "records")
		language := rapid.SampledFrom(domain.Languages).Draw(rt, "language")
		text := csvOf(rt, language, rapid.SampledFrom([]string{"Europe/Paris", "Pacific/Auckland", "UTC"}).Draw(rt, "zone"), records...)

		strict := csv.NewReader(strings.NewReader(text))
		strict.Comma = map[string]rune{"en": ',', "fr": ';'}[language]
		rows, err := strict.ReadAll()
		if err != nil {
			rt.Fatal(err)
		}
		for _, row := range rows {
			for _, cell := range row {
				if strings.IndexAny(strings.TrimSpace(cell), "=+-@＝") == 0 {
					rt.Fatalf("%q is a formula", cell)
				}
			}
		}

		var got csvSink
		file := importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text))}
		_, err = importer.Read(t.Context(), file, importer.Options{Now: time.Unix(0, 0).In(domain.Zone("America/Lima"))}, &got)
		if err != nil || got.notes != nil || !reflect.DeepEqual(got.records, records) {
			rt.Fatalf("%q gives %v, %v and\n%+v\nwant\n%+v", text, err, got.notes, got.records, records)
		}
	})
}
