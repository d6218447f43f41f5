package handlers

import (
	"cmp"
	"time"

	"github.com/gofiber/fiber/v2"
)

// The cookies. All are signed but the zone, which the page's script sets.
const (
	sessionCookie   = "REMEMBERME"
	visitorCookie   = "todolist_visitor"
	flashCookie     = "todolist_flash"
	targetCookie    = "todolist_target"
	signedOutCookie = "todolist_signed_out"
	keptCookie      = "todolist_kept"
	stepCookie      = "todolist_step"
	tripCookie      = "todolist_oidc"
	offerCookie     = "todolist_link"
	zoneCookie      = "todolist_zone"
)

// setCookie signs a value under the cookie's name. With no lifetime, it lasts as long as the browser runs.
func (r *request) setCookie(name, value string, lifetime time.Duration) {
	cookie := r.newCookie(name)
	cookie.Value, cookie.MaxAge = r.Signer.Sign(name, value), int(lifetime.Seconds())
	r.c.Cookie(cookie)
}

// cookie returns the value that setCookie was given, or nothing if the cookie is absent or forged.
func (r *request) cookie(name string) string {
	signed := r.c.Cookies(name)
	if signed == "" {
		return ""
	}
	value, _ := r.Signer.Verify(name, signed)
	return value
}

// takeCookie reads a cookie and removes it from the browser.
func (r *request) takeCookie(name string) string {
	if r.c.Cookies(name) != "" {
		cookie := r.newCookie(name)
		cookie.Expires = time.Unix(1, 0)
		r.c.Cookie(cookie)
	}
	return r.cookie(name)
}

func (r *request) newCookie(name string) *fiber.Cookie {
	return &fiber.Cookie{
		Name: name, Path: cmp.Or(r.base, "/"), HTTPOnly: true, Secure: r.secure, SameSite: fiber.CookieSameSiteLaxMode,
	}
}
