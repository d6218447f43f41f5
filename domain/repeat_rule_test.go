package domain_test

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"todolist/domain"
)

var canonicalRules = map[string]string{
	"rrule:byday=fr,mo,mo;interval=1;freq=weekly;": "FREQ=WEEKLY;BYDAY=MO,FR",
	" FREQ=WEEKLY; BYDAY=SU, SA; WKST=MO ":         "FREQ=WEEKLY;BYDAY=SA,SU",
	"FREQ=MONTHLY;BYDAY=+2TU":                      "FREQ=MONTHLY;BYDAY=2TU",
	"FREQ=DAILY;INTERVAL=03 After Completion":      "FREQ=DAILY;INTERVAL=3 after completion",
	"UNTIL=20310415T220000Z;WKST=SU;FREQ=WEEKLY":   "FREQ=WEEKLY;WKST=SU;UNTIL=20310415T220000Z",
	"COUNT=5;BYMONTHDAY=29;BYMONTH=2;FREQ=YEARLY":  "FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29;COUNT=5",
	"FREQ=YEARLY;BYDAY=5MO;BYMONTH=2":              "FREQ=YEARLY;BYMONTH=2;BYDAY=5MO",
	"FREQ=YEARLY;BYDAY=53MO,-53MO":                 "FREQ=YEARLY;BYDAY=-53MO,53MO",
	"FREQ=YEARLY;BYDAY=MO;BYWEEKNO=53":             "FREQ=YEARLY;BYWEEKNO=53;BYDAY=MO",
	"FREQ=MONTHLY;BYMONTHDAY=31,31":                "FREQ=MONTHLY;BYMONTHDAY=31",
}

var refusedRules = map[domain.ProblemCode][]string{
	domain.BadRule: {
		"weekly", "after completion", "INTERVAL=2", "FREQ=", "FREQ=HOURLY", "FREQ=SECONDLY", "FREQ=DAILY;FREQ=WEEKLY",
		"FREQ=DAILY;INTERVAL=0", "FREQ=DAILY;INTERVAL=-1", "FREQ=DAILY;INTERVAL=1000", "FREQ=YEARLY;INTERVAL=100",
		"FREQ=DAILY;COUNT=0", "FREQ=DAILY;COUNT=10000", "FREQ=DAILY;COUNT=2;UNTIL=20300101",
		"FREQ=DAILY;UNTIL=20270230", "FREQ=DAILY;UNTIL=00010101", "FREQ=DAILY;BYHOUR=9", "FREQ=YEARLY;BYEASTER=900",
		"FREQ=DAILY;DTSTART=20270101", "DTSTART:20270101\nRRULE:FREQ=DAILY", "FREQ=MONTHLY;BYMONTHDAY=32",
		"FREQ=MONTHLY;BYDAY=53MO", "FREQ=YEARLY;BYMONTH=1;BYDAY=-53MO", "FREQ=WEEKLY;BYDAY=2MO",
		"FREQ=MONTHLY;BYDAY=MO,1TU", "FREQ=WEEKLY;BYMONTHDAY=1", "FREQ=DAILY;BYWEEKNO=1", "FREQ=WEEKLY;WKST=2MO",
		"FREQ=YEARLY;BYDAY=MO;BYSETPOS=1,2,3,4,5,6,7,8,9",
	},
	domain.RuleNeverOccurs: {
		"FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30", "FREQ=DAILY;BYMONTH=4;BYMONTHDAY=31", "FREQ=DAILY;BYSETPOS=2",
		"FREQ=WEEKLY;BYDAY=MO;BYSETPOS=2", "FREQ=MONTHLY;BYDAY=1MO;BYMONTHDAY=20", "FREQ=YEARLY;BYMONTH=6;BYYEARDAY=1",
	},
}

func TestParseRepeatWritesOneSpellingOfARule(t *testing.T) {
	t.Parallel()
	for text, want := range canonicalRules {
		if got := repeatOf(t, text).String(); got != want {
			t.Errorf("%q reads as %q, want %q", text, got, want)
		}
	}
}

