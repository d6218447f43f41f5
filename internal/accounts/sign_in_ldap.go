package accounts

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/sso"
	"todolist/internal/accounts/throttle"
)

// ldapPatience bounds all that one request asks of the directory, and leaves it time to say that it is down.
const ldapPatience = 10 * time.Second

// signInByLDAP goes on from the attempt on the name as typed, whose account, if any, is named.
func (s *Service) signInByLDAP(ctx context.Context, typed *throttle.Attempt, named *domain.User, login, password string) (token string, err error) {
	directory, err := s.connectLDAP(ctx)
	if err != nil {
		return "", err
	}
	defer directory.Close()
	entry, err := directory.Named(login)
	if errors.Is(err, domain.ErrNotFound) {
		typed.Failed()
		return "", s.refuse(ctx, s.store, named)
	}
	if err != nil {
		return "", err
	}
	typed.Release()
	roleErr := directory.SetRole(entry)

	user, err := s.store.UserWith(ctx, entry.Identity)
	if errors.Is(err, domain.ErrNotFound) {
		user, err = &domain.User{}, nil
	}
	if err != nil {
		return "", err
	}
	right, err := s.verifyEntry(ctx, directory, entry, user, password)
	if err != nil {
		return "", err
	}
	if !right {
		return "", s.refuse(ctx, s.store, user)
	}
	if roleErr != nil {
		s.cfg.Log.Warn("roles are left as they are", "advice", roleErr)
	}
	if user, err = s.accountOf(ctx, entry.Person); err != nil {
		return "", err
	}
	return s.admit(ctx, s.store, arrival{user: user, event: domain.SignedInByLDAP})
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
