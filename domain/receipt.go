package domain

import (
	"errors"
	"time"
)

// ReceiptLifetime is how long a request's key is remembered.
const ReceiptLifetime = 24 * time.Hour

// ErrKeyReused refuses a key that the user has already given to a different request.
var ErrKeyReused = errors.New("the key belongs to another request")

// Receipt is the answer that a user's request got the first time.
type Receipt struct {
	UserID int64
	// Key is the user's name for the request, and Fingerprint a hash of all that it asked.
	Key         string
	Fingerprint []byte
	Answer      []byte
	CreatedAt   time.Time
}
