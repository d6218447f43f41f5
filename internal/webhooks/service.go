// Package webhooks posts the log's events to the addresses that users have given.
//
// A webhook keeps its own place in the log, so a change costs its writer nothing, and a receiver that is down builds no
// queue. One server at a time leases a webhook, turns its next events into deliveries, and sends them one by one.
package webhooks

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"log/slog"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/seal"
	"todolist/internal/clock"
	"todolist/internal/job"
	"todolist/internal/outbound"
	"todolist/internal/store"
)

const secretPurpose = "webhook secret"

// Config is what the use cases depend on.
type Config struct {
	Store  *store.Store
	Clock  clock.Clock
	Log    *slog.Logger
	Sealer seal.Sealer
	Client *outbound.Client
	// Writers give the body of a message in each format.
	Writers map[domain.WebhookFormat]func(domain.WebhookContent) ([]byte, error)
	// Audit writes to the audit log.
	Audit func(ctx context.Context, tx *store.Store, event domain.AuditEvent, by, to *domain.User, detail string) error
}

// Service is the use cases.
type Service struct {
	Config
	woken job.Signal
}

// New returns the use cases.
func New(cfg Config) *Service {
	return &Service{Config: cfg, woken: job.NewSignal()}
}

// In returns the same use cases as parts of one transaction.
func (s Service) In(tx *store.Store) *Service {
	s.Store = tx
	return &s
}

// Webhooks reads those that the user may edit.
func (s *Service) Webhooks(ctx context.Context, user *domain.User) ([]*domain.Webhook, error) {
	all, err := s.Store.Webhooks(ctx, 0)
	return slices.DeleteFunc(all, func(w *domain.Webhook) bool { return !domain.Can(user, domain.WebhookEdit, w) }), err
}

// Webhook reads one that the user may edit. Any other does not exist.
func (s *Service) Webhook(ctx context.Context, user *domain.User, id int64) (*domain.Webhook, error) {
	hook, err := s.Store.Webhook(ctx, id)
	if err == nil && !domain.Can(user, domain.WebhookEdit, hook) {
		return nil, domain.ErrNotFound
	}
	return hook, err
}

// Create adds a webhook on a list, or with 0 on all, and returns its secret, which can never be read again.
func (s *Service) Create(ctx context.Context, user *domain.User, listID int64, settings domain.WebhookSettings) (hook *domain.Webhook, secret string, err error) {
	hook = &domain.Webhook{OwnerID: user.ID, ListID: listID, WebhookSettings: settings.Clean(), CreatedAt: s.Clock.Now()}
	secret = s.newSecret(hook)
	return hook, secret, s.Store.WithTeamLock(ctx, func(tx *store.Store) error {
		team, err := tx.Team(ctx)
		if err != nil {
			return err
		}
		held, err := tx.Webhooks(ctx, user.ID)
		if err != nil {
			return err
		}
		problems := s.problems(hook.WebhookSettings)
		switch user := team.User(user.ID); {
		case listID != 0 && !domain.Can(user, domain.ListView, team.List(listID)):
			problems.Add(domain.FieldList, &domain.Problem{Code: domain.NotYourList})
		case !team.MayHook(user, listID):
			return domain.ErrForbidden
		case len(held) >= domain.MaxWebhooks:
			problems.Add(domain.FieldURL, &domain.Problem{Code: domain.TooManyWebhooks, Limit: domain.MaxWebhooks})
		}
		if err := problems.Err(); err != nil {
			return err
		}
		if err := tx.InsertWebhook(ctx, hook); err != nil {
			return err
		}
		return s.Audit(ctx, tx, domain.WebhookCreated, user, user, hook.Host())
	})
}

func (s *Service) problems(settings domain.WebhookSettings) domain.Invalid {
	problems := settings.Problems()
	if s.Client.Refuses(settings.Host()) {
		problems.Add(domain.FieldURL, domain.Naming(domain.NotPublic, settings.Host()))
	}
	return problems
}

func (s *Service) newSecret(hook *domain.Webhook) string {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // It never fails.
	hook.SealedSecret = s.Sealer.Seal(secretPurpose, key)
	return "whsec_" + base64.StdEncoding.EncodeToString(key)
}

// holding runs a change with the webhook held, then wakes the sender.
func (s *Service) holding(ctx context.Context, user *domain.User, id int64, change func(tx *store.Store, hook *domain.Webhook) error) error {
	defer s.woken.Send()
	return s.Store.InTx(ctx, func(tx *store.Store) error {
		hook, err := s.In(tx).Webhook(ctx, user, id)
		if err != nil {
			return err
		}
		return change(tx, hook)
	})
}

func (s *Service) audit(ctx context.Context, tx *store.Store, event domain.AuditEvent, by *domain.User, hook *domain.Webhook) error {
	owner, err := tx.User(ctx, hook.OwnerID)
	if err != nil {
		return err
	}
	return s.Audit(ctx, tx, event, by, owner, hook.Host())
}

// Change gives a webhook other settings. A message that is failing is tried again at once.
func (s *Service) Change(ctx context.Context, user *domain.User, id int64, settings domain.WebhookSettings) error {
	return s.holding(ctx, user, id, func(tx *store.Store, hook *domain.Webhook) error {
		settings := settings.Clean()
		if err := s.problems(settings).Err(); err != nil {
			return err
		}
		redirected := settings.URL != hook.URL
		hook.WebhookSettings, hook.RetryAt = settings, time.Time{}
		if err := tx.UpdateWebhook(ctx, hook); err != nil || !redirected {
			return err
		}
		return s.audit(ctx, tx, domain.WebhookRedirected, user, hook)
	})
}

// SetPaused pauses a webhook, or has it go on from where it stopped. It cannot while its owner lacks the right to it.
func (s *Service) SetPaused(ctx context.Context, user *domain.User, id int64, paused bool) error {
	return s.holding(ctx, user, id, func(tx *store.Store, hook *domain.Webhook) error {
		if hook.Paused, hook.RetryAt = domain.PausedByHand, (time.Time{}); paused {
			return tx.UpdateWebhook(ctx, hook)
		}
		team, err := tx.Team(ctx)
		if err != nil {
			return err
		}
		if !team.MayRun(hook) {
			return domain.ErrForbidden
		}
		hook.Paused = ""
		if err := tx.UpdateWebhook(ctx, hook); err != nil {
			return err
		}
		return tx.ForgetAttempts(ctx, id)
	})
}

// ReplaceSecret gives a webhook a new secret, which signs all that it sends from now on.
func (s *Service) ReplaceSecret(ctx context.Context, user *domain.User, id int64) (secret string, err error) {
	err = s.holding(ctx, user, id, func(tx *store.Store, hook *domain.Webhook) error {
		secret = s.newSecret(hook)
		return tx.UpdateWebhook(ctx, hook)
	})
	return secret, err
}

// Delete removes a webhook, with what it had yet to send.
func (s *Service) Delete(ctx context.Context, user *domain.User, id int64) error {
	return s.holding(ctx, user, id, func(tx *store.Store, hook *domain.Webhook) error {
		if err := tx.DeleteWebhook(ctx, id); err != nil {
			return err
		}
		return s.audit(ctx, tx, domain.WebhookDeleted, user, hook)
	})
}
