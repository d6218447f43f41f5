package domain_test

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestAFittedRecordIsValidAndLosesNoWordInSilence(t *testing.T) {
	// Each text ends with a word, after enough padding to pass the limit that applies to it.
	text := func(t *rapid.T, word string, limit int) string {
		return strings.Repeat(rapid.SampledFrom([]string{"é", "a,", "\x00"}).Draw(t, "pad"), rapid.SampledFrom([]int{0, 1, limit}).Draw(t, "size")) + word
	}
	checkSeeded(t, func(t *rapid.T) {
		record := domain.Record{Line: 7}
		record.Title, record.Content = text(t, "Ω", domain.MaxTitle), text(t, "Ψ", domain.MaxContent)
		record.Comments = []domain.RecordComment{{Body: text(t, "Φ", domain.MaxComment)}}
		words := []string{"Ω", "Ψ", "Φ"}
		for i := range rapid.SampledFrom([]rune{0, 2, domain.MaxItems + 1}).Draw(t, "count") {
			label, item := string(0x4E00+i), string(0x5E00+i)
			record.Labels = append(record.Labels, text(t, label, domain.MaxLabel))
			record.Checklist = append(record.Checklist, domain.Item{Text: text(t, item, domain.MaxItem)})
			words = append(words, label, item)
		}
		var notes []domain.ImportNote
		fitted := record.Fit(func(note domain.ImportNote) { notes = append(notes, note) })

		fitted.ListID = domain.DefaultListID
		if _, err := fitted.Input().ApplyTo(domain.TaskState{}); err != nil {
			t.Fatal(err)
		}
		all := fitted.Title + fitted.Content + strings.Join(fitted.Labels, "") + fitted.Checklist.String()
		for _, comment := range fitted.Comments {
			all += comment.Body
			if len([]rune(comment.Body)) > domain.MaxComment || !domain.Storable(comment.Body) {
				t.Fatal("a comment does not fit")
			}
		}
		for _, word := range words {
			if !strings.Contains(all, word) {
				t.Fatalf("%s is lost", word)
			}
		}
		if moved := fitted.Title != record.Title || fitted.Content != record.Content; moved && (len(notes) == 0 || notes[0].Line != 7) {
			t.Fatalf("text was changed, with the notes %v", notes)
		}
		if again := fitted.Fit(func(note domain.ImportNote) { t.Fatal(note) }); !reflect.DeepEqual(again, fitted) {
			t.Fatal("a record that fits was changed")
		}
	})
}
