package domain_test

import (
	"strings"
	"testing"
	"time"

	"todolist/domain"
)

func repeatOf(t testing.TB, text string) domain.Repeat {
	t.Helper()
	repeat, problem := domain.ParseRepeat(text)
	if problem != nil {
		t.Fatalf("ParseRepeat(%q): %+v", text, problem)
	}
	return repeat
}

// localDue reads 2027-03-01 or 2027-03-01T09:00 in the zone.
func localDue(t testing.TB, text string, zone *time.Location) domain.Due {
	t.Helper()
	day, clock, _ := strings.Cut(text, "T")
	due, problem := domain.ParseDue(domain.LocalDueText(day, clock, zone))
	if problem != nil {
		t.Fatalf("due %q: %+v", text, problem)
	}
	return due
}

func instantOf(due domain.Due, zone *time.Location) time.Time {
	if due.Timed() {
		return due.At
	}
	return due.Day.At(12*time.Hour, zone).UTC()
}

func TestRepeatGivesTheNextDues(t *testing.T) {
	t.Parallel()
	const paris = "Europe/Paris"
	// The first completion is on time unless given, and the others always are.
	for _, c := range []struct{ rule, zone, due, completed, want string }{
		{"FREQ=MONTHLY", paris, "2027-01-31", "", "2027-02-28 2027-03-31 2027-04-30"},
		{"FREQ=MONTHLY", paris, "2027-01-30", "", "2027-02-28 2027-03-30 2027-04-30"},
		{"FREQ=MONTHLY;BYMONTHDAY=31", paris, "2027-02-28", "", "2027-03-31 2027-04-30"},
		{"FREQ=MONTHLY;BYMONTHDAY=-1", paris, "2028-01-31", "", "2028-02-29 2028-03-31"},
		{"FREQ=MONTHLY;BYMONTHDAY=15,31", paris, "2027-01-31", "", "2027-02-15 2027-03-15 2027-03-31"},
		{"FREQ=MONTHLY;INTERVAL=3", paris, "2027-08-31", "", "2027-11-30 2028-02-29 2028-05-31"},
		{"FREQ=YEARLY", paris, "2028-02-29", "", "2029-02-28 2030-02-28 2031-02-28 2032-02-29"},
		{"FREQ=YEARLY", paris, "2096-02-29", "2099-06-01", "2100-02-28"},
		{"FREQ=YEARLY;BYMONTH=2,8", paris, "2027-08-30", "", "2028-02-29 2028-08-30"},
		{"FREQ=YEARLY;INTERVAL=99", paris, "2027-03-01", "", "2126-03-01 2225-03-01 2324-03-01"},
		{"FREQ=DAILY", paris, "2027-03-27T09:00", "", "2027-03-28T09:00 2027-03-29T09:00"},
		{"FREQ=DAILY", paris, "2027-03-27T02:30", "", "2027-03-28T03:30 2027-03-29T02:30"},
		{"FREQ=DAILY", paris, "2027-10-30T02:30", "", "2027-10-31T02:30 2027-11-01T02:30"},
		{"FREQ=DAILY", "America/Nuuk", "2027-03-26T23:30", "", "2027-03-28T00:30 2027-03-28T23:30"},
		{"FREQ=DAILY", "Pacific/Apia", "2011-12-29T09:00", "", "2011-12-31T09:00 2012-01-01T09:00"},
		{"FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR", "America/New_York", "2027-03-11T17:00", "", "2027-03-12T17:00 2027-03-15T17:00"},
		{"FREQ=WEEKLY;INTERVAL=2", paris, "2027-03-01", "", "2027-03-15 2027-03-29"},
		{"FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR", paris, "2027-03-01", "", "2027-03-05 2027-03-15 2027-03-19"},
		{"FREQ=WEEKLY;BYDAY=MO", paris, "2027-03-03", "", "2027-03-08 2027-03-15"},
		{"FREQ=MONTHLY;BYDAY=-1FR", paris, "2027-01-29", "", "2027-02-26 2027-03-26"},
		{"FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1", paris, "2027-01-29", "", "2027-02-26 2027-03-31"},

		{"FREQ=WEEKLY", paris, "2027-03-01", "2027-03-17", "2027-03-22"},
		{"FREQ=WEEKLY", paris, "2027-03-01", "2027-03-15T23:59", "2027-03-15"},
		{"FREQ=WEEKLY", paris, "2027-03-01", "2027-03-16T00:10", "2027-03-22"},
		{"FREQ=WEEKLY", paris, "2027-03-01", "2027-01-01", "2027-03-08"},
		{"FREQ=DAILY", paris, "2027-03-01T09:00", "2027-03-05T08:00", "2027-03-05T09:00"},
		{"FREQ=DAILY", paris, "2027-03-01T09:00", "2027-03-05T09:01", "2027-03-06T09:00"},
		{"FREQ=MONTHLY", paris, "1900-01-31", "2027-03-17", "2027-03-31"},

		{"FREQ=DAILY;INTERVAL=3 after completion", paris, "2027-03-01", "2027-03-17", "2027-03-20 2027-03-23"},
		{"FREQ=DAILY;INTERVAL=3 after completion", paris, "2027-03-01T09:00", "2027-03-17T00:30", "2027-03-20T09:00"},
		{"FREQ=DAILY;INTERVAL=3 after completion", paris, "2027-03-10", "2027-03-09", "2027-03-12"},
		{"FREQ=DAILY;INTERVAL=3 after completion", paris, "2027-03-10", "2027-03-01", "2027-03-04 2027-03-07"},
		{"FREQ=DAILY;INTERVAL=7 after completion", paris, "2027-04-05", "2027-03-10", "2027-03-17"},
		{"FREQ=WEEKLY after completion", paris, "2027-04-05T09:00", "2027-03-10T23:30", "2027-03-17T09:00 2027-03-24T09:00"},
		{"FREQ=MONTHLY after completion", paris, "2027-09-01", "2027-03-10", "2027-04-10"},
		{"FREQ=YEARLY after completion", paris, "2900-01-01", "2027-03-10", "2028-03-10"},
		{"FREQ=WEEKLY;BYDAY=MO after completion", paris, "2027-04-05", "2027-03-10", "2027-03-15"},
		{"FREQ=DAILY;UNTIL=20270405 after completion", paris, "2027-04-05", "2027-03-10", "2027-03-11"},
		{"FREQ=MONTHLY after completion", paris, "2027-01-05", "2027-01-31", "2027-02-28 2027-03-28"},
		{"FREQ=DAILY;COUNT=2 after completion", paris, "2027-03-01", "2027-03-17", "2027-03-18 end"},

		{"FREQ=DAILY;COUNT=3", paris, "2027-03-01", "", "2027-03-02 2027-03-03 end"},
		{"FREQ=DAILY;COUNT=3", paris, "2027-03-01", "2027-03-03", "2027-03-03 end"},
		{"FREQ=DAILY;COUNT=3", paris, "2027-03-01", "2027-03-04", "end"},
		{"FREQ=DAILY;UNTIL=20270302", paris, "2027-03-01T23:00", "", "2027-03-02T23:00 end"},
		{"FREQ=DAILY;UNTIL=20270302T080000Z", paris, "2027-03-01T09:00", "", "2027-03-02T09:00 end"},
		{"FREQ=DAILY;UNTIL=20270302T080000", paris, "2027-03-01T09:00", "", "end"},
		{"FREQ=DAILY;UNTIL=20270301T230000Z", paris, "2027-03-01", "", "2027-03-02 end"},
		{"FREQ=DAILY;INTERVAL=7;BYDAY=MO", paris, "2027-03-02", "", "end"},
		{"FREQ=YEARLY", paris, "2998-03-02", "", "2999-03-02 end"},
	} {
		t.Run(c.rule+" from "+c.due, func(t *testing.T) {
			t.Parallel()
			zone := domain.Zone(c.zone)
			due := localDue(t, c.due, zone)
			repeat, completed := repeatOf(t, c.rule).Anchored(due, zone), instantOf(due, zone)
			if c.completed != "" {
				completed = instantOf(localDue(t, c.completed, zone), zone)
			}
			for want := range strings.FieldsSeq(c.want) {
				var ok bool
				due, repeat, ok = repeat.Next(due, completed)
				if ok != (want != "end") || (ok && due != localDue(t, want, zone)) {
					t.Fatalf("next = %v, %t, want %s", due, ok, want)
				}
				completed = instantOf(due, zone)
			}
		})
	}
}

