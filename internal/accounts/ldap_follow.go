package accounts

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/sso"
	"todolist/internal/store"
)

// FollowLDAP compares each linked account with its entry. One whose entry has gone is disabled until it comes back,
// and roles follow the administrators' group. A directory that fails, or that shows no one, changes nothing.
func (s *Service) FollowLDAP(ctx context.Context) error {
	if !s.Ways.LDAP {
		return nil
	}
	ctx = WithOrigin(ctx, domain.Origin{Via: domain.ViaLDAP})
	users, err := s.store.Users(ctx)
	if err != nil {
		return err
	}
	directory, err := s.cfg.SignIn.LDAP.Connect(ctx)
	if err != nil {
		return err
	}
	defer directory.Close()
	if err := directory.CheckNotEmpty(); err != nil {
		return err
	}
	// One entry at fault, or an unreadable group, must not keep anyone else from being removed.
	var first error
	for _, user := range users {
		if user.LDAP.Subject == "" {
			continue
		}
		err := s.followEntry(ctx, directory, user)
		if failed, ok := errors.AsType[*domain.SignInError](err); ok && failed.Failure == domain.LDAPDown {
			return err
		}
		if first == nil {
			first = err
		}
	}
	return first
}

func (s *Service) followEntry(ctx context.Context, directory *sso.Connection, seen *domain.User) error {
	entry, err := directory.WithSubject(seen.LDAP.Subject)
	gone := errors.Is(err, domain.ErrNotFound)
	if (err != nil && !gone) || (gone && seen.Disabled) {
		return unless(gone, err)
	}
	var roleErr error
	if !gone {
		roleErr = directory.SetRole(entry, time.Minute)
		if !seen.LeftLDAP && (entry.Role == "" || entry.Role == seen.Role) {
			return roleErr
		}
	}
	return errors.Join(roleErr, s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.UserWith(ctx, seen.LDAP)
		switch {
		case err != nil:
			return unless(errors.Is(err, domain.ErrNotFound), err)
		case !gone:
			return s.follow(ctx, tx, user, entry.Person)
		case user.Disabled:
			return nil
		}
		if user.LeftLDAP = true; user.Has(domain.RoleAdmin) {
			s.cfg.Log.Warn("an administrator has left the directory and is disabled; if no other is left, run: todolist user promote", "user", user.Username)
		}
		return s.disable(ctx, tx, happening{event: domain.UserLeftLDAP, to: user})
	}))
}

// unless returns err, or nil if it is expected.
func unless(expected bool, err error) error {
	if expected {
		return nil
	}
	return err
}
