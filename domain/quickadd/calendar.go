package quickadd

import (
	"time"

	"todolist/domain"
)

// Weeks start on Monday, and the working week ends on Friday.

func inDays(n int) func(domain.Date) domain.Date {
	return func(today domain.Date) domain.Date { return today.AddDays(n) }
}

// onOrAfter is the first such weekday from that day on.
func onOrAfter(day domain.Date, weekday time.Weekday) domain.Date {
	return day.AddDays(int(weekday-day.UTC().Weekday()+7) % 7)
}

func isWeekend(day domain.Date) bool {
	return day.UTC().Weekday() == time.Saturday || day.UTC().Weekday() == time.Sunday
}

func nextMonday(today domain.Date) domain.Date { return onOrAfter(today.AddDays(1), time.Monday) }
func weekEnd(today domain.Date) domain.Date    { return onOrAfter(today, time.Friday) }

func nextWeekEnd(today domain.Date) domain.Date { return weekEnd(nextMonday(today)) }
func nextWeekend(today domain.Date) domain.Date { return thisWeekend(nextMonday(today)) }

func thisWeekend(today domain.Date) domain.Date {
	if isWeekend(today) {
		return today
	}
	return onOrAfter(today, time.Saturday)
}

func nextMonthStart(today domain.Date) domain.Date {
	return domain.Date{Year: today.Year, Month: today.Month + 1, Day: 1}.AddDays(0)
}

func monthEnd(today domain.Date) domain.Date     { return nextMonthStart(today).AddDays(-1) }
func nextMonthEnd(today domain.Date) domain.Date { return monthEnd(nextMonthStart(today)) }

func nextYearStart(today domain.Date) domain.Date {
	return domain.Date{Year: today.Year + 1, Month: time.January, Day: 1}
}

func yearEnd(today domain.Date) domain.Date { return nextYearStart(today).AddDays(-1) }

// simplified says the same in days, working days, weeks, months or years.
func (i interval) simplified() interval {
	switch i.unit {
	case fortnights:
		return interval{2 * i.n, weeks}
	case quarters:
		return interval{3 * i.n, months}
	}
	return i
}

// from is the day that the interval leads to. A day that the month lacks becomes its last.
func (i interval) from(day domain.Date) domain.Date {
	switch i = i.simplified(); i.unit {
	case workdays:
		for i.n > 0 {
			if day = day.AddDays(1); !isWeekend(day) {
				i.n--
			}
		}
		return day
	case weeks:
		return day.AddDays(7 * i.n)
	case years:
		return interval{12 * i.n, months}.from(day)
	case months:
		end := monthEnd(domain.Date{Year: day.Year, Month: day.Month + time.Month(i.n)})
		end.Day = min(end.Day, day.Day)
		return end
	}
	return day.AddDays(i.n)
}

// coming is the first such day from today on. It is not valid if no year has it.
func coming(today domain.Date, month time.Month, day int) domain.Date {
	date := domain.Date{Year: today.Year, Month: month, Day: day}
	// Eight years can pass between two 29ths of February.
	for date.Year < today.Year+8 && (!date.Valid() || date.Compare(today) < 0) {
		date.Year++
	}
	return date
}

// comingDay is the first day with that number, from 1 to 31, from today on.
func comingDay(today domain.Date, day int) domain.Date {
	for today.Day > day || monthEnd(today).Day < day {
		today = nextMonthStart(today)
	}
	today.Day = day
	return today
}
