package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
	"todolist/internal/transfer/taskfile"
)

// tableReader is what the readers of tables share. Each goes over the rows twice: see survey and each.
type tableReader struct {
	*job
	table *table
	order DateOrder
	// former is set for a reader that reads as earlier versions did.
	former bool
	// reported holds the columns that have been reported as going into the content.
	reported map[int]bool
	zones    map[string]*time.Location
}

// column finds a column by its folded name, or is -1.
func (r *tableReader) column(name string) int {
	return slices.Index(r.table.names, name)
}

// get is the row's cell in the column of that name.
func (r *tableReader) get(row tableRow, name string) string {
	return row.cell(r.column(name))
}

// isTask is false down to the header, for the header again where files were joined, and for markup.
func (r *tableReader) isTask(row tableRow) bool {
	header := r.table.header
	return row.line > header.line && !isMarkup(row) && (r.table.width == 1 || !slices.Equal(row.cells, header.cells))
}

var (
	markdownFence = regexp.MustCompile("^```\\w*$")
	markdownRule  = regexp.MustCompile(`^ *:?-{2,}:?$`)
)

// isMarkup recognises a row that holds nothing of the user's: Excel's sep=, and the fence around a table copied
// from Markdown or the rule under its header.
func isMarkup(row tableRow) bool {
	if len(row.cells) == 1 {
		return markdownFence.MatchString(row.cells[0]) || row.line == 1 && separatorLine.MatchString(row.cells[0])
	}
	return !slices.ContainsFunc(row.cells, func(cell string) bool { return cell != "" && !markdownRule.MatchString(cell) })
}

// survey is the first pass. It settles the order of day and month from the columns that hold dates,
// so that a file is refused before any task is given. Those in phrases may also hold words. visit may be nil.
func (r *tableReader) survey(dates, phrases []int, visit func(tableRow)) error {
	var ambiguous error
	dates = slices.Concat(phrases, dates)
	proven := map[DateOrder]bool{}
	for row, err := range r.table.rows {
		if err != nil {
			return err
		}
		if !r.isTask(row) {
			continue
		}
		for column, text := range r.datesIn(row, dates) {
			switch dayFirst, monthFirst := r.readings(text, slices.Contains(phrases, column)); {
			case dayFirst == monthFirst:
			case !monthFirst.Valid():
				proven[DayFirst] = true
			case !dayFirst.Valid():
				proven[MonthFirst] = true
			case ambiguous == nil:
				ambiguous = refuse(row.line, RefusedAmbiguousDate, row.cell(column))
			}
		}
		if visit != nil {
			visit(row)
		}
	}
	switch {
	case proven[DayFirst] && !proven[MonthFirst]:
		r.order = DayFirst
	case proven[MonthFirst] && !proven[DayFirst]:
		r.order = MonthFirst
	case r.DateOrder == DayFirst || r.DateOrder == MonthFirst:
		r.order = r.DateOrder
	default:
		return ambiguous
	}
	return nil
}

// readings are a cell's date with the day first and with the month first. Both are zero for a cell that will not be
// read as a date, such as the progress 3/15, which says nothing of the file's order.
func (r *tableReader) readings(text string, inWords bool) (dayFirst, monthFirst domain.Date) {
	if dayFirst, monthFirst = bothOrders(text); dayFirst != monthFirst {
		if _, ok := parseMoment(text, DayFirst); ok {
			return dayFirst, monthFirst
		}
	}
	if !inWords {
		return domain.Date{}, domain.Date{}
	}
	if p := phraseOf(text); p.dayFirst != p.monthFirst {
		for _, order := range []DateOrder{DayFirst, MonthFirst} {
			if _, _, ok := p.read(order, quickadd.Options{Language: r.Language, Now: r.Now}); ok {
				return p.dayFirst, p.monthFirst
			}
		}
	}
	return domain.Date{}, domain.Date{}
}

// each is the second pass. It reports the rows above the header, but for the lines that start each TickTick backup.
func (r *tableReader) each(visit func(tableRow) error) error {
	for row, err := range r.table.rows {
		if err = cmp.Or(err, r.ctx.Err()); err != nil {
			return err
		}
		switch {
		case r.isTask(row):
			if row.openQuote != "" {
				r.note(row.line, NoteOpenQuote, row.openQuote)
			}
			if err := visit(row); err != nil {
				return err
			}
		case row.line < r.table.header.line && !isMarkup(row) && (r.table.format != TickTick || len(row.filled()) > 1):
			r.note(row.line, NoteSkippedRow, row.String())
		}
	}
	return nil
}

