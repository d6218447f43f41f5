package domain

import "time"

// MailKind says why a message is sent.
type MailKind string

// The kinds of mail. Both carry a link to choose a password.
const (
	MailInvitation MailKind = "invitation"
	MailReset      MailKind = "reset"
)

// Mail is a message waiting in the outbox. Its text and link are made when it is sent,
// so the outbox holds no secret and a late message still carries a fresh link.
type Mail struct {
	ID        int64
	Kind      MailKind
	To        *User
	Language  string
	CreatedAt time.Time
	Attempts  int
	LastError string
}

// RetryDelay is the wait after the latest failed attempt: 2 seconds, doubling up to 5 minutes.
// A message is never given up.
func (m *Mail) RetryDelay() time.Duration {
	return min(time.Second<<min(m.Attempts, 10), 5*time.Minute)
}
