package webhooks

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"sync"
	"time"

	"todolist/domain"
	"todolist/internal/job"
	"todolist/internal/outbound"
	"todolist/internal/store"
)

const (
	pollInterval = time.Second
	// leaseLength covers one request. It is also how long a webhook waits after its server is killed.
	leaseLength = outbound.DefaultTimeout + 3*time.Second
	// recordTimeout bounds each use of the database.
	recordTimeout = 30 * time.Second
	// maxConnections is how many of the database's connections all the webhooks use at once.
	maxConnections = 2
)

// errIdle ends the work on a webhook that has nothing to send for now.
var errIdle = errors.New("nothing is due")

// sender is one server's work on the webhooks. Each has a goroutine while it has something to do.
type sender struct {
	*Service
	connections chan struct{}
	workers     sync.WaitGroup

	mu      sync.Mutex
	working map[int64]bool
}

// Run sends until ctx ends. Several servers may run it at once.
func (s *Service) Run(ctx context.Context) {
	sender := &sender{Service: s, connections: make(chan struct{}, maxConnections), working: map[int64]bool{}}
	defer sender.workers.Wait()
	job.Repeat(ctx, s.Log, "sending webhooks", pollInterval, s.woken, sender.startDue)
}

// Wake has this server look for work at once.
func (s *Service) Wake() {
	s.woken.Send()
}

func (s *sender) startDue(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var leases []store.Lease
	err := s.withDatabase(ctx, func(ctx context.Context) (err error) {
		now := s.Clock.Now()
		leases, err = s.Store.LeaseWebhooks(ctx, store.Claim{Now: now, LeaseEnd: now.Add(leaseLength), Except: slices.Collect(maps.Keys(s.working))})
		return err
	})
	for _, lease := range leases {
		s.working[lease.WebhookID] = true
		s.workers.Go(func() {
			s.work(ctx, lease)
			s.mu.Lock()
			defer s.mu.Unlock()
			delete(s.working, lease.WebhookID)
		})
	}
	return err
}

// work sends all that is due. After an error of its own, it leaves the lease to run out.
func (s *sender) work(ctx context.Context, lease store.Lease) {
	var err error
	for err == nil && ctx.Err() == nil {
		err = job.CatchPanic(ctx, func(ctx context.Context) error { return s.sendNext(ctx, lease) })
	}
	if errors.Is(err, errIdle) || ctx.Err() != nil {
		err = s.withDatabase(ctx, func(ctx context.Context) error { return s.Store.EndLease(ctx, lease) })
	}
	if err != nil && !errors.Is(err, store.ErrLeaseLost) && ctx.Err() == nil {
		s.Log.Error("cannot work on a webhook", "webhook", lease.WebhookID, "error", err)
	}
}

