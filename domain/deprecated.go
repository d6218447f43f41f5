package domain

import "time"

type (
	// Step is a former name.
	//
	// Deprecated: Use [Operation].
	Step = Operation
	// Position is a former name.
	//
	// Deprecated: Use [SortCursor].
	Position = SortCursor
	// State is a former name.
	//
	// Deprecated: Use [DataVersion].
	State = DataVersion
)

// Settle is a former name.
//
// Deprecated: Use [Team.ApplyRules].
func (t *Team) Settle(user *User, now time.Time, from, next TaskState) (TaskState, error) {
	return t.ApplyRules(user, now, from, next)
}