func TestParseRepeatNamesTheRuleThatItRefuses(t *testing.T) {
	t.Parallel()
	for code, texts := range refusedRules {
		for _, text := range texts {
			if _, problem := domain.ParseRepeat(text); problem == nil || *problem != (domain.Problem{Code: code, Value: text}) {
				t.Errorf("%q: problem = %+v, want %s", text, problem, code)
			}
		}
	}
	if _, problem := domain.ParseRepeat("FREQ=WEEKLY;BYDAY=MO" + strings.Repeat(",MO", domain.MaxRule/3)); problem == nil {
		t.Error("a rule over the length limit is accepted")
	}
}

func TestRepeatChoiceShowsEachKind(t *testing.T) {
	t.Parallel()
	days := func(days ...time.Weekday) []time.Weekday { return days }
	choices := map[string]domain.RepeatChoice{
		"":                                       {},
		"FREQ=DAILY;INTERVAL=2":                  {Kind: domain.RepeatDaily, Every: "2"},
		"FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR":       {Kind: domain.RepeatWeekdays, Every: "1", Days: days(1, 2, 3, 4, 5)},
		"FREQ=WEEKLY":                            {Kind: domain.RepeatWeekly, Every: "1"},
		"FREQ=WEEKLY;BYDAY=MO,SU":                {Kind: domain.RepeatWeekly, Every: "1", Days: days(time.Monday, time.Sunday)},
		"FREQ=MONTHLY;BYMONTHDAY=-1":             {Kind: domain.RepeatMonthly, Every: "1", MonthDay: -1},
		"FREQ=MONTHLY;INTERVAL=3;BYDAY=2TU":      {Kind: domain.RepeatMonthlyWeekday, Every: "3", Days: days(time.Tuesday), Nth: 2},
		"FREQ=YEARLY":                            {Kind: domain.RepeatYearly, Every: "1"},
		"FREQ=DAILY;INTERVAL=3 after completion": {Kind: domain.RepeatAfterCompletion, Every: "3"},
	}
	for _, text := range []string{
		"FREQ=DAILY;COUNT=3", "FREQ=WEEKLY after completion", "FREQ=MONTHLY;BYDAY=5MO", "FREQ=MONTHLY;BYDAY=MO",
		"FREQ=MONTHLY;BYMONTHDAY=-2", "FREQ=MONTHLY;BYDAY=1MO,1TU", "FREQ=YEARLY;BYMONTH=4;BYMONTHDAY=1",
	} {
		choices[text] = domain.RepeatChoice{Kind: domain.RepeatCustom, Custom: text}
	}
	for text, want := range choices {
		if got := repeatOf(t, text).Choice(); !reflect.DeepEqual(got, want) || got.Text() != text {
			t.Errorf("%q shows as %+v and writes %q, want %+v", text, got, got.Text(), want)
		}
	}
}

func TestWrongRepeatChoiceIsRefused(t *testing.T) {
	t.Parallel()
	for _, choice := range []domain.RepeatChoice{
		{Kind: domain.RepeatDaily, Every: "0"},
		{Kind: domain.RepeatYearly, Every: "abc"},
		{Kind: domain.RepeatDaily, Every: "2;COUNT=3"},
		{Kind: domain.RepeatWeekly, Every: "2 after completion"},
		{Kind: domain.RepeatWeekly, Days: []time.Weekday{9}},
		{Kind: domain.RepeatMonthly, MonthDay: 32},
		{Kind: domain.RepeatMonthlyWeekday, Nth: 1},
		{Kind: domain.RepeatMonthlyWeekday, Days: []time.Weekday{time.Monday}},
		{Kind: domain.RepeatCustom},
		{Kind: "DAILY"},
	} {
		if repeat, problem := domain.ParseRepeat(choice.Text()); problem == nil {
			t.Errorf("%+v is accepted as %v", choice, repeat)
		}
	}
}
