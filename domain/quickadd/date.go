package quickadd

import (
	"regexp"
	"time"

	"todolist/domain"
)

var (
	isoDate     = regexp.MustCompile(`^(\d{4})[-/](\d\d)[-/](\d\d)(?:t(\d\d):(\d\d)(?::00)?)?$`)
	numericDate = regexp.MustCompile(`^(\d\d?)([/.-])(\d\d?)(?:([/.-])(\d\d|\d{4}))?$`)
)

// fullDate reads a date that gives its month, by name or by number.
func (c *cursor) fullDate(d *dayRead) bool {
	return c.iso(d) || c.numeric(d) || c.try(func() bool { return c.spelledDate(d) })
}

// spelledDate reads "3 April", "3rd of April 2027" and "April 3, 2027".
func (c *cursor) spelledDate(d *dayRead) bool {
	var (
		month time.Month
		day   int
	)
	if !c.monthAndDay(&month, &day) {
		return false
	}
	d.date = coming(c.today, month, day)
	// French months take no capital, so "3 Mars" is rather three chocolate bars.
	isName := c.text(c.at-1, c.at) == "Mars"
	hasYear := c.try(func() bool {
		c.over(",", ".", ".,")
		return c.digits(domain.MinYear, domain.MaxYear, &d.date.Year)
	})
	d.needsTime = isName && !hasYear && !d.led && !c.loose
	c.take(c.lang.nextAfter)
	return true
}

func (c *cursor) monthAndDay(month *time.Month, day *int) bool {
	return c.try(func() bool {
		inWords := c.lang.ordinals.has(c.peek())
		// "The first may" and "a second march" need their "of".
		return c.dayNumber(day) && (c.take(c.lang.of) || !inWords || c.lang.dayFirst) && into(c, c.lang.months, month)
	}) || c.try(func() bool {
		short := len(c.peek()) <= 4 && c.peek() != "may"
		if c.lang.dayFirst || !into(c, c.lang.months, month) {
			return false
		}
		if short {
			c.over(".")
		}
		// "We may first" and "ask Jan 3 pm" are no dates.
		ahead := *c
		_, isTime := ahead.clock(true)
		return !isTime && c.skip(c.lang.the) && (c.peek() == "first" && *month != time.May && *month != time.March ||
			!c.lang.ordinals.has(c.peek())) && c.dayNumber(day)
	})
}

func (c *cursor) iso(d *dayRead) bool {
	m := isoDate.FindStringSubmatch(c.peek())
	if m == nil {
		return false
	}
	year, _ := atoi(m[1])
	month, _ := atoi(m[2])
	day, _ := atoi(m[3])
	hour, timed := atoi(m[4])
	minute, _ := atoi(m[5])
	if year < domain.MinYear || year > domain.MaxYear || hour > 23 || minute > 59 {
		return false
	}
	d.date = domain.Date{Year: year, Month: time.Month(month), Day: day}
	if timed {
		d.at = d.date.At(clockOf(hour, minute), c.now.Location())
	}
	c.at++
	return true
}

// numeric reads 03/04/2027 and 25/12, but not what may be a fraction, a score or a version.
func (c *cursor) numeric(d *dayRead) bool {
	m := numericDate.FindStringSubmatch(c.peek())
	if m == nil || (m[4] != "" && m[4] != m[2]) {
		return false
	}
	day, _ := atoi(m[1])
	month, _ := atoi(m[3])
	year, hasYear := atoi(m[5])
	ambiguous := !c.lang.dayFirst && day <= 12 && month <= 12 && day != month
	if !c.lang.dayFirst && day <= 12 {
		day, month = month, day
	}
	date := domain.Date{Year: year, Month: time.Month(month), Day: day}
	switch len(m[5]) {
	case 0:
		date = coming(c.today, date.Month, day)
	case 2:
		date.Year += 2000
	}
	ahead := *c
	ahead.at++
	_, timed := ahead.clock(true)
	padded, slashed := len(m[1]) == 2 && len(m[3]) == 2, m[2] == "/"
	var sure bool
	switch {
	case c.loose:
		sure = true
	case ambiguous, date.Year < domain.MinYear, date.Year > domain.MaxYear:
	case len(m[5]) == 4:
		sure = slashed || padded || d.led
	case !slashed, c.peek() == "24/7", !timed && !ahead.ends():
	case hasYear:
		sure = d.led || (padded && date.Valid())
	case !c.lang.dayFirst:
		sure = date.Valid() && day > 12 && (d.led || timed)
	case d.led || timed:
		sure = month <= 12
	default:
		// A mark is at most its total, and is written without a leading zero.
		sure = padded && date.Valid() && (month < 10 || day < 10 || day > month)
	}
	if sure {
		d.date = date
		c.at++
	}
	return sure
}