func TestRepeatCompletedSeveralTimesInADayCountsFromThatDayEachTime(t *testing.T) {
	t.Parallel()
	zone := domain.Zone("Europe/Paris")
	for _, clock := range []string{"", "T09:00"} {
		due := localDue(t, "2027-03-10"+clock, zone)
		repeat := repeatOf(t, "FREQ=DAILY;INTERVAL=30 after completion").Anchored(due, zone)
		for n := range 3 {
			if due, repeat, _ = repeat.Next(due, time.Date(2027, 3, 10, 10+n, 0, 0, 0, zone)); due != localDue(t, "2027-04-09"+clock, zone) {
				t.Errorf("completion %d gives %v", n+1, due)
			}
		}
	}
}

func TestRepeatRestartsFromTheDueWhenItsAnchorDoesNotFit(t *testing.T) {
	t.Parallel()
	zone := domain.Zone("Europe/Paris")
	due := localDue(t, "2027-01-31T09:00", zone)
	for _, anchor := range []string{
		"", "nonsense", "[Europe/Paris]", "2027-01-31T05:00:00[Nowhere]", "2027-01-15[Europe/Paris]",
		"2026-01-15T18:00:00[Europe/Paris]", "2030-01-15T09:00:00[Europe/Paris]",
	} {
		next, carried, _ := domain.Repeat{Rule: "FREQ=MONTHLY", Anchor: anchor}.Next(due, due.At.In(zone))
		if next != localDue(t, "2027-02-28T09:00", zone) || carried.Anchor != "2027-01-31T09:00:00[Europe/Paris]" {
			t.Errorf("anchor %q: next = %v, carrying %+v", anchor, next, carried)
		}
	}
}

