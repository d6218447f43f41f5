package importer

import (
	"iter"
	"maps"
	"path"
	"slices"
	"strings"
	"time"
	"unicode"

	"todolist/domain"
)

// Limits on a table. The sentence for [RefusedRowTooLarge] states the first two.
const (
	maxRowSize = 4 << 20
	maxColumns = 500
	// headerWithin is how many rows that are not empty are searched for the header.
	headerWithin = 30
)

// tableRow is a row that is not empty. Its last cell is not blank.
type tableRow struct {
	line  int
	cells []string
	// openQuote is a cell that starts with a quote that nothing closes.
	openQuote string
}

// tableRows yields a table's rows, from the first each time that it is ranged over. An error is the last.
type tableRows = iter.Seq2[tableRow, error]

// set fills a cell. Blank text leaves it empty, as do NUL padding and the end-of-file mark of DOS.
func (r *tableRow) set(column int, text string) error {
	// CleanText copies its text, which few cells need.
	if strings.Contains(text, "\r") {
		text = domain.CleanText(text)
	}
	if text = strings.TrimRightFunc(strings.TrimRight(text, "\x00"), unicode.IsSpace); text == "" || text == "\x1a" {
		return nil
	}
	if column >= maxColumns {
		return refuse(r.line, RefusedRowTooLarge, "")
	}
	for len(r.cells) <= column {
		r.cells = append(r.cells, "")
	}
	r.cells[column] = text
	return nil
}

// cell is trimmed, and empty for a column that the row lacks.
func (r tableRow) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return strings.TrimSpace(r.cells[column])
}

func (r tableRow) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

func (r tableRow) String() string {
	return strings.Join(r.filled(), ", ")
}

// table is rows under a header, from a text file or a workbook.
type table struct {
	format Format
	rows   tableRows
	header tableRow
	// names are the header's cells, as [foldWords] writes them.
	names []string
	// score is 0 for a header that was chosen only by its place, and grows with the names that are known.
	score int
	// top is whether the header is the first row, and width how many cells it has.
	top   bool
	width int
	// regular is whether there are several rows, all as long as the first.
	regular bool
	// remarks are a workbook's, by line, until a task takes them.
	remarks map[int][]remark
}

// tableFormat is the row of [formats] for a table in a text file.
func tableFormat(name Format) format {
	detect := func(j *job, head string) bool {
		t := j.textTable(head)
		extension := strings.ToLower(path.Ext(j.file.Name))
		likely := t.regular || t.score == 1 && t.top
		return t.format == name && (t.score > 1 || j.Columns != nil || extension == ".csv" || extension == ".tsv" ||
			likely && (extension != ".txt" || t.width > 1 && t.score == 1))
	}
	return format{name, detect, func(j *job) error { return j.readTable(j.table) }}
}

func (j *job) readTable(t *table) error {
	j.summary.Format = t.format
	r := &tableReader{job: j, table: t, reported: map[int]bool{}, zones: map[string]*time.Location{}}
	read := r.readSpreadsheet
	switch t.format {
	case Todoist:
		read = r.readTodoist
	case TickTick:
		read = r.readTickTick
	}
	if err := read(); err != nil {
		return err
	}
	for _, line := range slices.Sorted(maps.Keys(t.remarks)) {
		for _, remark := range t.remarks[line] {
			j.note(line, NoteLeftOut, remark.text)
		}
	}
	return nil
}
