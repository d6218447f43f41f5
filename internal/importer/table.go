package importer

import (
	"io"
	"iter"
	"path"
	"regexp"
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
}

// findHeader takes the row that has the most known names. With none, it takes the first row of several cells.
// A row that cannot be read ends the search, and is refused when the table is read.
func findHeader(rows tableRows) *table {
	best := &table{format: Spreadsheet, rows: rows}
	seen, length, regular := 0, 0, true
	for row, err := range rows {
		if seen == headerWithin || err != nil {
			break
		}
		if seen == 0 && separatorLine.MatchString(row.cells[0]) {
			continue
		}
		t := &table{rows: rows, header: row, top: seen == 0, width: len(row.filled())}
		for _, cell := range row.cells {
			t.names = append(t.names, foldWords(excerpt(cell)))
		}
		t.format, t.score = recognize(t.names)
		if t.top || t.score > best.score || t.score == best.score && best.width == 1 && t.width > 1 {
			best = t
		}
		if seen++; t.top {
			length = len(row.cells)
		}
		regular = regular && len(row.cells) == length
	}
	best.regular = regular && seen > 1
	return best
}

// recognize tells a format from a header, and scores it.
func recognize(names []string) (Format, int) {
	has := func(name string) bool { return slices.Contains(names, name) }
	switch {
	case has("type") && has("content") && (has("indent") || has("date lang")):
		return Todoist, maxColumns
	case has("list name") && has("title") && (has("taskid") || has("is check list") || has("is all day")):
		return TickTick, maxColumns
	}
	columns := guessColumns(names)
	known := len(columns) - len(slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c != ColumnOther }))
	if known == 1 && !slices.Contains(columns, ColumnTitle) {
		known = 0
	}
	return Spreadsheet, known
}

// separatorLine is how a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([[:punct:]\t]?)"?[,;\t]*(?:[\r\n]|$)`)

// textTable finds the separator that gives the best header.
func (j *job) textTable(head string) *table {
	if j.table != nil {
		return j.table
	}
	separators := []byte{noSeparator, '\t', ';', ',', '|'}
	if declared := separatorLine.FindStringSubmatch(head); declared != nil && declared[1] != "" && declared[1] != `"` {
		separators = append([]byte(declared[1]), separators...)
	}
	for _, separator := range separators {
		t := findHeader(csvRows(func() io.Reader { return strings.NewReader(head) }, separator))
		if best := j.table; best == nil || t.score > best.score || t.score == best.score && t.width > best.width {
			// Sentences have commas and semicolons too.
			t.regular = t.regular && (t.width > 2 || t.width == 2 && separator == '\t') && !slices.ContainsFunc(t.header.cells, isProse)
			t.rows = csvRows(j.text, separator)
			j.table = t
		}
	}
	return j.table
}

// isProse reports whether a cell has too many words for a header, or starts or is tagged as a line of todo.txt is.
func isProse(cell string) bool {
	return len(strings.Fields(cell)) > 5 || todoMarks.MatchString(cell)
}

var todoMarks = regexp.MustCompile(`^(\([A-Z]\)|x|\d{4}-\d\d-\d\d) |(^| )([+@]|\w+:)\S`)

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
	switch t.format {
	case Todoist:
		return r.readTodoist()
	case TickTick:
		return r.readTickTick()
	}
	return r.readSpreadsheet()
}
