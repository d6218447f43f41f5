package store

import (
	"context"
	"time"

	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// InsertPushes puts a notification in the outbox, once for each of its user's devices that wants it.
func (s *Store) InsertPushes(ctx context.Context, n *domain.Notification) error {
	// The lock makes a device that is being removed at this very moment get nothing, instead of failing.
	return s.exec(ctx, `INSERT INTO outbox (kind, user_id, language, created_at, next_attempt_at, notification_id, device_id)
		SELECT 'push', user_id, '', ?0, ?0, ?1, id FROM devices WHERE user_id = ?2 AND ?3 = ANY (topics) FOR KEY SHARE`,
		n.At, n.ID, n.UserID, n.Topic.Choice())
}

// ClaimPush takes the next push and keeps other senders off it until the lease ends. It passes over the devices
// that are paused, and those that one of the claim's exceptions is for.
func (s *Store) ClaimPush(ctx context.Context, claim Claim) (*domain.Push, error) {
	var push domain.Push
	err := s.db.NewRaw(`UPDATE outbox SET next_attempt_at = ?0 WHERE id = (
			SELECT m.id FROM outbox m JOIN devices d ON d.id = m.device_id
			WHERE m.given_up = '' AND m.next_attempt_at <= ?1 AND (d.paused_until IS NULL OR d.paused_until <= ?1)
				AND NOT EXISTS (SELECT FROM outbox WHERE id = ANY (?2::bigint[]) AND device_id = d.id)
			ORDER BY m.next_attempt_at, m.id LIMIT 1 FOR UPDATE OF m SKIP LOCKED)
		RETURNING id, device_id, notification_id, created_at, attempts`, claim.LeaseEnd, claim.Now, pgdialect.Array(claim.Except)).Scan(ctx, &push)
	return &push, wrapReadError("the outbox", err)
}

// UpdatePushAttempts records a failed attempt and ends the lease. The push keeps its place among those of
// its device, whose pause says when it is tried again.
func (s *Store) UpdatePushAttempts(ctx context.Context, push *domain.Push) error {
	return s.exec(ctx, "UPDATE outbox SET attempts = ?, next_attempt_at = created_at WHERE id = ?", push.Attempts, push.ID)
}

// DeletePush removes a push that has been sent, or will not be.
func (s *Store) DeletePush(ctx context.Context, id int64) error {
	return s.DeleteMail(ctx, id)
}

// PurgePushes removes those from before the given time.
func (s *Store) PurgePushes(ctx context.Context, before time.Time) error {
	return s.exec(ctx, "DELETE FROM outbox WHERE device_id IS NOT NULL AND created_at <= ?", before)
}
