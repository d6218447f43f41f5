package accounts

import (
	"cmp"
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/sso"
	"todolist/internal/accounts/throttle"
)

// ldapPatience bounds all that one request asks of the directory, and leaves it time to say that it is down.
const ldapPatience = 10 * time.Second

// knownEntry is someone in the directory, with the account that is linked to them, or nil.
type knownEntry struct {
	sso.Person
	user *domain.User
}

// recogniseEntry checks a login and a password against the directory, and ends the attempt on the login as typed.
// If that attempt has also guessed at an account's own password, it counts as a failure unless the directory agrees.
// It fails with [domain.ErrBadCredentials], a *throttle.Blocked or a *domain.SignInError.
func (s *Service) recogniseEntry(ctx context.Context, typed *throttle.Attempt, guessed bool, login, password string) (known knownEntry, err error) {
	defer func() {
		if err != nil && guessed {
			typed.Failed()
		}
		typed.Release()
	}()
	directory, err := s.connectLDAP(ctx)
	if err != nil {
		return known, err
	}
	defer directory.Close()
	entry, err := directory.Named(login)
	if errors.Is(err, domain.ErrNotFound) {
		typed.Failed()
		return known, domain.ErrBadCredentials
	}
	if err != nil {
		return known, err
	}
	if !guessed {
		typed.Release()
	}
	roleErr := directory.SetRole(entry, ldapPatience/4)
	known.Person = entry.Person
	if known.user, err = s.store.UserWith(ctx, entry.Identity); unless(errors.Is(err, domain.ErrNotFound), err) != nil {
		return known, err
	}
	if right, err := s.verifyEntry(ctx, directory, entry, cmp.Or(known.user, &domain.User{}), password); !right {
		return known, cmp.Or(err, domain.ErrBadCredentials)
	}
	if roleErr != nil {
		s.cfg.Log.Warn("a role is left as it is", "advice", roleErr)
	}
	return known, nil
}

func (s *Service) connectLDAP(ctx context.Context) (*sso.Connection, error) {
	ctx, cancel := context.WithTimeout(ctx, ldapPatience)
	directory, err := s.cfg.SignIn.LDAP.Connect(ctx)
	if err != nil {
		cancel()
		return nil, err
	}
	disconnect := directory.Close
	directory.Close = func() { disconnect(); cancel() }
	return directory, nil
}

// verifyEntry throttles by the entry, since a directory knows one by several logins, each with endless spellings.
// To an account that an administrator has disabled, every password is wrong.
func (s *Service) verifyEntry(ctx context.Context, directory *sso.Connection, entry *sso.Entry, user *domain.User, password string) (right bool, err error) {
	attempt, err := s.logins.Begin(ctx, "the directory's entry with "+entry.Subject, originOf(ctx).IP) // No username is as long.
	if err != nil {
		return false, s.recordBlock(ctx, user.Username, err)
	}
	defer attempt.Release()
	right, err = directory.Verify(entry, password)
	if right = right && (!user.Disabled || user.LeftLDAP); !right && err == nil {
		attempt.Failed()
	}
	return right, err
}

// verifyLDAPPassword checks the password of a user who is signed in.
func (s *Service) verifyLDAPPassword(ctx context.Context, user *domain.User, password string) (right bool, err error) {
	directory, err := s.connectLDAP(ctx)
	if err != nil {
		return false, err
	}
	defer directory.Close()
	entry, err := directory.WithSubject(user.LDAP.Subject)
	if errors.Is(err, domain.ErrNotFound) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	return s.verifyEntry(ctx, directory, entry, user, password)
}
