package domain

import (
	"net/netip"
	"time"
)

// Lifetimes of what stands in for a password.
const (
	// SessionLifetime runs from the last visit.
	SessionLifetime = 604800 * time.Second
	// DefaultSessionLimit runs from signing in, however often the session is visited.
	DefaultSessionLimit = 90 * 24 * time.Hour
	// LinkLifetime runs from the moment a password link is mailed.
	LinkLifetime = time.Hour
	// InvitationLifetime is the same for a link that chooses a first password.
	InvitationLifetime = 7 * 24 * time.Hour
	// ResetInterval is the least time between two links that a user asks for themselves.
	ResetInterval = time.Hour
)

// SessionsShown is how many of an account's sessions are listed, latest visit first.
const SessionsShown = 50

const maxAgent = 300

// Via is the interface that a request came through.
type Via string

// The interfaces.
const (
	ViaWeb     Via = "web"
	ViaAPI     Via = "api"
	ViaCommand Via = "command"
	// ViaLDAP is for what the server does by itself to follow the directory.
	ViaLDAP Via = "ldap"
)

// Origin is where a request comes from. A command has no address and no agent.
type Origin struct {
	Via   Via
	IP    netip.Addr
	Agent string
}

// Address is the client's address as text, or empty.
func (o Origin) Address() string {
	if !o.IP.IsValid() {
		return ""
	}
	return o.IP.WithZone("").String()
}

// StoredAgent is as much of the User-Agent header as is kept.
func (o Origin) StoredAgent() string {
	return FirstRunes(MakeStorable(o.Agent), maxAgent)
}

// Session is one signed-in browser, with its user as just read.
type Session struct {
	ID   int64
	User *User
	// Address and Agent are those of the last visit.
	Address, Agent        string
	CreatedAt, LastSeenAt time.Time
	// ConfirmedAt is when its user last proved who they are in a way that stands for their password, if they have.
	ConfirmedAt time.Time
	// EndsAt is when it ends even if it is in use.
	EndsAt time.Time
	// MustEnrol is set while two-step sign-in is required and the user has none.
	// The session can then only set it up or sign out.
	MustEnrol bool
	// DataVersion is that of the database when the session was read.
	DataVersion DataVersion
	// Deprecated: Use DataVersion.
	State DataVersion
}

// Lapsed reports whether the session is too old, or has gone unvisited for too long.
func (s *Session) Lapsed(now time.Time) bool {
	return !now.Before(s.LastSeenAt.Add(SessionLifetime)) || !now.Before(s.EndsAt)
}

// Confirmed reports whether the session can make a sensitive change without a password.
func (s *Session) Confirmed(now time.Time) bool {
	return now.Before(s.ConfirmedAt.Add(StepLifetime))
}
