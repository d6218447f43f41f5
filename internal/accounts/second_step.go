package accounts

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/throttle"
	"todolist/internal/store"
)

const secondStepPurpose = "second step"

// SecondStepNeeded is the error for a first step that is right, and not enough. No session exists yet.
type SecondStepNeeded struct {
	// Ticket stands for the first step during [domain.StepLifetime], and until the user is next signed out everywhere.
	Ticket string
}

func (*SecondStepNeeded) Error() string { return "the account has a second step" }

func (s *Service) askSecondStep(a arrival) error {
	sealed, err := s.sealTicket(secondStepPurpose, domain.StepLifetime, ticket{
		UserID: a.user.ID, AuthVersion: a.user.AuthVersion, Name: a.detail, Confirmed: a.confirmed,
	})
	return cmp.Or[error](err, &SecondStepNeeded{Ticket: sealed})
}

// ticketHolder reads the user whose first step the ticket stands for, or fails with [domain.ErrTooLate].
func ticketHolder(ctx context.Context, db *store.Store, t ticket) (*domain.User, error) {
	user, err := db.User(ctx, t.UserID)
	if errors.Is(err, domain.ErrNotFound) || (err == nil && (user.AuthVersion != t.AuthVersion || user.Disabled)) {
		return nil, domain.ErrTooLate
	}
	return user, err
}

// SecondStep reads what the holder of a ticket can finish signing in with, or fails with [domain.ErrTooLate].
func (s *Service) SecondStep(ctx context.Context, sealed string) (domain.Factors, error) {
	t, err := s.openTicket(secondStepPurpose, sealed)
	if err == nil {
		_, err = ticketHolder(ctx, s.store, t)
	}
	if err != nil {
		return domain.Factors{}, err
	}
	return s.factors(ctx, s.store, t.UserID)
}

// lockSecondStep takes one second step of an account at a time, across all servers.
func lockSecondStep(ctx context.Context, tx *store.Store, userID int64) error {
	return tx.Lock(ctx, "second step "+strconv.FormatInt(userID, 10))
}

// SignInByCode finishes signing in with an authenticator's code or a recovery code, which it uses up.
// It fails with a [domain.Invalid], a *throttle.Blocked or [domain.ErrTooLate].
func (s *Service) SignInByCode(ctx context.Context, sealed, code string) (token string, recovery bool, err error) {
	t, err := s.openTicket(secondStepPurpose, sealed)
	if err != nil {
		return "", false, err
	}
	user, err := ticketHolder(ctx, s.store, t)
	if err != nil {
		return "", false, err
	}
	attempt, err := s.attempt(ctx, user.Username)
	if err != nil {
		return "", false, err
	}
	defer attempt.Release()

	var event domain.AuditEvent
	err = s.store.InTx(ctx, func(tx *store.Store) (err error) {
		if err := s.admitCode(ctx, tx, user.ID); err != nil {
			return err
		}
		if event, err = s.spendCode(ctx, tx, user.ID, domain.CleanCode(code)); err != nil {
			return err
		}
		if event == domain.CodeFailed {
			if err := tx.CountWrongCode(ctx, user.ID, s.now()); err != nil {
				return err
			}
			return s.recordFailure(ctx, tx, event, user)
		}
		if err := t.spend(ctx, tx); err != nil {
			return err
		}
		if err := tx.ForgetWrongCodes(ctx, user.ID); err != nil {
			return err
		}
		token, err = s.admit(ctx, tx, arrival{user: user, event: event, detail: t.Name, secondFactor: true, confirmed: t.Confirmed})
		return err
	})
	if event == domain.CodeFailed {
		attempt.Failed()
		return "", false, cmp.Or[error](err, domain.Invalid{domain.FieldCode: {Code: domain.WrongCode}})
	}
	return token, event == domain.SignedInByRecovery, s.recordBlock(ctx, user.Username, err)
}

// admitCode holds the account's lock from here on, so that parallel codes cannot pass its limit.
func (s *Service) admitCode(ctx context.Context, tx *store.Store, userID int64) error {
	if err := lockSecondStep(ctx, tx, userID); err != nil {
		return err
	}
	wrong, err := tx.WrongCodes(ctx, userID)
	if wait := wrong.Wait(s.now()); err == nil && wait > 0 {
		return &throttle.Blocked{RetryAfter: (wait + time.Second - 1).Truncate(time.Second)}
	}
	return err
}

// spendCode uses up a code of either kind, and returns the event that this amounts to.
func (s *Service) spendCode(ctx context.Context, tx *store.Store, userID int64, code string) (domain.AuditEvent, error) {
	if spent, err := tx.SpendRecoveryCode(ctx, userID, code); spent || err != nil {
		return domain.SignedInByRecovery, err
	}
	if spent, err := s.spendAppCode(ctx, tx, userID, code); spent || err != nil {
		return domain.SignedInByCode, err
	}
	return domain.CodeFailed, nil
}
