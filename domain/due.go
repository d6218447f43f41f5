package domain

import (
	"fmt"
	"strings"
	"time"
)

// Due is when a task is due: a day, an instant, or with neither, never. It is comparable.
type Due struct {
	// Day is set for a task due all day.
	Day Date
	// At is set, in UTC and in whole seconds, for a task due at a time.
	At time.Time
}

// DueOn is due all that day.
func DueOn(day Date) Due {
	return Due{Day: day}
}

// DueAt is due at that instant.
func DueAt(t time.Time) Due {
	return Due{At: t.UTC().Truncate(time.Second)}
}

// IsZero reports whether there is no due date.
func (d Due) IsZero() bool {
	return d.Day.IsZero() && !d.Timed()
}

// Valid reports whether there is a due that [ParseDue] can read back: one whose day in UTC is a valid [Date].
func (d Due) Valid() bool {
	return d.DayIn(time.UTC).Valid()
}

// Timed reports whether the task is due at an instant.
func (d Due) Timed() bool {
	return !d.At.IsZero()
}

// DayIn is the day that someone in the zone sees the task on.
func (d Due) DayIn(zone *time.Location) Date {
	if d.Timed() {
		return DateOf(d.At.In(zone))
	}
	return d.Day
}

// Overdue reports whether the instant, or the whole day in now's zone, has passed.
func (d Due) Overdue(now time.Time) bool {
	if d.Timed() {
		return d.At.Before(now)
	}
	return !d.IsZero() && d.Day.Compare(DateOf(now)) < 0
}

// MovedTo is due on another day, at the time that the zone's clocks showed, if it had one.
func (d Due) MovedTo(day Date, zone *time.Location) Due {
	if d.Timed() {
		return DueAt(day.At(ClockOf(d.At.In(zone)), zone))
	}
	return DueOn(day)
}

// String is empty, a date such as 2031-04-15, or an RFC 3339 instant.
func (d Due) String() string {
	if d.Timed() {
		return d.At.Format(time.RFC3339)
	}
	return d.Day.String()
}

// LocalDueText writes, for [ParseDue], a day and an optional time of day as typed in a zone.
func LocalDueText(day, clock string, zone *time.Location) string {
	if clock == "" {
		return day
	}
	return day + "T" + clock + "[" + zone.String() + "]"
}

// ParseDue reads what String and [LocalDueText] write.
func ParseDue(text string) (Due, *Problem) {
	if text == "" {
		return Due{}, nil
	}
	if t, err := time.Parse(time.RFC3339, text); err == nil && DateOf(t.UTC()).Valid() {
		return DueAt(t), nil
	}
	dayText, rest, timed := strings.Cut(text, "T")
	day, ok := ParseDate(dayText)
	switch {
	case dayText == "":
		return Due{}, &Problem{Code: TimeNeedsDay}
	case !ok:
		return Due{}, Naming(NoSuchDate, dayText)
	case !timed:
		return DueOn(day), nil
	}
	clockText, zoneName, _ := strings.Cut(strings.TrimSuffix(rest, "]"), "[")
	for _, layout := range []string{"15:04", time.TimeOnly} {
		if clock, err := time.Parse(layout, clockText); err == nil && Zone(zoneName) != nil {
			if due := DueAt(day.At(ClockOf(clock), Zone(zoneName))); due.Valid() {
				return due, nil
			}
			return Due{}, Naming(NoSuchDate, dayText)
		}
	}
	return Due{}, Naming(NoSuchTime, clockText)
}

// MarshalText writes the same as String.
func (d Due) MarshalText() ([]byte, error) {
	return []byte(d.String()), nil
}

// UnmarshalText reads the same as [ParseDue].
func (d *Due) UnmarshalText(text []byte) error {
	due, problem := ParseDue(string(text))
	if problem != nil {
		return fmt.Errorf("%q is not a date or an instant", text)
	}
	*d = due
	return nil
}
