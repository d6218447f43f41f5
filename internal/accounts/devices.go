package accounts

import (
	"context"
	"errors"
	"slices"

	"todolist/domain"
	"todolist/internal/push"
	"todolist/internal/store"
)

// PushKey is the public key that a browser subscribes with. It is empty where the base URL allows no push.
func (s *Service) PushKey(ctx context.Context) (string, error) {
	if !s.OffersPush() {
		return "", nil
	}
	return s.outbox.PublicPushKey(ctx)
}

// OffersPush reports whether browsers allow push at the base URL.
func (s *Service) OffersPush() bool {
	return push.WorksAt(s.cfg.BaseURL)
}

// Devices reads the user's own devices, newest first.
func (s *Service) Devices(ctx context.Context, user *domain.User) ([]*domain.Device, error) {
	return s.devices(ctx, s.store, user)
}

func (s *Service) devices(ctx context.Context, db *store.Store, user *domain.User) ([]*domain.Device, error) {
	all, err := db.Devices(ctx, user.ID)
	return slices.DeleteFunc(all, s.lapsed), err
}

func (s *Service) lapsed(device *domain.Device) bool {
	_, err := s.unlapsed(device.Session, nil)
	return err != nil
}

// TurnOnPush makes the session's browser a device. If it is one already, it keeps its topics. A browser has one
// subscription for the site, so whoever had the same endpoint before has left that browser, and loses it.
func (s *Service) TurnOnPush(ctx context.Context, session *domain.Session, subscription domain.PushSubscription) error {
	if !s.OffersPush() {
		return domain.Invalid{domain.FieldEndpoint: {Code: domain.NoPush}}
	}
	if err := subscription.Validate(); err != nil {
		return err
	}
	if host := subscription.Host(); s.outbox.Pusher.Client.Refuses(host) {
		return domain.Invalid{domain.FieldEndpoint: *domain.Naming(domain.NotPublic, host)}
	}
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		held, err := s.devices(ctx, tx, session.User)
		if err != nil {
			return err
		}
		device := &domain.Device{Session: session, PushSubscription: subscription, Topics: domain.DefaultPushTopics, CreatedAt: s.now()}
		others := 0
		for _, old := range held {
			if old.Session.ID == session.ID || old.Endpoint == device.Endpoint {
				device.Topics = old.Topics
			} else {
				others++
			}
		}
		if others >= domain.MaxDevices {
			return domain.Invalid{domain.FieldEndpoint: {Code: domain.TooManyDevices, Limit: domain.MaxDevices}}
		}
		if err = tx.ReplaceDevice(ctx, device); errors.Is(err, domain.ErrNotFound) {
			return domain.ErrForbidden
		}
		return err
	})
}

// ownDevice reads a device that the user may change. Any other does not exist.
func (s *Service) ownDevice(ctx context.Context, db *store.Store, user *domain.User, id int64) (*domain.Device, error) {
	device, err := db.Device(ctx, id)
	if err == nil && (s.lapsed(device) || !domain.Can(user, domain.DeviceEdit, device)) {
		return nil, domain.ErrNotFound
	}
	return device, err
}

// SetPushTopics chooses what one of the user's devices is told of.
func (s *Service) SetPushTopics(ctx context.Context, user *domain.User, id int64, topics []domain.Topic) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		device, err := s.ownDevice(ctx, tx, user, id)
		if err != nil {
			return err
		}
		if device.Topics, err = domain.ChoosePushTopics(topics); err != nil {
			return err
		}
		return tx.UpdateDeviceTopics(ctx, device)
	})
}

// RemoveDevice turns push off for one of the user's devices, which stays signed in.
func (s *Service) RemoveDevice(ctx context.Context, user *domain.User, id int64) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		if _, err := s.ownDevice(ctx, tx, user, id); err != nil {
			return err
		}
		return tx.DeleteDevice(ctx, id)
	})
}

// SendTestPush sends one of the user's devices a message at once. The failure is empty if its push service took it.
func (s *Service) SendTestPush(ctx context.Context, user *domain.User, id int64) (domain.PushFailure, error) {
	device, err := s.ownDevice(ctx, s.store, user, id)
	if err != nil {
		return "", err
	}
	return s.outbox.SendTestPush(ctx, device)
}
