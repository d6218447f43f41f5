package domain_test

import (
	"testing"
	"time"

	"todolist/domain"
)

func TestParseDueReadsDaysAndInstants(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"":                                     "",
		"2028-02-29":                           "2028-02-29",
		"2027-04-03T09:00:00.5+02:00":          "2027-04-03T07:00:00Z",
		"2027-04-03T09:00:30[Europe/Paris]":    "2027-04-03T07:00:30Z",
		"2027-03-28T02:30[Europe/Paris]":       "2027-03-28T01:30:00Z",
		"2027-10-31T02:30[Europe/Paris]":       "2027-10-31T00:30:00Z",
		"2027-03-14T02:30[America/New_York]":   "2027-03-14T07:30:00Z",
		"2027-11-07T01:30[America/New_York]":   "2027-11-07T05:30:00Z",
		"2027-04-03T00:00[Pacific/Kiritimati]": "2027-04-02T10:00:00Z",
	} {
		if due, problem := domain.ParseDue(text); problem != nil || due.String() != want {
			t.Errorf("%q = %v, %+v, want %s", text, due, problem, want)
		}
	}
}

func TestParseDueNamesWhatIsImpossible(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]domain.Problem{
		"2027-02-29":            {Code: domain.NoSuchDate, Value: "2027-02-29"},
		"1899-12-31":            {Code: domain.NoSuchDate, Value: "1899-12-31"},
		"3000-01-01T09:00[UTC]": {Code: domain.NoSuchDate, Value: "3000-01-01"},
		"2027-04-03T25:00[UTC]": {Code: domain.NoSuchTime, Value: "25:00"},
		"T09:00[UTC]":           {Code: domain.TimeNeedsDay},

		"2999-12-31T23:00[America/New_York]": {Code: domain.NoSuchDate, Value: "2999-12-31"},
	} {
		if _, problem := domain.ParseDue(text); problem == nil || *problem != want {
			t.Errorf("%q: problem = %+v, want %+v", text, problem, want)
		}
	}
}

func TestMovingADueKeepsItsTimeAcrossDaylightSaving(t *testing.T) {
	t.Parallel()
	zone := domain.Zone("Europe/Paris")
	moved := localDue(t, "2027-03-26T09:00", zone).MovedTo(domain.Date{Year: 2027, Month: time.March, Day: 29}, zone)
	if moved.String() != "2027-03-29T07:00:00Z" {
		t.Errorf("moved to %v", moved)
	}
}

func TestADayIsOverdueAfterTheViewersMidnight(t *testing.T) {
	t.Parallel()
	due, now := localDue(t, "2027-03-10", time.UTC), time.Date(2027, time.March, 10, 23, 30, 0, 0, time.UTC)
	if due.Overdue(now) || !due.Overdue(now.In(domain.Zone("Europe/Paris"))) || (domain.Due{}).Overdue(now) {
		t.Error("only the viewer in Paris should see the day as past")
	}
}

func TestParsePriorityReadsEveryName(t *testing.T) {
	t.Parallel()
	for _, want := range domain.Priorities {
		if got, problem := domain.ParsePriority(want.String()); got != want || problem != nil {
			t.Errorf("%v reads as %v, %+v", want, got, problem)
		}
	}
	if _, problem := domain.ParsePriority("urgent"); problem == nil {
		t.Error("an unknown priority is accepted")
	}
}
