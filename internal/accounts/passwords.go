package accounts

import (
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
)

// RequestReset mails a link to the account with that address, at most once per [domain.ResetInterval].
// Its answer does not depend on whether there is such an account.
func (s *Service) RequestReset(ctx context.Context, email, language string) error {
	if s.Ways.NoPasswords {
		return domain.ErrNotFound
	}
	email = domain.CleanLine(email)
	if problem := domain.CheckEmailWithin(email, s.Ways.EmailLimit()); problem != nil {
		return domain.Invalid{domain.FieldEmail: *problem}
	}
	defer s.outbox.Wake()
	return s.store.InsertResetMail(ctx, email, language, s.now(), s.now().Add(-domain.ResetInterval))
}

// SendReset mails a user a link on an administrator's behalf.
// It returns the link's token if administrators are shown links.
func (s *Service) SendReset(ctx context.Context, actor *domain.User, id int64, language string) (shown string, err error) {
	var mail *domain.Mail
	err = s.administer(ctx, actor, func(tx *store.Store) error {
		user, err := subject(ctx, tx, actor, domain.UserSendLink, id)
		if err != nil {
			return err
		}
		if err := require(!s.Ways.NoPasswords || !s.Ways.LetIn(user)); err != nil {
			return err
		}
		if err := s.record(ctx, tx, happening{event: domain.LinkSent, by: actor, to: user, detail: user.Email}); err != nil {
			return err
		}
		kind := domain.MailReset
		if user.Invited() {
			kind = domain.MailInvitation
		}
		mail, err = s.outbox.In(tx).QueueLink(ctx, kind, user, language)
		return err
	})
	if err != nil {
		return "", err
	}
	return s.outbox.Dispatch(ctx, mail), nil
}

// LinkUser returns the user whose password the link can set, or [domain.ErrDeadLink].
func (s *Service) LinkUser(ctx context.Context, token string) (*domain.User, error) {
	return s.linkUser(ctx, s.store, token)
}

func (s *Service) linkUser(ctx context.Context, db *store.Store, token string) (*domain.User, error) {
	user, err := db.LinkUser(ctx, token, false, s.now())
	if errors.Is(err, domain.ErrNotFound) || (err == nil && (s.Ways.NoPasswords || user.OnlyLinked())) {
		return nil, domain.ErrDeadLink
	}
	return user, err
}

// ResetPassword sets a password through a link, which it uses up. Someone who was invited, and so chooses their first,
// is signed in: they get the token of a session.
func (s *Service) ResetPassword(ctx context.Context, link string, password domain.NewPassword) (token string, err error) {
	var before domain.User
	err = s.changePassword(ctx, password, func(db *store.Store) (*domain.User, error) {
		user, err := s.linkUser(ctx, db, link)
		if err == nil {
			before = *user
		}
		return user, err
	})
	if err != nil || before.PasswordHash != "" || before.TwoStep {
		return "", err
	}
	// The session holds only if nothing but this password has signed the user out since.
	before.AuthVersion++
	return s.admit(ctx, s.store, arrival{user: &before, event: domain.SignedIn})
}

// SetPassword sets a user's password. It asks no voter: it is for whoever runs the server.
func (s *Service) SetPassword(ctx context.Context, username, password string) error {
	return s.changePassword(ctx, domain.NewPassword{First: password, Second: password},
		func(db *store.Store) (*domain.User, error) { return db.UserNamed(ctx, username) })
}

// changePassword ends the user's sessions and voids their links. It finds the user twice: first so that
// a stranger costs no hashing, then under the lock so that a link works only once.
func (s *Service) changePassword(ctx context.Context, password domain.NewPassword, find func(*store.Store) (*domain.User, error)) error {
	owner, err := find(s.store)
	if err != nil {
		return err
	}
	if err := s.passwordProblems(ctx, password, owner.Profile).Err(); err != nil {
		return err
	}
	hash, err := s.cfg.Hasher.Hash(ctx, password.First)
	if err != nil {
		return err
	}
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := find(tx)
		if err != nil {
			return err
		}
		if err := s.storePassword(ctx, tx, user, hash); err != nil {
			return err
		}
		return s.record(ctx, tx, happening{event: domain.PasswordSet, to: user})
	})
}

// passwordProblems also refuses the site's names, except from a command: an operator's scripts may set the demo's password.
func (s *Service) passwordProblems(ctx context.Context, password domain.NewPassword, owner domain.Profile) domain.Invalid {
	problems := password.ProblemsFor(owner)
	if originOf(ctx).Via != domain.ViaCommand && password.NamesSite(s.store.LastTeamName(), s.cfg.BaseURL.Hostname()) {
		problems.Add(domain.FieldPassword, &domain.Problem{Code: domain.SiteName})
	}
	return problems
}

// storePassword leaves the second step as it is, so that whoever reads a user's mail does not get past it.
func (s *Service) storePassword(ctx context.Context, tx *store.Store, user *domain.User, hash string) error {
	user.PasswordHash, user.UpdatedAt = hash, s.now()
	if err := tx.UpdatePassword(ctx, user); err != nil {
		return err
	}
	if err := tx.DeleteLinks(ctx, user.ID); err != nil {
		return err
	}
	return tx.SignOutUser(ctx, user.ID)
}
