package domain

import (
	"slices"
	"time"
)

// MailKind says why a message is sent.
type MailKind string

// The kinds of mail. The first two carry a link to choose a password.
const (
	MailInvitation   MailKind = "invitation"
	MailReset        MailKind = "reset"
	MailNotification MailKind = "notification"
	MailDigest       MailKind = "digest"
	MailNotice       MailKind = "notice"
	// MailWebhook tells a user that some of their webhooks have paused.
	MailWebhook MailKind = "webhook"
	// MailTest is sent at once, and never waits in the outbox.
	MailTest MailKind = "test"
)

// AccountMail goes out before NewsMail, which is what a user can unsubscribe from.
var (
	AccountMail = []MailKind{MailInvitation, MailReset, MailNotice, MailWebhook}
	NewsMail    = []MailKind{MailNotification, MailDigest}
)

// GiveUpReason says why a message is no longer tried. It then waits for an administrator.
type GiveUpReason string

// The reasons.
const (
	// MessageRefused is a final answer about the message or its recipient.
	MessageRefused GiveUpReason = "message_refused"
	// SettingsRefused is one about the client, its password or the sender. Such a message is put back when
	// a server starts, and when any other goes through.
	SettingsRefused GiveUpReason = "settings_refused"
	// Unconfirmed is for a message that was sent whole, and not answered. Each attempt may deliver a copy.
	Unconfirmed GiveUpReason = "unconfirmed"
)

const (
	// MaxUnconfirmed is the attempt from which a message is given up as [Unconfirmed].
	MaxUnconfirmed = 3
	// GivenUpLifetime is how long a message is kept once it is given up.
	GivenUpLifetime = 30 * 24 * time.Hour
	// maxMailError is how many characters of a server's answer are kept.
	maxMailError = 1000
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
	// GivenUp is empty while the message is still tried.
	GivenUp GiveUpReason
}

// MailContent is what a message says. Which part is set depends on its kind.
type MailContent struct {
	Token            string
	UnsubscribeToken string
	Notification     *Notification
	Day              TaskPage
	Webhooks         []*Webhook
	Team             *Team
	// Now is the present, in the recipient's zone.
	Now time.Time
}

// NoteFailure counts a failed attempt, and keeps what was said of it.
func (m *Mail) NoteFailure(text string) {
	said := []rune(MakeStorable(text))
	m.Attempts++
	m.LastError = string(said[:min(len(said), maxMailError)])
}

// RetryDelay is the wait after the latest failed attempt: 2 seconds, doubling up to 5 minutes.
func (m *Mail) RetryDelay() time.Duration {
	return retryDelay(m.Attempts)
}

func retryDelay(attempts int) time.Duration {
	return min(time.Second<<min(attempts, 10), 5*time.Minute)
}

// Subscription is one user's mail of one of the kinds in [NewsMail].
type Subscription struct {
	User *User
	Kind MailKind
}

// Covers reports whether the topic's mail is of the subscription's kind.
func (s Subscription) Covers(topic Topic) bool {
	return (topic == TopicDigest) == (s.Kind == MailDigest)
}

// Active reports whether the user gets any such mail.
func (s Subscription) Active() bool {
	return slices.ContainsFunc(Topics, func(topic Topic) bool { return s.Covers(topic) && s.User.WantsMail(topic) })
}
