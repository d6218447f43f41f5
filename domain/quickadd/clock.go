package quickadd

import (
	"regexp"
	"strings"
	"time"
)

const (
	// nightEnd is 4:00: "tonight at 3" is after midnight, and "tonight at 4" is not.
	nightEnd = 4 * time.Hour
	noon     = 12 * time.Hour
	// midnight is 23:59, so that "Friday at midnight" is due on Friday.
	midnight = 24*time.Hour - time.Minute
)

var (
	clockShape = regexp.MustCompile(`^@?(\d\d?)(?:([:.h])(\d\d)(?::00)?|(h))?(am|pm|a\.m|p\.m)?$`)
	meridiems  = tableOf(map[string]string{"am|a.m": "am", "pm|p.m": "pm"})
)

// clockRead is a time of day as it was written.
type clockRead struct {
	clock time.Duration
	// open is set when the hour may be in either half of the day, and guessed when it is then likely the second.
	open, guessed bool
	// twelve is set for a 12 without am or pm, which is midday unless it is at night.
	twelve bool
	// led is set after a preposition.
	led bool
}

func clockOf(hour, minute int) time.Duration {
	return time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute
}

// in places the time in a part of the day, if one is given.
func (t clockRead) in(part dayPart) time.Duration {
	switch {
	case t.twelve && part == evening && t.clock == noon:
		return midnight
	case t.twelve && part == evening:
		return t.clock - noon
	case t.open && (part != evening || t.clock >= nightEnd) && (part > morning || (part == 0 && t.guessed)):
		return t.clock + noon
	}
	return t.clock
}

// pastMidnight recognises the night's end, which is on the next day: "tonight at 2", "tonight at 5am".
func (t clockRead) pastMidnight(part dayPart) bool {
	return part == evening && t.in(part) < noon
}

// clock reads a time of day with its preposition. Beside a day or a repeat, fewer forms are in doubt.
func (c *cursor) clock(dated bool) (t clockRead, ok bool) {
	ok = c.try(func() bool {
		from := c.at
		at := c.take(c.lang.at)
		t.led = at || c.take(c.lang.around)
		if into(c, c.lang.clocks, &t.clock) {
			if fraction, ok := lookUp(c, c.lang.fractions); ok {
				t.clock = (t.clock + fraction) % (24 * time.Hour)
				t.clock = t.clock.Round(15 * time.Minute)
			}
			return t.led || dated || c.loose || (c.tokens[from].key == "noon" && c.ends())
		}
		w, ok := c.writtenClock()
		if !ok {
			return false
		}
		t.clock, t.open = clockOf(w.hour, w.minute), !w.settled && w.hour >= 1 && w.hour < 12
		t.twelve = !w.settled && w.hour == 12
		t.guessed = !c.lang.dayFirst && w.hour <= 6 && !w.padded && w.separator != "h"
		if part, ok := lookUp(c, c.lang.partsAfterTime); ok {
			t.clock, t.open, t.twelve = t.in(part), false, false
			return w.separator != "" || t.led || w.settled
		}
		return w.settled || c.isClock(w, from, at, t.led, dated)
	})
	return t, ok && c.skip(c.lang.sharp)
}

// isClock tells a time from a duration, a ratio, a verse or a plain number.
func (c *cursor) isClock(w writtenClock, from int, at, led, dated bool) bool {
	next := c.after(c.at)
	complement := c.lang.complements.has(next) || strings.HasPrefix(next, "d'")
	switch {
	case w.separator == "" || w.separator == ".":
		return at && (dated || c.loose) && !c.lang.dayFirst && (c.ends() || c.startsDays(next))
	case c.loose:
		return true
	case w.separator == ":":
		return led || dated || ((w.padded || w.hour > 12) && w.minute%15 == 0 && c.ends())
	case w.separator == "o'clock":
		return led || dated
	case at:
		// "À 2h de Paris" is a distance.
		return !complement || w.hour >= 7
	case complement, !c.lang.dayFirst && !dated:
		return false
	case dated:
		return w.hour >= 6
	}
	return w.hour >= 8 && (led || (c.ends() && !c.lang.quantifiers.has(c.before(from))))
}

// startsDays recognises the word that follows the hour in "at 3 Friday" and "at 9 weekdays".
func (c *cursor) startsDays(word string) bool {
	first, _, _ := strings.Cut(word, "-")
	return c.lang.weekdays.has(first) || c.lang.plurals.has(first) || c.lang.onWorkdays.has(word) || c.lang.next.has(word) || c.lang.this.has(word)
}

// writtenClock is the digits of a time.
type writtenClock struct {
	hour, minute int
	// separator is ":", ".", "h", "o'clock" or nothing.
	separator string
	// padded is set by a leading zero, and settled by am or pm.
	padded, settled bool
}

func (c *cursor) writtenClock() (w writtenClock, ok bool) {
	m := clockShape.FindStringSubmatch(c.peek())
	if m == nil {
		return w, false
	}
	c.at++
	w.hour, _ = atoi(m[1])
	w.minute, _ = atoi(m[3])
	w.separator, w.padded = m[2]+m[4], m[1][0] == '0'
	meridiem := meridiems[m[5]]
	if w.separator == "" && meridiem == "" && c.take(c.lang.hourWords) {
		if w.separator = "h"; !c.lang.dayFirst {
			w.separator = "o'clock"
		}
	}
	if w.separator == "h" && m[3] == "" {
		if fraction, ok := lookUp(c, c.lang.fractions); ok {
			w.minute = int(fraction.Minutes())
		} else {
			// In "à 15h 30 personnes" the number is a quantity, and in "à 15h 30 mars" a day.
			var minute int
			if len(c.peek()) == 2 && c.try(func() bool { return c.digits(0, 59, &minute) && c.endsStrictly() }) {
				w.minute = minute
			}
		}
	}
	if meridiem == "" && w.separator != "h" && (!c.lang.dayFirst || c.loose) {
		into(c, meridiems, &meridiem)
	}
	if w.settled = meridiem != ""; w.settled {
		if w.hour < 1 || w.hour > 12 {
			return w, false
		}
		if w.hour %= 12; meridiem == "pm" {
			w.hour += 12
		}
	}
	return w, w.hour < 24 && w.minute < 60
}
