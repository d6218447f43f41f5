package domain

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/teambition/rrule-go"
)

// Limits on a repeat's rule.
const (
	// MaxRule is the longest rule, in characters.
	MaxRule = 255
	// MaxInterval is the longest interval in days, weeks or months.
	MaxInterval = 999
	// MaxYearInterval is the longest interval in years.
	MaxYearInterval = 99
	// MaxCount is the highest COUNT.
	MaxCount = 9999
	// maxPositions bounds BYSETPOS, since each position costs a pass over every period.
	maxPositions = 8
)

// ruleParts are the parts that a rule may have, in canonical order. The time of day belongs to the due.
var ruleParts = []string{
	"FREQ", "INTERVAL", "BYMONTH", "BYWEEKNO", "BYYEARDAY", "BYMONTHDAY", "BYDAY", "BYSETPOS", "WKST", "COUNT", "UNTIL",
}

// repeatRule is an RRULE that is daily or coarser and safe to give to the library.
type repeatRule struct {
	rrule.ROption
	// until is UNTIL as written, which tells a day from a local time and from an instant.
	until string
}

// parseRule reads an upper-case RRULE.
func parseRule(text string) (repeatRule, bool) {
	if len(text) > MaxRule {
		return repeatRule{}, false
	}
	text = strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(text), "RRULE:"), ";")
	parts := strings.Split(text, ";")
	values := map[string]string{}
	for i, part := range parts {
		name, value, _ := strings.Cut(part, "=")
		name, value = strings.TrimSpace(name), strings.ReplaceAll(strings.TrimSpace(value), ", ", ",")
		if values[name] != "" || !slices.Contains(ruleParts, name) || strings.Contains(value, "\n") {
			return repeatRule{}, false
		}
		values[name], parts[i] = value, name+"="+value
	}
	options, err := rrule.StrToROption(strings.Join(parts, ";"))
	if err != nil {
		return repeatRule{}, false
	}
	rule := repeatRule{*options, values["UNTIL"]}
	if values["INTERVAL"] == "" {
		rule.Interval = 1
	}
	if values["COUNT"] != "" && (rule.Count < 1 || rule.Count > MaxCount || rule.until != "") {
		return repeatRule{}, false
	}
	return rule, rule.valid()
}

// valid checks the limits, and the combinations that RFC 5545 forbids and the library lets through.
func (r repeatRule) valid() bool {
	yearly := r.Freq == rrule.YEARLY
	_, err := rrule.NewRRule(r.ROption)
	switch {
	case err != nil, r.Freq > rrule.DAILY, r.Wkst.N() != 0, len(r.Bysetpos) > maxPositions,
		r.Interval < 1, r.Interval > MaxInterval, yearly && r.Interval > MaxYearInterval,
		r.until != "" && !DateOf(r.Until).Valid(),
		!yearly && len(r.Byweekno)+len(r.Byyearday) > 0,
		r.Freq == rrule.WEEKLY && len(r.Bymonthday) > 0:
		return false
	}
	// The library indexes past its tables for a sixth weekday of a month, and reads MO,1TU as "both at once".
	furthest := 0
	switch {
	case yearly && len(r.Bymonth)+len(r.Byweekno) == 0:
		furthest = 53
	case r.Freq <= rrule.MONTHLY && len(r.Byweekno) == 0:
		furthest = 5
	}
	for _, day := range r.Byweekday {
		if max(day.N(), -day.N()) > furthest || (day.N() == 0) != (r.Byweekday[0].N() == 0) {
			return false
		}
	}
	return true
}

func (r repeatRule) String() string {
	values := map[string]string{
		"FREQ": r.Freq.String(), "BYMONTH": joinNumbers(r.Bymonth), "BYWEEKNO": joinNumbers(r.Byweekno),
		"BYYEARDAY": joinNumbers(r.Byyearday), "BYMONTHDAY": joinNumbers(r.Bymonthday),
		"BYDAY": joinWeekdays(r.Byweekday), "BYSETPOS": joinNumbers(r.Bysetpos), "UNTIL": r.until,
	}
	if r.Interval > 1 {
		values["INTERVAL"] = strconv.Itoa(r.Interval)
	}
	if r.Wkst != rrule.MO {
		values["WKST"] = r.Wkst.String()
	}
	if r.Count > 0 {
		values["COUNT"] = strconv.Itoa(r.Count)
	}
	var parts []string
	for _, name := range ruleParts {
		if values[name] != "" {
			parts = append(parts, name+"="+values[name])
		}
	}
	return strings.Join(parts, ";")
}

