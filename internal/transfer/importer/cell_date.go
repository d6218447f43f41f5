package importer

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// maxDateCell is the longest text that is tried as a date, in bytes.
const maxDateCell = 80

// moment is a date as a cell has it.
type moment struct {
	day   domain.Date
	clock time.Duration
	// offset is nil unless the cell gives one.
	offset *time.Location
}

func (m moment) in(zone *time.Location) time.Time {
	if m.offset != nil {
		zone = m.offset
	}
	return m.day.At(m.clock, zone)
}

// due takes a bare midnight for the whole day, since that is how spreadsheets hold a date.
func (m moment) due(zone *time.Location) domain.Due {
	if m.clock == 0 && m.offset == nil {
		return domain.DueOn(m.day)
	}
	return domain.DueAt(m.in(zone))
}

const clockPattern = `(\d{1,2})(?:(?: ?h ?(\d\d)?|:(\d\d)(?::(\d\d)(?:[.,]\d+)?)?) ?(?:([ap])\.? ?m\.?)?| ?([ap])\.? ?m\.?)` +
	` ?(z|utc|gmt)?(?:([+-]\d\d):?(\d\d)?)?$`

var (
	clockAlone  = regexp.MustCompile(`^` + clockPattern)
	clockAtEnd  = regexp.MustCompile(`(?:[ ,]+(?:a |at |- )?|t)` + clockPattern)
	serialDate  = regexp.MustCompile(`^\d{5}(?:[.,]\d+)?$`)
	serialClock = regexp.MustCompile(`^0[.,]\d+$`)
	compactDate = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)(?:t(\d\d)(\d\d)(\d\d)(z?))?$`)
	dateToken   = regexp.MustCompile(`\d+|[^\d ,./-]+`)
)

// parseMoment reads a date that has its year, with or without a time.
// Where day and month could be either way round, the order decides.
func parseMoment(text string, order DateOrder) (m moment, ok bool) {
	if text == "" || len(text) > maxDateCell {
		return m, false
	}
	text = foldText(text)
	if serialDate.MatchString(text) {
		days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // The pattern is a number.
		t := serialTime(days)
		return moment{day: domain.DateOf(t), clock: domain.ClockOf(t)}, true
	}
	if p := compactDate.FindStringSubmatch(text); p != nil {
		if text = strings.Join(p[1:4], "-"); p[4] != "" {
			text += " " + strings.Join(p[4:7], ":") + p[7]
		}
	}
	if p := clockAtEnd.FindStringSubmatch(text); p != nil {
		if m, ok = clockFrom(p); !ok {
			return m, false
		}
		text = strings.TrimSuffix(text, p[0])
	}
	m.day = parseDay(text, order)
	return m, m.day.Valid() && domain.DateOf(m.in(time.UTC).UTC()).Valid()
}

// serialTime is the time that a spreadsheet's number stands for, to the nearest second.
func serialTime(days float64) time.Time {
	return time.Date(1899, time.December, 30, 0, 0, int(math.Round(days*24*60*60)), 0, time.UTC)
}

// parseClock reads a time of day. The moment has no day.
func parseClock(text string) (moment, bool) {
	if len(text) > maxDateCell {
		return moment{}, false
	}
	if text = foldText(text); serialClock.MatchString(text) {
		days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // The pattern is a number.
		return moment{clock: domain.ClockOf(serialTime(days))}, true
	}
	if p := clockAlone.FindStringSubmatch(text); p != nil {
		return clockFrom(p)
	}
	return moment{}, false
}

// clockFrom reads a match of clockPattern.
func clockFrom(p []string) (m moment, ok bool) {
	hour, minute, second := digits(p[1]), digits(p[2]+p[3]), digits(p[4])
	if half := p[5] + p[6]; half != "" {
		if hour > 12 {
			return m, false
		}
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	if p[7]+p[8] != "" {
		offset := digits(strings.TrimLeft(p[8], "+-"))*3600 + digits(p[9])*60
		if offset > 18*3600 {
			return m, false
		}
		if strings.HasPrefix(p[8], "-") {
			offset = -offset
		}
		m.offset = time.FixedZone("", offset)
	}
	m.clock = time.Duration(hour*3600+minute*60+second) * time.Second
	return m, hour < 24 && minute < 60 && second < 60
}

// digits is 0 for anything but a number.
func digits(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0
	}
	return n
}

// dayTokens are a date's numbers and month, without its weekday and small words.
func dayTokens(text string) []string {
	tokens := slices.DeleteFunc(dateToken.FindAllString(text, -1), func(token string) bool { return dateFillers[token] })
	// "mar" is both mardi and March.
	if len(tokens) == 4 && tokens[0] == "mar" {
		return tokens[1:]
	}
	return tokens
}

// parseDay gives a date that is not valid for text that is none.
func parseDay(text string, order DateOrder) domain.Date {
	tokens := dayTokens(text)
	if len(tokens) != 3 {
		return domain.Date{}
	}
	a, b, c := tokens[0], tokens[1], tokens[2]
	switch {
	case monthWords[a] != 0:
		return dateFrom(c, a, b)
	case len(a) == 4:
		return dateFrom(a, b, c)
	case monthWords[b] != 0:
		return dateFrom(c, b, a)
	}
	return inOrder(dateFrom(c, b, a), dateFrom(c, a, b), order)
}

func inOrder(dayFirst, monthFirst domain.Date, order DateOrder) domain.Date {
	if !dayFirst.Valid() || order == MonthFirst && monthFirst.Valid() {
		return monthFirst
	}
	return dayFirst
}

// dateFrom takes years of two digits as POSIX does: 69 is 1969, and 68 is 2068. It is zero for no date.
func dateFrom(year, month, day string) domain.Date {
	d := domain.Date{Year: digits(year), Month: time.Month(max(digits(month), monthWords[month])), Day: digits(day)}
	if len(year) == 2 && strings.Trim(year, "0123456789") == "" {
		d.Year = 1969 + (d.Year+31)%100
	}
	if !d.Valid() {
		return domain.Date{}
	}
	return d
}

// bothOrders reads a date in numbers with the day first and with the month first.
// Each is zero if it is no date, and both are if the text leaves no choice of order.
func bothOrders(text string) (dayFirst, monthFirst domain.Date) {
	if len(text) > maxDateCell {
		return dayFirst, monthFirst
	}
	if text = foldText(text); len(text) > 4 && digits(text[:4]) >= domain.MinYear {
		return dayFirst, monthFirst
	}
	tokens := dayTokens(clockAtEnd.ReplaceAllString(text, ""))
	if len(tokens) != 3 || digits(tokens[0]) == 0 || digits(tokens[1]) == 0 {
		return dayFirst, monthFirst
	}
	return dateFrom(tokens[2], tokens[1], tokens[0]), dateFrom(tokens[2], tokens[0], tokens[1])
}
