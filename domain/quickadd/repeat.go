package quickadd

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"todolist/domain"
)

var (
	workingDays = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
	dayCodes    = []string{"SU", "MO", "TU", "WE", "TH", "FR", "SA"}
	frequencies = map[unit]string{days: "DAILY", weeks: "WEEKLY", months: "MONTHLY", years: "YEARLY"}
)

// repeatRead is a repeat as it was written.
type repeatRead struct {
	interval
	weekdays []time.Weekday
	// nth places the weekdays in the month.
	nth             int
	monthDays       []int
	month           time.Month
	afterCompletion bool
	part            dayPart
	// adjective is set for "weekly" by itself, which mostly describes a noun.
	adjective bool
	// needsTime is set for a form that is a repeat only beside a time.
	needsTime bool
}

func (r repeatRead) rule() string {
	r.interval = r.simplified()
	rule := fmt.Sprintf("FREQ=%s;INTERVAL=%d", frequencies[r.unit], r.n)
	if r.month != 0 {
		rule += fmt.Sprintf(";BYMONTH=%d", r.month)
	}
	var monthDays, weekdays []string
	for _, day := range r.monthDays {
		monthDays = append(monthDays, fmt.Sprint(day))
	}
	for _, day := range r.weekdays {
		weekdays = append(weekdays, strings.TrimPrefix(fmt.Sprint(r.nth), "0")+dayCodes[day])
	}
	if monthDays != nil {
		rule += ";BYMONTHDAY=" + strings.Join(monthDays, ",")
	}
	if weekdays != nil {
		rule += ";BYDAY=" + strings.Join(weekdays, ",")
	}
	// The first working day of a month is the first of a set, not the first of each weekday.
	if r.nth != 0 && len(r.weekdays) > 1 {
		rule = fmt.Sprintf("FREQ=MONTHLY;INTERVAL=%d;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=%d", r.n, r.nth)
	}
	return rule
}

// repeat reads any form of repeat.
func (c *cursor) repeat() (r repeatRead, ok bool) {
	for _, read := range []func(*repeatRead) bool{c.every, c.ofEveryMonth, c.adverb, c.workingWeek, c.plural, c.oneInTwo, c.afterCompletion} {
		if r = (repeatRead{interval: interval{1, weeks}}); c.try(func() bool { return read(&r) }) {
			return r, true
		}
	}
	return r, false
}

// every reads the forms that start with "every".
func (c *cursor) every(r *repeatRead) bool {
	if r.afterCompletion = c.take(c.lang.everyAfterCompletion); !r.afterCompletion && !c.take(c.lang.every) {
		return false
	}
	start := *r
	for _, read := range []func() bool{
		func() bool { return c.yearDay(r) },
		func() bool {
			// Without "of the month", "every 15" and "every 3rd floor" could count anything.
			_, inDigits := atoi(c.peek())
			return c.placeInMonth(r) && (c.take(c.lang.month) || c.take(c.lang.ofEveryMonth) ||
				r.nth != 0 || r.monthDays[0] < 0 || ((!inDigits || c.loose) && c.endsOrHasTime() && !c.lang.units.has(c.peek())))
		},
		func() bool { return c.period(r) },
		func() bool {
			if c.take(c.lang.other) {
				r.n = 2
			}
			// A weekend chore is done once.
			r.weekdays = []time.Weekday{time.Saturday}
			return c.take(c.lang.weekend) || c.weekdays(&r.weekdays)
		},
		func() bool {
			r.unit = days
			return into(c, c.lang.parts, &r.part) && c.details(r)
		},
	} {
		if *r = start; c.try(read) {
			r.afterCompletion = c.take(c.lang.afterCompletion) || r.afterCompletion
			return true
		}
	}
	return false
}

// period reads what follows "every" in "every 2 weeks on Monday".
func (c *cursor) period(r *repeatRead) bool {
	if c.take(c.lang.other) {
		r.n = 2
	} else if !c.count(&r.n) {
		c.ordinal(&r.n)
	}
	return r.n > 0 && into(c, c.lang.units, &r.unit) && c.details(r)
}

