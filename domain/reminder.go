package domain

import (
	"strconv"
	"time"
)

const (
	// MaxReminder is how far ahead of its due time a task can remind.
	MaxReminder = 28 * 24 * time.Hour
	// AllDayReminderHour stands for the due time of an all-day task, on each person's own clock.
	AllDayReminderHour = 9
)

// Reminder is how many minutes ahead of its due time a task reminds, in digits, or empty for no such reminder.
// With or without one, a task that has a time also reminds at that time.
type Reminder string

// ParseReminder reads a number of minutes.
func ParseReminder(text string) (Reminder, *Problem) {
	if text == "" {
		return "", nil
	}
	minutes, err := strconv.Atoi(text)
	if err != nil || minutes < 0 || minutes > int(MaxReminder.Minutes()) {
		return "", &Problem{Code: NotAChoice}
	}
	return Reminder(strconv.Itoa(minutes)), nil
}

// Minutes is nil for no reminder.
func (r Reminder) Minutes() *int {
	if minutes, err := strconv.Atoi(string(r)); err == nil {
		return &minutes
	}
	return nil
}

// RemindsAt is when the task's reminder goes off for someone in that zone, or zero if it adds nothing.
func (s *TaskState) RemindsAt(zone *time.Location) time.Time {
	minutes := s.Reminder.Minutes()
	switch {
	case minutes == nil, s.Due.IsZero(), s.Due.Timed() && *minutes == 0:
		return time.Time{}
	case s.Due.Timed():
		return s.Due.At.Add(-time.Duration(*minutes) * time.Minute)
	}
	// Whole days are counted on the calendar, so that a change of clocks does not move the hour.
	const day = 24 * 60
	return s.Due.Day.AddDays(-*minutes/day).At(AllDayReminderHour*time.Hour, zone).Add(-time.Duration(*minutes%day) * time.Minute)
}
