package accounts

import (
	"cmp"
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
)

// Confirmation is a signed-in user giving their password again, for a change that a stolen session must not make.
// A use case that takes one ends the session, and returns the token of the one that replaces it.
type Confirmation struct {
	Session  *domain.Session
	Password string
}

// confirm checks the password, throttled as a sign-in is. It reports a wrong one together with the form's other problems.
func (s *Service) confirm(ctx context.Context, by Confirmation, problems domain.Invalid) error {
	user := by.Session.User
	attempt, err := s.attempt(ctx, user.Username)
	if err != nil {
		return err
	}
	defer attempt.Release()
	right, err := s.cfg.Hasher.Verify(ctx, user.PasswordHash, by.Password)
	if err != nil {
		return err
	}
	if !right {
		attempt.Failed()
		problems.Add(domain.FieldCurrentPassword, &domain.Problem{Code: domain.WrongPassword})
		return cmp.Or[error](s.recordFailure(ctx, s.store, domain.ConfirmationFailed, user), problems)
	}
	return problems.Err()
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
		if token, err = s.insertSession(ctx, tx, user, session.CreatedAt); err != nil {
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
	if err := s.confirm(ctx, by, password.ProblemsFor(by.Session.User.Profile)); err != nil {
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
	problems.Add(domain.FieldEmail, domain.CheckEmail(email))
	if err := s.confirm(ctx, by, problems); err != nil {
		return "", err
	}
	return s.renewing(ctx, by.Session, func(tx *store.Store, old *domain.User) error {
		if email == old.Email {
			return nil
		}
		user := *old
		user.Email, user.UpdatedAt = email, s.now()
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
