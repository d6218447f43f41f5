package outbox

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/push"
	"todolist/internal/store"
)

const (
	// Pushes go one at a time to each device, and side by side to different ones.
	pushHeadStart = 20 * time.Millisecond
	// maxPushing leaves room for others while all of one user's devices stall.
	maxPushing = domain.MaxDevices + 6
	// busyPause is the wait after a 429 that names none.
	busyPause = time.Minute
)

// DeliverPushes tries every push that is due, and returns once none is being sent.
func (o *Outbox) DeliverPushes(ctx context.Context) error {
	return o.drain(ctx, pushHeadStart, func(ctx context.Context, claim store.Claim) (delivery, error) {
		if len(claim.Except) >= maxPushing {
			return delivery{}, domain.ErrNotFound
		}
		p, err := o.Store.ClaimPush(ctx, claim)
		return delivery{p.ID, func(ctx context.Context) error { return o.deliverPush(ctx, p) }}, err
	})
}

// deliverPush makes one attempt. A failure to send is recorded on the device; the error is the database's.
func (o *Outbox) deliverPush(ctx context.Context, p *domain.Push) error {
	device, outcome, err := o.sendPush(ctx, p)
	if errors.Is(err, domain.ErrNotFound) {
		return o.Store.DeletePush(ctx, p.ID)
	}
	if err != nil {
		return err
	}
	return o.recordPush(ctx, p, device, outcome)
}

// sendPush fails with [domain.ErrNotFound] when there is no one left to tell, or nothing left to say.
func (o *Outbox) sendPush(ctx context.Context, p *domain.Push) (device *domain.Device, outcome push.Outcome, err error) {
	if device, err = o.Store.Device(ctx, p.DeviceID); err != nil {
		return nil, outcome, err
	}
	now := o.Clock.Now()
	lifetime := p.CreatedAt.Add(domain.PushLifetime).Sub(now)
	if device.Session.EndsAt = device.Session.CreatedAt.Add(o.SessionLimit); device.Session.Lapsed(now) || device.Session.MustEnrol || lifetime <= 0 {
		return nil, outcome, domain.ErrNotFound
	}
	content, err := o.gatherPush(ctx, device, p.NotificationID)
	if err != nil {
		return nil, outcome, err
	}
	keys, err := o.pushKeys(ctx, o.Store)
	if err != nil {
		return nil, outcome, err
	}
	return device, o.Pusher.Send(ctx, keys, device.PushSubscription, o.ComposePush(content), lifetime), nil
}

// recordPush removes a push unless it is worth another attempt, and tells the device's page how it went.
func (o *Outbox) recordPush(ctx context.Context, p *domain.Push, device *domain.Device, outcome push.Outcome) error {
	interrupted := ctx.Err() != nil && outcome.Failure == domain.PushUnreachable
	// The outcome is recorded even during shutdown, or a sent push would be sent again.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), recordTimeout)
	defer cancel()
	if interrupted {
		return o.Store.UpdatePushAttempts(ctx, p)
	}
	p.Attempts++
	return o.Store.InTx(ctx, func(tx *store.Store) error {
		if err := o.recordOnDevice(ctx, tx, *device, outcome, p.RetryDelay()); err != nil {
			return err
		}
		if outcome.Failure.Temporary() {
			return tx.UpdatePushAttempts(ctx, p)
		}
		return tx.DeletePush(ctx, p.ID)
	})
}

// recordOnDevice removes a device that is gone. After a temporary failure, it pauses it for at least the delay.
func (o *Outbox) recordOnDevice(ctx context.Context, tx *store.Store, device domain.Device, outcome push.Outcome, delay time.Duration) error {
	switch {
	case outcome.Failure == domain.PushGone:
		o.Log.Info("a device's push subscription has ended", "device", device.ID, "answer", outcome.Detail)
		return tx.DeleteDevice(ctx, device.ID)
	case outcome.Failure != "":
		o.Log.Warn("push not sent", "device", device.ID, "reason", outcome.Failure, "error", outcome.Detail)
	case device.Failure == "":
		return nil
	}
	if outcome.Failure == domain.PushBusy && outcome.RetryAfter == 0 {
		outcome.RetryAfter = busyPause
	}
	device.Failure, device.PausedUntil = outcome.Failure, time.Time{}
	if outcome.Failure.Temporary() {
		device.PausedUntil = o.Clock.Now().Add(max(delay, outcome.RetryAfter))
	}
	return tx.UpdateDeviceFailure(ctx, &device)
}

// SendTestPush sends a device a message at once, unless its service has asked for a pause, and returns why it did not go.
func (o *Outbox) SendTestPush(ctx context.Context, device *domain.Device) (domain.PushFailure, error) {
	if device.Failure == domain.PushBusy && o.Clock.Now().Before(device.PausedUntil) {
		return domain.PushBusy, nil
	}
	content, err := o.gatherPush(ctx, device, 0)
	if err != nil {
		return "", err
	}
	keys, err := o.pushKeys(ctx, o.Store)
	if err != nil {
		return "", err
	}
	outcome := o.Pusher.Send(ctx, keys, device.PushSubscription, o.ComposePush(content), time.Hour)
	return outcome.Failure, o.Store.InTx(ctx, func(tx *store.Store) error { return o.recordOnDevice(ctx, tx, *device, outcome, 0) })
}
