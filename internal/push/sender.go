// Package push hands messages to browsers' push services, by Web Push (RFC 8030, 8291 and 8292).
package push

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"time"

	webpush "github.com/SherClockHolmes/webpush-go"

	"todolist/domain"
	"todolist/internal/clock"
	"todolist/internal/outbound"
)

const (
	// paddedSize is what messages are padded to, so that their length says nothing. It stays well under
	// the 4,096 bytes that a service must take, since some wrap a message again on its way to a phone.
	paddedSize = 2048
	// encryptionOverhead is the header, the delimiter and the tag that RFC 8291 adds.
	encryptionOverhead = 86 + 1 + 16
)

// Message is what assets/sw/push.js receives.
type Message struct {
	Title    string `json:"title"`
	Body     string `json:"body"`
	Language string `json:"lang"`
	// Path is what a tap opens. It includes the base URL's path.
	Path string `json:"path"`
	// Tag makes a message that is sent twice show once.
	Tag    string `json:"tag"`
	Unread int    `json:"unread"`
}

// Outcome is how an attempt went. It is the zero value if the push service took the message.
type Outcome struct {
	Failure domain.PushFailure
	// RetryAfter is how long the service asked to be left alone, if it did.
	RetryAfter time.Duration
	// Detail is for the log. It names the service, and holds nothing secret.
	Detail string
}

// Sender sends through the guarded client, since endpoints come from users.
type Sender struct {
	Client *outbound.Client
	Clock  clock.Clock
	// BaseURL tells push services who is sending.
	BaseURL *url.URL
}

// Send makes one attempt. The service may keep the message for as long as lifetime while the device is off.
func (s Sender) Send(ctx context.Context, keys Keys, to domain.PushSubscription, message Message, lifetime time.Duration) Outcome {
	var payload bytes.Buffer
	encoder := json.NewEncoder(&payload)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(message) // Strings and a number always encode.

	subscription := &webpush.Subscription{Endpoint: to.Endpoint, Keys: webpush.Keys{P256dh: to.PublicKey, Auth: to.AuthSecret}}
	response, err := webpush.SendNotificationWithContext(ctx, payload.Bytes(), subscription, &webpush.Options{
		HTTPClient: s.Client, Subscriber: s.contact(), VAPIDPublicKey: keys.Public, VAPIDPrivateKey: keys.Private,
		TTL: int(lifetime.Seconds()), Urgency: webpush.UrgencyHigh, // At a lower one, a sleeping phone would get a reminder late.
		RecordSize: uint32(min(max(payload.Len()+encryptionOverhead, paddedSize), int(webpush.MaxRecordSize))),
	})
	switch {
	case errors.Is(err, outbound.ErrNotPublic):
		return Outcome{Failure: domain.PushNotPublic, Detail: err.Error()}
	case errors.Is(err, webpush.ErrMaxPadExceeded):
		return Outcome{Failure: domain.PushRefused, Detail: err.Error()}
	case err != nil:
		return Outcome{Failure: domain.PushUnreachable, Detail: err.Error()}
	}
	_ = response.Body.Close() // It is in memory.
	failure := failureOf(response.StatusCode)
	if failure == "" {
		return Outcome{}
	}
	return Outcome{
		Failure: failure, RetryAfter: retryAfter(response.Header.Get("Retry-After"), s.Clock.Now()),
		Detail: fmt.Sprintf("%s answered %d", to.Host(), response.StatusCode),
	}
}

// contact is an https address, or else a bare mail address, before which the library puts "mailto:".
func (s Sender) contact() string {
	if s.BaseURL.Scheme == "https" {
		return "https://" + s.BaseURL.Host
	}
	return "todolist@localhost"
}

func failureOf(status int) domain.PushFailure {
	switch {
	case status >= http.StatusOK && status < http.StatusMultipleChoices:
		return ""
	case status == http.StatusNotFound || status == http.StatusGone:
		return domain.PushGone
	case status == http.StatusTooManyRequests:
		return domain.PushBusy
	case status == http.StatusRequestTimeout || status >= http.StatusInternalServerError:
		return domain.PushUnreachable
	}
	return domain.PushRefused
}

// retryAfter reads a number of seconds or a date. It is zero for anything else, and at most a push's lifetime.
func retryAfter(header string, now time.Time) time.Duration {
	var wait time.Duration
	if seconds, err := strconv.ParseInt(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		wait = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(header); err == nil {
		wait = date.Sub(now)
	}
	return min(max(wait, 0), domain.PushLifetime)
}
