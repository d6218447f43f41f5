package accounts

import (
	"context"

	"todolist/domain"
	"todolist/internal/store"
)

// RetryAllMail puts back every message that was given up, and returns their number.
func (s *Service) RetryAllMail(ctx context.Context, actor *domain.User) (n int, err error) {
	defer s.outbox.Wake()
	err = s.administer(ctx, actor, func(tx *store.Store) (err error) {
		n, err = tx.RetryAllMail(ctx, s.now())
		return err
	})
	return n, err
}

// RetryMail puts back the messages to one user that were given up, and returns their number.
func (s *Service) RetryMail(ctx context.Context, actor *domain.User, userID int64) (n int, err error) {
	defer s.outbox.Wake()
	err = s.administer(ctx, actor, func(tx *store.Store) (err error) {
		if _, err = tx.User(ctx, userID); err == nil {
			n, err = tx.RetryMailTo(ctx, userID, s.now())
		}
		return err
	})
	return n, err
}

// DiscardMail deletes the messages to one user that were given up, and returns their number.
func (s *Service) DiscardMail(ctx context.Context, actor *domain.User, userID int64) (n int, err error) {
	err = s.administer(ctx, actor, func(tx *store.Store) (err error) {
		if _, err = tx.User(ctx, userID); err == nil {
			n, err = tx.DiscardMailTo(ctx, userID)
		}
		return err
	})
	return n, err
}