// eachTopFirst is each, but leaves until the end the subtasks that come before their top-level task.
func (r *tableReader) eachTopFirst(o *outline, visit func(tableRow, *outlineEntry) error) error {
	rows := *r
	for pass := range o.passes() {
		err := rows.each(func(row tableRow) error {
			if e := o.at(row.line); e.pass() == pass {
				return visit(row, e)
			}
			return nil
		})
		if rows.job = r.silent(); err != nil {
			return err
		}
	}
	return nil
}

// rowTask is the draft of a row.
type rowTask struct {
	*recordDraft
	// zone is the row's own, or nil.
	zone *time.Location
	// subtaskTitle is its first subtask's, which serves if it has neither title nor text.
	subtaskTitle string
}

func (r *tableReader) taskAt(row tableRow) *rowTask {
	return &rowTask{recordDraft: r.draftAt(row.line)}
}

// heading is a column's name as the content quotes it. It is empty for a column without a header.
func (r *tableReader) heading(column int) string {
	return strings.TrimRight(excerpt(r.table.header.cell(column)), ": \u00a0")
}

// labelled is a cell as "Header: value".
func (r *tableReader) labelled(row tableRow, column int) string {
	return labelled(r.heading(column), row.cell(column))
}

// keep puts a cell that cannot be read in the content, and reports it at its row, which may be below the task's.
func (r *tableReader) keep(t *rowTask, row tableRow, column int, code domain.NoteCode) {
	t.kept = append(t.kept, r.labelled(row, column))
	r.note(row.line, code, row.cell(column))
}

// extra puts a cell in the content, and reports its column once. A cell without a header is reported each time,
// since a separator in the text may have pushed it there.
func (r *tableReader) extra(t *rowTask, row tableRow, column int) {
	header := r.table.header.cell(column)
	switch {
	case row.cell(column) == "":
	case header == "":
		t.keepTrait(row.cell(column))
		r.note(row.line, NoteExtraCell, row.cell(column))
	default:
		t.keepTrait(r.labelled(row, column))
		if !r.reported[column] {
			r.reported[column] = true
			r.note(row.line, NoteExtraColumn, header)
		}
	}
}

// others are the row's filled columns, but for the first of each of those names.
func (r *tableReader) others(row tableRow, names []string) (columns []int) {
	for i, cell := range row.cells {
		known := i < len(r.table.names) && slices.Contains(names, r.table.names[i]) && r.column(r.table.names[i]) == i
		if cell != "" && !known {
			columns = append(columns, i)
		}
	}
	return columns
}

// loosen says that what the content keeps of those columns does not tell the task from others.
func (r *tableReader) loosen(t *rowTask, columns ...int) {
	for _, column := range columns {
		if heading := r.heading(column); heading != "" && t.Short != nil {
			t.Short.Loose = append(t.Short.Loose, heading+": ")
		}
	}
}

// readZone sets the zone that the row's times are in.
func (r *tableReader) readZone(t *rowTask, row tableRow, column int) {
	name := row.cell(column)
	if name == "" {
		return
	}
	zone, known := r.zones[name]
	if !known && len(name) <= taskfile.MaxZoneName && len(r.zones) < 1000 {
		zone = zoneInWords(name)
		r.zones[name] = zone
	}
	if t.zone = zone; zone == nil {
		t.kept = append(t.kept, r.labelled(row, column))
		r.noteUnknownZone(row.line, name, r.Now.Location())
	}
}

func (r *tableReader) zoneOf(t *rowTask) *time.Location {
	return cmp.Or(t.zone, r.Now.Location())
}

// instant reads a cell such as the time of creation. It is zero if the cell is empty or cannot be read.
func (r *tableReader) instant(t *rowTask, row tableRow, column int) time.Time {
	if m, ok := parseMoment(row.cell(column), r.order); ok {
		return m.in(r.zoneOf(t)).UTC()
	}
	if !isNothing(row.cell(column)) {
		r.keep(t, row, column, NoteUnreadDate)
	}
	return time.Time{}
}

