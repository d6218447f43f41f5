package store

import (
	"context"
	"errors"
	"strconv"
	"time"

	"todolist/domain"
)

const (
	requireTwoStep = "require_two_step"
	// mustEnrol is true of a joined user who lacks the second step that the policy requires.
	mustEnrol = `(NOT "user".two_step AND EXISTS (SELECT FROM settings WHERE name = '` + requireTwoStep + `' AND value = 'true'))`
)

// Policy reads what is asked of every account.
func (s *Store) Policy(ctx context.Context) (domain.Policy, error) {
	value, err := s.Setting(ctx, requireTwoStep)
	if errors.Is(err, domain.ErrNotFound) {
		err = nil
	}
	return domain.Policy{RequireTwoStep: value == "true"}, err
}

// SetPolicy stores the policy, and makes the streams of those whom it concerns read their session again.
func (s *Store) SetPolicy(ctx context.Context, policy domain.Policy) error {
	if err := s.SetSetting(ctx, requireTwoStep, strconv.FormatBool(policy.RequireTwoStep)); err != nil {
		return err
	}
	return s.exec(ctx, "SELECT pg_notify('todolist', '0 account:' || id) FROM users WHERE NOT two_step")
}

// Factors reads all that a user can take the second step with.
func (s *Store) Factors(ctx context.Context, userID int64) (factors domain.Factors, err error) {
	var apps []domain.Authenticator
	err = s.db.NewSelect().Table("authenticators").Column("sealed_key", "last_step", "created_at").
		Where("user_id = ?", userID).Scan(ctx, &apps)
	if len(apps) > 0 {
		factors.Authenticator = &apps[0]
	}
	if err == nil {
		err = s.db.NewSelect().Table("recovery_codes").ColumnExpr("count(*)").
			Where("user_id = ?", userID).Scan(ctx, &factors.RecoveryCodes)
	}
	if err != nil {
		return factors, wrapReadError("the second factors", err)
	}
	factors.Passkeys, err = s.passkeys(ctx, userID)
	return factors, err
}

// SetAuthenticator gives a user an authenticator in place of any that they had.
func (s *Store) SetAuthenticator(ctx context.Context, userID int64, app domain.Authenticator) error {
	return s.exec(ctx, `INSERT INTO authenticators VALUES (?0, ?1, ?2, ?3)
		ON CONFLICT (user_id) DO UPDATE SET sealed_key = ?1, last_step = ?2, created_at = ?3`, userID, app.SealedKey, app.LastStep, app.CreatedAt)
}

// DeleteAuthenticator removes a user's authenticator.
func (s *Store) DeleteAuthenticator(ctx context.Context, userID int64) error {
	return errorOf(s.db.NewDelete().Table("authenticators").Where("user_id = ?", userID).Exec(ctx))
}

// SpendTimeStep reports whether the step is later than any that the user's authenticator has been accepted for, and records it.
func (s *Store) SpendTimeStep(ctx context.Context, userID, step int64) (bool, error) {
	return changedARow(s.db.NewRaw("UPDATE authenticators SET last_step = ?0 WHERE user_id = ?1 AND last_step < ?0", step, userID).Exec(ctx))
}

// SetRecoveryCodes replaces a user's recovery codes with the hashes of these.
func (s *Store) SetRecoveryCodes(ctx context.Context, userID int64, codes []string) error {
	err := errorOf(s.db.NewDelete().Table("recovery_codes").Where("user_id = ?", userID).Exec(ctx))
	for _, code := range codes {
		if err == nil {
			err = s.exec(ctx, "INSERT INTO recovery_codes VALUES (?, ?)", userID, hashToken(code))
		}
	}
	return err
}

// SpendRecoveryCode reports whether the user had the code, and removes it.
func (s *Store) SpendRecoveryCode(ctx context.Context, userID int64, code string) (bool, error) {
	return changedARow(s.db.NewDelete().Table("recovery_codes").
		Where("user_id = ? AND code_hash = ?", userID, hashToken(code)).Exec(ctx))
}

// DeleteFactors leaves a user with no second step.
func (s *Store) DeleteFactors(ctx context.Context, userID int64) error {
	return s.exec(ctx, `WITH a AS (DELETE FROM authenticators WHERE user_id = ?0), p AS (DELETE FROM passkeys WHERE user_id = ?0),
			r AS (DELETE FROM recovery_codes WHERE user_id = ?0), w AS (DELETE FROM wrong_codes WHERE user_id = ?0)
		UPDATE users SET two_step = false WHERE id = ?0`, userID)
}

// MarkTwoStep records that a user has a second step.
func (s *Store) MarkTwoStep(ctx context.Context, userID int64) error {
	return errorOf(s.db.NewUpdate().Table("users").Set("two_step = true").Where("id = ?", userID).Exec(ctx))
}

// WrongCodes reads a user's count of wrong codes.
func (s *Store) WrongCodes(ctx context.Context, userID int64) (wrong domain.WrongCodes, err error) {
	err = wrapReadError("the wrong codes", s.db.NewSelect().Table("wrong_codes").Column("in_a_row", "last_at").Where("user_id = ?", userID).
		Scan(ctx, &wrong.InARow, &wrong.LastAt))
	if errors.Is(err, domain.ErrNotFound) {
		err = nil
	}
	return wrong, err
}

// CountWrongCode adds one to a user's wrong codes.
func (s *Store) CountWrongCode(ctx context.Context, userID int64, now time.Time) error {
	return s.exec(ctx, `INSERT INTO wrong_codes AS w VALUES (?0, 1, ?1)
		ON CONFLICT (user_id) DO UPDATE SET in_a_row = w.in_a_row + 1, last_at = ?1`, userID, now)
}

// ForgetWrongCodes starts a user's count again.
func (s *Store) ForgetWrongCodes(ctx context.Context, userID int64) error {
	return errorOf(s.db.NewDelete().Table("wrong_codes").Where("user_id = ?", userID).Exec(ctx))
}

// SpendTicket reports whether the nonce is unused, and records it until it expires.
func (s *Store) SpendTicket(ctx context.Context, nonce string, expires time.Time) (bool, error) {
	return changedARow(s.db.NewRaw("INSERT INTO spent_tickets VALUES (?, ?) ON CONFLICT DO NOTHING", nonce, expires).Exec(ctx))
}

// PurgeTickets forgets the tickets that had expired by the given time.
func (s *Store) PurgeTickets(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("spent_tickets").Where("expires_at <= ?", before).Exec(ctx))
}
