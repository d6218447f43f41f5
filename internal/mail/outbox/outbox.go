// Package outbox sends the mail and the pushes that wait in the database. A message is queued in the transaction
// that causes it, and composed when it is sent.
package outbox

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/seal"
	"todolist/internal/accounts/sign"
	"todolist/internal/clock"
	"todolist/internal/job"
	"todolist/internal/mail"
	"todolist/internal/push"
	"todolist/internal/store"
	"todolist/internal/tasks"
)

const (
	// Messages go one at a time, in order. One that takes longer than slowMail goes on beside the next.
	slowMail = time.Second
	// maxSending is how many go side by side. Notifications and digests start only below maxSendingNews,
	// which leaves room for password links and security notices.
	maxSending, maxSendingNews = 6, 3
)

// Config is what the outbox depends on.
type Config struct {
	Store   *store.Store
	Tasks   *tasks.Service
	Clock   clock.Clock
	Log     *slog.Logger
	Signer  sign.Signer
	Sender  mail.Sender
	Compose func(*domain.Mail, domain.MailContent) (mail.Message, error)
	// ShowLinks is set when mail reaches no one, so that administrators are shown the links to pass on.
	ShowLinks bool

	Pusher      push.Sender
	ComposePush func(domain.PushContent) push.Message
	// Sealer keeps the keys that sign pushes.
	Sealer seal.Sealer
	// SessionLimit is how long a session, and so its device, lasts at most.
	SessionLimit time.Duration
}

// Outbox sends mail and pushes. Several servers may run one each.
type Outbox struct {
	Config
	waiting job.Signal
}

// New returns an outbox that sends nothing until Run.
func New(cfg Config) *Outbox {
	return &Outbox{Config: cfg, waiting: job.NewSignal()}
}

// In returns the outbox as a part of one transaction.
func (o Outbox) In(tx *store.Store) *Outbox {
	o.Store = tx
	return &o
}

// Run sends until ctx ends. Pushes go apart from mail, so that neither holds the other up.
// Mail begins with the messages refused for the settings, since a start is when those change.
func (o *Outbox) Run(ctx context.Context) {
	var pushing sync.WaitGroup
	defer pushing.Wait()
	pushing.Go(func() { job.Repeat(ctx, o.Log, "delivering pushes", pollInterval, nil, o.DeliverPushes) })
	if err := o.Store.RetryMailRefusedForSettings(ctx, o.Clock.Now()); err != nil && ctx.Err() == nil {
		o.Log.Error("cannot work on the outbox", "error", err)
	}
	job.Repeat(ctx, o.Log, "delivering mail", pollInterval, o.waiting, o.DeliverMail)
}

// Wake has Run look for mail now.
func (o *Outbox) Wake() {
	o.waiting.Send()
}

// QueueLink puts an invitation or a reset in the outbox. Call Dispatch after the commit.
func (o *Outbox) QueueLink(ctx context.Context, kind domain.MailKind, to *domain.User, language string) (*domain.Mail, error) {
	mail := &domain.Mail{Kind: kind, To: to, Language: language, CreatedAt: o.Clock.Now()}
	due := o.Clock.Now()
	if o.ShowLinks {
		due = due.Add(lease) // Dispatch sends it.
	}
	return mail, o.Store.InsertMail(ctx, mail, due)
}

// Dispatch leaves a queued message to the background, unless links are shown: then the message reaches
// no one, and is delivered at once so that its token can be returned.
func (o *Outbox) Dispatch(ctx context.Context, mail *domain.Mail) (shown string) {
	if !o.ShowLinks {
		o.Wake()
		return ""
	}
	token, err := o.deliver(ctx, mail)
	if err != nil {
		o.Log.Error("cannot work on the outbox", "error", err)
	}
	return token
}

// DeliverMail tries every message that is due, and returns once none is being sent.
func (o *Outbox) DeliverMail(ctx context.Context) error {
	return o.drain(ctx, slowMail, func(ctx context.Context, claim store.Claim) (delivery, error) {
		mail, err := o.claimMail(ctx, claim)
		if err != nil {
			return delivery{}, err
		}
		return delivery{mail.ID, func(ctx context.Context) error {
			_, err := o.deliver(ctx, mail)
			return err
		}}, nil
	})
}

// claimMail leases the next message for which there is room.
func (o *Outbox) claimMail(ctx context.Context, claim store.Claim) (*domain.Mail, error) {
	if len(claim.Except) >= maxSending {
		return nil, domain.ErrNotFound
	}
	mail, err := o.Store.ClaimMail(ctx, claim, domain.AccountMail)
	if errors.Is(err, domain.ErrNotFound) && len(claim.Except) < maxSendingNews {
		return o.Store.ClaimMail(ctx, claim, domain.NewsMail)
	}
	return mail, err
}
