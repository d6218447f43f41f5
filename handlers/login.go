package handlers

import (
	"cmp"
	"errors"
	"net/url"
	"strings"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/views"
	"todolist/views/route"
)

// maxEcho is how much of a refused username is shown again, in bytes. It has to fit in a cookie.
const maxEcho = 200

func loginForm(r *request) error {
	if r.c.Query(leftPageParam) != "" && !r.posting() {
		return r.leaveEndedPage()
	}
	if !r.posting() {
		r.form.Values = url.Values{views.TargetName: {r.c.Query(views.TargetName)}}
		if flash := r.takeFlash(); flash != nil && flash.Key == "flash.bad_credentials" {
			r.form.Values.Set(views.UsernameName, flash.Name)
		}
	}
	return r.showAlone(views.LoginPage(r.viewer(), r.form, r.Accounts.OffersPasskeys()))
}

func login(r *request) error {
	username := r.value(views.UsernameName)
	token, err := r.Accounts.SignIn(r.ctx, username, r.value(views.PasswordName))
	if errors.Is(err, domain.ErrBadCredentials) {
		r.rememberTarget(r.formTarget())
		echo := strings.ToValidUTF8(username[:min(len(username), maxEcho)], "")
		return r.loadPage(route.Login.Path(), &views.Flash{Key: "flash.bad_credentials", Name: echo, Failed: true})
	}
	return r.afterFirstStep(token, err)
}

// afterFirstStep lets the user in, or leads them to their second step.
func (r *request) afterFirstStep(token string, err error) error {
	if step, ok := errors.AsType[*accounts.SecondStepNeeded](err); ok {
		r.rememberTarget(r.formTarget())
		r.setCookie(stepCookie, step.Ticket, domain.StepLifetime)
		r.takeCookie(flashCookie)
		return r.loadPage(route.SecondStep.Path(), nil)
	}
	if err != nil {
		return err
	}
	return r.enter(token, nil)
}

func linkLoginForm(r *request) error {
	token := r.c.Params("token")
	user, err := r.Accounts.SignInLinkUser(r.ctx, token)
	if err != nil {
		return err
	}
	return r.showAlone(views.LinkLoginPage(r.viewer(), r.form, token, user))
}

func linkLogin(r *request) error {
	return r.afterFirstStep(r.Accounts.SignInByLink(r.ctx, r.c.Params("token")))
}

// enter ends every way of signing in.
func (r *request) enter(token string, flash *views.Flash) error {
	if err := r.beginSession(token); err != nil {
		return err
	}
	r.takeCookie(flashCookie) // A message left for the login form must not follow the user in.
	r.takeCookie(stepCookie)
	r.takeCookie(signedOutCookie)
	remembered, err := r.takeTarget(token)
	if err != nil {
		return err
	}
	return r.loadPage(cmp.Or(r.formTarget(), remembered, route.Home.Path()), flash)
}

// logoutByLink signs out on the user's own navigation only. Anything else is shown the form that does it.
func logoutByLink(r *request) error {
	absentOr := func(header, wanted string) bool { return cmp.Or(r.c.Get(header), wanted) == wanted }
	prefetch := r.c.Get("Sec-Purpose") + r.c.Get("Purpose") + r.c.Get("X-Purpose") + r.c.Get("X-Moz")
	if r.c.Method() == fiber.MethodGet && prefetch == "" && !r.fromAnotherSite() &&
		absentOr("Sec-Fetch-Mode", "navigate") && absentOr("Sec-Fetch-Dest", "document") {
		return logout(r)
	}
	return r.showAlone(views.LogoutPage(r.viewer(), r.form))
}

func logout(r *request) error {
	if err := r.Accounts.SignOut(r.ctx, r.session); err != nil {
		return err
	}
	r.takeCookie(sessionCookie)
	r.takeCookie(targetCookie)
	r.setCookie(signedOutCookie, "1", 0)
	return r.loadPage(route.Login.Path(), nil)
}
