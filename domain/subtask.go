package domain

import (
	"cmp"
	"time"
)

// Limits on subtasks.
const (
	// MaxLevels counts the task at the top as one.
	MaxLevels = 5
	// MaxSubtasks is for all the levels beneath a task that has no parent.
	MaxSubtasks = 2000
)

// Progress counts a task's own subtasks, outside the trash.
type Progress struct {
	Done, Total int
}

// Fresh is the state of a copy that is yet to be done: open, with nothing ticked.
func (s *TaskState) Fresh() TaskState {
	fresh := *s
	fresh.Done, fresh.DoneAt, fresh.Checklist = false, time.Time{}, nil
	for _, item := range s.Checklist {
		fresh.Checklist = append(fresh.Checklist, Item{Text: item.Text})
	}
	return fresh
}

// Postpone moves the task's dates by so many days. A time of day stays as it is in that zone.
// A date that would leave the supported years stays where it is.
func (s *TaskState) Postpone(days int, zone *time.Location) {
	if start := s.Start.AddDays(days); !s.Start.IsZero() && start.Valid() {
		s.Start = start
	}
	if due := s.Due.MovedTo(s.Due.DayIn(zone).AddDays(days), zone); days != 0 && !s.Due.IsZero() && due.Valid() {
		if s.Due = due; !s.Repeat.IsZero() {
			s.Repeat = s.Repeat.Anchored(due, zone)
		}
	}
}

// DaysUntil is how many days later the next task of a series is due, and the zone that the series keeps.
func (s *TaskState) DaysUntil(next *TaskState) (days int, zone *time.Location) {
	if zone = cmp.Or(next.Repeat.Zone(), time.UTC); s.Due.IsZero() {
		return 0, zone
	}
	return int((next.Due.DayIn(zone).UTC().Unix() - s.Due.DayIn(zone).UTC().Unix()) / (24 * 60 * 60)), zone
}

// StartsAfter reports whether the task's start date is still to come on that day.
func (s *TaskState) StartsAfter(today Date) bool {
	return !s.Start.IsZero() && s.Start.Compare(today) > 0
}
