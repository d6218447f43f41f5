package accounts

import (
	"context"
	"errors"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
)

// User reads an account for an administrator.
func (s *Service) User(ctx context.Context, actor *domain.User, id int64) (*domain.User, error) {
	if err := require(actor.Has(domain.RoleAdmin)); err != nil {
		return nil, err
	}
	return s.store.User(ctx, id)
}

// InviteUser creates an account without a password and mails its owner a link to choose one.
// It returns the link's token if administrators are shown links.
func (s *Service) InviteUser(ctx context.Context, actor *domain.User, profile domain.Profile, language string) (shown string, err error) {
	var mail *domain.Mail
	err = s.administer(ctx, actor, func(tx *store.Store) error {
		user := &domain.User{Profile: profile.Clean(), CreatedAt: s.now(), UpdatedAt: s.now()}
		if err := s.insertUser(ctx, tx, actor, user); err != nil {
			return err
		}
		mail, err = s.outbox.In(tx).QueueLink(ctx, domain.MailInvitation, user, language)
		return err
	})
	if err != nil {
		return "", err
	}
	return s.outbox.Dispatch(ctx, mail), nil
}

func (s *Service) insertUser(ctx context.Context, tx *store.Store, actor, user *domain.User) error {
	if err := s.checkProfile(ctx, tx, user); err != nil {
		return err
	}
	if err := tx.InsertUser(ctx, user); err != nil {
		return err
	}
	return s.record(ctx, tx, happening{event: domain.UserCreated, by: actor, to: user, detail: string(user.Role)})
}

// EditUser changes an account's profile. A new username or role signs the user out,
// and a new address voids the links sent to the old one.
func (s *Service) EditUser(ctx context.Context, actor *domain.User, id int64, profile domain.Profile) error {
	return s.administer(ctx, actor, func(tx *store.Store) error {
		user, err := tx.User(ctx, id)
		if err != nil {
			return err
		}
		old := user.Profile
		user.Profile, user.UpdatedAt = profile.Clean(), s.now()
		user.EmailUnverified = user.EmailUnverified && user.Email == old.Email
		if err := s.checkProfile(ctx, tx, user); err != nil {
			return err
		}
		if err := tx.UpdateProfile(ctx, user); err != nil {
			return err
		}
		if err := s.recordProfile(ctx, tx, actor, user, old); err != nil {
			return err
		}
		if old.Email != user.Email {
			if err := tx.DeleteLinks(ctx, id); err != nil {
				return err
			}
		}
		if old.Role != user.Role {
			if err := tx.UnassignFromHidden(ctx, id); err != nil {
				return err
			}
		}
		if old.SignsOut(user.Profile) {
			return tx.SignOutUser(ctx, id)
		}
		return nil
	})
}

// Promote makes an account an administrator's, which signs it out, and reports whether it was not one already.
// It asks no voter: it is for whoever runs the server.
func (s *Service) Promote(ctx context.Context, username string) (changed bool, err error) {
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.UserNamed(ctx, domain.CleanLine(username))
		if changed = err == nil && user.Role != domain.RoleAdmin; !changed {
			return err
		}
		return s.setRole(ctx, tx, user, domain.RoleAdmin)
	})
	return changed, err
}

// setRole is for a change that no user makes. It signs the account out.
func (s *Service) setRole(ctx context.Context, tx *store.Store, user *domain.User, role domain.Role) error {
	old := user.Profile
	user.Role, user.UpdatedAt = role, s.now()
	if err := tx.UpdateProfile(ctx, user); err != nil {
		return err
	}
	if err := s.recordProfile(ctx, tx, nil, user, old); err != nil {
		return err
	}
	if err := tx.UnassignFromHidden(ctx, user.ID); err != nil {
		return err
	}
	return tx.SignOutUser(ctx, user.ID)
}

// recordProfile records each way in which the user's profile differs from the old one.
func (s *Service) recordProfile(ctx context.Context, tx *store.Store, actor, user *domain.User, old domain.Profile) error {
	for _, h := range []happening{
		{domain.UsernameChanged, actor, user, old.Username, user.Username},
		{domain.EmailChanged, actor, user, old.Email, user.Email},
		{domain.RoleChanged, actor, user, string(old.Role), string(user.Role)},
	} {
		if h.was == h.detail {
			continue
		}
		if err := s.record(ctx, tx, h); err != nil {
			return err
		}
	}
	return nil
}

// checkProfile finds every problem at once, where the store's constraints would stop at the first.
func (s *Service) checkProfile(ctx context.Context, tx *store.Store, user *domain.User) error {
	team, err := tx.Team(ctx)
	if err != nil {
		return err
	}
	return team.ProfileProblemsWithin(user.ID, user.Profile, s.Ways.EmailLimit()).Err()
}

// DeleteUser removes an account. Its tasks, comments and history stay, as anonymous.
func (s *Service) DeleteUser(ctx context.Context, actor *domain.User, id int64) error {
	return s.administer(ctx, actor, func(tx *store.Store) error {
		user, err := subject(ctx, tx, actor, domain.UserDelete, id)
		if err != nil {
			return err
		}
		if err := s.record(ctx, tx, happening{event: domain.UserDeleted, by: actor, to: user}); err != nil {
			return err
		}
		if err := tx.DeleteUser(ctx, id); err != nil {
			return err
		}
		return tx.UnassignFromHidden(ctx, id)
	})
}

// administer is [store.Store.WithTeamLock] for an administrator. The actor is read again under the lock, so of two
// administrators removing each other only the first succeeds, and no change may leave the site without one
// who can sign in.
func (s *Service) administer(ctx context.Context, actor *domain.User, change func(tx *store.Store) error) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		current, err := tx.User(ctx, actor.ID)
		if err != nil && !errors.Is(err, domain.ErrNotFound) {
			return err
		}
		if err := require(current.Has(domain.RoleAdmin) && !current.Disabled); err != nil {
			return err
		}
		before, err := tx.Admins(ctx)
		if err != nil {
			return err
		}
		if err := change(tx); err != nil {
			return err
		}
		after, err := tx.Admins(ctx)
		// An administrator who was only invited can be acting through a token.
		if err == nil && (len(after) == 0 || (!slices.ContainsFunc(after, s.Ways.LetIn) && slices.ContainsFunc(before, s.Ways.LetIn))) {
			return domain.Invalid{domain.FieldRole: {Code: domain.LastAdmin}}
		}
		return err
	})
}
