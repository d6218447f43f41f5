package exporter

import (
	"bufio"
	"io"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/formula"
)

// csvWords are a spreadsheet's words in one language. The importer knows them all.
type csvWords struct {
	separator string
	header    []string
	yesNo     map[bool]string
	// priorities are in the order of [domain.Priority].
	priorities [4]string
}

var (
	csvEnglish = csvWords{
		separator: ",",
		header: []string{
			"Title", "Notes", "Due date", "Due time", "Done", "Priority", "Labels", "List", "Owner", "Assignees", "Repeat",
			"Checklist", "Completed at", "Created at", "Updated at", "Time zone", "Markdown", "UID", "Minutes of reminder",
			"Starts on", "Section of the list", "UID of the parent", "Manual order",
		},
		yesNo:      map[bool]string{true: "yes", false: "no"},
		priorities: [4]string{"", "low", "medium", "high"},
	}
	// Excel in French splits at semicolons, since the comma is its decimal mark.
	csvFrench = csvWords{
		separator: ";",
		header: []string{
			"Titre", "Notes", "Échéance", "Heure", "Terminée", "Priorité", "Étiquettes", "Liste", "Auteur", "Responsables", "Répétition",
			"Étapes", "Terminée le", "Créée le", "Modifiée le", "Fuseau horaire", "Markdown", "UID", "Minutes de rappel",
			"Commence le", "Section de la liste", "UID de la tâche parente", "Ordre manuel",
		},
		yesNo:      map[bool]string{true: "oui", false: "non"},
		priorities: [4]string{"", "basse", "moyenne", "haute"},
	}
)

// CSV writes a spreadsheet for Excel, one row per task. It leaves out comments, colours and who can see a list.
func CSV(w io.Writer, records Records, o Options) error {
	words := csvEnglish
	if o.Language == "fr" {
		words = csvFrench
	}
	zone := domain.Zone(o.Now.Location().String())
	if zone == nil {
		zone = time.UTC
	}
	out := bufio.NewWriter(w)
	// Without the byte-order mark, Excel reads the system's code page.
	if _, err := out.WriteString("\ufeff" + words.line(words.header)); err != nil {
		return err
	}
	for record, err := range records {
		if err != nil {
			return err
		}
		if _, err := out.WriteString(words.line(words.cells(&record, zone))); err != nil {
			return err
		}
	}
	return out.Flush()
}

// line quotes a cell that holds any usual separator, and not only the file's own as encoding/csv would:
// LibreOffice splits at all of them, and would start a cell, which could be a formula, in mid-text.
func (words *csvWords) line(cells []string) string {
	written := make([]string, len(cells))
	for i, cell := range cells {
		if cell = formula.Guard(cell); strings.ContainsAny(cell, "\",;\t\r\n") || cell != strings.TrimSpace(cell) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		written[i] = cell
	}
	return strings.Join(written, words.separator) + "\r\n"
}

// cells writes dates as ISO 8601, which Excel reads in every country.
func (words *csvWords) cells(r *domain.Record, zone *time.Location) []string {
	// A time in the hour that clocks repeat is only clear in UTC.
	for _, t := range []time.Time{r.Due.At, r.DoneAt, r.CreatedAt, r.UpdatedAt} {
		shown := t.In(zone)
		day := domain.DateOf(shown)
		if !t.IsZero() && (!day.Valid() || day.At(domain.ClockOf(shown), zone).Unix() != t.Unix()) {
			zone = time.UTC
		}
	}
	format := func(t time.Time, layout string) string {
		if t.IsZero() {
			return ""
		}
		return t.In(zone).Format(layout)
	}
	clock := format(r.Due.At, time.TimeOnly)
	return []string{
		r.Title, r.Content, r.Due.DayIn(zone).String(), strings.TrimSuffix(clock, ":00"), words.yesNo[r.Done],
		words.priorities[r.Priority], strings.Join(r.Labels, ", "), r.List.Name, r.Owner, strings.Join(r.Assignees, "\n"),
		r.Repeat.String(), r.Checklist.String(), format(r.DoneAt, time.DateTime), format(r.CreatedAt, time.DateTime),
		format(r.UpdatedAt, time.DateTime), zone.String(), words.yesNo[!r.Plain], r.UID, string(r.Reminder),
		r.Start.String(), r.Section, r.ParentUID, r.Position.String(),
	}
}
