package handlers

import (
	"errors"
	"net/url"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/views"
	"todolist/views/route"
)

func secondStepForm(r *request) error {
	factors, err := r.Accounts.SecondStep(r.ctx, r.cookie(stepCookie))
	if errors.Is(err, domain.ErrTooLate) {
		return r.startAgain()
	}
	var challenge accounts.Challenge
	if err == nil && len(factors.Passkeys) > 0 {
		challenge, err = r.Accounts.ChallengePasskey(r.csrfToken(""), factors.Passkeys)
	}
	if err != nil {
		return err
	}
	return r.showAlone(views.SecondStepPage(r.viewer(), r.form, factors, views.Challenge(challenge)))
}

func secondStep(r *request) error {
	token, recovery, err := r.Accounts.SignInByCode(r.ctx, r.cookie(stepCookie), r.value(views.CodeName))
	switch {
	case errors.Is(err, domain.ErrTooLate):
		return r.startAgain()
	case err != nil:
		return err
	case recovery:
		return r.enter(token, &views.Flash{Key: "recovery.used"})
	}
	return r.enter(token, nil)
}

func (r *request) startAgain() error {
	if r.form.Expired {
		return errExpired
	}
	return r.loadPage(route.Login.Path(), &views.Flash{Key: "step.too_late", Failed: true})
}

// passkeyLoginForm binds its challenge to the visitor's unsalted CSRF token, and so to their browser.
func passkeyLoginForm(r *request) error {
	if !r.posting() {
		r.form.Values = url.Values{views.TargetName: {r.c.Query(views.TargetName)}}
	}
	challenge, err := r.Accounts.ChallengePasskey(r.csrfToken(""), nil)
	if err != nil {
		return err
	}
	// After a failure the page waits for its user, or a device that answers at once would go round for ever.
	atOnce := !r.posting() && r.takeFlash() == nil
	return r.showAlone(views.PasskeyLoginPage(r.viewer(), r.form, views.Challenge(challenge), atOnce))
}

func passkeyLogin(r *request) error {
	token, err := r.Accounts.SignInByPasskey(r.ctx, r.csrfToken(""), r.value(views.TicketName), r.value(views.AnswerName))
	if errors.Is(err, domain.ErrTooLate) || errors.Is(err, domain.ErrBadCredentials) {
		back := route.PasskeyLogin
		if _, err := r.Accounts.SecondStep(r.ctx, r.cookie(stepCookie)); err == nil {
			back = route.SecondStep
		}
		r.rememberTarget(r.formTarget())
		return r.loadPage(back.Path(), &views.Flash{Key: "passkeys.refused", Failed: true})
	}
	if err != nil {
		return err
	}
	return r.enter(token, nil)
}

// sendToEnrol leads to setting up a second step. A plain form with writing in it is refused instead,
// since the error page hands that back. Pages that run the script keep their own drafts.
func (r *request) sendToEnrol() error {
	if !r.byHTMX() && len(r.typed()) > 0 {
		return domain.ErrForbidden
	}
	return r.loadPage(route.Enrol.Path(), nil)
}
