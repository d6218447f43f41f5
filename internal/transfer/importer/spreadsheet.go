package importer

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/formula"
)

// sheetReader reads any spreadsheet, by what its columns hold.
type sheetReader struct {
	*tableReader
	columns []Column
	// own is whether the product wrote the file.
	own       bool
	program   sheetProgram
	scales    *sheetScales
	structure *sheetStructure
	// formers read as earlier versions did.
	formers []sheetReader
	// unsettled is set if some dates could be two days, and are left unread.
	unsettled bool
}

func (r *tableReader) readSpreadsheet() error {
	s := sheetReader{tableReader: r, program: programOf(r.table.names)}
	s.columns = s.mapColumns()
	s.own = s.at(ColumnUID) >= 0 && s.at(ColumnMarkdown) >= 0
	s.scales = &sheetScales{priorities: cmp.Or(r.PriorityOrder, s.program.priorities), said: map[domain.NoteCode]bool{}}
	s.structure = &sheetStructure{newOutline(), map[string]int{}, map[string]string{}}
	header := r.table.header
	for i := range header.cells {
		r.summary.Header = append(r.summary.Header, excerpt(header.cell(i)))
	}
	r.summary.Columns = s.columns[:len(header.cells)]
	if s.at(ColumnTitle) < 0 && len(header.cells) > 0 {
		return refuse(header.line, RefusedNoTitleColumn, header.String())
	}
	err := s.surveyDates(func(row tableRow) {
		s.surveyProgress(row)
		s.surveyStructure(row)
	})
	if refusal, refused := errors.AsType[*domain.ImportRefusal](err); refused && refusal.Code == RefusedAmbiguousDate {
		err = s.settleDates(refusal)
	}
	if err = cmp.Or(err, s.linkRows()); err != nil {
		return err
	}
	if len(header.cells) == 0 {
		return refuse(0, RefusedEmpty, "")
	}
	if r.table.inDoubt() {
		r.note(header.line, NoteAssumedHeader, header.String())
	}
	s.formers = s.formerReaders()
	return r.each(s.readRow)
}

// surveyDates is the first pass.
func (s sheetReader) surveyDates(visit func(tableRow)) error {
	var dates []int
	for _, column := range []Column{ColumnDone, ColumnDoneAt, ColumnCreated, ColumnUpdated, ColumnStart, ColumnReminder} {
		dates = append(dates, s.at(column))
	}
	return s.survey(dates, []int{s.at(ColumnDue), s.at(ColumnRepeat)}, visit)
}

// settleDates is for a file in which neither the dates nor the user settle their order. Its program may.
// Otherwise it is refused, unless earlier versions took it because they did not read the dates in doubt.
func (s *sheetReader) settleDates(refusal *domain.ImportRefusal) error {
	if s.program.monthFirst && s.column("task name") >= 0 {
		s.order = MonthFirst
		s.note(refusal.Line, NoteAssumedDates, refusal.Value)
		return nil
	}
	former := s.formerReaders()[0]
	if former.surveyDates(nil) != nil {
		return refusal
	}
	s.order, s.unsettled = former.order, former.order == ""
	return nil
}

// mapColumns follows the user, or else the header. A second column for a field that takes one goes in the content.
func (s sheetReader) mapColumns() []Column {
	r := s.tableReader
	if r.Columns == nil {
		return s.program.guess(r.table.names)
	}
	columns := slices.Repeat([]Column{ColumnOther}, min(max(len(r.table.names), len(r.Columns)), maxColumns))
	several := []Column{ColumnContent, ColumnLabels, ColumnAssignees, ColumnChecklist, ColumnComment, Ignored}
	for i, column := range r.Columns[:min(len(r.Columns), maxColumns)] {
		if slices.Contains(Columns, column) && (slices.Contains(several, column) || !slices.Contains(columns, column)) {
			columns[i] = column
		}
	}
	return columns
}

func (s sheetReader) at(column Column) int {
	return slices.Index(s.columns, column)
}

