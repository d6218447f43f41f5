// Package sign authenticates short values with the application's secret.
package sign

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"strings"
)

// Signer signs with HMAC-SHA-256. Each signature is bound to a purpose, so one made
// for a flash message cannot pass for a session.
type Signer struct {
	secret []byte
}

// New returns a signer for the secret.
func New(secret string) Signer {
	return Signer{secret: []byte(secret)}
}

// MAC returns the signature alone, in URL-safe characters.
func (s Signer) MAC(purpose, value string) string {
	mac := hmac.New(sha256.New, s.secret)
	mac.Write([]byte(purpose + "\x00" + value))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil))
}

// Sign returns the value with its signature, in characters that are safe in a cookie or a URL.
// The value is not hidden.
func (s Signer) Sign(purpose, value string) string {
	return base64.RawURLEncoding.EncodeToString([]byte(value)) + "." + s.MAC(purpose, value)
}

// Verify returns the value that Sign was given, if signed is exactly what Sign returned.
func (s Signer) Verify(purpose, signed string) (value string, ok bool) {
	encoded, _, _ := strings.Cut(signed, ".")
	decoded, err := base64.RawURLEncoding.DecodeString(encoded)
	if err != nil || !Equal(signed, s.Sign(purpose, string(decoded))) {
		return "", false
	}
	return string(decoded), true
}

// Equal compares two secrets in constant time.
func Equal(a, b string) bool {
	return hmac.Equal([]byte(a), []byte(b))
}
