package accounts

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"

	"todolist/domain"
	"todolist/internal/accounts/sso"
	"todolist/internal/store"
)

// accountOf finds the person's account, links it by its address or creates it, as far as the operator allows.
// It then makes it follow what is said of them. It fails with a *domain.SignInError.
func (s *Service) accountOf(ctx context.Context, person sso.Person) (user *domain.User, err error) {
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) (err error) {
		user, err = tx.UserWith(ctx, person.Identity)
		if errors.Is(err, domain.ErrNotFound) {
			user, err = s.firstArrival(ctx, tx, person)
		}
		if err != nil {
			return err
		}
		if err := s.follow(ctx, tx, user, person); err != nil {
			return err
		}
		user, err = tx.User(ctx, user.ID) // It may have been signed out, and the new session must come after that.
		return err
	})
	s.outbox.Wake()
	return user, err
}

func (s *Service) firstArrival(ctx context.Context, tx *store.Store, person sso.Person) (*domain.User, error) {
	team, err := tx.Team(ctx)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(team.Users, func(u *domain.User) bool { return domain.LookAlike(u.Email, person.Email) }); i >= 0 {
		return s.linkByEmail(ctx, tx, team.Users[i].ID, person)
	}
	if person.NoAccount != nil {
		return nil, person.NoAccount
	}
	if len(team.Users) == 0 && person.Role != domain.RoleAdmin {
		return nil, domain.NoAdminYet.Because("the first account must be an administrator's; use the first-run link, or set the administrators' group")
	}
	user := &domain.User{EmailUnverified: !person.EmailVerified, CreatedAt: s.now(), UpdatedAt: s.now(), Profile: domain.Profile{
		Username: team.FreeUsername(person.Username, person.Email, person.Name), Role: cmp.Or(person.Role, domain.RoleUser),
		Email: cmp.Or(person.Email, domain.StandInEmail(rand.Text()[:10])),
	}}
	if name := domain.CleanLine(domain.FirstRunes(person.Name, domain.MaxDisplayName)); domain.CheckDisplayName(name) == nil {
		user.DisplayName = name
	}
	*user.IdentityAt(person.Issuer) = person.Identity
	return user, s.insertUser(ctx, tx, nil, user)
}

// linkByEmail is for an account whose address looks like the person's. If it cannot be linked, no second one is created.
func (s *Service) linkByEmail(ctx context.Context, tx *store.Store, id int64, person sso.Person) (*domain.User, error) {
	user, err := tx.User(ctx, id)
	if err != nil {
		return nil, err
	}
	reason := person.NoLinking
	switch {
	case user.IdentityAt(person.Issuer).Issuer == person.Issuer:
		reason = "it is linked to someone else there"
	case user.EmailUnverified:
		reason = "no one has verified that it belongs to that account"
	case !sameAddress(user.Email, person.Email):
		reason = "the two addresses only look alike"
	case reason == "" && user.Disabled:
		return user, nil // The gate refuses it.
	case reason == "":
		return user, s.link(ctx, tx, nil, user, person.Identity)
	}
	failure, how := domain.AccountUnlinked, fmt.Sprintf("--oidc-subject %q", person.Subject)
	if person.Issuer == domain.LDAPIssuer {
		failure, how = domain.LDAPUnlinked, fmt.Sprintf("--ldap-login %q", person.Username)
	}
	return nil, failure.Because("the account %q has this address, but %s; if it is theirs, run: todolist user link %[1]q %[3]s", user.Username, reason, how)
}

// sameAddress ignores the case of ASCII letters only: Unicode's folding would take the Kelvin sign for a K.
func sameAddress(a, b string) bool {
	lower := func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}
	return strings.Map(lower, a) == strings.Map(lower, b)
}

// follow enables an account whose entry is back, and gives it the person's role, unless that leaves no administrator.
func (s *Service) follow(ctx context.Context, tx *store.Store, user *domain.User, person sso.Person) error {
	if user.LeftLDAP && person.Issuer == domain.LDAPIssuer {
		if err := s.setDisabled(ctx, tx, nil, user, false); err != nil {
			return err
		}
	}
	if user.Disabled || person.Role == "" || person.Role == user.Role {
		return nil
	}
	admins, err := tx.Admins(ctx)
	if err != nil {
		return err
	}
	if person.Role != domain.RoleAdmin && !slices.ContainsFunc(admins, func(u *domain.User) bool { return u.ID != user.ID && s.Ways.LetIn(u) }) {
		s.cfg.Log.Warn("the last administrator keeps the role, though not in the administrators' group; check that setting", "user", user.Username)
		return nil
	}
	return s.setRole(ctx, tx, user, person.Role)
}
