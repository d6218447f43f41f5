package domain

import (
	"strings"
	"time"
)

const afterCompletion = " after completion"

// Repeat is how a task comes back. It is comparable, and its zero value is no repeat.
type Repeat struct {
	// Rule is a canonical RFC 5545 RRULE value. Its COUNT is what is left, this occurrence included.
	Rule string `json:"rule,omitzero"`
	// AfterCompletion makes the interval count from the day of completion.
	AfterCompletion bool `json:"after_completion,omitzero"`
	// Anchor is the series' wall-clock start and zone, such as 2027-01-31T02:30:00[Europe/Paris].
	// It lets the 31st return to the 31st, and 02:30 survive a night that skips it.
	Anchor string `json:"anchor,omitzero"`
}

// IsZero reports whether the task does not repeat.
func (r Repeat) IsZero() bool {
	return r.Rule == ""
}

// String is the rule, followed by " after completion" if it counts from then. It leaves out the anchor.
func (r Repeat) String() string {
	if r.AfterCompletion && !r.IsZero() {
		return r.Rule + afterCompletion
	}
	return r.Rule
}

// ParseRepeat reads what String writes, in any case and order of parts, with or without "RRULE:".
func ParseRepeat(text string) (Repeat, *Problem) {
	text = strings.TrimSpace(text)
	if text == "" {
		return Repeat{}, nil
	}
	value, after := strings.CutSuffix(strings.ToUpper(text), strings.ToUpper(afterCompletion))
	rule, ok := parseRule(value)
	switch {
	case !ok:
		return Repeat{}, Naming(BadRule, text)
	case !rule.occurs():
		return Repeat{}, Naming(RuleNeverOccurs, text)
	}
	return Repeat{Rule: rule.String(), AfterCompletion: after}, nil
}

// Anchored starts the series at the due, as clocks in the zone show it.
func (r Repeat) Anchored(due Due, zone *time.Location) Repeat {
	if r.IsZero() {
		return Repeat{}
	}
	r.Anchor = anchorOf(due, zone).String()
	return r
}

// Zone is the zone in which the series keeps its time, or nil without an anchor.
func (r Repeat) Zone() *time.Location {
	return parseAnchor(r.Anchor).zone
}

// First is the rule's first day that is today or later in now's zone. The interval counts from that day.
// A rule that has already ended gives today.
func (r Repeat) First(now time.Time) Date {
	today := DateOf(now)
	if rule, ok := parseRule(r.Rule); ok {
		rule.Interval = 1
		for day := range rule.days(today, today) {
			if !rule.endsBefore(DueOn(day), now.Location()) {
				return day
			}
			break
		}
	}
	return today
}

// Next is the first occurrence after the due that is not in the past at completion, and the repeat that it
// carries. Occurrences that a late completion skips use up the rule's COUNT. A repeat after completion takes
// only its time of day from the due, so an early completion brings it forward. ok is false once the series
// has ended. Without an anchor, the series starts at the due, in completedAt's zone.
func (r Repeat) Next(due Due, completedAt time.Time) (next Due, carried Repeat, ok bool) {
	rule, ok := parseRule(r.Rule)
	if !ok {
		return Due{}, Repeat{}, false
	}
	anchor := parseAnchor(r.Anchor)
	if anchor.zone == nil {
		anchor = anchorOf(due, completedAt.Location())
	}
	now := completedAt.In(anchor.zone)
	if due.IsZero() {
		due = DueOn(DateOf(now))
	}
	dueDay, fits := anchor.dayOf(due)
	if !fits {
		anchor = anchorOf(due, anchor.zone)
	}
	r.Anchor = anchor.String()

	start, after := anchor.day, dueDay
	if r.AfterCompletion {
		start, after = DateOf(now), DateOf(now)
	}
	left := rule.Count
	for day := range rule.days(start, laterDate(after, DateOf(now))) {
		if day.Compare(after) <= 0 {
			continue
		}
		left--
		next = anchor.dueOn(day)
		if (rule.Count > 0 && left == 0) || rule.endsBefore(next, anchor.zone) || !next.Valid() {
			break
		}
		// Two days give one instant where a zone has skipped a whole day.
		if !next.Overdue(now) && (r.AfterCompletion || !next.Timed() || next.At.After(due.At)) {
			rule.Count = max(left, 0)
			r.Rule = rule.String()
			return next, r, true
		}
	}
	return Due{}, Repeat{}, false
}

func laterDate(a, b Date) Date {
	if a.Compare(b) < 0 {
		return b
	}
	return a
}

// seriesAnchor is [Repeat.Anchor], read.
type seriesAnchor struct {
	day   Date
	timed bool
	clock time.Duration
	zone  *time.Location
}

const anchorLayout = "2006-01-02T15:04:05"

func anchorOf(due Due, zone *time.Location) seriesAnchor {
	return seriesAnchor{due.DayIn(zone), due.Timed(), ClockOf(due.At.In(zone)), zone}
}

func parseAnchor(text string) seriesAnchor {
	start, zoneName, _ := strings.Cut(strings.TrimSuffix(text, "]"), "[")
	anchor := seriesAnchor{zone: Zone(zoneName)}
	if wall, err := time.Parse(anchorLayout, start); err == nil {
		anchor.day, anchor.timed, anchor.clock = DateOf(wall), true, ClockOf(wall)
	} else if day, ok := ParseDate(start); ok {
		anchor.day = day
	}
	return anchor
}

func (a seriesAnchor) String() string {
	start := a.day.String()
	if a.timed {
		start = a.day.UTC().Add(a.clock).Format(anchorLayout)
	}
	return start + "[" + a.zone.String() + "]"
}

func (a seriesAnchor) dueOn(day Date) Due {
	if a.timed {
		return DueAt(day.At(a.clock, a.zone))
	}
	return DueOn(day)
}

// dayOf is the day of the series that the due stands for, and whether this anchor can have given that due.
func (a seriesAnchor) dayOf(due Due) (Date, bool) {
	shown := due.DayIn(a.zone)
	// A skipped hour before midnight pushes an occurrence into the next day.
	for _, day := range []Date{shown, shown.AddDays(-1)} {
		if a.day.Valid() && a.day.Compare(day) <= 0 && a.dueOn(day) == due {
			return day, true
		}
	}
	return shown, false
}
