package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type deviceRow struct {
	bun.BaseModel `bun:"table:devices,alias:d"`

	ID          int64 `bun:",pk,autoincrement"`
	UserID      int64
	SessionID   int64
	Endpoint    string
	PublicKey   string
	AuthSecret  string
	Topics      []domain.Topic `bun:",array"`
	CreatedAt   time.Time
	Failure     domain.PushFailure
	PausedUntil time.Time `bun:",nullzero"`
}

// device's Session holds only its ID.
func (r *deviceRow) device() *domain.Device {
	return &domain.Device{
		ID: r.ID, Session: &domain.Session{ID: r.SessionID}, Topics: r.Topics, CreatedAt: r.CreatedAt, Failure: r.Failure, PausedUntil: r.PausedUntil,
		PushSubscription: domain.PushSubscription{Endpoint: r.Endpoint, PublicKey: r.PublicKey, AuthSecret: r.AuthSecret},
	}
}

// Device reads a device with its session and user. One whose session is void is not found.
func (s *Store) Device(ctx context.Context, id int64) (_ *domain.Device, err error) {
	var row deviceRow
	if err := s.db.NewSelect().Model(&row).Where("d.id = ?", id).Scan(ctx); err != nil {
		return nil, wrapReadError("a device", err)
	}
	device := row.device()
	if device.Session, err = s.SessionByID(ctx, row.SessionID); err != nil {
		return nil, err
	}
	return device, nil
}

// Devices reads a user's devices, newest first, with their sessions. It leaves out those whose session is void.
func (s *Store) Devices(ctx context.Context, userID int64) (devices []*domain.Device, err error) {
	var rows []deviceRow
	if err := s.db.NewSelect().Model(&rows).Where("d.user_id = ?", userID).OrderExpr("d.id DESC").Scan(ctx); err != nil || len(rows) == 0 {
		return nil, wrapReadError("the devices", err)
	}
	var sessions []sessionRow
	ids := convert(rows, func(r *deviceRow) int64 { return r.SessionID })
	err = s.db.NewSelect().Model(&sessions).Relation("User").Where("s.id IN (?)", bun.List(ids)).Where(inForce).Scan(ctx)
	for _, row := range rows {
		for _, session := range sessions {
			if session.ID == row.SessionID {
				device := row.device()
				device.Session = session.session()
				devices = append(devices, device)
			}
		}
	}
	return devices, wrapReadError("the devices", err)
}

// ReplaceDevice stores a device in place of any that has its session or its endpoint, and sets its ID.
// It needs a transaction, and fails with [domain.ErrNotFound] if the session has ended.
func (s *Store) ReplaceDevice(ctx context.Context, device *domain.Device) error {
	row := &deviceRow{
		UserID: device.Session.User.ID, Endpoint: device.Endpoint, PublicKey: device.PublicKey, AuthSecret: device.AuthSecret,
		Topics: device.Topics, CreatedAt: device.CreatedAt,
	}
	if err := s.db.NewRaw("SELECT id FROM sessions WHERE id = ? FOR KEY SHARE", device.Session.ID).Scan(ctx, &row.SessionID); err != nil {
		return wrapReadError("a session", err)
	}
	if err := s.exec(ctx, "DELETE FROM devices WHERE session_id = ? OR endpoint = ?", row.SessionID, row.Endpoint); err != nil {
		return err
	}
	_, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	device.ID = row.ID
	return err
}

// UpdateDeviceTopics stores what a device is told of.
func (s *Store) UpdateDeviceTopics(ctx context.Context, device *domain.Device) error {
	return errorOf(s.db.NewUpdate().Model(&deviceRow{ID: device.ID, Topics: device.Topics}).Column("topics").WherePK().Exec(ctx))
}

// UpdateDeviceFailure stores how a device's latest push went.
func (s *Store) UpdateDeviceFailure(ctx context.Context, device *domain.Device) error {
	row := &deviceRow{ID: device.ID, Failure: device.Failure, PausedUntil: device.PausedUntil}
	return errorOf(s.db.NewUpdate().Model(row).Column("failure", "paused_until").WherePK().Exec(ctx))
}

// DetachDevice takes a session's device off it, if it has one, so that the device outlives it.
// The same transaction must then call AttachDevice.
func (s *Store) DetachDevice(ctx context.Context, sessionID int64) error {
	return s.exec(ctx, "UPDATE devices SET session_id = NULL WHERE session_id = ?", sessionID)
}

// AttachDevice gives the device that this transaction has detached to the session with that token.
func (s *Store) AttachDevice(ctx context.Context, token string) error {
	return s.exec(ctx, `UPDATE devices d SET session_id = s.id FROM sessions s
		WHERE s.token_hash = ? AND d.user_id = s.user_id AND d.session_id IS NULL`, hashToken(token))
}

// MoveDevice gives a session's device, if it has one, to the session with that token, if that is the same user's.
func (s *Store) MoveDevice(ctx context.Context, sessionID int64, token string) error {
	return s.exec(ctx, `UPDATE devices d SET session_id = s.id FROM sessions s
		WHERE s.token_hash = ? AND d.user_id = s.user_id AND d.session_id = ?`, hashToken(token), sessionID)
}

// DeleteDevice removes a device, and the pushes that wait for it.
func (s *Store) DeleteDevice(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("devices").Where("id = ?", id).Exec(ctx))
}

// PushKey reads the key that signs pushes, as it was sealed.
func (s *Store) PushKey(ctx context.Context) (sealed string, err error) {
	return s.Setting(ctx, "push_key")
}

// ReplacePushKey stores a new key, and removes every device: a push service takes only the key that it was first shown.
func (s *Store) ReplacePushKey(ctx context.Context, sealed string) error {
	if err := s.exec(ctx, "DELETE FROM devices"); err != nil {
		return err
	}
	return s.SetSetting(ctx, "push_key", sealed)
}
