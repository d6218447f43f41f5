package accounts

import (
	"context"

	"todolist/domain"
	"todolist/internal/store"
)

// subject reads the account that an administrator acts on, and asks the voter.
func subject(ctx context.Context, tx *store.Store, actor *domain.User, attribute domain.Attribute, id int64) (*domain.User, error) {
	user, err := tx.User(ctx, id)
	if err != nil {
		return nil, err
	}
	return user, require(domain.Can(actor, attribute, user))
}

// EndSessions ends one of a user's sessions, or with a session id of 0 all of them, for an administrator.
func (s *Service) EndSessions(ctx context.Context, actor *domain.User, userID, sessionID int64) error {
	return s.administer(ctx, actor, func(tx *store.Store) error {
		user, err := subject(ctx, tx, actor, domain.UserSecurity, userID)
		if err != nil {
			return err
		}
		return s.endSessions(ctx, tx, actor, user, sessionID)
	})
}

// SignOutEveryone ends every session but the administrator's present one.
func (s *Service) SignOutEveryone(ctx context.Context, by Confirmation) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, actor *domain.User) error {
		if err := require(actor.Has(domain.RoleAdmin)); err != nil {
			return err
		}
		if err := tx.SignOutEveryone(ctx); err != nil {
			return err
		}
		return s.record(ctx, tx, happening{event: domain.EveryoneSignedOut, by: actor})
	})
}

// SetDisabled disables an account or enables it again. Its sessions, links and waiting mail end for good;
// its tokens only stop for as long as it is disabled.
func (s *Service) SetDisabled(ctx context.Context, actor *domain.User, id int64, disabled bool) error {
	return s.administer(ctx, actor, func(tx *store.Store) error {
		user, err := subject(ctx, tx, actor, domain.UserDisable, id)
		if err != nil {
			return err
		}
		return s.setDisabled(ctx, tx, actor, user, disabled)
	})
}

func (s *Service) setDisabled(ctx context.Context, tx *store.Store, actor, user *domain.User, disabled bool) error {
	if user.Disabled == disabled && !user.LeftLDAP {
		return nil
	}
	if user.LeftLDAP = false; disabled {
		return s.disable(ctx, tx, happening{event: domain.UserDisabled, by: actor, to: user})
	}
	user.Disabled, user.UpdatedAt = false, s.now()
	if err := tx.UpdateDisabled(ctx, user); err != nil {
		return err
	}
	return s.record(ctx, tx, happening{event: domain.UserEnabled, by: actor, to: user})
}

// disable acts on the account that h happens to.
func (s *Service) disable(ctx context.Context, tx *store.Store, h happening) error {
	h.to.Disabled, h.to.UpdatedAt = true, s.now()
	if err := tx.UpdateDisabled(ctx, h.to); err != nil {
		return err
	}
	for _, end := range []func(context.Context, int64) error{tx.SignOutUser, tx.DeleteLinks, tx.DeleteMailTo} {
		if err := end(ctx, h.to.ID); err != nil {
			return err
		}
	}
	return s.record(ctx, tx, h)
}

// ResetTwoStep takes away all of another user's factors, and signs them out.
func (s *Service) ResetTwoStep(ctx context.Context, by Confirmation, id int64) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, actor *domain.User) error {
		user, err := subject(ctx, tx, actor, domain.UserResetTwoStep, id)
		if err != nil {
			return err
		}
		return s.resetTwoStep(ctx, tx, actor, user)
	})
}

func (s *Service) resetTwoStep(ctx context.Context, tx *store.Store, actor, user *domain.User) error {
	if !user.TwoStep {
		return nil
	}
	if err := tx.DeleteFactors(ctx, user.ID); err != nil {
		return err
	}
	if err := tx.SignOutUser(ctx, user.ID); err != nil {
		return err
	}
	return s.recordAndTell(ctx, tx, happening{event: domain.TwoStepReset, by: actor, to: user})
}

// RecoverAccount lets a user in with their password alone: it enables the account and takes away its factors.
// It returns the account as it was. It asks no voter: it is for whoever runs the server.
func (s *Service) RecoverAccount(ctx context.Context, username string) (was domain.User, err error) {
	err = s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.UserNamed(ctx, domain.CleanLine(username))
		if err != nil {
			return err
		}
		was = *user
		if err := s.setDisabled(ctx, tx, nil, user, false); err != nil {
			return err
		}
		return s.resetTwoStep(ctx, tx, nil, user)
	})
	return was, err
}

// Policy reads what is asked of every account.
func (s *Service) Policy(ctx context.Context) (domain.Policy, error) {
	return s.store.Policy(ctx)
}

// SetPolicy changes what is asked of every account, with effect on their next request.
func (s *Service) SetPolicy(ctx context.Context, by Confirmation, policy domain.Policy) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, actor *domain.User) error {
		if err := require(domain.Can(actor, domain.PolicyEdit, &policy)); err != nil {
			return err
		}
		if old, err := tx.Policy(ctx); err != nil || old == policy {
			return err
		}
		if err := tx.SetPolicy(ctx, policy); err != nil {
			return err
		}
		if policy.RequireTwoStep {
			return s.record(ctx, tx, happening{event: domain.TwoStepRequired, by: actor})
		}
		return s.record(ctx, tx, happening{event: domain.TwoStepOptional, by: actor})
	})
}
