package domain

import "slices"

// Priority is how urgent a task is. Its zero value is none, and a higher one is more urgent.
type Priority int

// The priorities.
const (
	PriorityNone Priority = iota
	PriorityLow
	PriorityMedium
	PriorityHigh
)

// Priorities lists them from the most urgent.
var Priorities = []Priority{PriorityHigh, PriorityMedium, PriorityLow, PriorityNone}

var priorityNames = []string{"none", "low", "medium", "high"}

func (p Priority) String() string {
	return priorityNames[p]
}

// ParsePriority reads a priority's name. Empty text is none.
func ParsePriority(text string) (Priority, *Problem) {
	i := slices.Index(priorityNames, text)
	if i < 0 && text != "" {
		return PriorityNone, &Problem{Code: NotAChoice}
	}
	return Priority(max(i, 0)), nil
}
