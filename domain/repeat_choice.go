package domain

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/teambition/rrule-go"
)

// RepeatKind is a family of repeats that the form has controls for.
type RepeatKind string

// The kinds of repeat.
const (
	RepeatNever           RepeatKind = ""
	RepeatDaily           RepeatKind = "daily"
	RepeatWeekdays        RepeatKind = "weekdays"
	RepeatWeekly          RepeatKind = "weekly"
	RepeatMonthly         RepeatKind = "monthly"
	RepeatMonthlyWeekday  RepeatKind = "monthly_weekday"
	RepeatYearly          RepeatKind = "yearly"
	RepeatAfterCompletion RepeatKind = "after_completion"
	RepeatCustom          RepeatKind = "custom"
)

// RepeatKinds lists them in the form's order.
var RepeatKinds = []RepeatKind{
	RepeatNever, RepeatDaily, RepeatWeekdays, RepeatWeekly, RepeatMonthly, RepeatMonthlyWeekday,
	RepeatYearly, RepeatAfterCompletion, RepeatCustom,
}

const weekdaysRule = "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR"

// RepeatChoice is a repeat as the form's controls show it. Each kind reads only its own fields.
type RepeatChoice struct {
	Kind RepeatKind
	// Every is the interval as typed. Empty is 1. Weekdays and custom rules ignore it.
	Every string
	// Days are a weekly repeat's days (none is the due's), or the one day of a monthly weekday.
	Days []time.Weekday
	// Nth places a monthly weekday: 1 to 4, or -1 for the last.
	Nth int
	// MonthDay is a monthly repeat's day: 0 for the due's, 1 to 31, or -1 for the last.
	MonthDay int
	// Custom is an RRULE as typed.
	Custom string
}

// Choice fills the form's controls. A repeat that they cannot say exactly is custom.
func (r Repeat) Choice() RepeatChoice {
	if r.IsZero() {
		return RepeatChoice{}
	}
	if rule, ok := parseRule(r.Rule); ok {
		if choice := r.nearestChoice(rule); choice.Text() == r.String() {
			return choice
		}
	}
	return RepeatChoice{Kind: RepeatCustom, Custom: r.String()}
}

func (r Repeat) nearestChoice(rule repeatRule) RepeatChoice {
	choice := RepeatChoice{Kind: RepeatKind(strings.ToLower(rule.Freq.String())), Every: strconv.Itoa(rule.Interval)}
	for _, day := range rule.Byweekday {
		choice.Days, choice.Nth = append(choice.Days, time.Weekday((day.Day()+1)%7)), day.N()
	}
	switch {
	case r.AfterCompletion:
		choice.Kind = RepeatAfterCompletion
	case r.Rule == weekdaysRule:
		choice.Kind = RepeatWeekdays
	case rule.Freq == rrule.MONTHLY && len(choice.Days) == 1 && choice.Nth >= -1 && choice.Nth <= 4 && choice.Nth != 0:
		choice.Kind = RepeatMonthlyWeekday
	case len(rule.Bymonthday) == 1 && rule.Bymonthday[0] >= -1:
		choice.MonthDay = rule.Bymonthday[0]
	}
	return choice
}

// Text writes the choice for [ParseRepeat], which refuses it if a control is wrong or missing.
func (c RepeatChoice) Text() string {
	switch c.Kind {
	case RepeatNever:
		return ""
	case RepeatDaily:
		return c.every("DAILY")
	case RepeatWeekdays:
		return weekdaysRule
	case RepeatWeekly:
		if len(c.Days) == 0 {
			return c.every("WEEKLY")
		}
		return c.every("WEEKLY") + ";BYDAY=" + c.byDay(0)
	case RepeatMonthly:
		if c.MonthDay == 0 {
			return c.every("MONTHLY")
		}
		return c.every("MONTHLY") + ";BYMONTHDAY=" + strconv.Itoa(c.MonthDay)
	case RepeatMonthlyWeekday:
		if c.Nth == 0 {
			return c.every("MONTHLY") + ";BYDAY="
		}
		return c.every("MONTHLY") + ";BYDAY=" + c.byDay(c.Nth)
	case RepeatYearly:
		return c.every("YEARLY")
	case RepeatAfterCompletion:
		return c.every("DAILY") + afterCompletion
	case RepeatCustom:
		return cmp.Or(strings.TrimSpace(c.Custom), "FREQ=")
	}
	return "FREQ=?" + string(c.Kind)
}

func (c RepeatChoice) every(frequency string) string {
	// A semicolon or a space would let the typed interval add to the rule.
	if every := strings.NewReplacer(";", ",", " ", ",").Replace(strings.TrimSpace(c.Every)); every != "" && every != "1" {
		return "FREQ=" + frequency + ";INTERVAL=" + every
	}
	return "FREQ=" + frequency
}

func (c RepeatChoice) byDay(nth int) string {
	week := []rrule.Weekday{rrule.SU, rrule.MO, rrule.TU, rrule.WE, rrule.TH, rrule.FR, rrule.SA}
	var days []rrule.Weekday
	for _, day := range c.Days {
		if day < time.Sunday || day > time.Saturday {
			return ""
		}
		days = append(days, week[day].Nth(nth))
	}
	return joinWeekdays(days)
}
