package handlers

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

// maxTarget keeps the cookie that holds the page first asked for within what browsers store.
const maxTarget = 2000

// The parameters with which a page goes to the login by itself, on learning that its session has ended.
const (
	leftPageParam = "left"
	leftUserParam = "user"
)

// formTarget is the form's _target_path, if it is a path on this site.
func (r *request) formTarget() string {
	return r.localTarget(r.value(views.TargetName))
}

func (r *request) localTarget(target string) string {
	if !strings.HasPrefix(target, "/") || strings.Contains(target, `\`) {
		return ""
	}
	return r.relative(target)
}

// rememberTarget notes the page to go to after signing in, if there is one.
func (r *request) rememberTarget(address string) {
	r.rememberTargetOf("", address)
}

// rememberTargetOf is rememberTarget for the user with that id alone. The cookie holds the id, then the address.
func (r *request) rememberTargetOf(userID, address string) {
	if address != "" && len(address) <= maxTarget {
		r.setCookie(targetCookie, userID+address, time.Hour)
	}
}

// takeTarget returns the page that was remembered, if it is for the user whom the token signs in.
func (r *request) takeTarget(token string) (string, error) {
	target := r.takeCookie(targetCookie)
	userID, rest, _ := strings.Cut(target, "/")
	if userID == "" {
		return target, nil
	}
	session, err := r.Accounts.Session(r.ctx, token)
	if errors.Is(err, domain.ErrNotFound) || (err == nil && userID != strconv.FormatInt(session.User.ID, 10)) {
		return "", nil
	}
	return "/" + rest, err
}

// leaveEndedPage answers a page that has learned that its session has ended. No one asked for that page, so only
// its own user is brought back to it, and not if they signed out. A browser that is signing out may still hold
// the cookie, so the database says how the session ended.
func (r *request) leaveEndedPage() error {
	address := r.localTarget(r.c.Query(leftPageParam))
	if r.session != nil {
		return r.loadPage(cmp.Or(address, route.Home.Path()), nil)
	}
	userID, known := route.ParseID(r.c.Query(leftUserParam))
	if token := r.cookie(sessionCookie); token != "" && known {
		signedOut, err := r.Accounts.SignedOut(r.ctx, token)
		if err != nil {
			return err
		}
		if !signedOut {
			r.rememberTargetOf(strconv.FormatInt(userID, 10), address)
		}
	}
	return r.loadPage(route.Login.Path(), nil)
}
