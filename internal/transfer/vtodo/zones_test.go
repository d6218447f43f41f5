package vtodo_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"todolist/internal/transfer/vtodo"
)

func calendarWith(lines string) string {
	return "BEGIN:VCALENDAR\nBEGIN:VTODO\nUID:a\n" + lines + "END:VTODO\nEND:VCALENDAR\n"
}

func TestAZoneIsNotSearchedForAgainForEachAlarm(t *testing.T) {
	text := calendarWith("DUE;TZID=" + strings.Repeat("/a", 40) + "/Europe/Paris:20270310T100000\n" + strings.Repeat("BEGIN:VALARM\nTRIGGER:PT1H\nEND:VALARM\n", 20))
	allocations := testing.AllocsPerRun(1, func() {
		if _, err := vtodo.Parse(text, time.UTC); err != nil {
			t.Error(err)
		}
	})
	if allocations > 5000 {
		t.Errorf("reading it takes %.0f allocations", allocations)
	}
}

func TestTooManyZonesAreRefused(t *testing.T) {
	var lines strings.Builder
	for i := range 17 {
		fmt.Fprintf(&lines, "EXDATE;TZID=/%d/Europe/Paris:20270310T100000\n", i)
	}
	if _, err := vtodo.Parse(calendarWith(lines.String()), time.UTC); !errors.Is(err, vtodo.ErrMalformed) {
		t.Errorf("got %v", err)
	}
}
