package importer

import (
	"regexp"
	"strconv"
	"strings"

	"todolist/domain"
)

// sheetScales is what the numbers in a spreadsheet's columns of priority and progress stand for.
type sheetScales struct {
	// priorities is empty if nothing says which way they run.
	priorities PriorityOrder
	// percent is whether progress runs to 100. Otherwise it runs to 1.
	percent bool
	// said holds the guesses that have been reported.
	said map[domain.NoteCode]bool
}

var (
	plainNumber  = regexp.MustCompile(`^\d+(?:[.,]\d+)?(?:e[-+]\d\d)?$`)
	priorityRank = regexp.MustCompile(`^p?(\d{1,3})$`)
)

// numberIn reads a number as a spreadsheet may show it.
func numberIn(text string) (float64, bool) {
	if len(text) > maxDateCell {
		return 0, false
	}
	if text = foldText(text); !plainNumber.MatchString(text) {
		return 0, false
	}
	n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return n, err == nil
}

// surveyProgress finds whether the column of what is done holds percentages, where 1 is hardly a start.
func (s sheetReader) surveyProgress(row tableRow) {
	column := s.at(ColumnDone)
	if n, _ := numberIn(row.cell(column)); n > 1 && (n == 100 || strings.Contains(s.heading(column), "%")) {
		s.scales.percent = true
	}
}

// parseDone reads a word, or a number at either end of the column's scale.
func (s sheetReader) parseDone(row tableRow) (done, known bool) {
	column := s.at(ColumnDone)
	n, numeric := numberIn(row.cell(column))
	switch {
	case !numeric:
		return parseYesNo(row.cell(column))
	case s.scales.percent:
		return n == 100, n == 100 || n == 0
	case n <= 1 && column < len(s.table.names) && countAmong(s.table.names[column:column+1], "status", "statut", "state", "etat") > 0:
		// Some programs number the open state 1, and some the closed one.
		s.sayOnce(row.line, NoteAssumedStatus, s.heading(column))
	}
	return n == 1, n == 1 || n == 0
}

// parsePriority reads a word, or a number in the file's order.
func (s sheetReader) parsePriority(row tableRow, column int) (priority domain.Priority, known bool) {
	text := foldText(row.cell(column))
	n, bare := numberIn(text)
	if bare {
		text = strconv.FormatFloat(n, 'f', -1, 64)
	}
	rank := priorityRank.FindStringSubmatch(text)
	if rank != nil && s.scales.priorities == OneIsLowest {
		return min(domain.Priority(digits(rank[1])), domain.PriorityHigh), true
	}
	// Where P1 is the highest, P0 is above it.
	if text == "p0" {
		return domain.PriorityHigh, true
	}
	priority, known = parsePriorityCell(text)
	if bare && known && s.scales.priorities == "" && n != 0 {
		s.sayOnce(row.line, NoteAssumedPriority, s.heading(column))
	}
	return priority, known
}

func (s sheetReader) sayOnce(line int, code domain.NoteCode, value string) {
	if !s.scales.said[code] {
		s.scales.said[code] = true
		s.note(line, code, value)
	}
}
