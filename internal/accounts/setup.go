package accounts

import (
	"context"
	"maps"

	"todolist/domain"
	"todolist/internal/store"
)

// NeedsSetup reports whether there is no account yet.
func (s *Service) NeedsSetup(ctx context.Context) (bool, error) {
	exists, err := s.store.HasUsers(ctx)
	return !exists, err
}

// SetUp creates the first administrator and signs them in. Once any account exists it is not found.
// With passwords off the account gets none, and its session can link it.
func (s *Service) SetUp(ctx context.Context, profile domain.Profile, password domain.NewPassword) (token string, err error) {
	profile.Role = domain.RoleAdmin
	user, err := s.newAccount(ctx, profile, password)
	if err != nil {
		return "", err
	}
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		exists, err := tx.HasUsers(ctx)
		if err != nil {
			return err
		}
		if exists {
			return domain.ErrNotFound
		}
		if err := s.insertUser(ctx, tx, nil, user); err != nil {
			return err
		}
		token, err = s.admit(ctx, tx, arrival{user: user, event: domain.SignedIn, confirmed: s.Ways.NoPasswords})
		return err
	})
	return token, err
}

// CreateUser creates an account with its password. It asks no voter: it is for whoever runs the server.
func (s *Service) CreateUser(ctx context.Context, profile domain.Profile, password string) (*domain.User, error) {
	user, err := s.newAccount(ctx, profile, domain.NewPassword{First: password, Second: password})
	if err != nil {
		return nil, err
	}
	return user, s.store.WithTeamLock(ctx, func(tx *store.Store) error { return s.insertUser(ctx, tx, nil, user) })
}

func (s *Service) newAccount(ctx context.Context, profile domain.Profile, password domain.NewPassword) (*domain.User, error) {
	profile = profile.Clean()
	user := &domain.User{Profile: profile, CreatedAt: s.now(), UpdatedAt: s.now()}
	problems := new(domain.Team).ProfileProblemsWithin(0, profile, s.Ways.EmailLimit())
	if s.Ways.NoPasswords {
		return user, problems.Err()
	}
	maps.Copy(problems, s.passwordProblems(ctx, password, profile))
	if err := problems.Err(); err != nil {
		return nil, err
	}
	var err error
	user.PasswordHash, err = s.cfg.Hasher.Hash(ctx, password.First)
	return user, err
}
