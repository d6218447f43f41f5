package domain

import (
	"strings"
	"time"
	"unicode"
)

// Limits on the second step of signing in.
const (
	// StepLifetime is how long a right password, or a passkey's challenge, waits for what completes it.
	StepLifetime = 10 * time.Minute
	// SetupLifetime is how long the key offered to an authenticator app can be confirmed.
	SetupLifetime = time.Hour
	// RecoveryCodes is how many a user is given at once.
	RecoveryCodes = 10
	// MaxPasskeys is how many one user holds.
	MaxPasskeys = 20
	// MaxPasskeyName is in characters.
	MaxPasskeyName = 60

	freeWrongCodes = 5
)

// The fields that prove who is asking.
const (
	FieldCurrentPassword Field = "current_password"
	FieldCode            Field = "code"
)

// Authenticator is a user's authenticator app.
type Authenticator struct {
	// SealedKey is encrypted with the application's secret.
	SealedKey string
	// LastStep is the 30-second step of the last code accepted.
	LastStep  int64
	CreatedAt time.Time
	// Unreadable is set when the key was sealed under another secret.
	Unreadable bool
}

// Passkey is a WebAuthn credential.
type Passkey struct {
	ID, UserID int64
	Name       string
	// CredentialID and UserHandle are what the device knows it and its user by.
	CredentialID, UserHandle []byte
	// Credential is the public key and the counter, as JSON.
	Credential            string
	CreatedAt, LastUsedAt time.Time
}

// CheckPasskeyName checks a cleaned name.
func CheckPasskeyName(name string) *Problem {
	return checkRequired(name, MaxPasskeyName)
}

// Factors are what a user can take the second step with.
type Factors struct {
	// Authenticator is nil if there is none.
	Authenticator *Authenticator
	Passkeys      []*Passkey
	RecoveryCodes int
}

// Security is an account's means of signing in, and where it is signed in.
type Security struct {
	User *User
	Ways SignInWays
	Factors
	Policy
	// Sessions are at most [SessionsShown] of SessionCount.
	Sessions     []*Session
	SessionCount int
}

// Policy is what administrators ask of every account.
type Policy struct {
	RequireTwoStep bool
}

// WrongCodes counts an account's wrong codes since its last right one.
type WrongCodes struct {
	InARow int
	LastAt time.Time
}

// Wait is how long the account must wait before its next code is looked at: after the fifth wrong one,
// a minute, doubling with each further one up to an hour.
func (w WrongCodes) Wait(now time.Time) time.Duration {
	if w.InARow < freeWrongCodes {
		return 0
	}
	delay := min(time.Minute<<min(w.InARow-freeWrongCodes, 6), time.Hour)
	return max(0, w.LastAt.Add(delay).Sub(now))
}

// CleanCode forgives spaces, hyphens and lower case in a code.
func CleanCode(code string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, code)
}

// InFours writes a key or a code in groups that are easy to copy. [CleanCode] takes it back.
func InFours(code, separator string) string {
	if len(code) <= 4 {
		return code
	}
	return code[:4] + separator + InFours(code[4:], separator)
}
