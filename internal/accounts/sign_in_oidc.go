package accounts

import (
	"context"
	"errors"
	"net/url"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/sign"
	"todolist/internal/accounts/sso"
	"todolist/internal/store"
)

const (
	flowPurpose = "oidc flow"
	// FlowLifetime is how long someone can spend at the provider.
	FlowLifetime = 30 * time.Minute
)

// Errand is why a browser is sent to the provider.
type Errand string

// The errands. The last two are for the session that begins them, and no other.
const (
	ToSignIn  Errand = ""
	ToLink    Errand = "link"
	ToConfirm Errand = "confirm"
)

// Trip is a browser's visit to the provider.
type Trip struct {
	Errand    Errand
	SessionID int64 `json:",omitzero"`
	// Back is the page that a confirmation returns to.
	Back string `json:",omitzero"`
	Flow sso.Flow
}

// BeginOIDC returns the address to send the browser to, and the ticket that it must bring back. It stores nothing.
func (s *Service) BeginOIDC(ctx context.Context, trip Trip, askAgain bool) (address, sealed string, err error) {
	if s.cfg.SignIn.OIDC == nil {
		return "", "", domain.ErrNotFound
	}
	trip.Flow = sso.NewFlow(askAgain || trip.Errand != ToSignIn)
	if address, err = s.cfg.SignIn.OIDC.Begin(ctx, trip.Flow); err != nil {
		return "", "", s.report(ctx, err)
	}
	sealed, err = s.sealTicket(flowPurpose, FlowLifetime, ticket{Trip: &trip})
	return address, sealed, err
}

// OpenTrip returns the trip that the provider's answer ends, if this browser, in this session, began it.
func (s *Service) OpenTrip(ctx context.Context, sealed string, session *domain.Session, answer url.Values) (Trip, error) {
	if s.cfg.SignIn.OIDC == nil {
		return Trip{}, domain.ErrNotFound
	}
	t, err := s.openTicket(flowPurpose, sealed)
	switch {
	case err != nil:
		err = domain.SignInLost.Because("the browser came back without its cookie, or too late; people must open the site at TODOLIST_BASE_URL, which is %s", s.cfg.BaseURL)
	case !sign.Equal(answer.Get("state"), t.Trip.Flow.State):
		err = domain.SignInLost.Because("the state is not that of the browser's latest sign-in; it may have begun another in a second tab")
	case t.Trip.Errand != ToSignIn && (session == nil || session.ID != t.Trip.SessionID):
		err = domain.SignInLost.Because("the session that went to the provider has ended since")
	default:
		return *t.Trip, nil
	}
	return Trip{}, s.report(ctx, err)
}

// SignInByOIDC ends a trip to sign in, and returns the token of a new session.
// It fails with a *domain.SignInError or a *SecondStepNeeded.
func (s *Service) SignInByOIDC(ctx context.Context, trip Trip, answer url.Values) (token string, err error) {
	person, err := s.cfg.SignIn.OIDC.Finish(ctx, trip.Flow, answer)
	if err != nil {
		return "", s.report(ctx, err)
	}
	user, err := s.accountOf(ctx, person)
	if err != nil {
		return "", s.report(ctx, err)
	}
	confirmed := person.Fresh && s.Ways.ProofOf(user) == domain.FreshSignIn
	token, err = s.admit(ctx, s.store, arrival{user: user, event: domain.SignedInByOIDC, detail: s.Ways.Provider, confirmed: confirmed})
	if errors.Is(err, domain.ErrBadCredentials) {
		err = domain.AccountDisabled.Because("the account %q is disabled; an administrator can enable it", user.Username)
		s.logFailure(err)
	}
	return token, err
}

// ConfirmByOIDC ends a trip to confirm, and returns the token of the session that replaces the user's.
func (s *Service) ConfirmByOIDC(ctx context.Context, session *domain.Session, trip Trip, answer url.Values) (token string, err error) {
	person, err := s.cfg.SignIn.OIDC.Finish(ctx, trip.Flow, answer)
	switch {
	case err != nil:
	case person.Identity != session.User.OIDC:
		err = domain.SomeoneElse.Because("%q signed in at the provider as the subject %q, which is not theirs", session.User.Username, person.Subject)
	case !person.Fresh:
		err = domain.NotAskedAgain.Because("the provider's auth_time is old or missing; check its clock, that it obeys max_age=0, and that its ID tokens have that claim")
	default:
		confirmed := *session
		confirmed.ConfirmedAt = s.now()
		return s.renewing(ctx, &confirmed, func(*store.Store, *domain.User) error { return nil })
	}
	return "", s.report(ctx, err)
}
