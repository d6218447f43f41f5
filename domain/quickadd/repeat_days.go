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
	var list, last []time.Weekday
	if c.try(func() bool {
		return c.skip(c.lang.from) && c.weekdayWord(&list) && c.take(c.lang.through) && c.weekdayWord(&last)
	}) {
		for day := list[len(list)-1]; day != last[0]; {
			day = (day + 1) % 7
			list = append(list, day)
		}
		*days = list
		return true
	}
	list = nil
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
