package domain

import "time"

// MailKind says why a message is sent.
type MailKind string

// The kinds of mail. The first two carry a link to choose a password.
const (
	MailInvitation   MailKind = "invitation"
	MailReset        MailKind = "reset"
	MailNotification MailKind = "notification"
	MailDigest       MailKind = "digest"
	MailNotice       MailKind = "notice"
)

// Mail is a message waiting in the outbox. What it says is gathered when it is sent, so the outbox holds
// no secret, a late link is still fresh, and no one is told of a task that they can no longer see.
type Mail struct {
	ID   int64
	Kind MailKind
	To   *User
	// Language is that of whoever asked for the message, for a user whose own is unknown.
	Language       string
	NotificationID int64
	// Event is what a notice tells of, and Address the one that its user had until then.
	Event     AuditEvent
	Address   string
	CreatedAt time.Time
	Attempts  int
	LastError string
}

// MailContent is what a message says. Which part is set depends on its kind.
type MailContent struct {
	Token        string
	Notification *Notification
	Day          TaskPage
	Team         *Team
	// Now is the present, in the recipient's zone.
	Now time.Time
}

// RetryDelay is the wait after the latest failed attempt: 2 seconds, doubling up to 5 minutes.
// A message is never given up.
func (m *Mail) RetryDelay() time.Duration {
	return min(time.Second<<min(m.Attempts, 10), 5*time.Minute)
}
