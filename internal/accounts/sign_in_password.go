package accounts

import (
	"cmp"
	"context"
	"errors"

	"todolist/domain"
)

// SignIn checks the login form against the account's own password, then against the directory if there is one.
// It returns the token of a new session. It fails with [domain.ErrBadCredentials], whatever was wrong with them,
// with a *throttle.Blocked, a *SecondStepNeeded or a *domain.SignInError.
func (s *Service) SignIn(ctx context.Context, username, password string) (token string, err error) {
	username = domain.CleanLine(username)
	attempt, err := s.attempt(ctx, username)
	if err != nil {
		return "", err
	}
	defer attempt.Release()

	user, err := s.store.UserNamed(ctx, username)
	if errors.Is(err, domain.ErrNotFound) {
		user, err = &domain.User{}, nil // Its empty name keeps out of the audit log what was typed, which may be a password.
	}
	if err != nil {
		return "", err
	}
	var hash string // An empty one costs as much to check as a real one.
	if s.Ways.ByPassword(user) {
		hash = user.PasswordHash
	}
	right, err := s.cfg.Hasher.Verify(ctx, hash, password)
	if err != nil {
		return "", err
	}
	if right && !user.Disabled {
		if err := s.upgradeHash(ctx, user, password); err != nil {
			return "", err
		}
		return s.admit(ctx, s.store, arrival{user: user, event: domain.SignedIn})
	}
	if !s.Ways.LDAP {
		attempt.Failed()
		return "", s.refuse(ctx, s.store, user)
	}
	entry, err := s.recogniseEntry(ctx, attempt, hash != "", username, password)
	if errors.Is(err, domain.ErrBadCredentials) {
		return "", s.refuse(ctx, s.store, cmp.Or(entry.user, user))
	}
	if err == nil {
		user, err = s.accountOf(ctx, entry.Person)
	}
	if err != nil {
		return "", s.report(ctx, err)
	}
	return s.admit(ctx, s.store, arrival{user: user, event: domain.SignedInByLDAP})
}

func (s *Service) upgradeHash(ctx context.Context, user *domain.User, password string) error {
	if !s.cfg.Hasher.NeedsRehash(user.PasswordHash) {
		return nil
	}
	hash, err := s.cfg.Hasher.Hash(ctx, password)
	if err != nil {
		return err
	}
	return s.store.Rehash(ctx, user, hash)
}
