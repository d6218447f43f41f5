// Package accounts holds the use cases of signing in and of users. Each loads its subject, asks the voter, and
// writes the change with its audit entry in one transaction. Pages, the API and commands call the same ones.
package accounts

import (
	"context"
	"errors"
	"log/slog"
	"net/url"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/passkey"
	"todolist/internal/accounts/password"
	"todolist/internal/accounts/seal"
	"todolist/internal/accounts/sso"
	"todolist/internal/accounts/throttle"
	"todolist/internal/clock"
	"todolist/internal/mail/outbox"
	"todolist/internal/store"
)

// Config is what the use cases depend on.
type Config struct {
	Store  *store.Store
	Outbox *outbox.Outbox
	Clock  clock.Clock
	Hasher *password.Hasher
	Log    *slog.Logger

	// Secret and BaseURL are needed only to sign in.
	Secret  string
	BaseURL *url.URL
	// SessionLimit is how long any session lasts at most.
	SessionLimit time.Duration
	SignIn       SignInConfig
}

// SignInConfig is the operator's choice of ways in. Its zero value is the accounts' own passwords alone.
type SignInConfig struct {
	OIDC        *sso.OIDC
	LDAP        *sso.LDAP
	NoPasswords bool
}

// Ways is what the rest of the product needs to know of it.
func (c SignInConfig) Ways() domain.SignInWays {
	ways := domain.SignInWays{LDAP: c.LDAP != nil, NoPasswords: c.NoPasswords}
	if c.OIDC != nil {
		ways.Issuer, ways.Provider = c.OIDC.StoredIssuer(), c.OIDC.Name
	}
	return ways
}

// Service is the use cases.
type Service struct {
	// Ways is how people sign in.
	Ways   domain.SignInWays
	cfg    Config
	store  *store.Store
	outbox *outbox.Outbox
	now    func() time.Time
	logins *throttle.Logins
	blocks *recordedBlocks
	sealer seal.Sealer
	// passkeys is nil where the base URL allows none.
	passkeys *passkey.Site
}

// New returns the use cases.
func New(cfg Config) *Service {
	return &Service{
		Ways: cfg.SignIn.Ways(), cfg: cfg, store: cfg.Store, outbox: cfg.Outbox, now: cfg.Clock.Now, logins: throttle.NewShared(cfg.Clock, cfg.Store),
		blocks: &recordedBlocks{}, sealer: seal.New(cfg.Secret), passkeys: passkey.New(cfg.BaseURL, siteName),
	}
}

// In returns the same use cases as parts of one transaction.
func (s Service) In(tx *store.Store) *Service {
	s.store, s.outbox = tx, s.outbox.In(tx)
	return &s
}

// LoginCounts are this server's attempts to sign in.
func (s *Service) LoginCounts() *throttle.Counts {
	return &s.logins.Counts
}

// Purge removes lapsed sessions and expired links, which are already out of reach, and what else has grown too old.
func (s *Service) Purge(ctx context.Context) error {
	now := s.now()
	return errors.Join(
		s.store.PurgeSessions(ctx, now.Add(-domain.SessionLifetime), now.Add(-s.cfg.SessionLimit)),
		s.store.PurgeTickets(ctx, now.Add(-time.Hour)), // Another server's clock may be behind.
		s.store.PurgeAudit(ctx, now.Add(-domain.AuditLifetime)),
		s.store.PurgeLinks(ctx, now),
		s.store.PurgeReceipts(ctx, now.Add(-domain.ReceiptLifetime)),
		s.store.PurgeMail(ctx, now.Add(-domain.GivenUpLifetime)),
		s.store.PurgePushes(ctx, now.Add(-domain.PushLifetime)),
	)
}

func require(granted bool) error {
	if !granted {
		return domain.ErrForbidden
	}
	return nil
}
