package domain

import "fmt"

// SignInWays is how the operator lets people in. Its zero value is by their own passwords alone.
type SignInWays struct {
	// Issuer is the OpenID provider's, without a trailing slash, and Provider is what the pages call it.
	Issuer, Provider string
	LDAP             bool
	// NoPasswords turns off the accounts' own passwords. Those of the directory still work.
	NoPasswords bool
}

// ByPassword reports whether the user can sign in with a password of their own.
func (w SignInWays) ByPassword(u *User) bool {
	return u.PasswordHash != "" && !w.NoPasswords
}

// ByProvider reports whether the user is linked to the present OpenID provider.
func (w SignInWays) ByProvider(u *User) bool {
	return w.Issuer != "" && u.OIDC.Issuer == w.Issuer
}

// ByLDAP reports whether the user can sign in with their password in the directory.
func (w SignInWays) ByLDAP(u *User) bool {
	return w.LDAP && u.LDAP.Subject != ""
}

// LetIn reports whether the user has any way in.
func (w SignInWays) LetIn(u *User) bool {
	return !u.Disabled && (w.ByPassword(u) || w.ByProvider(u) || w.ByLDAP(u))
}

// EmailLimit is the longest address that can be typed.
func (w SignInWays) EmailLimit() int {
	if w.Issuer != "" || w.LDAP {
		return MaxLongEmail
	}
	return MaxEmail
}

// Proof is what a user gives to confirm a sensitive change.
type Proof int

// The proofs.
const (
	OwnPassword Proof = iota
	LDAPPassword
	FreshSignIn
)

// ProofOf chooses the user's proof. With passwords off, someone who is not linked yet still has theirs to confirm the link.
func (w SignInWays) ProofOf(u *User) Proof {
	switch {
	case w.ByPassword(u):
		return OwnPassword
	case w.ByLDAP(u):
		return LDAPPassword
	case u.PasswordHash != "" && !w.ByProvider(u):
		return OwnPassword
	}
	return FreshSignIn
}

// SignInFailure is why a provider or a directory has not let someone in. Each has a sentence under "sign_in_failure".
type SignInFailure string

// The failures.
const (
	ProviderDown    SignInFailure = "provider_down"
	ProviderMisset  SignInFailure = "provider_misset"
	ProviderRefused SignInFailure = "provider_refused"
	ProviderDoubted SignInFailure = "provider_doubted"
	SignInLost      SignInFailure = "sign_in_lost"
	LDAPDown        SignInFailure = "ldap_down"
	LDAPMisset      SignInFailure = "ldap_misset"
	NoAccount       SignInFailure = "no_account"
	NotAdmitted     SignInFailure = "not_admitted"
	AccountUnlinked SignInFailure = "account_unlinked"
	LDAPUnlinked    SignInFailure = "ldap_unlinked"
	AccountDisabled SignInFailure = "account_disabled"
	NoAdminYet      SignInFailure = "no_admin_yet"
	IdentityTaken   SignInFailure = "identity_taken"
	SomeoneElse     SignInFailure = "someone_else"
	NotAskedAgain   SignInFailure = "not_asked_again"
)

// SignInError tells the user what happened, and the operator what to do about it.
type SignInError struct {
	Failure SignInFailure
	// Advice is in English, for the log and the command line. It holds no secret.
	Advice string
}

// Because makes the failure an error.
func (f SignInFailure) Because(advice string, args ...any) error {
	return &SignInError{Failure: f, Advice: FirstRunes(MakeStorable(FoldSpace(fmt.Sprintf(advice, args...))), 1000)}
}

func (e *SignInError) Error() string { return e.Advice }
