// Package clock tells the time, so that code that depends on it can be tested without waiting.
package clock

import "time"

// Clock is a source of the current time.
type Clock interface {
	Now() time.Time
}

// System is the machine's clock.
type System struct{}

// Now returns the time in UTC, truncated to microseconds so that it is unchanged by a trip through PostgreSQL.
func (System) Now() time.Time {
	return time.Now().UTC().Truncate(time.Microsecond)
}
