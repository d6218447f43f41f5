package accounts

import (
	"context"
	"crypto/rand"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
)

// MakeSignInLink returns the token of a link that signs a user in once, within [domain.StepLifetime].
// It asks no voter: it is for whoever runs the server. For a disabled account it fails with [domain.ErrForbidden].
func (s *Service) MakeSignInLink(ctx context.Context, username string) (link string, err error) {
	link = rand.Text()
	return link, s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.UserNamed(ctx, domain.CleanLine(username))
		if err != nil {
			return err
		}
		if err := require(!user.Disabled); err != nil {
			return err
		}
		if err := tx.InsertSignInLink(ctx, link, user.ID, s.now().Add(domain.StepLifetime)); err != nil {
			return err
		}
		return s.record(ctx, tx, happening{event: domain.SignInLinkMade, to: user})
	})
}

// SignInLinkUser returns the user whom the link signs in, or [domain.ErrDeadLink].
func (s *Service) SignInLinkUser(ctx context.Context, link string) (*domain.User, error) {
	return s.signInLinkUser(ctx, s.store, link)
}

// With passwords off, a password link signs in someone who has no other way, so that they can link their account.
func (s *Service) signInLinkUser(ctx context.Context, db *store.Store, link string) (*domain.User, error) {
	user, err := db.LinkUser(ctx, link, true, s.now())
	if errors.Is(err, domain.ErrNotFound) && s.Ways.NoPasswords {
		if user, err = db.LinkUser(ctx, link, false, s.now()); err == nil && s.Ways.LetIn(user) {
			err = domain.ErrNotFound
		}
	}
	if errors.Is(err, domain.ErrNotFound) {
		return nil, domain.ErrDeadLink
	}
	return user, err
}

// SignInByLink uses up a link, and returns the token of a new session.
// It fails with [domain.ErrDeadLink] or a *SecondStepNeeded.
func (s *Service) SignInByLink(ctx context.Context, link string) (token string, err error) {
	user, err := s.SignInLinkUser(ctx, link) // A stranger does not get to take the lock.
	if err != nil {
		return "", err
	}
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) (err error) {
		if user, err = s.signInLinkUser(ctx, tx, link); err != nil {
			return err
		}
		return tx.DeleteLinks(ctx, user.ID)
	})
	if err != nil {
		return "", err
	}
	return s.admit(ctx, s.store, arrival{user: user, event: domain.SignedInByLink, confirmed: true})
}
