package accounts

import (
	"context"
	"crypto/rand"

	"todolist/domain"
	"todolist/internal/store"
)

// recoveryCodeLength, in base 32, gives 120 bits: too many to guess from a fast, unsalted hash.
const recoveryCodeLength = 24

// Enrolment is the outcome of adding a factor.
type Enrolment struct {
	// Token is that of the session that replaces the user's.
	Token string
	// RecoveryCodes come with a first factor. They can never be read again.
	RecoveryCodes []string
}

func (s *Service) factors(ctx context.Context, db *store.Store, userID int64) (domain.Factors, error) {
	factors, err := db.Factors(ctx, userID)
	if app := factors.Authenticator; app != nil {
		_, readable := s.sealer.Open(keyPurpose(userID), app.SealedKey)
		app.Unreadable = !readable
	}
	return factors, err
}

// enrol stores a factor through add. A first one signs the user out wherever a password alone had let them in.
func (s *Service) enrol(ctx context.Context, session *domain.Session, h happening, add func(tx *store.Store) error) (e Enrolment, err error) {
	e.Token, err = s.renewing(ctx, session, func(tx *store.Store, user *domain.User) (err error) {
		if err := add(tx); err != nil {
			return err
		}
		h.by, h.to = user, user
		if err := s.recordAndTell(ctx, tx, h); err != nil || user.TwoStep {
			return err
		}
		if err := tx.MarkTwoStep(ctx, user.ID); err != nil {
			return err
		}
		if e.RecoveryCodes, err = newRecoveryCodes(ctx, tx, user.ID); err != nil {
			return err
		}
		return tx.SignOutUser(ctx, user.ID)
	})
	return e, err
}

// afterRemoval records that a factor has gone. The recovery codes go with the last, which the policy may forbid.
func (s *Service) afterRemoval(ctx context.Context, tx *store.Store, h happening) error {
	if err := s.recordAndTell(ctx, tx, h); err != nil {
		return err
	}
	left, err := tx.Factors(ctx, h.to.ID)
	if err != nil || left.Authenticator != nil || len(left.Passkeys) > 0 {
		return err
	}
	policy, err := tx.Policy(ctx)
	if err != nil {
		return err
	}
	if policy.RequireTwoStep {
		return domain.Invalid{domain.FieldCurrentPassword: {Code: domain.LastFactor}}
	}
	return tx.DeleteFactors(ctx, h.to.ID)
}

// ReplaceRecoveryCodes gives the user new codes in place of those left. Without a second step it is not found.
func (s *Service) ReplaceRecoveryCodes(ctx context.Context, by Confirmation) (e Enrolment, err error) {
	e.Token, err = s.confirmed(ctx, by, func(tx *store.Store, user *domain.User) (err error) {
		if !user.TwoStep {
			return domain.ErrNotFound
		}
		if e.RecoveryCodes, err = newRecoveryCodes(ctx, tx, user.ID); err != nil {
			return err
		}
		return s.recordAndTell(ctx, tx, happening{event: domain.RecoveryCodesMade, by: user, to: user})
	})
	return e, err
}

func newRecoveryCodes(ctx context.Context, tx *store.Store, userID int64) ([]string, error) {
	codes := make([]string, domain.RecoveryCodes)
	for i := range codes {
		codes[i] = rand.Text()[:recoveryCodeLength]
	}
	return codes, tx.SetRecoveryCodes(ctx, userID, codes)
}
