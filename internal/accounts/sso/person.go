// Package sso asks an OpenID provider or an LDAP directory who someone is. It knows nothing of accounts.
// Every failure is a *domain.SignInError, whose advice names the setting to look at.
package sso

import "todolist/domain"

// Person is what a provider or a directory says of someone, read with the operator's settings.
type Person struct {
	domain.Identity
	// Any of these may be empty. Email is a valid address if it is not.
	Username, Name, Email string
	// EmailVerified is set if the address is known to be theirs.
	EmailVerified bool
	// Role is empty if the account's role is to be left as it is.
	Role domain.Role
	// NoLinking says why Email must not link an account that has it. It is empty if it may.
	NoLinking string
	// NoAccount is the error to give instead of creating an account, or nil.
	NoAccount error
	// Fresh is set if they have only just given their credentials to the provider.
	Fresh bool
}

// firstEmail returns the first of the texts that is an address.
func firstEmail(texts ...string) string {
	for _, text := range texts {
		if text = domain.CleanLine(text); domain.CheckEmailWithin(text, domain.MaxLongEmail) == nil {
			return text
		}
	}
	return ""
}

func roleOf(admin bool) domain.Role {
	if admin {
		return domain.RoleAdmin
	}
	return domain.RoleUser
}
