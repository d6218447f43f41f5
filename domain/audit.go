package domain

import "time"

// Bounds on the audit log.
const (
	// AuditLifetime is how long an entry is kept.
	AuditLifetime = 365 * 24 * time.Hour
	// FailuresPerHour is how many entries an hour's failures get before they are only counted by account.
	FailuresPerHour = 200
)

// AuditEvent is what happened. Each has a label under "event" in the catalogues.
type AuditEvent string

// The events.
const (
	SignedIn           AuditEvent = "signed_in"
	SignedInByCode     AuditEvent = "signed_in_by_code"
	SignedInByRecovery AuditEvent = "signed_in_by_recovery"
	SignedInByPasskey  AuditEvent = "signed_in_by_passkey" //nolint:gosec // It names an event.
	SignedInByOIDC     AuditEvent = "signed_in_by_oidc"
	SignedInByLDAP     AuditEvent = "signed_in_by_ldap"
	SignedInByLink     AuditEvent = "signed_in_by_link"
	SignedOut          AuditEvent = "signed_out"
	SessionEnded       AuditEvent = "session_ended"
	SessionsEnded      AuditEvent = "sessions_ended"
	EveryoneSignedOut  AuditEvent = "everyone_signed_out"

	SignInFailed       AuditEvent = "sign_in_failed"
	CodeFailed         AuditEvent = "code_failed"
	PasskeyFailed      AuditEvent = "passkey_failed"
	IdentityRefused    AuditEvent = "identity_refused"
	ConfirmationFailed AuditEvent = "confirmation_failed"
	AttemptsBlocked    AuditEvent = "attempts_blocked"

	UserCreated     AuditEvent = "user_created"
	UsersImported   AuditEvent = "users_imported"
	UserDeleted     AuditEvent = "user_deleted"
	UserDisabled    AuditEvent = "user_disabled"
	UserEnabled     AuditEvent = "user_enabled"
	UsernameChanged AuditEvent = "username_changed"
	EmailChanged    AuditEvent = "email_changed"
	RoleChanged     AuditEvent = "role_changed"
	PasswordChanged AuditEvent = "password_changed"
	PasswordSet     AuditEvent = "password_set"
	LinkSent        AuditEvent = "link_sent"
	SignInLinkMade  AuditEvent = "sign_in_link_made"
	UserLinked      AuditEvent = "user_linked"
	UserUnlinked    AuditEvent = "user_unlinked"
	UserLeftLDAP    AuditEvent = "user_left_ldap"

	AuthenticatorAdded   AuditEvent = "authenticator_added"
	AuthenticatorRemoved AuditEvent = "authenticator_removed"
	PasskeyAdded         AuditEvent = "passkey_added"
	PasskeyRemoved       AuditEvent = "passkey_removed"
	RecoveryCodesMade    AuditEvent = "recovery_codes_made"
	TwoStepReset         AuditEvent = "two_step_reset"
	TwoStepRequired      AuditEvent = "two_step_required"
	TwoStepOptional      AuditEvent = "two_step_optional"

	TokenCreated AuditEvent = "token_created"
	TokenRevoked AuditEvent = "token_revoked"
	FeedCreated  AuditEvent = "feed_created"
	FeedRevoked  AuditEvent = "feed_revoked"

	WebhookCreated    AuditEvent = "webhook_created"
	WebhookRedirected AuditEvent = "webhook_redirected"
	WebhookDeleted    AuditEvent = "webhook_deleted"
)

// AuditKind is a family of events that the log can be narrowed to.
type AuditKind string

// The kinds.
const (
	AuditSessions AuditKind = "sessions"
	AuditFailures AuditKind = "failures"
	AuditAccounts AuditKind = "accounts"
	AuditFactors  AuditKind = "factors"
	AuditTokens   AuditKind = "tokens"
)

// AuditKinds are in the order that they are offered.
var AuditKinds = []AuditKind{AuditSessions, AuditFailures, AuditAccounts, AuditFactors, AuditTokens}

// Events lists those of the kind.
func (k AuditKind) Events() []AuditEvent {
	return auditEvents[k]
}

var auditEvents = map[AuditKind][]AuditEvent{
	AuditSessions: {
		SignedIn, SignedInByCode, SignedInByRecovery, SignedInByPasskey, SignedInByOIDC, SignedInByLDAP, SignedInByLink,
		SignedOut, SessionEnded, SessionsEnded, EveryoneSignedOut,
	},
	AuditFailures: {SignInFailed, CodeFailed, PasskeyFailed, IdentityRefused, ConfirmationFailed, AttemptsBlocked},
	AuditAccounts: {
		UserCreated, UsersImported, UserDeleted, UserDisabled, UserEnabled,
		UsernameChanged, EmailChanged, RoleChanged, PasswordChanged, PasswordSet, LinkSent,
		SignInLinkMade, UserLinked, UserUnlinked, UserLeftLDAP,
	},
	AuditFactors: {
		AuthenticatorAdded, AuthenticatorRemoved, PasskeyAdded, PasskeyRemoved, RecoveryCodesMade, TwoStepReset, TwoStepRequired, TwoStepOptional,
	},
	AuditTokens: {TokenCreated, TokenRevoked, FeedCreated, FeedRevoked, WebhookCreated, WebhookRedirected, WebhookDeleted},
}

// AuditEntry is one line of the audit log. It holds no secret, and nothing that a signed-out visitor typed.
type AuditEntry struct {
	ID    int64
	At    time.Time
	Event AuditEvent
	// Actor is the name of the signed-in user who did it, and Subject that of the account concerned. Either may be empty.
	Actor, Subject string
	// Detail is a name or a new value, and Was the value that it replaces.
	Was, Detail string
	Via         Via
	Address     string
	// Times is above 1 for failures that share the entry.
	Times int
}

// AuditQuery chooses a page of the log. Its zero value is the latest of everything.
type AuditQuery struct {
	Kind   AuditKind
	Search string
	Page   int
}

// AuditPage is part of the log, newest first.
type AuditPage struct {
	Paging
	Query   AuditQuery
	Entries []*AuditEntry
}
