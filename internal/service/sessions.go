package service

import (
	"context"
	"crypto/rand"
	"errors"
	"net/netip"
	"time"

	"todolist/domain"
)

// SignIn checks a password and returns the token of a new session. It fails with
// [domain.ErrBadCredentials], whatever was wrong, or with a *throttle.Blocked.
func (s *Service) SignIn(ctx context.Context, username, password string, from netip.Addr) (token string, err error) {
	username = domain.CleanLine(username)
	// Throttling uses the key that the look-up uses, or each spelling of a name would get its own tries.
	attempt, err := s.logins.Begin(ctx, domain.FoldCase(username), from)
	if err != nil {
		return "", err
	}
	defer attempt.Release()

	user, err := s.store.UserNamed(ctx, username)
	if errors.Is(err, domain.ErrNotFound) {
		user, err = &domain.User{}, nil // Its empty hash costs as much to check as a real one.
	}
	if err != nil {
		return "", err
	}
	right, err := s.cfg.Hasher.Verify(ctx, user.PasswordHash, password)
	if err != nil {
		return "", err
	}
	if !right {
		attempt.Failed()
		return "", domain.ErrBadCredentials
	}
	if err := s.upgradeHash(ctx, user, password); err != nil {
		return "", err
	}
	return s.beginSession(ctx, user)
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

func (s *Service) beginSession(ctx context.Context, user *domain.User) (token string, err error) {
	token = rand.Text()
	return token, s.store.InsertSession(ctx, token, user, s.Now())
}

// Session reads a session and its user without counting as a visit. One that has ended is not found.
func (s *Service) Session(ctx context.Context, token string) (*domain.Session, error) {
	session, err := s.store.Session(ctx, token)
	if err == nil && session.Lapsed(s.Now()) {
		return nil, domain.ErrNotFound
	}
	return session, err
}

// Visit starts the session's lifetime again. It writes at most once a second, and reports whether it did.
func (s *Service) Visit(ctx context.Context, session *domain.Session) (extended bool, err error) {
	now := s.Now()
	if now.Sub(session.LastSeenAt) < time.Second {
		return false, nil
	}
	return true, s.store.TouchSession(ctx, session.ID, now)
}

// SignOut ends a session.
func (s *Service) SignOut(ctx context.Context, session *domain.Session) error {
	return s.store.DeleteSession(ctx, session.ID)
}
