package handlers

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"strings"

	"todolist/domain"
	"todolist/internal/accounts/sign"
	"todolist/views"
)

const (
	sessionFormPurpose = "csrf session"
	visitorFormPurpose = "csrf visitor"
	saltMark           = "~"
)

// csrfToken is bound to the session, or on a public page to a random cookie, which needs no row. Each answer signs
// with a new salt, so the sizes of compressed pages tell nothing about any token (the BREACH attack).
func (r *request) csrfToken(salt string) string {
	switch {
	case r.byOneClick():
		return ""
	case r.endpoint.access.public && r.endpoint.post != nil:
		if r.visitor = cmp.Or(r.visitor, r.cookie(visitorCookie)); r.visitor == "" {
			r.visitor = rand.Text()
			r.setCookie(visitorCookie, r.visitor, 0)
		}
		return r.Signer.MAC(visitorFormPurpose+salt, r.visitor) + saltMark + salt
	case r.session != nil:
		return r.sessionToken(r.session, salt)
	}
	return ""
}

func (s *Server) sessionToken(session *domain.Session, salt string) string {
	return s.Signer.Sign(sessionFormPurpose+salt, fmt.Sprint(session.User.ID, session.ID)) + saltMark + salt
}

// validCSRF also accepts a token with no salt, from a page that was opened before an upgrade.
func (r *request) validCSRF() bool {
	signed, salt, _ := strings.Cut(r.value(views.CSRFName), saltMark)
	return sign.Equal(signed+saltMark+salt, r.csrfToken(salt)) && !r.fromAnotherSite()
}

// byOneClick reports whether a mail program is unsubscribing its user, with the body that RFC 8058 gives.
func (r *request) byOneClick() bool {
	return r.endpoint.access.oneClick && r.value("List-Unsubscribe") == "One-Click"
}

// formAuthor is the user that the form's token was given to, even if their session has ended, or 0.
func (r *request) formAuthor() (userID int64) {
	signed, salt, _ := strings.Cut(r.value(views.CSRFName), saltMark)
	value, _ := r.Signer.Verify(sessionFormPurpose+salt, signed)
	_, _ = fmt.Sscan(value, &userID) // A forged token gives no value, and so no user.
	return userID
}

// fromAnotherSite includes sister sites, such as another port of localhost, which share our cookies.
func (r *request) fromAnotherSite() bool {
	site := r.c.Get("Sec-Fetch-Site")
	return site != "" && site != "same-origin" && site != "none"
}
