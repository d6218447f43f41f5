package importer

import (
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// findHeader takes the row that has the most known names. With none, it takes the first row of several cells.
// Names do not count on the lines in prose. A row that cannot be read ends the search, and is refused when the
// table is read.
func findHeader(rows tableRows, prose map[int]bool) *table {
	best := &table{format: Spreadsheet, rows: rows}
	seen, length, regular := 0, 0, true
	for row := range firstRows(rows) {
		t := &table{format: Spreadsheet, rows: rows, header: row, top: seen == 0, width: len(row.filled())}
		for _, cell := range row.cells {
			t.names = append(t.names, foldWords(excerpt(cell)))
		}
		if format, score := recognize(t.names); format != Spreadsheet || !prose[row.line] {
			t.format, t.score = format, score
		}
		if t.top || t.beats(best) {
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

// firstRows are those among which the header is sought.
func firstRows(rows tableRows) iter.Seq[tableRow] {
	return func(yield func(tableRow) bool) {
		seen := 0
		for row, err := range rows {
			if seen == headerWithin || err != nil {
				return
			}
			if seen == 0 && separatorLine.MatchString(row.cells[0]) {
				continue
			}
			if seen++; !yield(row) {
				return
			}
		}
	}
}

// beats reports whether t's row is a better header than one above it. A row that fits under a header and has
// text of its own in the title's column is a task, though two of its values may also be names, as Task and Done are.
func (t *table) beats(above *table) bool {
	if t.score <= above.score {
		return t.score == above.score && above.width == 1 && t.width > 1
	}
	title := slices.Index(guessColumns(above.names), ColumnTitle)
	fits := above.score > 0 && above.width > 1 && len(t.names) <= len(above.names)
	sure := t.score > 2 || slices.Contains(t.names, "title") || slices.Contains(t.names, "titre")
	return sure || !fits || title < 0 || isKnownName(t.header.cell(title))
}

// inDoubt reports whether the header may be a task: it has no known name, or it has unknown ones and rows above it.
func (t *table) inDoubt() bool {
	if t.score == 0 {
		return true
	}
	for row := range firstRows(t.rows) {
		if row.line < t.header.line && len(row.filled()) > 1 {
			return t.score < t.width
		}
	}
	return false
}

// recognize tells a format from a header, and scores it.
func recognize(names []string) (Format, int) {
	count := func(marks ...string) int { return countAmong(names, marks...) }
	switch {
	case count("type", "content") == 2 && count("indent", "date lang") > 0 && count("title", "titre") == 0:
		return Todoist, maxColumns
	case count("list name", "title") == 2 &&
		(count("is check list") > 0 || count("taskid", "parentid", "is all day", "is floating", "folder name") > 1):
		return TickTick, maxColumns
	case count("markdown", "uid") == 2 && count("title", "titre") > 0:
		// The product's own export, whose notes may quote any other header.
		return Spreadsheet, maxColumns
	}
	// Late names do not count, so that a file keeps the header that earlier versions found in it.
	columns := guessColumnsAmong(names, func(m headerMeaning) bool { return !m.late || m.column == ColumnTitle })
	known := len(columns) - len(slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c != ColumnOther }))
	if known == 1 && !slices.Contains(columns, ColumnTitle) {
		known = 0
	}
	return Spreadsheet, known
}

// countAmong counts the marks that are among a header's names.
func countAmong(names []string, marks ...string) (count int) {
	for _, mark := range marks {
		if slices.Contains(names, mark) {
			count++
		}
	}
	return count
}

// isKanboard recognises the header of Kanboard's tasks, in English or in French.
func isKanboard(names []string) bool {
	return countAmong(names, "swimlane", "column", "colonne") == 2 &&
		countAmong(names, "task id", "assignee username", "complexity", "complexite") > 0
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
		rows := csvRows(func() io.Reader { return strings.NewReader(head) }, separator)
		prose := proseLines(slices.Collect(firstRows(rows)))
		t := findHeader(rows, prose)
		if best := j.table; best == nil || t.score > best.score || t.score == best.score && t.width > best.width {
			// Sentences have commas and semicolons too.
			t.regular = t.regular && (t.width > 2 || t.width == 2 && separator == '\t') &&
				!prose[t.header.line] && !slices.ContainsFunc(t.header.cells, isProse)
			t.rows = csvRows(j.text, separator)
			j.table = t
		}
	}
	return j.table
}

// markdownStart is that of a heading, of a list's item or of a quotation.
var markdownStart = regexp.MustCompile(`^\s*(?:#+|[-*+>]|\d+[.)]) `)

// proseLines finds the rows of a text that are no header, whatever words they hold: Markdown, a sentence such as
// "Prepare agenda, notes, actions", and a line with separators among lines that have none.
func proseLines(rows []tableRow) map[int]bool {
	prose := map[int]bool{}
	for i, row := range rows {
		first, rest, below := row.cells[0], row.cells[1:], rows[i+1:]
		if len(rest) == 0 {
			prose[row.line] = markdownStart.MatchString(first) || len(below) > 0 && strings.HasPrefix(below[0].cells[0], "===")
			continue
		}
		spaced := !slices.ContainsFunc(rest, func(cell string) bool { return !strings.HasPrefix(cell, " ") })
		named := first == "" || isKnownName(first)
		sentence := markdownStart.MatchString(first) || !named && strings.Contains(first, " ") && startsCapital(first) && !slices.ContainsFunc(rest, startsCapital)
		alone := len(rows) > 1 && !slices.ContainsFunc(below, func(r tableRow) bool { return len(r.cells) > 1 })
		prose[row.line] = spaced && sentence || alone && (!named || spaced && i > 0)
	}
	return prose
}

func startsCapital(cell string) bool {
	c, _ := utf8.DecodeRuneInString(strings.TrimSpace(cell))
	return unicode.IsUpper(c)
}

// isProse reports whether a cell has too many words for a header, or starts or is tagged as a line of todo.txt is.
func isProse(cell string) bool {
	return len(strings.Fields(cell)) > 5 || todoMarks.MatchString(cell)
}

var todoMarks = regexp.MustCompile(`^(\([A-Z]\)|x|\d{4}-\d\d-\d\d) |(^| )([+@]|\w+:)\S`)
