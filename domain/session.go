package domain

import "time"

// Lifetimes of what stands in for a password.
const (
	// SessionLifetime runs from the last visit.
	SessionLifetime = 604800 * time.Second
	// LinkLifetime runs from the moment a password link is mailed.
	LinkLifetime = time.Hour
	// ResetInterval is the least time between two links that a user asks for themselves.
	ResetInterval = time.Hour
)

// Session is one signed-in browser, with its user as just read.
type Session struct {
	ID         int64
	User       *User
	LastSeenAt time.Time
}

// Lapsed reports whether the session has gone unvisited for too long.
func (s *Session) Lapsed(now time.Time) bool {
	return !now.Before(s.LastSeenAt.Add(SessionLifetime))
}
