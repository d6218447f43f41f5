package accounts

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
)

// arrival is someone whom one of the ways in has recognised. Those are in the files named sign_in_….
type arrival struct {
	user *domain.User
	// event and detail go to the audit log.
	event  domain.AuditEvent
	detail string
	// secondFactor is set if they have also taken the second step.
	secondFactor bool
	// confirmed lets the session make sensitive changes for a while without a password.
	confirmed bool
}

// admit is the one gate behind every way in, and the only place where a sign-in becomes a session. It returns its token.
// It fails with [domain.ErrBadCredentials] for a disabled account, or with a *SecondStepNeeded.
func (s *Service) admit(ctx context.Context, db *store.Store, a arrival) (token string, err error) {
	if a.user.Disabled {
		return "", s.refuse(ctx, db, a.user)
	}
	if a.user.TwoStep && !a.secondFactor {
		return "", s.askSecondStep(a)
	}
	session := domain.Session{User: a.user, CreatedAt: s.now()}
	if a.confirmed {
		session.ConfirmedAt = s.now()
	}
	err = db.InTx(ctx, func(tx *store.Store) (err error) {
		if token, err = s.insertSession(ctx, tx, session); err != nil {
			return err
		}
		return s.record(ctx, tx, happening{event: a.event, by: a.user, to: a.user, detail: a.detail})
	})
	return token, err
}

func (s *Service) insertSession(ctx context.Context, tx *store.Store, session domain.Session) (token string, err error) {
	token, origin := rand.Text(), originOf(ctx)
	session.Address, session.Agent, session.LastSeenAt = origin.Address(), origin.StoredAgent(), s.now()
	return token, tx.InsertSession(ctx, token, &session)
}

// refuse records a failed sign-in, of that user if there is one, and returns [domain.ErrBadCredentials].
func (s *Service) refuse(ctx context.Context, db *store.Store, user *domain.User) error {
	if err := s.recordFailure(ctx, db, domain.SignInFailed, user); err != nil {
		return err
	}
	return domain.ErrBadCredentials
}

// report returns err. If it comes from a provider or a directory, it is logged and audited.
func (s *Service) report(ctx context.Context, err error) error {
	if !s.logFailure(err) {
		return err
	}
	return cmp.Or(s.recordFailure(ctx, s.store, domain.IdentityRefused, nil), err)
}

// logFailure tells the operator what to do about a *domain.SignInError, and reports whether err is one.
func (s *Service) logFailure(err error) bool {
	failed, ok := errors.AsType[*domain.SignInError](err)
	if ok {
		s.cfg.Log.Warn("a sign-in has failed", "reason", failed.Failure, "advice", failed.Advice)
	}
	return ok
}
