package importer

import (
	"cmp"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// span is a date, or a range of dates, with its zone taken off. The text of a lone date is its last.
type span struct {
	first, last string
	zone        *time.Location
}

var (
	rangeStart = regexp.MustCompile(`(?i)^(?:from|du|de)\s+`)
	rangeMark  = regexp.MustCompile(`(?i)\s*(?:→|->|–|—)\s*|\s(?:-|to|until|au|jusqu['’]au|à)\s`)
)

// spanOf cuts up a cell such as "March 25, 2031 6:00 PM (GMT+1) → 7:00 PM". It is not ok for a date that needs no
// cutting, nor for other text.
func spanOf(text string) (s span, ok bool) {
	if len(text) > 2*(maxDateCell+taskfile.MaxZoneName/4) || !strings.ContainsAny(text, " →–\u00a0") || !strings.ContainsAny(text, "0123456789") {
		return s, false
	}
	if isMoment(text) {
		return s, false
	}
	// Notion writes a date that is mentioned in text after an @.
	text = rangeStart.ReplaceAllString(strings.TrimPrefix(domain.FoldSpace(text), "@"), "")
	if s.last, s.zone = cutZone(text); isMoment(s.last) {
		return s, true
	}
	for _, mark := range rangeMark.FindAllStringIndex(text, -1) {
		first, firstZone := cutZone(text[:mark[0]])
		last, lastZone := cutZone(text[mark[1]:])
		s = span{first, last, cmp.Or(lastZone, firstZone)}
		if _, _, ok := s.read(DayFirst); ok {
			return s, true
		}
	}
	return span{}, false
}

func isMoment(text string) bool {
	_, ok := parseMoment(text, DayFirst)
	return ok
}

// cutZone takes off the zone that follows a time, or that is in brackets.
func cutZone(text string) (string, *time.Location) {
	for at, c := range text {
		if c != ' ' {
			continue
		}
		before, after := strings.TrimRight(text[:at], ","), text[at+1:]
		if _, clock := parseClock(before); !clock && !strings.HasPrefix(after, "(") && !clockAtEnd.MatchString(foldText(before)) {
			continue
		}
		if zone := zoneAfterClock(after); zone != nil {
			return before, zone
		}
	}
	return text, nil
}

// read gives the two ends, of which the first has no day for a lone date. A range may leave out the last one's day,
// or the first one's year or month.
func (s span) read(order DateOrder) (first, last moment, ok bool) {
	last, ok = parseMoment(s.last, order)
	first, whole := parseMoment(s.first, order)
	switch day := digits(strings.TrimSuffix(s.first, "er")); {
	case s.first == "":
		first = moment{}
	case whole && !ok:
		last, ok = parseClock(s.last)
		if last.day = first.day; last.clock < first.clock {
			last.day = last.day.AddDays(1)
		}
	case whole:
	case day > 0:
		first = moment{day: domain.Date{Year: last.day.Year, Month: last.day.Month, Day: day}}
	case ok:
		first, ok = parseMoment(s.first+" "+strconv.Itoa(last.day.Year), order)
		if first.day.Compare(last.day) > 0 {
			first.day.Year--
		}
	default:
		// "March 25 - 28, 2031" has the month at one end and the year at the other.
		month, _, _ := strings.Cut(s.first, " ")
		if monthWords[foldWords(month)] != 0 && isMoment(month+" "+s.last) {
			return span{s.first, month + " " + s.last, s.zone}.read(order)
		}
	}
	return s.inZone(first), s.inZone(last), ok && last.day.Valid() && (s.first == "" || first.day.Valid())
}

func (s span) inZone(m moment) moment {
	if m.clock != 0 && m.offset == nil {
		m.offset = s.zone
	}
	return m
}

// String is the moment as [parseMoment] reads it in any order.
func (m moment) String() string {
	switch {
	case m.offset != nil:
		return m.in(time.UTC).UTC().Format(time.RFC3339)
	case m.clock != 0:
		return m.in(time.UTC).Format(time.DateTime)
	}
	return m.day.String()
}

// datesIn yields the row's cells in those columns, and each end of a range apart.
func (r *tableReader) datesIn(row tableRow, columns []int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for _, column := range columns {
			s, ok := spanOf(row.cell(column))
			if !ok || r.former {
				s = span{last: row.cell(column)}
			}
			if s.first != "" && !yield(column, s.first) || !yield(column, s.last) {
				return
			}
		}
	}
}
