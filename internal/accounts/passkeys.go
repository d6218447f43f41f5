package accounts

import (
	"cmp"
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/accounts/passkey"
	"todolist/internal/store"
)

// siteName is what passkey managers file an account under.
const siteName = "ToDo & Co"

// anyPasskey is the name that failed passkeys are throttled under. It is longer than any username.
const anyPasskey = "whoever signs in with a passkey"

// Challenge is the first half of a passkey ceremony: what the browser needs, and what it must send back with its answer.
type Challenge struct {
	Options, Ticket string
}

// OffersPasskeys reports whether browsers allow passkeys at the base URL.
func (s *Service) OffersPasskeys() bool {
	return s.passkeys != nil
}

// BeginPasskey checks the password and the name before a device is asked to make a passkey.
func (s *Service) BeginPasskey(ctx context.Context, by Confirmation, name string) (c Challenge, err error) {
	if !s.OffersPasskeys() {
		return c, domain.Invalid{domain.FieldName: {Code: domain.NoPasskeys}}
	}
	held, err := s.store.Factors(ctx, by.Session.User.ID)
	if err != nil {
		return c, err
	}
	t, problems := ticket{Name: domain.CleanLine(name)}, domain.Invalid{}
	problems.Add(domain.FieldName, domain.CheckPasskeyName(t.Name))
	if len(held.Passkeys) >= domain.MaxPasskeys {
		problems.Add(domain.FieldName, &domain.Problem{Code: domain.TooManyPasskeys, Limit: domain.MaxPasskeys})
	}
	if err := s.confirm(ctx, by, problems); err != nil {
		return c, err
	}
	if c.Options, t.Ceremony, err = s.passkeys.BeginCreate(by.Session.User.Username, held.Passkeys); err != nil {
		return c, err
	}
	c.Ticket, err = s.sealTicket(setupPurpose("passkey", by.Session), domain.StepLifetime, t)
	return c, err
}

// AddPasskey stores what the device made. It fails with [domain.ErrTooLate] or [domain.ErrBadCredentials].
func (s *Service) AddPasskey(ctx context.Context, session *domain.Session, sealed, response string) (Enrolment, error) {
	t, err := s.openTicket(setupPurpose("passkey", session), sealed)
	if err != nil || !s.OffersPasskeys() {
		return Enrolment{}, domain.ErrTooLate
	}
	key, err := s.passkeys.FinishCreate(*t.Ceremony, response)
	if err != nil {
		return Enrolment{}, domain.ErrBadCredentials
	}
	key.UserID, key.Name, key.CreatedAt = session.User.ID, t.Name, s.now()
	return s.enrol(ctx, session, happening{event: domain.PasskeyAdded, detail: key.Name}, func(tx *store.Store) error {
		if held, err := tx.Factors(ctx, key.UserID); err != nil || len(held.Passkeys) >= domain.MaxPasskeys {
			return cmp.Or[error](err, domain.ErrTooLate)
		}
		if stored, err := tx.InsertPasskey(ctx, key); !stored {
			return cmp.Or[error](err, domain.ErrBadCredentials)
		}
		return nil
	})
}

// PasskeyToRemove reads one of the user's passkeys. Someone else's does not exist.
func (s *Service) PasskeyToRemove(ctx context.Context, user *domain.User, id int64) (*domain.Passkey, error) {
	return passkeyToRemove(ctx, s.store, user, id)
}

func passkeyToRemove(ctx context.Context, db *store.Store, user *domain.User, id int64) (*domain.Passkey, error) {
	key, err := db.Passkey(ctx, id)
	if err == nil && !domain.Can(user, domain.PasskeyRemove, key) {
		return nil, domain.ErrNotFound
	}
	return key, err
}

// RemovePasskey takes away one of the user's passkeys.
func (s *Service) RemovePasskey(ctx context.Context, by Confirmation, id int64) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, user *domain.User) error {
		key, err := passkeyToRemove(ctx, tx, user, id)
		if err != nil {
			return err
		}
		if err := tx.DeletePasskey(ctx, id); err != nil {
			return err
		}
		return s.afterRemoval(ctx, tx, happening{event: domain.PasskeyRemoved, by: user, to: user, detail: key.Name})
	})
}

// ChallengePasskey begins a sign-in that only the named browser can finish, with one of a user's passkeys
// or, if none is given, anyone's. It stores nothing. Where there are no passkeys, the challenge is empty.
func (s *Service) ChallengePasskey(browser string, allowed []*domain.Passkey) (c Challenge, err error) {
	if !s.OffersPasskeys() {
		return c, nil
	}
	var t ticket
	if len(allowed) > 0 {
		t.UserID = allowed[0].UserID
	}
	if c.Options, t.Ceremony, err = s.passkeys.BeginUse(allowed); err != nil {
		return c, err
	}
	c.Ticket, err = s.sealTicket("passkey challenge "+browser, domain.StepLifetime, t)
	return c, err
}

// SignInByPasskey checks a device's answer, uses up its challenge, and returns the token of a new session.
// It fails with [domain.ErrBadCredentials], whatever was wrong, with [domain.ErrTooLate] or with a *throttle.Blocked.
func (s *Service) SignInByPasskey(ctx context.Context, browser, sealed, response string) (token string, err error) {
	t, err := s.openTicket("passkey challenge "+browser, sealed)
	if err != nil || !s.OffersPasskeys() {
		return "", domain.ErrTooLate
	}
	attempt, err := s.attempt(ctx, anyPasskey)
	if err != nil {
		return "", err
	}
	defer attempt.Release()

	var user *domain.User
	err = s.store.InTx(ctx, func(tx *store.Store) (err error) {
		var key *domain.Passkey
		if key, user, err = lockPasskey(ctx, tx, passkey.CredentialID(response)); err != nil {
			return err
		}
		// Alone, a passkey stands for the account's own password. It must not take the place of a provider that has removed its user.
		expected := t.UserID == user.ID || (t.UserID == 0 && s.Ways.ByPassword(user))
		if s.passkeys.FinishUse(*t.Ceremony, response, key) != nil || !expected {
			return domain.ErrBadCredentials
		}
		if err := t.spend(ctx, tx); err != nil {
			return err
		}
		if err := tx.TouchPasskey(ctx, key, s.now()); err != nil {
			return err
		}
		token, err = s.admit(ctx, tx, arrival{user: user, event: domain.SignedInByPasskey, detail: key.Name, secondFactor: true})
		return err
	})
	if errors.Is(err, domain.ErrNotFound) || errors.Is(err, domain.ErrBadCredentials) || errors.Is(err, domain.ErrTooLate) {
		attempt.Failed()
		return "", cmp.Or[error](s.recordFailure(ctx, s.store, domain.PasskeyFailed, user), domain.ErrBadCredentials)
	}
	return token, err
}

// lockPasskey reads the passkey again last: its counter is then the latest, and if it was removed along with
// its user's sessions, either it is not found or the user was read before and the new session is void.
func lockPasskey(ctx context.Context, tx *store.Store, credentialID []byte) (*domain.Passkey, *domain.User, error) {
	key, err := tx.PasskeyKnownAs(ctx, credentialID)
	if err != nil {
		return nil, nil, err
	}
	if err := lockSecondStep(ctx, tx, key.UserID); err != nil {
		return nil, nil, err
	}
	user, err := tx.User(ctx, key.UserID)
	if err != nil {
		return nil, nil, err
	}
	key, err = tx.Passkey(ctx, key.ID)
	return key, user, err
}
