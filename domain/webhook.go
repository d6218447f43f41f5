package domain

import (
	"net/url"
	"slices"
	"strconv"
	"time"
)

// Limits on webhooks.
const (
	// MaxWebhooks is how many one user has.
	MaxWebhooks   = 50
	MaxWebhookURL = 2000
	// DeliveriesKept is how many of a webhook's past deliveries are kept, and how many are shown.
	DeliveriesKept = 50
	// MaxWebhookAttempts at one message take about three days. Then the webhook is paused.
	MaxWebhookAttempts = 80
)

// The fields of a webhook, besides [FieldList].
const (
	FieldURL    Field = "url"
	FieldFormat Field = "format"
	FieldEvents Field = "events"
)

// WebhookFormat is how a message is written.
type WebhookFormat string

// The formats.
const (
	WebhookJSON  WebhookFormat = "json"
	WebhookSlack WebhookFormat = "slack"
)

// WebhookFormats are in the order that they are offered.
var WebhookFormats = []WebhookFormat{WebhookJSON, WebhookSlack}

// WebhookPause is why a webhook sends nothing. Each has a sentence under "webhook_pause".
type WebhookPause string

// The reasons.
const (
	PausedByHand   WebhookPause = "by_hand"
	PausedNoList   WebhookPause = "no_list"
	PausedFailing  WebhookPause = "failing"
	PausedGone     WebhookPause = "gone"
	PausedNoRight  WebhookPause = "no_right"
	PausedNoSecret WebhookPause = "no_secret"
)

// UnexpectedPauses are those that the owner is told of.
var UnexpectedPauses = []WebhookPause{PausedFailing, PausedGone, PausedNoRight, PausedNoSecret}

// Webhook posts the changes of one list, or of all, to an address.
type Webhook struct {
	ID, OwnerID int64
	// ListID is 0 for every list. It never changes.
	ListID int64
	WebhookSettings
	// SealedSecret is encrypted with the application's secret.
	SealedSecret string
	Paused       WebhookPause
	// RetryAt is set while a message that has failed waits for its next attempt.
	RetryAt   time.Time
	CreatedAt time.Time
}

// WebhookSettings is what can be changed in a webhook.
type WebhookSettings struct {
	URL    string
	Format WebhookFormat
	// Types are those that it sends. Empty means all, with any that a later release adds.
	Types []WebhookType
}

// Clean returns the settings as they are stored.
func (s WebhookSettings) Clean() WebhookSettings {
	s.URL, s.Types = CleanLine(s.URL), slices.Compact(slices.Sorted(slices.Values(s.Types)))
	if s.Format == "" {
		s.Format = WebhookJSON
	}
	return s
}

// Problems checks cleaned settings.
func (s WebhookSettings) Problems() Invalid {
	problems := Invalid{}
	problems.Add(FieldURL, checkRequired(s.URL, MaxWebhookURL))
	if s.Host() == "" {
		problems.Add(FieldURL, &Problem{Code: NotAURL})
	}
	problems.Add(FieldFormat, choiceProblem(slices.Contains(WebhookFormats, s.Format)))
	for _, chosen := range s.Types {
		problems.Add(FieldEvents, choiceProblem(slices.Contains(WebhookTypes, chosen)))
	}
	return problems
}

// Host is the part of the address that can be shown and logged, as the rest is often a secret.
// It is empty unless the address is a whole http or https one.
func (s WebhookSettings) Host() string {
	address, err := url.Parse(s.URL)
	if err != nil || (address.Scheme != "https" && address.Scheme != "http") {
		return ""
	}
	if port, err := strconv.ParseUint(address.Port(), 10, 16); address.Port() != "" && (err != nil || port == 0) {
		return ""
	}
	return address.Hostname()
}

// Takes reports whether the webhook sends messages of that type.
func (s WebhookSettings) Takes(t WebhookType) bool {
	return len(s.Types) == 0 || slices.Contains(s.Types, t)
}

// MayHook reports whether a user may have a webhook on that list, or with 0 on all.
func (t *Team) MayHook(user *User, listID int64) bool {
	if listID == 0 {
		return Can(user, WebhookAddForAll, t)
	}
	return Can(user, ListAddWebhook, t.List(listID))
}

// MayRun reports whether the webhook's owner could still create it.
func (t *Team) MayRun(hook *Webhook) bool {
	owner := t.User(hook.OwnerID)
	return owner != nil && !owner.Disabled && t.MayHook(owner, hook.ListID)
}
