package vtodo

import (
	"time"
)

// Overlaps reports whether it lies within a span of time, as RFC 4791 defines that for a to-do. A zero end is open.
// An open series overlaps any span that ends after it begins.
func (t *Todo) Overlaps(from, to time.Time) bool {
	first, last := t.DoneAt, t.DoneAt
	if !t.Due.IsZero() {
		first, last = instant(t.Due, t.Zone), instant(t.Due, t.Zone)
	}
	if !t.Start.IsZero() {
		if first = t.Start.At(0, t.Zone); t.Due.IsZero() {
			last = first
		}
	}
	goesOn := !t.Repeat.IsZero() && !t.Done
	return first.IsZero() || ((to.IsZero() || !first.After(to)) && (goesOn || !last.Before(from)))
}