func TestRepeatWithoutADueCountsFromCompletion(t *testing.T) {
	t.Parallel()
	zone := domain.Zone("Pacific/Auckland")
	repeat := repeatOf(t, "FREQ=WEEKLY").Anchored(domain.Due{}, zone)
	next, _, _ := repeat.Next(domain.Due{}, time.Date(2027, 3, 9, 20, 0, 0, 0, time.UTC))
	if next.String() != "2027-03-17" || repeat.Zone() != zone {
		t.Errorf("next = %v in %v", next, repeat.Zone())
	}
}

func TestNoRepeatHasNoAnchorAndNoNext(t *testing.T) {
	t.Parallel()
	due := localDue(t, "2027-03-01", time.UTC)
	none := repeatOf(t, " ").Anchored(due, time.UTC)
	if _, _, ok := none.Next(due, due.Day.UTC()); ok || none != (domain.Repeat{}) || none.Zone() != nil {
		t.Errorf("got %+v, with a next: %t", none, ok)
	}
}

func TestRepeatStartsOnItsFirstDay(t *testing.T) {
	t.Parallel()
	wednesday := time.Date(2027, 3, 10, 0, 30, 0, 0, domain.Zone("Europe/Paris"))
	for rule, want := range map[string]string{
		"FREQ=DAILY;INTERVAL=3 after completion": "2027-03-10",
		"FREQ=WEEKLY;BYDAY=WE":                   "2027-03-10",
		"FREQ=WEEKLY;INTERVAL=2;BYDAY=MO":        "2027-03-15",
		"FREQ=MONTHLY;INTERVAL=3;BYMONTHDAY=1":   "2027-04-01",
		"FREQ=MONTHLY;BYDAY=-1FR":                "2027-03-26",
		"FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29":    "2028-02-29",
		"FREQ=WEEKLY;BYDAY=MO;UNTIL=20200101":    "2027-03-10",
	} {
		if got := repeatOf(t, rule).First(wednesday); got.String() != want {
			t.Errorf("%s starts on %v, want %s", rule, got, want)
		}
	}
}
