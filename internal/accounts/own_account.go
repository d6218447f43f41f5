package accounts

import (
	"cmp"
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
)

// Confirmation is a signed-in user giving their password again, or having just signed in again,
// for a change that a stolen session must not make.
// A use case that takes one ends the session, and returns the token of the one that replaces it.
type Confirmation struct {
	Session  *domain.Session
	Password string
}

// confirm checks the user's proof. It reports a wrong one together with the form's other problems.
func (s *Service) confirm(ctx context.Context, by Confirmation, problems domain.Invalid) (err error) {
	user, right := by.Session.User, false
	switch proof := s.Ways.ProofOf(user); {
	case by.Session.Confirmed(s.now()):
		right = true
	case proof == domain.FreshSignIn:
		problems.Add(domain.FieldCurrentPassword, &domain.Problem{Code: domain.NotConfirmed})
		return problems
	case proof == domain.LDAPPassword:
		right, err = s.verifyLDAPPassword(ctx, user, by.Password)
	default:
		right, err = s.verifyOwnPassword(ctx, user, by.Password)
	}
	if err != nil {
		return s.report(ctx, err)
	}
	if !right {
		problems.Add(domain.FieldCurrentPassword, &domain.Problem{Code: domain.WrongPassword})
		return cmp.Or[error](s.recordFailure(ctx, s.store, domain.ConfirmationFailed, user), problems)
	}
	return problems.Err()
}

// verifyOwnPassword is throttled as a sign-in is.
func (s *Service) verifyOwnPassword(ctx context.Context, user *domain.User, password string) (right bool, err error) {
	attempt, err := s.attempt(ctx, user.Username)
	if err != nil {
		return false, err
	}
	defer attempt.Release()
	if right, err = s.cfg.Hasher.Verify(ctx, user.PasswordHash, password); !right && err == nil {
		attempt.Failed()
	}
	return right, err
}

// renewing makes a change as the session's user, who is read again under the lock, and replaces the session.
// The new one survives a change that signs the user out, keeps the device, and ends no later than the old one would have.
func (s *Service) renewing(ctx context.Context, old *domain.Session, change func(tx *store.Store, user *domain.User) error) (token string, err error) {
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		session, err := s.unlapsed(tx.SessionByID(ctx, old.ID))
		if errors.Is(err, domain.ErrNotFound) {
			return domain.ErrForbidden
		}
		if err != nil {
			return err
		}
		if err := tx.DetachDevice(ctx, session.ID); err != nil {
			return err
		}
		if err := change(tx, session.User); err != nil {
			return err
		}
		if err := tx.DeleteSession(ctx, session.ID); err != nil {
			return err
		}
		user, err := tx.User(ctx, session.User.ID)
		if err != nil {
			return err
		}
		if token, err = s.insertSession(ctx, tx, domain.Session{User: user, CreatedAt: session.CreatedAt, ConfirmedAt: old.ConfirmedAt}); err != nil {
			return err
		}
		return tx.AttachDevice(ctx, token)
	})
	s.outbox.Wake()
	return token, err
}

// confirmed is confirm, then renewing.
func (s *Service) confirmed(ctx context.Context, by Confirmation, change func(tx *store.Store, user *domain.User) error) (token string, err error) {
	if err := s.confirm(ctx, by, domain.Invalid{}); err != nil {
		return "", err
	}
	return s.renewing(ctx, by.Session, change)
}

// recordAndTell records a change and mails its subject a notice, at the address that the user given holds.
func (s *Service) recordAndTell(ctx context.Context, tx *store.Store, h happening) error {
	notice := &domain.Mail{Kind: domain.MailNotice, To: h.to, Event: h.event, Address: h.to.Email, CreatedAt: s.now()}
	if err := tx.InsertMail(ctx, notice, s.now()); err != nil {
		return err
	}
	return s.record(ctx, tx, h)
}

// ChangePassword sets the user's own password, which signs them out everywhere else.
func (s *Service) ChangePassword(ctx context.Context, by Confirmation, password domain.NewPassword) (token string, err error) {
	if err := require(s.Ways.ByPassword(by.Session.User)); err != nil {
		return "", err
	}
	if err := s.confirm(ctx, by, s.passwordProblems(ctx, password, by.Session.User.Profile)); err != nil {
		return "", err
	}
	hash, err := s.cfg.Hasher.Hash(ctx, password.First)
	if err != nil {
		return "", err
	}
	return s.renewing(ctx, by.Session, func(tx *store.Store, user *domain.User) error {
		if err := s.storePassword(ctx, tx, user, hash); err != nil {
			return err
		}
		return s.recordAndTell(ctx, tx, happening{event: domain.PasswordChanged, by: user, to: user})
	})
}

// ChangeEmail sets the user's own address. The old one is told, and the links sent to it are void.
func (s *Service) ChangeEmail(ctx context.Context, by Confirmation, email string) (token string, err error) {
	email, problems := domain.CleanLine(email), domain.Invalid{}
	problems.Add(domain.FieldEmail, domain.CheckEmailWithin(email, s.Ways.EmailLimit()))
	if err := s.confirm(ctx, by, problems); err != nil {
		return "", err
	}
	return s.renewing(ctx, by.Session, func(tx *store.Store, old *domain.User) error {
		if email == old.Email {
			return nil
		}
		user := *old
		user.Email, user.EmailUnverified, user.UpdatedAt = email, true, s.now()
		if err := tx.UpdateProfile(ctx, &user); err != nil {
			return err
		}
		if err := tx.DeleteLinks(ctx, user.ID); err != nil {
			return err
		}
		return s.recordAndTell(ctx, tx, happening{event: domain.EmailChanged, by: old, to: old, was: old.Email, detail: email})
	})
}

// EndOwnSessions ends another of the user's sessions, or with an id of 0 all the others.
func (s *Service) EndOwnSessions(ctx context.Context, by Confirmation, id int64) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, user *domain.User) error { return s.endSessions(ctx, tx, user, user, id) })
}