// details reads the days that a period falls on, if they are given.
func (c *cursor) details(r *repeatRead) bool {
	r.interval = r.simplified()
	detailed := *r
	lead := func() bool { return c.skip(c.lang.on) && c.skip(c.lang.the) && c.skip(c.lang.pluralLead) }
	switch r.unit {
	case minutes, hours:
		return false
	case workdays:
		r.unit, r.weekdays = weeks, workingDays
		return r.n == 1
	case days:
		if r.n == 1 && (c.try(func() bool { return c.daysOfWeek(&detailed.weekdays) })) {
			r.unit, r.weekdays = weeks, detailed.weekdays
		}
		// "Tous les 15 jours le mardi" is every other Tuesday.
		isFortnight := r.n == 14 || (r.n == 15 && c.lang.dayFirst)
		if isFortnight && c.try(func() bool { return lead() && c.weekdays(&detailed.weekdays) }) {
			r.interval, r.weekdays = interval{2, weeks}, detailed.weekdays
		}
	case weeks:
		if c.try(func() bool { return lead() && c.weekdays(&detailed.weekdays) }) {
			*r = detailed
		}
	case months:
		if c.try(func() bool {
			return lead() && c.placeInMonth(&detailed) && (c.take(c.lang.month) || detailed.nth != 0 || c.endsOrHasTime())
		}) {
			*r = detailed
		}
	case years:
		if c.try(func() bool { return lead() && c.yearDay(&detailed) }) {
			*r = detailed
		}
	}
	return true
}

// ofEveryMonth reads "on the 15th of every month" and "last Friday of the month".
func (c *cursor) ofEveryMonth(r *repeatRead) bool {
	c.take(c.lang.by)
	c.take(c.lang.on)
	c.take(c.lang.the)
	if c.take(c.lang.everyMonthEnd) {
		r.unit, r.monthDays = months, []int{-1}
		return true
	}
	return c.placeInMonth(r) && (c.take(c.lang.ofEveryMonth) || (r.nth != 0 && c.take(c.lang.month) && !c.take(c.lang.next)))
}

// adverb reads "weekly", "monthly on the 15th" and "once a week".
func (c *cursor) adverb(r *repeatRead) bool {
	if c.take(c.lang.onceA) {
		return into(c, c.lang.units, &r.unit) && c.details(r)
	}
	if !into(c, c.lang.adverbs, &r.interval) && (!c.loose || !into(c, c.lang.looseAdverbs, &r.interval)) {
		return false
	}
	from := c.at
	c.details(r)
	r.afterCompletion = c.take(c.lang.afterCompletion)
	r.adjective = c.at == from && c.lang.describesNouns
	return true
}

// plural reads "on Mondays" and "on weekdays".
func (c *cursor) plural(r *repeatRead) bool {
	if from := c.at; c.take(c.lang.onWorkdays) {
		r.weekdays, r.adjective = workingDays, c.at == from+1
		return true
	}
	led := c.take(c.lang.pluralLead)
	r.needsTime = !led
	return c.lang.plurals.has(c.peek()) && c.weekdays(&r.weekdays)
}

// workingWeek reads "Monday to Friday", but not what is rather one stay or a change of day:
// "Friday to Sunday", "move it from Monday to Friday".
func (c *cursor) workingWeek(r *repeatRead) bool {
	from := c.at
	r.needsTime = true
	c.take(c.lang.pluralLead)
	if c.take(c.lang.workweek) {
		r.weekdays = workingDays
		return true
	}
	if !c.weekdayRange(&r.weekdays) {
		return false
	}
	isLong := len(r.weekdays) > 4 || (len(r.weekdays) > 2 && !slices.Contains(r.weekdays, time.Sunday))
	return isLong && !slices.ContainsFunc(c.tokens[:from], func(t token) bool { return c.lang.oneOffs.has(t.key) })
}

// oneInTwo reads "un lundi sur deux" and "une semaine sur deux".
func (c *cursor) oneInTwo(r *repeatRead) bool {
	r.n = 2
	return c.take(c.lang.oneIn) && (c.weekdayWord(&r.weekdays) || into(c, c.lang.units, &r.unit)) &&
		c.take(c.lang.inTwo) && (r.weekdays != nil || c.details(r))
}

// afterCompletion reads "3 days after completion" and, when the text is only a due, "after 3 days".
func (c *cursor) afterCompletion(r *repeatRead) bool {
	r.afterCompletion = true
	short := c.loose && c.peek() == "after"
	if short {
		c.at++
	}
	return c.length(&r.interval) && frequencies[r.simplified().unit] != "" && (c.take(c.lang.afterCompletion) || short)
}

// parse checks the repeat against the domain's limits.
func (r repeatRead) parse(until domain.Date) (domain.Repeat, *domain.Problem) {
	rule := r.rule()
	if !until.IsZero() {
		rule += ";UNTIL=" + until.UTC().Format("20060102")
	}
	repeat, problem := domain.ParseRepeat(rule)
	repeat.AfterCompletion = r.afterCompletion
	return repeat, problem
}
