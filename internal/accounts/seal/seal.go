// Package seal hides and authenticates short values with the application's secret.
package seal

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/base64"
)

// Sealer encrypts with AES-256-GCM, under a key that HKDF derives from the secret.
// Each value is bound to a purpose, and opens for no other.
type Sealer struct {
	aead cipher.AEAD
}

// New returns a sealer for the secret.
func New(secret string) Sealer {
	key := must(hkdf.Key(sha256.New, []byte(secret), nil, "todolist seal", 32))
	return Sealer{aead: must(cipher.NewGCMWithRandomNonce(must(aes.NewCipher(key))))}
}

// must is for the calls that fail only on a key of the wrong size.
func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

// Seal returns the value encrypted, in characters that are safe in a cookie or a URL.
func (s Sealer) Seal(purpose string, value []byte) string {
	return base64.RawURLEncoding.EncodeToString(s.aead.Seal(nil, nil, value, []byte(purpose))) //nolint:gosec // This AEAD draws its own nonce.
}

// Open returns the value that Seal was given, under the same secret and purpose.
func (s Sealer) Open(purpose, sealed string) (value []byte, ok bool) {
	raw, err := base64.RawURLEncoding.DecodeString(sealed)
	if err != nil {
		return nil, false
	}
	value, err = s.aead.Open(nil, nil, raw, []byte(purpose))
	return value, err == nil
}