// withDatabase waits for one of the connections. Its work outlasts a shutdown, so that what was sent is
// recorded, and no lease is taken unknowingly.
func (s *sender) withDatabase(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), recordTimeout)
	defer cancel()
	select {
	case s.connections <- struct{}{}:
		defer func() { <-s.connections }()
		return work(ctx)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// leased renews the lease, and runs one transaction with the webhook held.
func (s *sender) leased(ctx context.Context, lease store.Lease, work func(context.Context, *store.Store, *domain.Webhook, store.LogPosition) error) error {
	return s.withDatabase(ctx, func(ctx context.Context) error {
		return s.Store.InTx(ctx, func(tx *store.Store) error {
			hook, position, err := tx.HoldLeased(ctx, lease, s.Clock.Now().Add(leaseLength))
			if err != nil {
				return err
			}
			return work(ctx, tx, hook, position)
		})
	})
}

// sendNext takes one step. No transaction is open while the receiver is waited for.
func (s *sender) sendNext(ctx context.Context, lease store.Lease) error {
	var next step
	err := s.leased(ctx, lease, func(ctx context.Context, tx *store.Store, hook *domain.Webhook, position store.LogPosition) (err error) {
		next, err = s.plan(ctx, tx, hook, position)
		return err
	})
	switch {
	case err != nil:
		return err
	case next.idle:
		return errIdle
	case next.request == nil:
		return nil
	}
	result := s.post(next.request.WithContext(ctx))
	if result.failure != "" && ctx.Err() != nil {
		return ctx.Err() // The receiver is not to blame for a shutdown.
	}
	return s.leased(ctx, lease, func(ctx context.Context, tx *store.Store, hook *domain.Webhook, _ store.LogPosition) error {
		return s.record(ctx, tx, hook, next.deliveryID, result)
	})
}

// step is what to do next for a webhook: send a request, stop, or if neither is set look again.
type step struct {
	request    *http.Request
	deliveryID int64
	idle       bool
}

func (s *sender) plan(ctx context.Context, tx *store.Store, hook *domain.Webhook, position store.LogPosition) (step, error) {
	team, err := tx.Team(ctx)
	if err != nil {
		return step{}, err
	}
	key, readable := s.Sealer.Open(secretPurpose, hook.SealedSecret)
	switch list := team.List(hook.ListID); {
	case hook.Paused == "" && list != nil && list.Deleted:
		hook.Paused = domain.PausedNoList
		return step{}, tx.UpdateWebhook(ctx, hook)
	case hook.Paused == "" && !team.MayRun(hook):
		return step{}, s.pause(ctx, tx, hook, domain.PausedNoRight)
	case hook.Paused == "" && !readable:
		return step{}, s.pause(ctx, tx, hook, domain.PausedNoSecret)
	}
	due := hook.Paused == "" && !hook.RetryAt.After(s.Clock.Now())
	delivery, err := tx.NextDelivery(ctx, hook.ID)
	switch {
	case errors.Is(err, domain.ErrNotFound) && due:
		more, err := readLog(ctx, tx, team, hook, position)
		return step{idle: !more}, err
	case errors.Is(err, domain.ErrNotFound) || (err == nil && !due && !delivery.ByHand):
		return step{idle: true}, nil
	case err != nil:
		return step{}, err
	}
	content, err := gather(ctx, tx, hook, delivery.WebhookMessage)
	if errors.Is(err, domain.ErrNotFound) || !readable {
		delivery.State = domain.DeliveryWithheld
		return step{}, tx.UpdateDelivery(ctx, delivery)
	}
	if err != nil {
		return step{}, err
	}
	body, err := s.Writers[hook.Format](content)
	if err != nil {
		return step{}, err
	}
	request, err := s.newRequest(ctx, hook.URL, key, delivery.MessageID, body)
	return step{request: request, deliveryID: delivery.ID}, err
}

func (s *sender) record(ctx context.Context, tx *store.Store, hook *domain.Webhook, deliveryID int64, result outcome) error {
	d, err := tx.Delivery(ctx, deliveryID)
	if err != nil {
		return err
	}
	d.Attempts, d.AttemptedAt, d.Failure, d.Status = d.Attempts+1, s.Clock.Now(), result.failure, result.status
	retryAt := hook.RetryAt
	switch {
	case result.failure == "":
		d.State, retryAt = domain.DeliverySucceeded, time.Time{} // After a test that works, what was failing need not wait.
	case d.ByHand:
		d.State = domain.DeliveryFailed
	case d.State == domain.DeliveryWaiting: // It may have been skipped meanwhile.
		retryAt = d.AttemptedAt.Add(max(d.RetryDelay(), result.retryAfter))
	}
	if err := tx.UpdateDelivery(ctx, d); err != nil {
		return err
	}
	switch failing := d.State == domain.DeliveryWaiting && hook.Paused == ""; {
	case failing && result.status == http.StatusGone:
		return s.pause(ctx, tx, hook, domain.PausedGone)
	case failing && d.Attempts >= domain.MaxWebhookAttempts:
		return s.pause(ctx, tx, hook, domain.PausedFailing)
	case retryAt.Equal(hook.RetryAt):
		return nil
	}
	hook.RetryAt = retryAt
	return tx.UpdateWebhook(ctx, hook)
}

// pause stops a webhook, and tells its owner.
func (s *sender) pause(ctx context.Context, tx *store.Store, hook *domain.Webhook, reason domain.WebhookPause) error {
	s.Log.Warn("a webhook is paused", "webhook", hook.ID, "host", hook.Host(), "reason", reason)
	hook.Paused, hook.RetryAt = reason, time.Time{}
	if err := tx.UpdateWebhook(ctx, hook); err != nil {
		return err
	}
	now := s.Clock.Now()
	return tx.InsertMail(ctx, &domain.Mail{Kind: domain.MailWebhook, To: &domain.User{ID: hook.OwnerID}, CreatedAt: now}, now)
}