func (s sheetReader) readRow(row tableRow) error {
	if s.isTotal(row) {
		s.note(row.line, NoteSkippedRow, row.String())
		return nil
	}
	if s.at(ColumnUID) >= 0 {
		for i, cell := range row.cells {
			row.cells[i] = formula.Unguard(cell)
		}
	}
	plain := respelled{tableRow: row}
	if !s.own {
		plain = s.respell(row)
	}
	t := s.readCells(plain.tableRow)
	s.readRespelled(t, plain)
	s.readReminder(t, plain.tableRow)
	s.readEmails(t, plain.tableRow)
	s.readStructure(t, plain.tableRow)
	for _, former := range s.formers {
		same := s.program.wrote == nil && slices.Equal(former.columns, s.columns) && slices.Equal(plain.cells, row.cells) && len(s.formers) == 1
		if !same && t.UID == "" {
			t.former, t.Former = nil, append(t.Former, former.formerRow(row))
		}
	}
	return s.give(t, row)
}

// readCells reads what the row says of its task alone.
func (s sheetReader) readCells(row tableRow) *rowTask {
	t := s.taskAt(row)
	t.Plain, t.Own = true, s.own
	s.readZone(t, row, s.at(ColumnZone))
	dueKey := s.readDue(t, row, s.at(ColumnDue), s.Language)
	s.readTime(t, row)
	s.readDone(t, row)
	for i, cell := range row.cells {
		if cell != "" {
			s.readCell(t, row, i)
		}
	}
	t.Anonymous = s.own && t.UID != "" && t.Owner == "" && s.at(ColumnOwner) >= 0
	s.identifyRow(t, row, dueKey)
	return t
}

// isTotal recognises a row that sums the others: its title says so, and all else in it is numbers.
func (s sheetReader) isTotal(row tableRow) bool {
	title := row.cell(s.at(ColumnTitle))
	if len(title) > maxDateCell || !totalWords[foldWords(title)] {
		return false
	}
	cells := row.filled()
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(cell string) bool {
		_, number := numberIn(cell)
		return !number && strings.TrimSpace(cell) != title
	})
}

// identifyRow leaves out the row's progress and priority: ticking it in the spreadsheet does not make it another task.
func (s sheetReader) identifyRow(t *rowTask, row tableRow, dueKey string) {
	t.identifyByText(strings.Join([]string{t.Title, t.Content, t.List.Name, dueKey}, "\n"), describingFields...)
	for _, column := range []Column{ColumnDue, ColumnZone, ColumnDone, ColumnDoneAt, ColumnUpdated, ColumnPriority, ColumnMarkdown} {
		s.loosen(t, s.at(column))
	}
	if text := row.cell(s.at(ColumnTime)); !isNothing(text) {
		if m, ok := parseClock(text); ok {
			text = m.clock.String()
		}
		t.traits, t.Short.Omits = append(t.traits, text), slices.Concat(describingFields, []domain.Field{domain.FieldDue})
	}
	if created, ok := parseMoment(row.cell(s.at(ColumnCreated)), s.order); ok {
		// A spreadsheet that is saved again may lose the seconds.
		t.traits = append(t.traits, created.in(time.UTC).UTC().Truncate(time.Minute).Format(time.DateTime))
	}
}

// uuidLength tells a UID that is unique everywhere from a row's number.
const uuidLength = 32

