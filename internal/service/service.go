// Package service holds the use cases. Each loads its subject, asks the voter, and writes the change
// in one transaction. Pages and commands call the same ones, so no rule is written twice.
package service

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/url"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/passkey"
	"todolist/internal/accounts/password"
	"todolist/internal/accounts/seal"
	"todolist/internal/accounts/throttle"
	"todolist/internal/clock"
	"todolist/internal/mail"
	"todolist/internal/store"
)

// Config is what the use cases depend on.
type Config struct {
	Store  *store.Store
	Clock  clock.Clock
	Hasher *password.Hasher
	Log    *slog.Logger

	// Secret and BaseURL are needed only to sign in.
	Secret  string
	BaseURL *url.URL
	// SessionLimit is how long any session lasts at most. Zero means [domain.DefaultSessionLimit].
	SessionLimit time.Duration

	// Sender and Compose are needed only to deliver mail.
	Sender  mail.Sender
	Compose func(*domain.Mail, domain.MailContent) (mail.Message, error)
	// ShowLinks is set when mail reaches no one, so that administrators are shown the links to pass on.
	ShowLinks bool
}

// Service is the application behind every interface.
type Service struct {
	cfg    Config
	store  *store.Store
	recent *recent
	logins *throttle.Logins
	blocks *recordedBlocks
	sealer seal.Sealer
	// passkeys is nil where the base URL allows none.
	passkeys *passkey.Site
	// A send on either wakes its background job.
	mailWaiting, uploadWaiting chan struct{}
}

// New returns the use cases.
func New(cfg Config) *Service {
	cfg.SessionLimit = cmp.Or(cfg.SessionLimit, domain.DefaultSessionLimit)
	return &Service{
		cfg: cfg, store: cfg.Store, recent: &recent{}, logins: throttle.NewShared(cfg.Clock, cfg.Store),
		blocks: &recordedBlocks{}, sealer: seal.New(cfg.Secret), passkeys: passkey.New(cfg.BaseURL, siteName),
		mailWaiting: make(chan struct{}, 1), uploadWaiting: make(chan struct{}, 1),
	}
}

// Now is the time on the injected clock.
func (s *Service) Now() time.Time {
	return s.cfg.Clock.Now()
}

// Ready checks that the database answers.
func (s *Service) Ready(ctx context.Context) error {
	return s.store.Ping(ctx)
}

// Unavailable reports whether err is a passing outage or overload, after which the same call may succeed.
func Unavailable(err error) bool {
	return store.Unavailable(err) || errors.Is(err, password.ErrBusy) || errors.Is(err, throttle.ErrBusy)
}

func require(granted bool) error {
	if !granted {
		return domain.ErrForbidden
	}
	return nil
}
