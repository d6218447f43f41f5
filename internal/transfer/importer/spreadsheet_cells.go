package importer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

// respelled is a row whose cells are rewritten as the reader knows them, with what was taken out of them.
type respelled struct {
	tableRow
	// start is the first day of the due's range, and due the last of the start's.
	start, due moment
	// asides are for the content, as are the dates inDoubt.
	asides, inDoubt []remark
}

// respell takes the links out of names, and the ranges and the zones out of dates.
func (s sheetReader) respell(row tableRow) respelled {
	row.cells = slices.Clone(row.cells)
	r := respelled{tableRow: row}
	if s.program.respell != nil {
		s.program.respell(s, row)
	}
	for i, column := range s.columns[:min(len(s.columns), len(row.cells))] {
		var links []cellLink
		switch column {
		case ColumnTitle:
			row.cells[i], links = cutLinks(row.cells[i])
		case ColumnList, ColumnSection, ColumnParentName, ColumnLabels, ColumnAssignees, ColumnOwner, ColumnChecklist:
			row.cells[i], links = cutPageLinks(row.cell(i))
		case ColumnDue, ColumnStart, ColumnCreated, ColumnUpdated, ColumnDoneAt, ColumnReminder:
			if s.unsettled && s.couldBeTwoDays(row, i) {
				r.inDoubt = append(r.inDoubt, remark{i, row.cell(i)})
				row.blank(i)
			}
			r.respellDate(i, column, s.order)
		}
		for _, link := range links {
			r.asides = append(r.asides, remark{i, link.address})
		}
	}
	return r
}

func (s sheetReader) couldBeTwoDays(row tableRow, column int) bool {
	for _, text := range s.datesIn(row, []int{column}) {
		if dayFirst, monthFirst := s.readings(text, true); dayFirst != monthFirst && dayFirst.Valid() && monthFirst.Valid() {
			return true
		}
	}
	return false
}

func (r *respelled) respellDate(i int, column Column, order DateOrder) {
	text := r.cell(i)
	s, ok := spanOf(text)
	if !ok {
		return
	}
	switch first, last, ok := s.read(order); {
	case !ok:
	case s.first == "":
		r.cells[i] = last.String()
	case column == ColumnStart:
		r.cells[i], r.due = first.String(), last
	case column == ColumnDue:
		if r.cells[i], r.start = last.String(), first; first.clock != 0 {
			r.asides = append(r.asides, remark{i, text})
		}
	}
}

// readRespelled gives the task what was taken out of its cells. An end of a range that it has no field left for is kept.
func (s sheetReader) readRespelled(t *rowTask, r respelled) {
	if t.Start.IsZero() {
		t.Start = r.start.day
	} else if !r.start.day.IsZero() && r.start.day != t.Start {
		r.asides = append(r.asides, remark{s.at(ColumnDue), r.start.String() + " →"})
	}
	switch due := r.due.due(s.zoneOf(t)); {
	case r.due.day.IsZero(), due == t.Due:
	case t.Due.IsZero():
		t.Due = due
	default:
		r.asides = append(r.asides, remark{s.at(ColumnStart), "→ " + r.due.String()})
	}
	for _, date := range r.inDoubt {
		t.kept = append(t.kept, labelled(s.heading(date.column), date.text))
		s.note(r.line, NoteAmbiguousDate, date.text)
	}
	for _, aside := range r.asides {
		s.keepPart(t, r.line, aside)
	}
}

// keepPart puts in the content what a cell has besides its field's value, and reports the first of each column.
func (s sheetReader) keepPart(t *rowTask, line int, part remark) {
	text := labelled(s.heading(part.column), part.text)
	if t.kept = append(t.kept, text); !s.reported[part.column] {
		s.reported[part.column] = true
		s.note(line, NoteKeptField, text)
	}
}

func (s sheetReader) readStart(t *rowTask, row tableRow, column int) {
	m, ok := parseMoment(row.cell(column), s.order)
	switch start, zone := m.due(s.zoneOf(t)), s.zoneOf(t); {
	case isNothing(row.cell(column)):
	case !ok:
		s.keep(t, row, column, NoteUnreadDate)
	default:
		if t.Start = start.DayIn(zone); hasClock(start, zone) {
			s.keepPart(t, row.line, remark{column, row.cell(column)})
		}
	}
}

var (
	leadInWords = regexp.MustCompile(`^(\d{1,5}) ?([a-z]+)(?: (?:before|earlier|ahead|avant|plus tot))?$`)
	leadUnits   = wordTable(map[time.Duration]string{
		time.Minute: `m, mn, min, mins, minute, minutes`, time.Hour: `h, hr, hrs, hour, hours, heure, heures`,
		oneDay: `d, day, days, j, jour, jours`, 7 * oneDay: `w, week, weeks, semaine, semaines`,
	})
)

// readReminder reads a number of minutes, words such as "2 days before", or a date. It comes after the due is read.
func (s sheetReader) readReminder(t *rowTask, row tableRow) {
	column, zone := s.at(ColumnReminder), s.zoneOf(t)
	text := row.cell(column)
	if text == "" {
		return
	}
	// Under a bare "Reminder", 1 could be a yes.
	bare := column == s.column("reminder") || column == s.column("rappel")
	if reminder, problem := domain.ParseReminder(text); problem == nil && !bare {
		t.Reminder = reminder
		return
	}
	if yes, known := parseYesNo(text); known && !yes {
		return
	}
	carried := false
	if m, ok := parseMoment(text, s.order); ok && m.clock == 0 {
		carried = t.remindAfter(domain.DueOn(m.day), allDayReminderClock, zone)
	} else if ok {
		carried = t.remindAfter(m.due(zone), 0, zone)
	} else if lead := leadInWords.FindStringSubmatch(foldWords(excerpt(text))); lead != nil && leadUnits[lead[2]] != 0 {
		carried = t.remindAhead(min(time.Duration(digits(lead[1])), 2*domain.MaxReminder/leadUnits[lead[2]]) * leadUnits[lead[2]])
	}
	if !carried {
		t.keepReminder(s.heading(column), text)
	}
}

// readEmails pairs the addresses with the assignees, in order. Without an assignee, the address is the name.
func (s sheetReader) readEmails(t *rowTask, row tableRow) {
	column := s.at(ColumnEmails)
	addresses := splitNames(row.cell(column), ",;\n", "")
	switch {
	case len(addresses) == 0:
		return
	case len(t.Assignees) == 0:
		t.Assignees = addresses
	case len(addresses) == 1 && len(t.Assignees) > 1 && !strings.ContainsAny(row.cell(s.at(ColumnAssignees)), ";\n"):
		// The one name has a comma.
		t.Assignees = []string{domain.CleanLine(row.cell(s.at(ColumnAssignees)))}
	case len(addresses) != len(t.Assignees):
		s.keep(t, row, column, NoteUnreadCell)
		return
	}
	t.Emails = map[string]string{}
	for i, name := range t.Assignees {
		t.Emails[name] = addresses[i]
	}
}

// readComment reads a comment, which may start with its time and its author, as in Jira's "time;author;text".
func (s sheetReader) readComment(t *rowTask, text string) {
	comment := domain.RecordComment{Body: text}
	if parts := strings.SplitN(text, ";", 3); len(parts) == 3 {
		if m, ok := parseMoment(parts[0], s.order); ok {
			author := strings.TrimSpace(parts[1])
			comment = domain.RecordComment{Author: cmp.Or(s.structure.people[author], author), Body: parts[2], CreatedAt: m.in(s.zoneOf(t)).UTC()}
		}
	}
	t.Comments = append(t.Comments, comment)
}
