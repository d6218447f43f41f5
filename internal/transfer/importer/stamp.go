package importer

import (
	"strings"
	"time"

	"todolist/domain"
)

// stampLayouts are the forms of ISO 8601, and their usual respellings, that start with the year.
var stampLayouts = []struct {
	layout       string
	timed, zoned bool
}{
	{"20060102T150405Z0700", true, true}, {time.RFC3339, true, true},
	{"2006-1-2", false, false}, {"20060102", false, false}, {"2006/1/2", false, false}, {"2006.1.2", false, false},
	{"20060102T150405", true, false}, {"2006-01-02T15:04:05", true, false}, {"2006-01-02T15:04", true, false},
	{"2006-01-02T15:04Z07:00", true, true}, {"2006-01-02T15:04:05Z0700", true, true},
}

// parseStamp reads a time, or a day as its midnight in the zone. The result is in UTC.
func parseStamp(text string, zone *time.Location) (t time.Time, timed, ok bool) {
	text = strings.Replace(strings.ToUpper(strings.TrimSpace(text)), " ", "T", 1)
	if text == "" {
		return time.Time{}, false, false
	}
	for _, form := range stampLayouts {
		t, err := time.Parse(form.layout, text)
		if err != nil {
			continue
		}
		if !form.zoned {
			t = domain.DateOf(t).At(domain.ClockOf(t), zone)
		}
		if domain.DateOf(t.UTC()).Valid() {
			return t.UTC(), form.timed, true
		}
	}
	return time.Time{}, false, false
}

func parseStampDue(text string, zone *time.Location) (domain.Due, bool) {
	// A day is read in UTC, since a zone may have skipped it.
	t, timed, ok := parseStamp(text, time.UTC)
	if ok && !timed {
		return domain.DueOn(domain.DateOf(t)), true
	}
	if t, _, ok = parseStamp(text, zone); ok {
		return domain.DueAt(t), true
	}
	return domain.Due{}, false
}
