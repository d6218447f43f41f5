package views_test

import (
	"flag"
	"os"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/views"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

func TestATaskIsReadBackFromItsForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(label string, texts ...string) string { return rapid.SampledFrom(texts).Draw(t, label) }
		// These are the nights on which Paris and Lord Howe show a time twice.
		night, _ := time.Parse(time.RFC3339, pick("night", "2027-10-31T00:00:00Z", "2027-04-03T14:00:00Z"))
		instant := night.Add(time.Duration(rapid.IntRange(0, 7200).Draw(t, "seconds")) * time.Second).Format(time.RFC3339)
		rule := strings.Replace(pick("rule", "", "FREQ=DAILY*", "FREQ=DAILY* after completion", "FREQ=WEEKLY* after completion", "FREQ=WEEKLY*",
			"FREQ=WEEKLY*;BYDAY=MO,TU,WE,TH,FR", "FREQ=WEEKLY*;BYDAY=SU,WE", "FREQ=MONTHLY*", "FREQ=MONTHLY*;BYMONTHDAY=-1",
			"FREQ=MONTHLY*;BYMONTHDAY=1,15", "FREQ=MONTHLY*;BYDAY=2TU", "FREQ=MONTHLY*;BYDAY=-1SU", "FREQ=MONTHLY*;BYDAY=5FR", "FREQ=YEARLY*",
		), "*", pick("more", "", ";INTERVAL=2", ";COUNT=3"), 1)
		state, err := domain.TaskInput{
			"title": "Subject", "content": pick("content", "", "  a\n\nb"), "plain": pick("plain", "", "true"),
			"due": pick("due", instant, "", "2027-03-10", "2999-12-31T23:00:00Z"), "repeat": rule,
			"priority": pick("priority", "", "low", "high"), "labels": pick("labels", "", "a b, C"), "list": pick("list", "1", "12"),
			"checklist": pick("checklist", "", "[x] - a\nb"), "assignees": pick("assignees", "", "3", "12,3"),
		}.ApplyTo(domain.TaskState{})
		if err != nil {
			t.Fatal(err)
		}
		zone := domain.Zone(pick("zone", "Europe/Paris", "Australia/Lord_Howe", "UTC", "America/Los_Angeles"))
		form := views.Form{Values: views.TaskValues(&state, zone)}
		read, err := form.TaskInput(zone).ApplyTo(domain.TaskState{})
		if changed := domain.Diff(1, &state, &read); err != nil || len(changed.Fields) > 0 {
			t.Fatalf("%v gives %+v, %v", form.Values, changed, err)
		}
	})
}