func joinNumbers(numbers []int) string {
	var texts []string
	for _, n := range slices.Sorted(slices.Values(numbers)) {
		texts = append(texts, strconv.Itoa(n))
	}
	return strings.Join(slices.Compact(texts), ",")
}

func joinWeekdays(days []rrule.Weekday) string {
	var texts []string
	for _, day := range slices.SortedFunc(slices.Values(days), func(a, b rrule.Weekday) int {
		return cmp.Or(a.N()-b.N(), a.Day()-b.Day())
	}) {
		texts = append(texts, strings.TrimPrefix(day.String(), "+"))
	}
	return strings.Join(slices.Compact(texts), ",")
}

// occurs reports whether the rule picks a day in any kind of year. The library stops looking only at its
// last year, so the search starts 30 years before that: enough to meet every calendar.
func (r repeatRule) occurs() bool {
	r.Interval = 1
	_, found := r.iterator(Date{rrule.MAXYEAR - 30, time.January, 1})()
	return found
}

// days yields the days of a series, whatever its COUNT and UNTIL, for at least a century past horizon.
// A series can miss its own rule for ever (every 7 days from a Tuesday, on Mondays). Since the calendar
// repeats every 400 years, the search is moved close to the library's last year, which bounds it.
func (r repeatRule) days(start, horizon Date) iter.Seq[Date] {
	shift := (rrule.MAXYEAR - 100 - horizon.Year) / 400 * 400
	monthDay := r.monthDay(start)
	if monthDay > 28 {
		if r.Freq == rrule.YEARLY && len(r.Bymonth)+len(r.Bymonthday) == 0 {
			r.Bymonth = []int{int(start.Month)}
		}
		r.Bymonthday = []int{monthDay, -1}
	}
	return func(yield func(Date) bool) {
		next := r.iterator(Date{start.Year + shift, start.Month, start.Day})
		for t, ok := next(); ok && t.Year()-shift <= MaxYear; t, ok = next() {
			// A month's last day stands in only for a day that the month lacks.
			if monthDay > 28 && t.Day() > monthDay {
				continue
			}
			if !yield(Date{t.Year() - shift, t.Month(), t.Day()}) {
				return
			}
		}
	}
}

// monthDay is the one day of the month that a monthly or yearly rule falls on, or 0.
func (r repeatRule) monthDay(start Date) int {
	switch {
	case r.Freq > rrule.MONTHLY, len(r.Bymonthday) > 1,
		len(r.Byweekday)+len(r.Byweekno)+len(r.Byyearday)+len(r.Bysetpos) > 0:
		return 0
	case len(r.Bymonthday) == 1:
		return r.Bymonthday[0]
	}
	return start.Day
}

func (r repeatRule) iterator(start Date) rrule.Next {
	r.Dtstart, r.Count, r.Until = start.UTC(), 0, Date{rrule.MAXYEAR, time.December, 31}.UTC()
	series, err := rrule.NewRRule(r.ROption)
	if err != nil {
		return func() (time.Time, bool) { return time.Time{}, false }
	}
	return series.Iterator()
}

// endsBefore reports whether the due is past the rule's UNTIL, which is inclusive.
func (r repeatRule) endsBefore(due Due, zone *time.Location) bool {
	end := r.Until
	switch len(r.until) {
	case 0:
		return false
	case len(rrule.DateFormat):
		return due.DayIn(zone).Compare(DateOf(end)) > 0
	case len(rrule.LocalDateTimeFormat):
		end = DateOf(end).At(ClockOf(end), zone)
	}
	if due.Timed() {
		return due.At.After(end)
	}
	return due.Day.Compare(DateOf(end.In(zone))) > 0
}
