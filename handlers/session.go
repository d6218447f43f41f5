package handlers

import (
	"errors"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// authenticate reads the session, and with it the user, on every request.
func (r *request) authenticate() error {
	token := r.cookie(sessionCookie)
	if token == "" {
		return nil
	}
	session, err := r.Accounts.Session(r.ctx, token)
	if errors.Is(err, domain.ErrNotFound) {
		// The dead cookie is left alone: removing it could undo a sign-in that another tab has just made.
		return nil
	}
	if err != nil {
		return err
	}
	r.session = session
	if r.endpoint.access.passive {
		return nil
	}
	extended, err := r.Accounts.Visit(r.ctx, session)
	if !extended || err != nil {
		return err
	}
	r.setCookie(sessionCookie, token, domain.SessionLifetime)
	return r.Accounts.NoteBrowser(r.ctx, session.User, r.browser().locale())
}

// beginSession replaces whatever session the browser had.
func (r *request) beginSession(token string) error {
	r.setCookie(sessionCookie, token, domain.SessionLifetime)
	if r.session == nil {
		return nil
	}
	return r.Accounts.DropSession(r.ctx, r.session, token)
}

// sendToLogin remembers where the visitor was going, and what they had typed.
func (r *request) sendToLogin() error {
	if r.storing() || r.queued() {
		return r.c.SendStatus(fiber.StatusUnauthorized)
	}
	var flash *views.Flash
	target := r.address()
	switch destination := r.c.Get("Sec-Fetch-Dest"); {
	case r.endpoint.path == "" || r.endpoint.path == route.Logout || r.endpoint.access.passive:
		target = ""
	case r.posting() && !r.byHTMX() && r.keepForm():
		flash = &views.Flash{Key: "flash.form_kept"}
	case r.cookie(signedOutCookie) != "" && (r.byHTMX() || r.c.Get("Sec-Fetch-Site") == "same-origin"):
		target = "" // It comes from Back, or from a page that the last user left open, not from a link followed now.
	case r.posting():
		target = r.origin()
	case !r.byHTMX() && destination != "" && destination != "document":
		target = ""
	}
	r.rememberTarget(target)
	return r.loadPage(route.Login.Path(), flash)
}
