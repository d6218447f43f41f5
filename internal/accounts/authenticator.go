package accounts

import (
	"cmp"
	"context"
	"encoding/base32"
	"strconv"
	"strings"

	"github.com/pquerna/otp/hotp"
	"github.com/pquerna/otp/totp"

	"todolist/domain"
	"todolist/internal/store"
)

const (
	// issuer is siteName for authenticator apps. The library would leave an ampersand unescaped in the key's URL.
	issuer = "ToDo and Co"
	// timeStepSeconds, with six digits and SHA-1, is what every authenticator app supports.
	timeStepSeconds = 30
)

var keyEncoding = base32.StdEncoding.WithPadding(base32.NoPadding)

// keyPurpose binds a sealed key to its user, so that it opens in no other's row.
func keyPurpose(userID int64) string {
	return "authenticator key " + strconv.FormatInt(userID, 10)
}

// setupPurpose binds a ticket to a session. Finishing replaces the session, so the ticket works once.
func setupPurpose(factor string, session *domain.Session) string {
	return factor + " setup " + strconv.FormatInt(session.ID, 10)
}

// AuthenticatorSetup is a key on offer. Nothing is stored until a code confirms it.
type AuthenticatorSetup struct {
	Ticket string
	// Key is for typing, and URL for a QR code.
	Key, URL string
}

// OfferAuthenticator returns the key that the ticket holds, or a new one if the ticket is empty or has expired.
func (s *Service) OfferAuthenticator(session *domain.Session, sealed string) (AuthenticatorSetup, error) {
	purpose := setupPurpose("authenticator", session)
	// A colon would end the issuer's name in the key's label.
	options := totp.GenerateOpts{Issuer: issuer, AccountName: strings.ReplaceAll(session.User.Username, ":", " "), Period: timeStepSeconds}
	if t, err := s.openTicket(purpose, sealed); err == nil {
		options.Secret, _ = keyEncoding.DecodeString(t.Key) // It is sealed, so it is what Generate wrote.
	}
	key, err := totp.Generate(options)
	if err != nil {
		return AuthenticatorSetup{}, err
	}
	sealed, err = s.sealTicket(purpose, domain.SetupLifetime, ticket{Key: key.Secret()})
	return AuthenticatorSetup{Ticket: sealed, Key: key.Secret(), URL: key.URL()}, err
}

// AddAuthenticator stores the key on offer, in place of any other, once a code shows that the user's app has it.
func (s *Service) AddAuthenticator(ctx context.Context, by Confirmation, sealed, code string) (Enrolment, error) {
	t, err := s.openTicket(setupPurpose("authenticator", by.Session), sealed)
	if err != nil {
		return Enrolment{}, domain.Invalid{domain.FieldCode: {Code: domain.KeyExpired}}
	}
	problems := domain.Invalid{}
	step, right := s.timeStepOf(t.Key, domain.CleanCode(code))
	if !right {
		problems.Add(domain.FieldCode, &domain.Problem{Code: domain.WrongCode})
	}
	if err := s.confirm(ctx, by, problems); err != nil {
		return Enrolment{}, err
	}
	id := by.Session.User.ID
	return s.enrol(ctx, by.Session, happening{event: domain.AuthenticatorAdded}, func(tx *store.Store) error {
		return tx.SetAuthenticator(ctx, id, domain.Authenticator{SealedKey: s.sealer.Seal(keyPurpose(id), []byte(t.Key)), LastStep: step, CreatedAt: s.now()})
	})
}

// RemoveAuthenticator takes away the user's authenticator. If there is none, it is not found.
func (s *Service) RemoveAuthenticator(ctx context.Context, by Confirmation) (token string, err error) {
	return s.confirmed(ctx, by, func(tx *store.Store, user *domain.User) error {
		if held, err := tx.Factors(ctx, user.ID); err != nil || held.Authenticator == nil {
			return cmp.Or[error](err, domain.ErrNotFound)
		}
		if err := tx.DeleteAuthenticator(ctx, user.ID); err != nil {
			return err
		}
		return s.afterRemoval(ctx, tx, happening{event: domain.AuthenticatorRemoved, by: user, to: user})
	})
}

func (s *Service) spendAppCode(ctx context.Context, tx *store.Store, userID int64, code string) (bool, error) {
	held, err := tx.Factors(ctx, userID)
	if err != nil || held.Authenticator == nil {
		return false, err
	}
	key, readable := s.sealer.Open(keyPurpose(userID), held.Authenticator.SealedKey)
	if step, right := s.timeStepOf(string(key), code); readable && right {
		return tx.SpendTimeStep(ctx, userID, step)
	}
	return false, nil
}

// timeStepOf finds the step that the code is for: the present one or, for slow fingers and loose clocks, one beside it.
func (s *Service) timeStepOf(key, code string) (step int64, right bool) {
	now := s.now().Unix() / timeStepSeconds
	for step := now + 1; step >= max(now-1, 0); step-- {
		if hotp.Validate(code, uint64(step), key) { //nolint:gosec // The loop stops at 0.
			return step, true
		}
	}
	return 0, false
}
