package domain

import "time"

// WebhookType is what a message tells of. Each has a label under "webhook_type", with _ for its dot.
type WebhookType string

// The types.
const (
	HookTaskCreated    WebhookType = "task.created"
	HookTaskDeleted    WebhookType = "task.deleted"
	HookTaskRestored   WebhookType = "task.restored"
	HookTaskCompleted  WebhookType = "task.completed"
	HookTaskReopened   WebhookType = "task.reopened"
	HookTaskMoved      WebhookType = "task.moved"
	HookTaskUpdated    WebhookType = "task.updated"
	HookCommentCreated WebhookType = "comment.created"
	HookCommentUpdated WebhookType = "comment.updated"
	HookCommentDeleted WebhookType = "comment.deleted"
	HookImported       WebhookType = "import.completed"
	HookImportUndone   WebhookType = "import.undone"
	// HookTest is sent on request only.
	HookTest WebhookType = "webhook.test"
)

// WebhookTypes are those that can be chosen.
var WebhookTypes = []WebhookType{
	HookTaskCreated, HookTaskUpdated, HookTaskCompleted, HookTaskReopened, HookTaskMoved, HookTaskDeleted, HookTaskRestored,
	HookCommentCreated, HookCommentUpdated, HookCommentDeleted, HookImported, HookImportUndone,
}

// DeliveryState is how far a delivery has got. Each has a label under "delivery_state".
type DeliveryState string

// The states.
const (
	DeliveryWaiting   DeliveryState = "waiting"
	DeliverySucceeded DeliveryState = "delivered"
	// DeliveryFailed is for one that was asked for by hand, and is not tried again.
	DeliveryFailed  DeliveryState = "failed"
	DeliverySkipped DeliveryState = "skipped"
	// DeliveryWithheld is for one whose subject is gone, or out of its owner's sight.
	DeliveryWithheld DeliveryState = "withheld"
)

// DeliveryFailure is why an attempt failed. Each has a sentence under "delivery_failure".
// What a receiver answers is never kept, so that a webhook cannot be used to read another site.
type DeliveryFailure string

// The failures.
const (
	DeliveryRefused     DeliveryFailure = "refused"
	DeliveryRedirected  DeliveryFailure = "redirected"
	DeliveryNotPublic   DeliveryFailure = "not_public"
	DeliveryTimedOut    DeliveryFailure = "timed_out"
	DeliveryUntrusted   DeliveryFailure = "untrusted"
	DeliveryUnreachable DeliveryFailure = "unreachable"
)

// FieldAttachments stands for a task's files, among the fields that a message says have changed.
const FieldAttachments Field = "attachments"

// WebhookMessage names what has happened. Any of its ids may be 0.
type WebhookMessage struct {
	// MessageID is the same at every attempt, and when it is sent again.
	MessageID                          string
	Type                               WebhookType
	HappenedAt                         time.Time
	ActorID, ListID, TaskID, CommentID int64
	// Changed are the fields that an update has changed.
	Changed []Field
	// Tasks is how many an import has added, or its undoing has removed.
	Tasks int
}

// Delivery is one message on its way to one webhook's address.
type Delivery struct {
	ID, WebhookID int64
	WebhookMessage
	// ByHand is set for a test, and for a message sent again. It goes first, even if the webhook is paused, and is tried once.
	ByHand   bool
	State    DeliveryState
	Attempts int
	// These are about the latest attempt. Status is 0 if there was no answer.
	AttemptedAt time.Time
	Failure     DeliveryFailure
	Status      int
}

// RetryDelay is the wait after the latest failed attempt: 2 seconds, tripling up to an hour.
func (d *Delivery) RetryDelay() time.Duration {
	delay := 2 * time.Second
	for range min(d.Attempts-1, 7) {
		delay *= 3
	}
	return min(delay, time.Hour)
}

// WebhookContent is a message with what it says, as the webhook's owner sees it now.
type WebhookContent struct {
	WebhookMessage
	Team  *Team
	Owner *User
	// Task and Comment are nil if the message has none, and for one that is gone or has moved out of sight.
	Task    *Task
	Comment *Comment
}
