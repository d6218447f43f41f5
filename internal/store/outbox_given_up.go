package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// GiveUpDueMail gives up every message that is due, for the reason and with the error of the one given.
func (s *Store) GiveUpDueMail(ctx context.Context, like *domain.Mail, now time.Time) error {
	return s.exec(ctx, `UPDATE outbox SET attempts = attempts + 1, last_error = ?0, given_up = ?1, next_attempt_at = ?2
		WHERE id IN (SELECT id FROM outbox WHERE given_up = '' AND device_id IS NULL AND next_attempt_at <= ?2 FOR UPDATE SKIP LOCKED)`,
		like.LastError, like.GivenUp, now)
}

// RetryAllMail makes every message that was given up due again, and counts them.
func (s *Store) RetryAllMail(ctx context.Context, now time.Time) (int, error) {
	return countChanged(s.retryMail(now).Exec(ctx))
}

// RetryMailTo is RetryAllMail for one user's messages.
func (s *Store) RetryMailTo(ctx context.Context, userID int64, now time.Time) (int, error) {
	return countChanged(s.retryMail(now).Where("user_id = ?", userID).Exec(ctx))
}

// RetryMailRefusedForSettings is RetryAllMail for the messages that were not themselves at fault.
func (s *Store) RetryMailRefusedForSettings(ctx context.Context, now time.Time) error {
	_, err := s.retryMail(now).Where("given_up = ?", domain.SettingsRefused).Exec(ctx)
	return err
}

func (s *Store) retryMail(now time.Time) *bun.UpdateQuery {
	return s.db.NewUpdate().Table("outbox").Set("given_up = '', attempts = 0, last_error = '', next_attempt_at = ?", now).Where("given_up <> ''")
}

// DiscardMailTo removes a user's messages that were given up, and counts them.
func (s *Store) DiscardMailTo(ctx context.Context, userID int64) (int, error) {
	return countChanged(s.db.NewDelete().Table("outbox").Where("given_up <> '' AND user_id = ?", userID).Exec(ctx))
}

// PurgeMail removes the messages that were given up before that time.
func (s *Store) PurgeMail(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("outbox").Where("given_up <> '' AND next_attempt_at < ?", before).Exec(ctx))
}
