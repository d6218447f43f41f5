package quickadd

import (
	"slices"
	"strings"
	"time"
)

// daysOfWeek reads what narrows "every day": "except Sunday", "from Monday to Friday".
func (c *cursor) daysOfWeek(days *[]time.Weekday) bool {
	if c.take(c.lang.onWorkdays) || c.take(c.lang.workweek) {
		*days = workingDays
		return true
	}
	if !c.take(c.lang.except) {
		return c.weekdays(days) && len(*days) > 1
	}
	left := []time.Weekday{time.Saturday, time.Sunday}
	if c.peek() == "weekends" {
		c.at++
	} else if !c.take(c.lang.weekend) && !c.weekdays(&left) {
		return false
	}
	for day := range time.Weekday(7) {
		if !slices.Contains(left, day) {
			*days = append(*days, day)
		}
	}
	return len(*days) > 0
}

// weekdays reads "Monday, Wednesday and Friday", "mon/wed" and "Monday to Friday".
func (c *cursor) weekdays(days *[]time.Weekday) bool {
	if c.take(c.lang.workweek) {
		*days = workingDays
		return true
	}
	if c.weekdayRange(days) {
		return true
	}
	var list []time.Weekday
	first := c.peek()
	if !c.weekdayWord(&list) {
		return false
	}
	for more := true; more && len(list) < 7; {
		more = c.try(func() bool {
			c.over(",")
			return c.skip(c.lang.and) && c.weekdayWord(&list)
		})
	}
	*days = list
	// "Chaque jeu" is every game.
	return c.loose || len(list) > 1 || c.lang.doubts[first] != mostlyAWord
}

// weekdayRange reads "from Monday to Friday" and "Mon-Thu".
func (c *cursor) weekdayRange(days *[]time.Weekday) bool {
	var ends []time.Weekday
	if !c.try(func() bool {
		c.take(c.lang.from)
		first, last, joined := strings.Cut(rangeDashes.Replace(c.peek()), "-")
		if joined && c.lang.weekdays.has(first) && c.lang.weekdays.has(last) {
			ends = []time.Weekday{c.lang.weekdays[first], c.lang.weekdays[last]}
			c.at++
			return true
		}
		if !c.weekdayWord(&ends) {
			return false
		}
		c.over(".")
		return c.take(c.lang.through) && c.weekdayWord(&ends) && len(ends) == 2
	}) {
		return false
	}
	*days = []time.Weekday{ends[0]}
	for day := ends[0]; day != ends[1]; {
		day = (day + 1) % 7
		*days = append(*days, day)
	}
	c.take(c.lang.inclusive)
	return true
}

var rangeDashes = strings.NewReplacer(".-", "-", "–", "-", "—", "-")

// weekdayWord adds the days of one word.
func (c *cursor) weekdayWord(days *[]time.Weekday) bool {
	var found []time.Weekday
	for name := range strings.SplitSeq(strings.ReplaceAll(c.peek(), "/", ","), ",") {
		day, ok := c.lang.weekdays[name]
		if !ok {
			if day, ok = c.lang.plurals[name]; !ok {
				return false
			}
		}
		found = append(found, day)
	}
	*days = append(*days, found...)
	c.at++
	return true
}

// placeInMonth reads "last Friday", "first working day", "last day", "15th" and "1st and 15th".
func (c *cursor) placeInMonth(r *repeatRead) bool {
	r.unit = months
	if c.nthWeekday(r) {
		return true
	}
	if c.take(c.lang.monthEnd) {
		r.monthDays = []int{-1}
		return true
	}
	return c.monthDays(r)
}

func (c *cursor) nthWeekday(r *repeatRead) bool {
	var (
		nth      int
		length   unit
		weekdays []time.Weekday
	)
	return c.try(func() bool {
		if !c.ordinal(&nth) || nth > 5 {
			return false
		}
		if c.try(func() bool { return into(c, c.lang.units, &length) && length == workdays }) {
			weekdays = workingDays
		} else if (!c.loose && c.lang.doubts[c.peek()] == mostlyAWord) || !c.weekdayWord(&weekdays) || len(weekdays) > 1 {
			return false
		}
		r.nth, r.weekdays = nth, weekdays
		return true
	})
}

func (c *cursor) monthDays(r *repeatRead) bool {
	var day int
	read := func() bool { return c.dayNumber(&day) && day <= 31 }
	for more := c.try(read); more && len(r.monthDays) < 8; {
		r.monthDays = append(r.monthDays, day)
		more = c.try(func() bool { return (c.over(",") || c.take(c.lang.and)) && c.skip(c.lang.the) && read() })
	}
	// "First day of the month".
	c.try(func() bool {
		var length unit
		return len(r.monthDays) == 1 && into(c, c.lang.units, &length) && length == days &&
			(c.peek() == "of" || c.peek() == "du" || c.peek() == "de") && (r.monthDays[0] == 1 || !c.lang.dayFirst)
	})
	return len(r.monthDays) > 0
}

// yearDay reads the day of a yearly repeat.
func (c *cursor) yearDay(r *repeatRead) bool {
	r.unit, r.monthDays = years, []int{0}
	return c.monthAndDay(&r.month, &r.monthDays[0])
}
