package handlers

import (
	"errors"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/views"
	"todolist/views/route"
)

func enrol(r *request) error {
	if !r.session.MustEnrol {
		return r.loadPage(route.Security.Path(), nil)
	}
	return r.showSecurityForm(views.EnrolPage(r.viewer(), r.Accounts.OffersPasskeys()))
}

// enrolled shows recovery codes in the answer itself, so that they are in no cookie and no other tab can take them.
func (r *request) enrolled(e accounts.Enrolment, err error, flashKey string) error {
	if err != nil || len(e.RecoveryCodes) == 0 {
		return r.finish(e.Token, err, flashKey)
	}
	r.setCookie(sessionCookie, e.Token, domain.SessionLifetime)
	r.flash = &views.Flash{Key: flashKey}
	return r.showAlone(views.RecoveryCodesPage(r.viewer(), e.RecoveryCodes))
}

func authenticatorForm(r *request) error {
	setup, err := r.Accounts.OfferAuthenticator(r.session, r.value(views.TicketName))
	if err != nil {
		return err
	}
	page, err := views.AuthenticatorPage(r.viewer(), r.form, setup.Ticket, setup.Key, setup.URL)
	if err != nil {
		return err
	}
	return r.showSecurityForm(page)
}

func authenticatorAdd(r *request) error {
	e, err := r.Accounts.AddAuthenticator(r.ctx, r.confirmation(), r.value(views.TicketName), r.value(views.CodeName))
	return r.enrolled(e, err, "authenticator.added")
}

func authenticatorRemoveForm(r *request) error {
	return r.showSecurityForm(views.RemoveAuthenticatorPage(r.viewer(), r.form))
}

func authenticatorRemove(r *request) error {
	token, err := r.Accounts.RemoveAuthenticator(r.ctx, r.confirmation())
	return r.finish(token, err, "authenticator.removed")
}

func recoveryCodesForm(r *request) error {
	return r.showSecurityForm(views.ReplaceCodesPage(r.viewer(), r.form))
}

func recoveryCodesReplace(r *request) error {
	e, err := r.Accounts.ReplaceRecoveryCodes(r.ctx, r.confirmation())
	return r.enrolled(e, err, "recovery.replaced")
}

func passkeyForm(r *request) error {
	return r.showSecurityForm(views.NewPasskeyPage(r.viewer(), r.form, r.Accounts.OffersPasskeys()))
}

// passkeyBegin changes nothing: it answers with the page on which the device makes the passkey.
func passkeyBegin(r *request) error {
	challenge, err := r.Accounts.BeginPasskey(r.ctx, r.confirmation(), r.value(views.PasskeyName))
	if err != nil {
		return err
	}
	return r.showAlone(views.CreatePasskeyPage(r.viewer(), views.Challenge(challenge)))
}

func passkeyAdd(r *request) error {
	e, err := r.Accounts.AddPasskey(r.ctx, r.session, r.value(views.TicketName), r.value(views.AnswerName))
	if errors.Is(err, domain.ErrTooLate) || errors.Is(err, domain.ErrBadCredentials) {
		return r.loadPage(route.PasskeyBegin.Path(), &views.Flash{Key: "passkeys.not_added", Failed: true})
	}
	return r.enrolled(e, err, "passkeys.added")
}

func passkeyRemoveForm(r *request) error {
	key, err := r.Accounts.PasskeyToRemove(r.ctx, r.user(), r.aboutID())
	if errors.Is(err, domain.ErrNotFound) {
		return r.unchanged()
	}
	if err != nil {
		return err
	}
	return r.showSecurityForm(views.RemovePasskeyPage(r.viewer(), r.form, key))
}

func passkeyRemove(r *request) error {
	token, err := r.Accounts.RemovePasskey(r.ctx, r.confirmation(), r.aboutID())
	return r.finish(token, err, "passkeys.removed")
}
