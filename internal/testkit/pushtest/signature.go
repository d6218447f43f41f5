package pushtest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// verify checks an Authorization header by RFC 8292, and returns the contact that it names.
func verify(authorization, serverKey, origin string) (contact string, err error) {
	token, key, _ := strings.Cut(strings.TrimPrefix(authorization, "vapid t="), ", k=")
	if key != serverKey {
		return "", fmt.Errorf("the message names the key %q, and the subscription was made with %q", key, serverKey)
	}
	var claims jwt.RegisteredClaims
	_, err = jwt.ParseWithClaims(token, &claims, func(*jwt.Token) (any, error) {
		point, err := base64.RawURLEncoding.DecodeString(serverKey)
		if err != nil {
			return nil, err
		}
		return ecdsa.ParseUncompressedPublicKey(elliptic.P256(), point)
	}, jwt.WithValidMethods([]string{"ES256"}), jwt.WithAudience(origin), jwt.WithExpirationRequired())
	if err == nil && time.Until(claims.ExpiresAt.Time) > 24*time.Hour {
		err = errors.New("the signature lasts more than a day")
	}
	return claims.Subject, err
}
