package domain

import "time"

// PushLifetime is how long a push is tried, and kept by the push service for a device that is off.
const PushLifetime = 24 * time.Hour

// PushFailure says why a push did not reach a device's push service. Each has a sentence under "push_failure".
type PushFailure string

// The failures.
const (
	// PushGone is an answer that the subscription no longer exists. The device is removed.
	PushGone PushFailure = "gone"
	// PushBusy is an answer that asks for fewer messages.
	PushBusy PushFailure = "busy"
	// PushUnreachable is no answer, or a fault of the service.
	PushUnreachable PushFailure = "unreachable"
	// PushRefused is any other final answer.
	PushRefused PushFailure = "refused"
	// PushNotPublic is an address that the server may not connect to.
	PushNotPublic PushFailure = "not_public"
)

// Temporary reports whether the same push is worth another attempt.
func (f PushFailure) Temporary() bool {
	return f == PushBusy || f == PushUnreachable
}

// Push is a notification that waits in the outbox for one device. Like [Mail], it holds no text.
type Push struct {
	ID, DeviceID, NotificationID int64
	CreatedAt                    time.Time
	Attempts                     int
}

// RetryDelay is the wait after the latest failed attempt, as for mail.
func (p *Push) RetryDelay() time.Duration {
	return retryDelay(p.Attempts)
}

// PushContent is what a push says.
type PushContent struct {
	To *User
	// Notification is nil for a test.
	Notification *Notification
	Unread       int
	Team         *Team
	// Now is the present, in the recipient's zone.
	Now time.Time
}
