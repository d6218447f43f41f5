package domain

import "time"

// The former names of three types.
type (
	// Deprecated: Use [Operation].
	Step = Operation
	// Deprecated: Use [SortCursor].
	Position = SortCursor
	// Deprecated: Use [DataVersion].
	State = DataVersion
)

// Settle is a former name.
//
// Deprecated: Use [Team.ApplyRules].
func (t *Team) Settle(user *User, now time.Time, from, next TaskState) (TaskState, error) {
	return t.ApplyRules(user, now, from, next)
}
