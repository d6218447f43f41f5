package accounts

import (
	"cmp"
	"context"
	"errors"
	"net/url"

	"todolist/domain"
	"todolist/internal/store"
)

// OfferLink ends a trip to link. It changes nothing, and returns the ticket with which [Service.Link] does.
func (s *Service) OfferLink(ctx context.Context, session *domain.Session, trip Trip, answer url.Values) (sealed string, err error) {
	person, err := s.cfg.SignIn.OIDC.Finish(ctx, trip.Flow, answer)
	if err == nil {
		err = checkUnclaimed(ctx, s.store, session.User, person.Identity)
	}
	if err != nil {
		return "", s.report(ctx, err)
	}
	name := domain.FirstRunes(cmp.Or(person.Email, person.Username, person.Name, person.Subject), 80)
	return s.sealTicket(setupPurpose("link", session), domain.StepLifetime, ticket{Identity: person.Identity, Name: name})
}

// OfferedLink returns what the provider calls the person whom the ticket would link, or [domain.ErrTooLate].
func (s *Service) OfferedLink(session *domain.Session, sealed string) (name string, err error) {
	t, err := s.openTicket(setupPurpose("link", session), sealed)
	return t.Name, err
}

// Link links the user's own account to the identity that was offered. It fails with [domain.ErrTooLate] or a *domain.SignInError.
func (s *Service) Link(ctx context.Context, by Confirmation, sealed string) (token string, err error) {
	t, err := s.openTicket(setupPurpose("link", by.Session), sealed)
	if err != nil {
		return "", err
	}
	return s.confirmed(ctx, by, func(tx *store.Store, user *domain.User) error { return s.link(ctx, tx, user, user, t.Identity) })
}

// LinkLDAP links the user's own account to the entry whose login and password they give.
// It fails with a [domain.Invalid], a *throttle.Blocked or a *domain.SignInError.
func (s *Service) LinkLDAP(ctx context.Context, by Confirmation, login, password string) (token string, err error) {
	if !s.Ways.LDAP {
		return "", domain.ErrNotFound
	}
	if err := s.confirm(ctx, by, domain.Invalid{}); err != nil {
		return "", err
	}
	login = domain.CleanLine(login)
	attempt, err := s.attempt(ctx, login)
	if err != nil {
		return "", err
	}
	entry, err := s.recogniseEntry(ctx, attempt, false, login, password)
	if errors.Is(err, domain.ErrBadCredentials) {
		problems := domain.Invalid{domain.FieldPassword: {Code: domain.WrongLogin}}
		return "", cmp.Or[error](s.recordFailure(ctx, s.store, domain.ConfirmationFailed, by.Session.User), problems)
	}
	if err != nil {
		return "", s.report(ctx, err)
	}
	return s.renewing(ctx, by.Session, func(tx *store.Store, user *domain.User) error { return s.link(ctx, tx, user, user, entry.Identity) })
}

// LinkAccount links an account, in place of its identity of that kind. It asks no voter: it is for whoever runs the server.
func (s *Service) LinkAccount(ctx context.Context, username string, identity domain.Identity) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.UserNamed(ctx, domain.CleanLine(username))
		if err != nil {
			return err
		}
		return s.link(ctx, tx, nil, user, identity)
	})
}

func checkUnclaimed(ctx context.Context, db *store.Store, user *domain.User, identity domain.Identity) error {
	holder, err := db.UserWith(ctx, identity)
	if err == nil && holder.ID != user.ID {
		return domain.IdentityTaken.Because("that identity is linked to the account %q; to move it, first run: todolist user unlink %[1]q", holder.Username)
	}
	return unless(errors.Is(err, domain.ErrNotFound), err)
}

// link signs the user out, as any change to how they sign in does. The directory's password replaces their own,
// since both are typed into the same form.
func (s *Service) link(ctx context.Context, tx *store.Store, actor, user *domain.User, identity domain.Identity) error {
	if err := checkUnclaimed(ctx, tx, user, identity); err != nil {
		return err
	}
	*user.IdentityAt(identity.Issuer) = identity
	if identity.Issuer == domain.LDAPIssuer {
		user.PasswordHash = ""
	}
	return s.storeIdentities(ctx, tx, happening{event: domain.UserLinked, by: actor, to: user, detail: identity.Issuer})
}

func (s *Service) storeIdentities(ctx context.Context, tx *store.Store, h happening) error {
	if err := s.storePassword(ctx, tx, h.to, h.to.PasswordHash); err != nil {
		return err
	}
	if err := tx.UpdateIdentities(ctx, h.to); err != nil {
		return err
	}
	return s.recordAndTell(ctx, tx, h)
}

// Unlink takes away the identities of the user's own account, or for an administrator of another's.
func (s *Service) Unlink(ctx context.Context, by Confirmation, id int64) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, actor *domain.User) error {
		user, err := subject(ctx, tx, actor, domain.UserUnlink, id)
		if err != nil {
			return err
		}
		if err := require(user.ID != actor.ID || s.Ways.ByPassword(user)); err != nil {
			return err
		}
		return s.unlink(ctx, tx, actor, user)
	})
}

// UnlinkAccount is Unlink for whoever runs the server. It reports whether the account was linked.
func (s *Service) UnlinkAccount(ctx context.Context, username string) (changed bool, err error) {
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.UserNamed(ctx, domain.CleanLine(username))
		if changed = err == nil && user.Linked(); !changed {
			return err
		}
		return s.unlink(ctx, tx, nil, user)
	})
	return changed, err
}

// unlink leaves an account whose entry had gone disabled, now for an administrator to enable.
func (s *Service) unlink(ctx context.Context, tx *store.Store, actor, user *domain.User) error {
	user.OIDC, user.LDAP, user.LeftLDAP = domain.Identity{}, domain.Identity{}, false
	if err := tx.UpdateDisabled(ctx, user); err != nil {
		return err
	}
	return s.storeIdentities(ctx, tx, happening{event: domain.UserUnlinked, by: actor, to: user})
}
