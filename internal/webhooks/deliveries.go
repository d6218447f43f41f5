package webhooks

import (
	"context"
	"crypto/rand"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// maxByHand is how many tests and copies can wait at once, so that they cannot hold the log's messages up for long.
const maxByHand = 10

func newMessageID() string {
	return "msg_" + rand.Text()
}

// Deliveries reads the recent ones of a webhook that [Service.Webhook] has returned, newest first.
// Of those that wait their turn, it gives only the first: the rest of the log waits behind it too.
func (s *Service) Deliveries(ctx context.Context, hook *domain.Webhook) ([]*domain.Delivery, error) {
	all, err := s.Store.Deliveries(ctx, hook.ID)
	var first int64
	inTurn := func(d *domain.Delivery) bool { return d.State == domain.DeliveryWaiting && !d.ByHand }
	for _, d := range all {
		if inTurn(d) {
			first = d.ID
		}
	}
	return slices.DeleteFunc(all, func(d *domain.Delivery) bool { return inTurn(d) && d.ID != first }), err
}

// Delivery reads one of a webhook that the user may edit. Within a transaction, that webhook is then held.
func (s *Service) Delivery(ctx context.Context, user *domain.User, id int64) (*domain.Delivery, error) {
	found, err := s.Store.Delivery(ctx, id)
	if err == nil {
		_, err = s.Webhook(ctx, user, found.WebhookID)
	}
	if err != nil {
		return nil, err
	}
	return s.Store.Delivery(ctx, id) // It may have changed while its webhook was waited for.
}

// Test has a webhook send a message that tells of nothing.
func (s *Service) Test(ctx context.Context, user *domain.User, id int64) (sent *domain.Delivery, err error) {
	err = s.holding(ctx, user, id, func(tx *store.Store, hook *domain.Webhook) (err error) {
		sent, err = queueByHand(ctx, tx, hook, domain.WebhookMessage{MessageID: newMessageID(), Type: domain.HookTest, HappenedAt: s.Clock.Now(), ActorID: user.ID})
		return err
	})
	return sent, err
}

// Resend sends a delivery's message again, under the same id. One that is waiting is tried at once instead.
func (s *Service) Resend(ctx context.Context, user *domain.User, id int64) (sent *domain.Delivery, err error) {
	err = s.holdingDelivery(ctx, user, id, func(tx *store.Store, hook *domain.Webhook, d *domain.Delivery) (err error) {
		if d.State == domain.DeliveryWaiting && hook.Paused == "" {
			sent, hook.RetryAt = d, time.Time{}
			return tx.UpdateWebhook(ctx, hook)
		}
		sent, err = queueByHand(ctx, tx, hook, d.WebhookMessage)
		return err
	})
	return sent, err
}

// Skip gives up a delivery that is waiting, so that those behind it can go.
func (s *Service) Skip(ctx context.Context, user *domain.User, id int64) (skipped *domain.Delivery, err error) {
	err = s.holdingDelivery(ctx, user, id, func(tx *store.Store, hook *domain.Webhook, d *domain.Delivery) error {
		if skipped = d; d.State != domain.DeliveryWaiting {
			return nil
		}
		d.State, hook.RetryAt = domain.DeliverySkipped, time.Time{}
		if err := tx.UpdateDelivery(ctx, d); err != nil {
			return err
		}
		return tx.UpdateWebhook(ctx, hook)
	})
	return skipped, err
}

// holdingDelivery is holding for the webhook of a delivery.
func (s *Service) holdingDelivery(ctx context.Context, user *domain.User, id int64, change func(*store.Store, *domain.Webhook, *domain.Delivery) error) error {
	defer s.woken.Send()
	return s.Store.InTx(ctx, func(tx *store.Store) error {
		delivery, err := s.In(tx).Delivery(ctx, user, id)
		if err != nil {
			return err
		}
		hook, err := tx.Webhook(ctx, delivery.WebhookID)
		if err != nil {
			return err
		}
		return change(tx, hook, delivery)
	})
}

func queueByHand(ctx context.Context, tx *store.Store, hook *domain.Webhook, message domain.WebhookMessage) (*domain.Delivery, error) {
	all, err := tx.Deliveries(ctx, hook.ID)
	if err != nil {
		return nil, err
	}
	if len(slices.DeleteFunc(all, func(d *domain.Delivery) bool { return !d.ByHand || d.State != domain.DeliveryWaiting })) >= maxByHand {
		return nil, domain.Invalid{domain.FieldEvents: {Code: domain.TooMany, Limit: maxByHand}}
	}
	delivery := &domain.Delivery{WebhookID: hook.ID, WebhookMessage: message, ByHand: true, State: domain.DeliveryWaiting}
	return delivery, tx.InsertDeliveries(ctx, delivery)
}
