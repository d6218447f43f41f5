package quickadd

import (
	"strings"
	"time"

	"todolist/domain"
)

// dayRead is a day as it was written.
type dayRead struct {
	// date is not valid if the day does not exist.
	date domain.Date
	part dayPart
	// at is set by "in 2 hours".
	at time.Time
	// text is the day without its preposition.
	text string
	// led is set after a preposition, and firm after one that can only introduce a deadline.
	led, firm bool
	adverb    bool
	// counted is set for a quantity, which a complement would make part of the title.
	counted bool
	// needsTime is set for a form that is a date only beside a time.
	needsTime bool
}

// day reads a day with its preposition.
func (c *cursor) day() (d dayRead, ok bool) {
	if c.try(func() bool { return c.skip(c.lang.by) && c.delay(&d) }) || c.delay(&d) {
		return d, true
	}
	ok = c.try(func() bool {
		d = dayRead{firm: c.take(c.lang.by)}
		if d.firm {
			c.over(":")
		}
		// In "by EOD Friday" the day is Friday.
		if c.try(func() bool { return c.take(c.lang.endOfDay) && c.bareDay(&d) }) {
			d.led = d.firm
			return true
		}
		preposition := ""
		if from := c.at; !d.firm && c.take(c.lang.on) {
			preposition = c.tokens[from].key
		}
		d.led = d.firm || preposition != ""
		return c.bareDay(&d) && (takesPreposition(d, preposition) || (c.loose && preposition != "at"))
	})
	return d, ok
}

// takesPreposition tells "on Friday" from "switch it on tomorrow", and "à la fin du mois" from "reporter à lundi".
func takesPreposition(d dayRead, preposition string) bool {
	text := fold(d.text)
	isEnd := strings.HasPrefix(text, "end of") || strings.HasPrefix(text, "fin ") || strings.HasPrefix(text, "debut ")
	switch preposition {
	case "on":
		return !d.adverb && !isEnd && !strings.HasPrefix(text, "next week") && !strings.HasPrefix(text, "next month")
	case "for":
		return !english.doubts.has(text)
	case "at", "a", "en":
		return isEnd
	}
	return true
}

// bareDay reads a day with its article.
func (c *cursor) bareDay(d *dayRead) bool {
	for _, withArticle := range []bool{false, true} {
		for _, read := range []func(*dayRead) bool{c.weekday, c.namedDay, c.fullDate, c.endOfMonth, c.dayOfMonth} {
			candidate := *d
			if c.try(func() bool {
				if withArticle && !c.take(c.lang.the) {
					return false
				}
				// French says "le 3 mars" where English says "on March 3".
				candidate.led = candidate.led || (withArticle && c.lang.dayFirst)
				from := c.at
				if !read(&candidate) {
					return false
				}
				candidate.text = c.text(from, c.at)
				// "The Friday" and "the next week" are nouns.
				return !withArticle || c.lang.dayFirst || c.loose || takesThe(c.tokens[from].key)
			}) {
				*d = candidate
				return true
			}
		}
	}
	return false
}

func takesThe(word string) bool {
	return word == "end" || english.ordinals.has(word) || (word[0] >= '0' && word[0] <= '9')
}

func (c *cursor) namedDay(d *dayRead) bool {
	var named namedDay
	if !into(c, c.lang.named, &named) && (!c.loose || !into(c, c.lang.looseNamed, &named)) {
		return false
	}
	d.date, d.part, d.adverb = named.day(c.today), named.part, named.adverb
	return true
}

// endOfMonth reads "end of March".
func (c *cursor) endOfMonth(d *dayRead) bool {
	var month time.Month
	if !c.take(c.lang.endOf) || !into(c, c.lang.months, &month) {
		return false
	}
	start := coming(domain.Date{Year: c.today.Year, Month: c.today.Month, Day: 1}, month, 1)
	c.digits(domain.MinYear, domain.MaxYear, &start.Year)
	d.date = monthEnd(start)
	return true
}

// delay reads "in 3 days", "2 weeks from now" and, when the text is only a due, "+3".
func (c *cursor) delay(d *dayRead) bool {
	var length interval
	from := c.at
	if !c.try(func() bool { return c.take(c.lang.in) && c.length(&length) && c.skip(c.lang.fromNow) }) &&
		!c.try(func() bool { return c.length(&length) && c.peek() != "time" && c.take(c.lang.fromNow) }) &&
		!c.try(func() bool { return c.loose && c.shortDelay(&length) }) {
		return false
	}
	*d = dayRead{led: true, counted: true, text: c.text(from, c.at)}
	if length.unit > hours {
		d.date = length.from(c.today)
		return true
	}
	if length.unit == hours {
		length.n *= 60
	}
	d.at = c.now.Add(time.Duration(length.n) * time.Minute).Truncate(time.Minute)
	d.date = domain.DateOf(d.at)
	return true
}

// length reads "3 days", "three days", "3d" and "1h30".
func (c *cursor) length(length *interval) bool {
	if c.try(func() bool { return c.count(&length.n) && into(c, c.lang.units, &length.unit) }) {
		return true
	}
	word := c.peek()
	name := strings.TrimLeft(word, "0123456789")
	n, ok := atoi(word[:len(word)-len(name)])
	rest, isHours := strings.CutPrefix(name, "h")
	switch extra, hasMinutes := atoi(rest); {
	case !ok || n < 1 || n > 999:
		return false
	case isHours && hasMinutes && extra < 60:
		*length = interval{60*n + extra, minutes}
	// "In 3D" is no delay.
	case c.lang.units.has(name) && (c.loose || name != "d"):
		*length = interval{n, c.lang.units[name]}
	default:
		return false
	}
	c.at++
	return true
}