func (s sheetReader) readCell(t *rowTask, row tableRow, i int) {
	column, text := ColumnOther, row.cell(i)
	if i < len(s.columns) {
		column = s.columns[i]
	}
	// The product's own names can hold what others separate names with.
	betweenLabels, betweenPeople, mention := ",;|\n#", ",;|\n", "@"
	switch {
	case s.own:
		betweenLabels, betweenPeople, mention = ",", "\n", ""
	case s.program.separators != "":
		betweenLabels, betweenPeople = s.program.separators, s.program.separators
	case !strings.HasPrefix(text, "#"):
		betweenLabels = betweenPeople
	}
	var known bool
	switch column {
	case ColumnTitle:
		t.Title = text
	case ColumnContent:
		if s.own {
			text = row.cells[i]
		}
		t.Content = joinFilled("\n\n", t.Content, text)
	case ColumnCreated:
		t.CreatedAt = s.instant(t, row, i)
	case ColumnUpdated:
		t.UpdatedAt = s.instant(t, row, i)
	case ColumnPriority:
		if t.Priority, known = s.parsePriority(row, i); !known {
			s.keep(t, row, i, NoteUnreadPriority)
		}
	case ColumnLabels:
		t.Labels = append(t.Labels, splitNames(text, betweenLabels, "#")...)
	case ColumnList:
		if t.List.Name = s.listIn(text); len(s.projectsIn(text)) > 1 {
			s.keepPart(t, row.line, remark{i, domain.CleanLine(text)})
		}
	case ColumnOwner:
		t.Owner = domain.CleanLine(text)
	case ColumnAssignees:
		t.Assignees = append(t.Assignees, splitNames(text, betweenPeople, mention)...)
	case ColumnRepeat:
		s.readRepeat(t, row, i)
	case ColumnChecklist:
		t.Checklist = append(t.Checklist, checklistCell(text)...)
	case ColumnMarkdown:
		var markdown bool
		if markdown, known = parseYesNo(text); !known {
			s.keep(t, row, i, NoteUnreadCell)
		}
		t.Plain = !markdown
	case ColumnStart:
		s.readStart(t, row, i)
	case ColumnSection:
		section, done := s.sectionIn(text)
		t.Section, t.Done = section, t.Done || done
	case ColumnComment:
		s.readComment(t, text)
	case ColumnParent:
		t.ParentUID = text
	case ColumnPosition:
		// A spreadsheet program may have rounded it to "1.8E+18". The task then stands by its age.
		if s.at(ColumnUID) >= 0 {
			t.Position = domain.ParsePosition(text)
		}
	case ColumnUID:
		if s.own || len(text) >= uuidLength {
			t.UID = text
		} else {
			s.extra(t, row, i)
		}
	case ColumnOther:
		s.extra(t, row, i)
	case Ignored:
		s.note(row.line, NoteIgnoredCell, s.labelled(row, i))
	}
}

// readTime gives the due day its time.
func (s sheetReader) readTime(t *rowTask, row tableRow) {
	column := s.at(ColumnTime)
	if isNothing(row.cell(column)) {
		return
	}
	m, ok := parseClock(row.cell(column))
	m.day = t.Due.Day
	if due := domain.DueAt(m.in(s.zoneOf(t))); ok && m.day.Valid() && due.Valid() {
		t.Due = due
	} else {
		s.keep(t, row, column, NoteUnreadCell)
	}
}

// readDone also takes a date for a yes, in either column, unless the row says no.
func (s sheetReader) readDone(t *rowTask, row tableRow) {
	column, when := s.at(ColumnDone), s.at(ColumnDoneAt)
	done, known := s.parseDone(row)
	if _, dated := parseMoment(row.cell(column), s.order); dated {
		done, t.DoneAt = true, s.instant(t, row, column)
	} else if !known && underWayWords[foldWords(excerpt(row.cell(column)))] {
		// Jira's category only sums up the status, which is the section.
		if !s.program.statusSections {
			s.keepPart(t, row.line, remark{column, row.cell(column)})
		}
	} else if !known {
		s.keep(t, row, column, NoteUnreadDone)
	}
	t.Done = done
	switch {
	case isNothing(row.cell(when)):
	case done || isNothing(row.cell(column)):
		if at := s.instant(t, row, when); !at.IsZero() {
			t.Done, t.DoneAt = true, at
		}
	default:
		s.keep(t, row, when, NoteUnreadCell)
	}
}

// checklistCell reads one item per line. One that is too long is left whole, as other text is.
func checklistCell(text string) (list domain.Checklist) {
	for line := range strings.SplitSeq(text, "\n") {
		items, problem := domain.ParseChecklist(line)
		if problem != nil {
			items = domain.Checklist{{Text: domain.CleanLine(line)}}
		}
		list = append(list, items...)
	}
	return list
}
