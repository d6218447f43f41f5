package accounts

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// Session reads a session and its user without counting as a visit. One that has ended is not found.
func (s *Service) Session(ctx context.Context, token string) (*domain.Session, error) {
	return s.unlapsed(s.store.Session(ctx, token))
}

func (s *Service) unlapsed(session *domain.Session, err error) (*domain.Session, error) {
	if err != nil {
		return nil, err
	}
	if session.EndsAt = session.CreatedAt.Add(s.cfg.SessionLimit); session.Lapsed(s.now()) {
		return nil, domain.ErrNotFound
	}
	return session, nil
}

// Visit starts the session's lifetime again. It writes at most once a second, and reports whether it did.
func (s *Service) Visit(ctx context.Context, session *domain.Session) (extended bool, err error) {
	now := s.now()
	if now.Sub(session.LastSeenAt) < time.Second {
		return false, nil
	}
	err = s.store.TouchSession(ctx, session.ID, originOf(ctx), now)
	if errors.Is(s.store.Diagnose(err), domain.ErrDiskFull) {
		return false, nil // Reading goes on.
	}
	return true, err
}

// SignOut ends a session at its user's request.
func (s *Service) SignOut(ctx context.Context, session *domain.Session) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		if err := tx.SignOutSession(ctx, session.ID, s.now()); err != nil {
			return err
		}
		return s.record(ctx, tx, happening{event: domain.SignedOut, by: session.User, to: session.User})
	})
}

// SignedOut reports whether the session that had this token was ended by [Service.SignOut].
func (s *Service) SignedOut(ctx context.Context, token string) (bool, error) {
	return s.store.SignedOut(ctx, token)
}

// DropSession ends a session that a new sign-in, with that token, has replaced in its browser.
// If the user is the same, the browser goes on getting their pushes.
func (s *Service) DropSession(ctx context.Context, session *domain.Session, token string) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		if err := tx.MoveDevice(ctx, session.ID, token); err != nil {
			return err
		}
		return tx.DeleteSession(ctx, session.ID)
	})
}

// SessionToEnd reads a session that the actor may end. Any other does not exist.
func (s *Service) SessionToEnd(ctx context.Context, actor *domain.User, id int64) (*domain.Session, error) {
	return s.sessionToEnd(ctx, s.store, actor, id)
}

func (s *Service) sessionToEnd(ctx context.Context, db *store.Store, actor *domain.User, id int64) (*domain.Session, error) {
	session, err := s.unlapsed(db.SessionByID(ctx, id))
	if err == nil && !domain.Can(actor, domain.SessionEnd, session) {
		return nil, domain.ErrNotFound
	}
	return session, err
}

// endSessions ends one of the user's sessions, or with an id of 0 all of them.
func (s *Service) endSessions(ctx context.Context, tx *store.Store, actor, user *domain.User, id int64) error {
	if id == 0 {
		if err := tx.SignOutUser(ctx, user.ID); err != nil {
			return err
		}
		return s.record(ctx, tx, happening{event: domain.SessionsEnded, by: actor, to: user})
	}
	session, err := s.sessionToEnd(ctx, tx, actor, id)
	if err != nil {
		return err
	}
	if session.User.ID != user.ID {
		return domain.ErrNotFound
	}
	if err := tx.DeleteSession(ctx, id); err != nil {
		return err
	}
	return s.record(ctx, tx, happening{event: domain.SessionEnded, by: actor, to: user, detail: session.Address})
}

// Security reads an account's factors and sessions.
func (s *Service) Security(ctx context.Context, actor *domain.User, id int64) (security domain.Security, err error) {
	if security.User, err = s.store.User(ctx, id); err != nil {
		return security, err
	}
	if err := require(domain.Can(actor, domain.UserSecurity, security.User)); err != nil {
		return domain.Security{}, err
	}
	security.Ways = s.Ways
	if security.Factors, err = s.factors(ctx, s.store, id); err != nil {
		return security, err
	}
	if security.Policy, err = s.store.Policy(ctx); err != nil {
		return security, err
	}
	now := s.now()
	security.Sessions, security.SessionCount, err = s.store.Sessions(ctx, id, now.Add(-domain.SessionLifetime), now.Add(-s.cfg.SessionLimit))
	return security, err
}
