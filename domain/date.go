package domain

import (
	"cmp"
	"fmt"
	"time"
)

// The years that a date may have.
const (
	MinYear = 1900
	MaxYear = 2999
)

// Date is a day of the calendar: the same day for everyone, wherever they are. Its zero value is no date.
type Date struct {
	Year  int
	Month time.Month
	Day   int
}

// DateOf is t's day, in t's own zone.
func DateOf(t time.Time) Date {
	year, month, day := t.Date()
	return Date{year, month, day}
}

// ParseDate reads a date written 2027-04-03.
func ParseDate(text string) (Date, bool) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil || !DateOf(t).Valid() {
		return Date{}, false
	}
	return DateOf(t), true
}

// Valid reports whether the calendar has that day, between [MinYear] and [MaxYear].
func (d Date) Valid() bool {
	return d.Year >= MinYear && d.Year <= MaxYear && d.AddDays(0) == d
}

// IsZero reports whether there is no date.
func (d Date) IsZero() bool {
	return d == Date{}
}

func (d Date) String() string {
	if d.IsZero() {
		return ""
	}
	return fmt.Sprintf("%04d-%02d-%02d", d.Year, d.Month, d.Day)
}

// UTC is the day's midnight in UTC, for arithmetic and formatting.
func (d Date) UTC() time.Time {
	return time.Date(d.Year, d.Month, d.Day, 0, 0, 0, 0, time.UTC)
}

// AddDays moves by whole days.
func (d Date) AddDays(n int) Date {
	return DateOf(d.UTC().AddDate(0, 0, n))
}

// Compare is -1, 0 or 1 as d is before, on or after the other day.
func (d Date) Compare(other Date) int {
	return cmp.Or(cmp.Compare(d.Year, other.Year), cmp.Compare(d.Month, other.Month), cmp.Compare(d.Day, other.Day))
}

// At is the instant at which a clock in the zone shows that time of day, given as the time since 00:00.
// As RFC 5545 says, a time that the clock shows twice is the first, and one that it skips is read with
// the offset from before the skip: 02:30 becomes 03:30. time.Date promises neither.
func (d Date) At(clock time.Duration, zone *time.Location) time.Time {
	wall := d.UTC().Add(clock)
	withOffsetOf := func(near time.Time) (instant time.Time, shown bool) {
		_, offset := near.In(zone).Zone()
		instant = wall.Add(-time.Duration(offset) * time.Second).In(zone)
		_, actual := instant.Zone()
		return instant, actual == offset
	}
	before, shownBefore := withOffsetOf(wall.Add(-24 * time.Hour))
	if after, shownAfter := withOffsetOf(wall.Add(24 * time.Hour)); shownAfter && !shownBefore {
		return after
	}
	return before
}

// ClockOf is the time of day that t shows in its own zone, as the time since 00:00.
func ClockOf(t time.Time) time.Duration {
	hour, minute, second := t.Clock()
	return time.Duration(hour*3600+minute*60+second) * time.Second
}
