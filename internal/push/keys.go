package push

import (
	"encoding/json"

	webpush "github.com/SherClockHolmes/webpush-go"

	"todolist/internal/accounts/seal"
)

const keysPurpose = "push keys"

// Keys are the installation's VAPID pair (RFC 8292), in base64url. A browser subscribes with the public one,
// and its push service then takes only messages that the private one has signed.
type Keys struct {
	Public, Private string
}

// NewKeys makes a pair.
func NewKeys() (keys Keys, err error) {
	keys.Private, keys.Public, err = webpush.GenerateVAPIDKeys()
	return keys, err
}

// Seal returns the pair as it is stored.
func (k Keys) Seal(sealer seal.Sealer) string {
	plain, _ := json.Marshal(k) // Two strings always encode.
	return sealer.Seal(keysPurpose, plain)
}

// OpenKeys returns the pair that was sealed under the same secret.
func OpenKeys(sealer seal.Sealer, sealed string) (keys Keys, ok bool) {
	plain, ok := sealer.Open(keysPurpose, sealed)
	ok = ok && json.Unmarshal(plain, &keys) == nil
	return keys, ok
}
