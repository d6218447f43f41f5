package domain

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const (
	// LDAPIssuer stands for the directory in an [Identity]. Its address can change while its entries stay.
	LDAPIssuer = "ldap"
	// LDAPInterval is how often accounts are compared with their entries in the directory.
	LDAPInterval = 5 * time.Minute
	// MaxLongEmail is the limit on an address where accounts can come from elsewhere. SMTP carries no more.
	MaxLongEmail = 254
	// noEmailSuffix ends the address of an account that came with none.
	noEmailSuffix = "@no-address.invalid"
)

// Identity is who someone is to an OpenID provider or a directory. Its zero value is no one.
type Identity struct {
	Issuer, Subject string
}

// IdentityAt returns the one of the user's two identities that an issuer of that kind would fill.
func (u *User) IdentityAt(issuer string) *Identity {
	if issuer == LDAPIssuer {
		return &u.LDAP
	}
	return &u.OIDC
}

// Linked reports whether the user has an identity.
func (u *User) Linked() bool {
	return u.OIDC.Subject != "" || u.LDAP.Subject != ""
}

// Invited reports whether the user has yet to get any means of signing in.
func (u *User) Invited() bool {
	return u.PasswordHash == "" && !u.Linked()
}

// OnlyLinked reports whether the user signs in elsewhere, and has no password here. No link gives them one.
func (u *User) OnlyLinked() bool {
	return u.PasswordHash == "" && u.Linked()
}

// IsStandInEmail reports whether [StandInEmail] made the address.
func IsStandInEmail(email string) bool {
	return strings.HasSuffix(email, noEmailSuffix)
}

// StandInEmail is a unique address that reaches no one, for an account that has none.
func StandInEmail(unique string) string {
	return strings.ToLower(unique) + noEmailSuffix
}

// FreeUsername makes a valid username that looks like no other, from the first of the names that has something usable.
// It keeps what comes before an @ and after a Windows domain, and adds a number if it must.
func (t *Team) FreeUsername(names ...string) string {
	stem := "user"
	for _, name := range slices.Backward(names) {
		name, _, _ = strings.Cut(name[strings.LastIndex(name, `\`)+1:], "@")
		words := strings.FieldsFunc(name, func(r rune) bool {
			return !unicode.In(r, unicode.L, unicode.M, unicode.N) && r != '-' && r != '_'
		})
		if name = strings.Trim(FirstRunes(strings.Join(words, "."), MaxUsername), "."); !LookAlike(name, "") {
			stem = name
		}
	}
	for n, name := 2, stem; ; n++ {
		if !slices.ContainsFunc(t.Users, func(u *User) bool { return LookAlike(u.Username, name) }) {
			return name
		}
		number := strconv.Itoa(n)
		name = FirstRunes(stem, MaxUsername-len(number)) + number
	}
}
