package handlers

import (
	"cmp"
	"errors"
	"net/url"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/views"
	"todolist/views/route"
)

// oidcBegin is a GET, because the content security policy lets no form lead to another site. Another site's link
// to it gets the login page, so that no one is signed in without asking.
func oidcBegin(r *request) error {
	if r.Accounts.Ways.Issuer == "" {
		return domain.ErrNotFound
	}
	var trip accounts.Trip
	if errand := accounts.Errand(r.c.Query(route.ErrandParam)); r.session != nil && (errand == accounts.ToLink || errand == accounts.ToConfirm) {
		trip = accounts.Trip{Errand: errand, SessionID: r.session.ID}
		if back := r.localTarget(r.base + r.c.Query(route.BackParam)); len(back) <= maxTarget/2 {
			trip.Back = back
		}
	}
	r.rememberTarget(r.localTarget(r.c.Query(views.TargetName)))
	if r.fromAnotherSite() {
		return r.loadPage(route.Login.Path(), nil)
	}
	// After signing out, the provider's own session must not let the next person in.
	address, ticket, err := r.Accounts.BeginOIDC(r.ctx, trip, r.cookie(signedOutCookie) != "")
	if err != nil {
		return r.tripFailed(trip, err)
	}
	r.setCookie(tripCookie, ticket, accounts.FlowLifetime)
	return r.c.Redirect(address)
}

func oidcCallback(r *request) error {
	if r.c.Method() == fiber.MethodHead && r.Accounts.Ways.Issuer != "" {
		return fiber.ErrMethodNotAllowed // It would use up the code.
	}
	answer, _ := url.ParseQuery(string(r.c.Request().URI().QueryString())) // It keeps the parameters that it can read.
	trip, err := r.Accounts.OpenTrip(r.ctx, r.cookie(tripCookie), r.session, answer)
	if err == nil {
		r.takeCookie(tripCookie)
		err = r.endTrip(trip, answer)
	}
	return r.tripFailed(trip, err)
}

func (r *request) endTrip(trip accounts.Trip, answer url.Values) error {
	switch trip.Errand {
	case accounts.ToLink:
		offer, err := r.Accounts.OfferLink(r.ctx, r.session, trip, answer)
		if err != nil {
			return err
		}
		r.setCookie(offerCookie, offer, domain.StepLifetime)
		return r.loadPage(route.Link.Path(), nil)
	case accounts.ToConfirm:
		token, err := r.Accounts.ConfirmByOIDC(r.ctx, r.session, trip, answer)
		if err != nil {
			return err
		}
		return r.renewed(token, cmp.Or(trip.Back, route.Security.Path()), "sso.confirmed")
	}
	return r.afterFirstStep(r.Accounts.SignInByOIDC(r.ctx, trip, answer))
}

// tripFailed explains a provider's failure on the page that the trip began from. It returns any other error, or nil.
func (r *request) tripFailed(trip accounts.Trip, err error) error {
	failed, ok := errors.AsType[*domain.SignInError](err)
	if !ok {
		return err
	}
	if trip.Errand == accounts.ToSignIn {
		return r.loadPage(route.Login.Path(), r.signInFlash(failed))
	}
	return r.loadPage(cmp.Or(trip.Back, route.Security.Path()), r.signInFlash(failed))
}
