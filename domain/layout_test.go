package domain_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
)

func TestACalendarHasWholeWeeksAroundItsMonthOrDay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		day := domain.Date{Year: 1900, Month: 1, Day: 1}.AddDays(rapid.IntRange(0, 400_000).Draw(t, "day"))
		q := domain.TaskQuery{Layout: domain.LayoutWeek, FirstWeekday: time.Weekday(rapid.IntRange(0, 6).Draw(t, "first weekday"))}
		if week := q.Days(day); len(week) != 7 || !slices.Contains(week, day) || week[0].UTC().Weekday() != q.FirstWeekday {
			t.Fatalf("the week is %v", week)
		}
		q.Layout = domain.LayoutMonth
		days := q.Days(day)
		last := len(days) - 1
		if len(days)%7 != 0 || days[0].UTC().Weekday() != q.FirstWeekday || days[6].Month != day.Month || days[last-6].Month != day.Month ||
			days[0].AddDays(-1).Month == day.Month || days[last].AddDays(1).Month == day.Month {
			t.Fatalf("the month is %v", days)
		}
	})
}

func TestABoardNeverHasMorePagesThanItsLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pages, total := domain.ColumnPages(rapid.StringMatching(`(-?[0-3]:-?[0-9]{1,20},|x)*`).Draw(t, "pages")), 0
		pages, _ = pages.With(rapid.Int64Range(-1, 3).Draw(t, "section"))
		for _, n := range pages.Pages() {
			total += n
		}
		if total < 1 || total > domain.MaxColumnPages {
			t.Fatalf("%q has %d", pages, total)
		}
	})
}

func TestTheDaysOnWhichARepeatWillComeAgain(t *testing.T) {
	day := func(text string) domain.Date {
		date, _ := domain.ParseDate(text)
		return date
	}
	now := time.Date(2027, 3, 10, 9, 0, 0, 0, domain.Zone("Europe/Paris"))
	for _, test := range []struct {
		repeat              domain.Repeat
		due, from, to, want string
	}{
		{domain.Repeat{Rule: "FREQ=WEEKLY"}, "2027-03-11", "2027-03-01", "2027-03-31", "[2027-03-18 2027-03-25]"},
		{domain.Repeat{Rule: "FREQ=DAILY"}, "2027-03-01", "2027-03-01", "2027-03-11", "[2027-03-10 2027-03-11]"},
		{domain.Repeat{Rule: "FREQ=DAILY;COUNT=3"}, "2027-03-11", "2027-03-01", "2027-03-31", "[2027-03-12 2027-03-13]"},
		{domain.Repeat{Rule: "FREQ=MONTHLY"}, "2027-03-31", "2040-02-01", "2040-03-31", "[2040-02-29 2040-03-31]"},
		{domain.Repeat{Rule: "FREQ=DAILY;INTERVAL=10", AfterCompletion: true}, "2027-03-01", "2027-03-01", "2027-03-31", "[2027-03-20 2027-03-30]"},
	} {
		state := domain.TaskState{Due: domain.DueOn(day(test.due))}
		state.Repeat = test.repeat.Anchored(state.Due, now.Location())
		if got := fmt.Sprint(state.ComingDays(day(test.from), day(test.to), now)); got != test.want {
			t.Errorf("%v: got %s, want %s", test.repeat, got, test.want)
		}
	}
}