// shortDelay reads "+3", "+2w" and "3 days".
func (c *cursor) shortDelay(length *interval) bool {
	word, signed := strings.CutPrefix(c.peek(), "+")
	if !signed {
		return c.length(length) && length.unit > hours
	}
	name := strings.TrimLeft(word, "0123456789")
	n, ok := atoi(word[:len(word)-len(name)])
	*length = interval{n, days}
	c.at++
	if name == "" {
		into(c, c.lang.units, &length.unit)
	} else {
		length.unit = c.lang.units[name]
	}
	return ok && n <= 999 && length.unit != 0
}

// weekday reads "Friday", "next Friday", "Friday next week" and "Friday 12 March".
func (c *cursor) weekday(d *dayRead) bool {
	nextWeek := c.take(c.lang.nextWeek)
	this := !nextWeek && c.take(c.lang.this)
	next := !nextWeek && !this && c.take(c.lang.next)
	first, doubt := c.at, c.lang.doubts[c.peek()]
	var weekday time.Weekday
	if !into(c, c.lang.weekdays, &weekday) {
		return false
	}
	if c.loose {
		doubt = unmistakable
	}
	written := c.text(first, c.at)
	if (doubt == mostlyAWord && c.tokens[first].tail != ".") ||
		(doubt == alsoAWord && (written == "SAT" || c.lang.determiners.has(c.before(first)))) {
		return false
	}
	if c.try(func() bool { return c.dateAfter(weekday, d) }) {
		return true
	}
	next = next || c.take(c.lang.nextAfter)
	nextWeek = nextWeek || c.take(c.lang.nextWeek)
	switch {
	case nextWeek, next && c.lang.nextIsNextWeek:
		d.date = onOrAfter(nextMonday(c.today), weekday)
	case this, c.take(c.lang.thisWeek):
		d.date = onOrAfter(c.today, weekday)
	default:
		d.date = onOrAfter(c.today.AddDays(1), weekday)
	}
	d.needsTime = doubt == alsoAWord && !d.led && !this && !next && !nextWeek
	return doubt != mostlyAWord
}

// dateAfter reads the date that follows its weekday. If the two disagree, the day does not exist.
func (c *cursor) dateAfter(weekday time.Weekday, d *dayRead) bool {
	c.over(",", ".", ".,")
	c.take(c.lang.the)
	dated := dayRead{led: true}
	if !c.try(func() bool { return c.fullDate(&dated) }) {
		var n int
		// In "Friday 3 pm" the number is an hour, and in "vendredi 3 cartons" a quantity.
		ahead := *c
		if _, isTime := ahead.clock(true); isTime || !c.dayNumber(&n) || n > 31 || !c.endsOrHasTime() {
			return false
		}
		dated.date = comingDay(c.today, n)
	}
	if d.date = dated.date; d.date.UTC().Weekday() != weekday {
		d.date.Day = -1
	}
	return true
}

// endsOrHasTime reports whether a bare number can be a day here. Few words may follow it, since
// "the 3rd and 4th floors" and "the 2nd in line" are no dates.
func (c *cursor) endsOrHasTime() bool {
	ahead := *c
	if _, timed := ahead.clock(true); timed || c.loose {
		return true
	}
	if c.at < len(c.tokens) && strings.IndexAny(c.tokens[c.at].key, "0123456789") == 0 {
		return false
	}
	return afterBareDay.has(c.after(c.at)) || ahead.take(c.lang.every) || ahead.take(c.lang.starting) || ahead.take(c.lang.until)
}

var afterBareDay = wordsOf("|with|about|avec|pour|chez")

// dayOfMonth reads "on the 15th" and "le 15 du mois prochain".
func (c *cursor) dayOfMonth(d *dayRead) bool {
	var n int
	_, inDigits := atoi(c.peek())
	inWords := c.lang.ordinals.has(c.peek())
	article := c.lang.the.has(c.before(c.at))
	if !c.dayNumber(&n) || n > 31 || (!c.loose && (!article || (inDigits && !c.lang.dayFirst))) {
		return false
	}
	if c.take(c.lang.nextMonth) {
		d.date = nextMonthStart(c.today)
		d.date.Day = n
		return true
	}
	d.date = comingDay(c.today, n)
	if c.loose || c.take(c.lang.month) {
		c.take(c.lang.month)
		return true
	}
	return d.led && !inWords && c.endsOrHasTime() && !c.lang.quantifiers.has(c.before(c.at-2))
}

// dayNumber reads 15, 15th or "first". It takes up to 39, so that "32 March" is named as impossible.
func (c *cursor) dayNumber(n *int) bool {
	// In French only the first of a month is an ordinal.
	return c.digits(1, 39, n) || c.try(func() bool { return c.ordinal(n) && *n >= 1 && *n <= 39 && (*n == 1 || !c.lang.dayFirst) })
}

// ordinal reads 3rd or "third". "Last" is -1.
func (c *cursor) ordinal(n *int) bool {
	for _, ending := range c.lang.ordinalEndings {
		if number, found := strings.CutSuffix(c.peek(), ending); found {
			if value, ok := atoi(number); ok && value > 0 {
				*n = value
				c.at++
				return true
			}
		}
	}
	return into(c, c.lang.ordinals, n)
}