// readDue reads a date, or else a phrase, which is reported if its day depends on the present.
// It returns the due in a form that is the same however the date is spelled and whenever it is read.
func (r *tableReader) readDue(t *rowTask, row tableRow, column int, language string) (key string) {
	text := row.cell(column)
	if isNothing(text) {
		return ""
	}
	if m, ok := parseMoment(text, r.order); ok {
		t.Due = m.due(r.zoneOf(t))
		return m.due(time.UTC).String()
	}
	var ok bool
	p, o := phraseOf(text), quickadd.Options{Language: language, Now: r.Now.In(r.zoneOf(t))}
	if t.Due, t.Repeat, ok = p.read(r.order, o); ok {
		r.notePhrase(t, row.line, p, o)
		t.noteFormerPhrase(text)
	} else {
		r.keep(t, row, column, NoteUnreadDate)
	}
	return text
}

// readRepeat reads an RRULE, or words such as "weekly" and "tous les lundis".
func (r *tableReader) readRepeat(t *rowTask, row tableRow, column int) {
	text := row.cell(column)
	if yes, known := parseYesNo(text); known && !yes {
		return
	}
	if repeat, problem := domain.ParseRepeat(cmp.Or(repeatWords[foldWords(text)], text)); problem == nil {
		t.Repeat = repeat
		return
	}
	p, o := phraseOf(text), quickadd.Options{Language: r.Language, Now: r.Now.In(r.zoneOf(t))}
	first, repeat, _ := p.read(r.order, o)
	if repeat.IsZero() {
		r.keep(t, row, column, NoteUnreadRepeat)
		return
	}
	t.Repeat = repeat
	t.noteFormerPhrase(text)
	if t.Due.IsZero() {
		t.Due = first
		r.notePhrase(t, row.line, p, o)
	}
}

// joinParent places the task. A subtask is in its parent's list, so the one that its column names is kept.
func (r *tableReader) joinParent(t *rowTask, e *outlineEntry, row tableRow, list int) {
	if t.place(e); e.parent == nil || t.List.Name == e.top.list {
		return
	}
	if t.List.Name != "" {
		t.keep(r.heading(list), row.cell(list))
	}
	t.List = domain.RecordList{Name: e.top.list}
}

// give sends the task to the sink. One without a title takes the first line of its text.
func (r *tableReader) give(t *rowTask, row tableRow) error {
	if t.Title = domain.CleanLine(t.Title); t.Title == "" {
		first, _, _ := strings.Cut(strings.TrimSpace(t.Content), "\n")
		if first == "" && len(t.Checklist) > 0 {
			first = t.Checklist[0].Text
		}
		if t.Title = excerpt(cmp.Or(first, t.subtaskTitle)); t.Title == "" {
			r.skipUntitled(row)
			return nil
		}
		r.countUntitled(t.Line)
		r.note(t.Line, NoteBorrowedTitle, t.Title)
	}
	r.keepRemarks(t, row)
	delete(r.table.remarks, row.line)
	if t.zone != nil && !t.Due.IsZero() {
		t.Repeat = t.Repeat.Anchored(t.Due, t.zone)
	}
	return t.send()
}

// skipUntitled reports a row that cannot be a task. One that a template left unused, with only its number and its
// unticked boxes, says nothing against the file.
func (r *tableReader) skipUntitled(row tableRow) {
	r.note(row.line, NoteSkippedRow, row.String())
	if slices.ContainsFunc(row.filled(), func(cell string) bool {
		yes, known := parseYesNo(cell)
		return digits(cell) == 0 && (yes || !known)
	}) {
		r.tasks++
		r.countUntitled(row.line)
	}
}

// keepRemarks puts the row's links and comments in the content, but for a link that its cell spells out.
func (r *tableReader) keepRemarks(t *rowTask, row tableRow) {
	for _, remark := range r.table.remarks[row.line] {
		if strings.TrimPrefix(remark.text, "mailto:") == row.cell(remark.column) {
			continue
		}
		heading, text := r.heading(remark.column), domain.CleanText(remark.text)
		t.keep(heading, text)
		if t.Short != nil {
			// A task stored under its short key has no remarks.
			t.Short.Loose = slices.AppendSeq(t.Short.Loose, strings.FieldsFuncSeq(labelled(heading, text), func(c rune) bool { return c == '\n' }))
		}
	}
}

// splitNames cuts a cell at any of the separators, and takes off each name's mark, such as a label's #.
func splitNames(text, separators, mark string) (names []string) {
	for name := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(separators, c) }) {
		if name = strings.TrimSpace(strings.TrimLeft(domain.CleanLine(name), mark)); name != "" {
			names = append(names, name)
		}
	}
	return names
}
