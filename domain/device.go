package domain

import (
	"crypto/ecdh"
	"encoding/base64"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// MaxDevices is how many browsers one user can have push notifications on.
	MaxDevices = 10
	// maxEndpoint is in bytes. The longest that push services give are about a third of it.
	maxEndpoint = 2000
	// authSecretSize is in bytes, and set by RFC 8291.
	authSecretSize = 16
)

// The fields of a device.
const (
	FieldEndpoint   Field = "endpoint"
	FieldPublicKey  Field = "public_key"
	FieldAuthSecret Field = "auth_secret"
	FieldTopics     Field = "topics"
)

// PushTopics lists those that a device can be told of.
var PushTopics = []Topic{TopicAssigned, TopicMentioned, TopicCommented, TopicCompleted, TopicDue}

// DefaultPushTopics are those of a new device.
var DefaultPushTopics = []Topic{TopicAssigned, TopicMentioned, TopicCommented, TopicDue}

// Device is a browser that has push notifications turned on. It ends with its session.
type Device struct {
	ID      int64
	Session *Session
	PushSubscription
	Topics    []Topic
	CreatedAt time.Time
	// Failure is why the latest push did not go, or empty. No push is tried before PausedUntil.
	Failure     PushFailure
	PausedUntil time.Time
}

// Wants reports whether the device is told of the topic.
func (d *Device) Wants(topic Topic) bool {
	return slices.Contains(d.Topics, topic.Choice())
}

// ChoosePushTopics returns the topics once each and in order, or [Invalid] if one cannot be pushed.
func ChoosePushTopics(chosen []Topic) ([]Topic, error) {
	if slices.ContainsFunc(chosen, func(topic Topic) bool { return !slices.Contains(PushTopics, topic) }) {
		return nil, Invalid{FieldTopics: {Code: NotAChoice}}
	}
	return slices.DeleteFunc(slices.Clone(PushTopics), func(topic Topic) bool { return !slices.Contains(chosen, topic) }), nil
}

// PushSubscription is what a browser hands over so that it can be reached: an address at its push service,
// and the keys, in base64url, that messages are encrypted for.
type PushSubscription struct {
	Endpoint, PublicKey, AuthSecret string
}

// Host is the push service's name or address. It is empty unless the endpoint is a well-formed https address.
func (s PushSubscription) Host() string {
	address, err := url.Parse(s.Endpoint)
	if err != nil || address.Scheme != "https" || address.User != nil || strings.ContainsFunc(s.Endpoint, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return ""
	}
	if port, err := strconv.ParseUint(address.Port(), 10, 16); address.Port() != "" && (err != nil || port == 0) {
		return ""
	}
	return address.Hostname()
}

// Validate checks that a message could be encrypted and addressed.
func (s PushSubscription) Validate() error {
	problems := Invalid{}
	if len(s.Endpoint) > maxEndpoint || s.Host() == "" {
		problems.Add(FieldEndpoint, &Problem{Code: BadEndpoint, Limit: maxEndpoint})
	}
	if _, err := ecdh.P256().NewPublicKey(decodeKey(s.PublicKey)); err != nil {
		problems.Add(FieldPublicKey, &Problem{Code: BadPushKeys})
	}
	if len(decodeKey(s.AuthSecret)) != authSecretSize {
		problems.Add(FieldAuthSecret, &Problem{Code: BadPushKeys})
	}
	return problems.Err()
}

// decodeKey reads base64url, with or without padding. It returns nil for anything else.
func decodeKey(text string) []byte {
	for _, encoding := range []*base64.Encoding{base64.RawURLEncoding, base64.URLEncoding} {
		if key, err := encoding.DecodeString(text); err == nil && encoding.EncodeToString(key) == text {
			return key
		}
	}
	return nil
}
