package importer

import (
	"slices"
	"time"

	"todolist/domain"
)

// lateColumns are the kinds of column that earlier versions did not have.
var lateColumns = []Column{
	ColumnReminder, ColumnStart, ColumnSection, ColumnParent, ColumnPosition, ColumnParentName, ColumnEmails, ColumnComment,
}

// formerReaders read the rows as earlier versions did. The first has the columns that those guessed, but for the
// ones that the user has changed. A second has all that the user has chosen, who may have chosen the same then.
func (s sheetReader) formerReaders() (readers []sheetReader) {
	guessed := guessColumnsAmong(s.table.names, func(m headerMeaning) bool { return !m.late })
	chosen, mixed := slices.Clone(s.columns), slices.Clone(s.columns)
	for i, usual := range s.program.guess(s.table.names) {
		if mixed[i] == usual {
			mixed[i] = guessed[i]
		}
	}
	choices := [][]Column{mixed}
	if s.Columns != nil {
		choices = append(choices, chosen)
	}
	for _, columns := range choices {
		for i, column := range columns {
			if slices.Contains(lateColumns, column) {
				columns[i] = ColumnOther
			}
		}
	}
	for _, columns := range slices.CompactFunc(choices, slices.Equal) {
		rows := &tableReader{job: s.silent(), table: s.table, order: s.order, former: true, reported: map[int]bool{}, zones: map[string]*time.Location{}}
		scales := *s.scales
		scales.said = map[domain.NoteCode]bool{}
		former := sheetReader{tableReader: rows, columns: columns, own: s.own, scales: &scales, structure: s.structure}
		// A column that they did not read as dates may be what now overrules the user's order.
		if s.DateOrder != "" && s.DateOrder != s.order {
			_ = former.surveyDates(nil) // The first pass has met any error.
		}
		readers = append(readers, former)
	}
	return readers
}

// formerRow is the task that earlier versions made of the row.
func (s sheetReader) formerRow(row tableRow) domain.Record {
	t := s.readCells(row)
	s.keepRemarks(t, row)
	return t.formerRecord()
}
