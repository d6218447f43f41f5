package domain_test

import (
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
)

var repeatTexts = rapid.Custom(func(t *rapid.T) string {
	return fmt.Sprintf("FREQ=%s;INTERVAL=%d%s%s",
		rapid.SampledFrom([]string{"DAILY", "WEEKLY", "MONTHLY", "YEARLY"}).Draw(t, "frequency"),
		rapid.IntRange(1, 14).Draw(t, "interval"),
		rapid.SampledFrom([]string{"", "", ";BYDAY=MO,SU", ";BYDAY=-1FR", ";BYMONTHDAY=31", ";BYMONTH=2", ";COUNT=3"}).Draw(t, "part"),
		rapid.SampledFrom([]string{"", " after completion"}).Draw(t, "from"))
})

type repeatFailer interface{ Fatalf(string, ...any) }

// checkSeries completes a few occurrences, each that long after its due.
func checkSeries(t repeatFailer, repeat domain.Repeat, due domain.Due, zone *time.Location, delay time.Duration) {
	repeat = repeat.Anchored(due, zone)
	for range 3 {
		completed := instantOf(due, zone).Add(delay)
		next, carried, ok := repeat.Next(due, completed)
		if !ok {
			return
		}
		countedFrom := instantOf(due, zone)
		if repeat.AfterCompletion {
			countedFrom = completed
		}
		if next.Timed() != due.Timed() || !instantOf(next, zone).After(countedFrom) || next.Overdue(completed.In(zone)) {
			t.Fatalf("%+v due %v, completed %v: next is %v", repeat, due, completed, next)
		}
		due, repeat = next, carried
	}
}

func TestNextOccurrenceIsAlwaysLaterAndNeverPast(t *testing.T) {
	zones := []string{"UTC", "Europe/Paris", "America/Santiago", "America/Nuuk", "Australia/Lord_Howe", "Pacific/Kiritimati"}
	checkSeeded(t, func(t *rapid.T) {
		repeat, problem := domain.ParseRepeat(repeatTexts.Draw(t, "rule"))
		if problem != nil {
			t.Skip()
		}
		zone := domain.Zone(rapid.SampledFrom(zones).Draw(t, "zone"))
		day := domain.Date{Year: 2027, Month: time.January, Day: 1}.AddDays(rapid.IntRange(0, 1500).Draw(t, "day"))
		due := domain.DueOn(day)
		if rapid.Bool().Draw(t, "timed") {
			due = domain.DueAt(day.At(time.Duration(rapid.IntRange(0, 47).Draw(t, "half hours"))*30*time.Minute, zone))
		}
		checkSeries(t, repeat, due, zone, time.Duration(rapid.IntRange(-9000, 9000).Draw(t, "hours late"))*time.Hour)
	})
}

func TestDaysAfterCompletionCountFromThatDayWhateverTheDue(t *testing.T) {
	checkSeeded(t, func(t *rapid.T) {
		zone := domain.Zone(rapid.SampledFrom([]string{"UTC", "Europe/Paris", "Pacific/Kiritimati"}).Draw(t, "zone"))
		today := domain.Date{Year: 2027, Month: time.January, Day: 1}.AddDays(rapid.IntRange(0, 800).Draw(t, "today"))
		dueOn := domain.DueOn
		if rapid.Bool().Draw(t, "timed") {
			dueOn = func(day domain.Date) domain.Due { return domain.DueAt(day.At(9*time.Hour, zone)) }
		}
		due, interval := dueOn(today.AddDays(rapid.IntRange(-400, 400).Draw(t, "days early"))), rapid.IntRange(1, 60).Draw(t, "interval")
		repeat := domain.Repeat{Rule: fmt.Sprintf("FREQ=DAILY;INTERVAL=%d", interval), AfterCompletion: true}.Anchored(due, zone)
		completed := today.At(time.Duration(rapid.IntRange(0, 23).Draw(t, "hour"))*time.Hour, zone)
		if next, _, _ := repeat.Next(due, completed); next != dueOn(today.AddDays(interval)) {
			t.Fatalf("due %v, completed %v: next is %v", due, completed, next)
		}
	})
}

func FuzzParseRepeat(f *testing.F) {
	for text := range canonicalRules {
		f.Add(text, uint16(0))
	}
	for _, text := range refusedRules[domain.RuleNeverOccurs] {
		f.Add(text, uint16(58))
	}
	f.Fuzz(func(t *testing.T, text string, days uint16) {
		repeat, problem := domain.ParseRepeat(text)
		if problem != nil {
			return
		}
		if again := repeatOf(t, repeat.Choice().Text()); again != repeat {
			t.Fatalf("%q reads as %v, then as %v", text, repeat, again)
		}
		day := domain.Date{Year: 2027, Month: time.January, Day: 1}.AddDays(int(days))
		if first := repeat.First(day.UTC()); first.Compare(day) < 0 {
			t.Fatalf("%v starts on %v, before %v", repeat, first, day)
		}
		checkSeries(t, repeat, domain.DueOn(day), time.UTC, 0)
	})
}

// BenchmarkRepeatNext includes the worst case, a series that never meets its rule.
func BenchmarkRepeatNext(b *testing.B) {
	due := localDue(b, "2027-03-02", time.UTC)
	for _, rule := range []string{"FREQ=WEEKLY", "FREQ=DAILY;INTERVAL=7;BYDAY=MO;BYSETPOS=1,2,3,4,5,6,7,8"} {
		repeat := repeatOf(b, rule)
		b.Run(rule, func(b *testing.B) {
			for b.Loop() {
				repeat.Next(due, due.Day.UTC())
			}
		})
	}
}
