package handlers

import (
	"errors"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/views"
	"todolist/views/route"
)

func security(r *request) error {
	own, err := r.ownSecurity()
	if err != nil {
		return err
	}
	return r.show(views.SecurityPage(r.viewer(), own, r.session.ID, r.Accounts.OffersPasskeys()))
}

func (r *request) ownSecurity() (domain.Security, error) {
	return r.Accounts.Security(r.ctx, r.user(), r.user().ID)
}

// showSecurityForm shows a form of the Security tab. Whoever must enrol gets no menu, which tells of the team's work.
func (r *request) showSecurityForm(page views.Page) error {
	if r.session.MustEnrol {
		return r.showAlone(views.WithSignOut(r.viewer(), page))
	}
	return r.show(views.WithMenu(r.viewer(), route.Account, page))
}

func (r *request) confirmation() accounts.Confirmation {
	return accounts.Confirmation{Session: r.session, Password: r.value(views.CurrentPasswordName)}
}

// renewed ends a request whose use case has replaced the session.
func (r *request) renewed(token, address, flashKey string) error {
	r.setCookie(sessionCookie, token, domain.SessionLifetime)
	return r.loadPage(address, &views.Flash{Key: flashKey})
}

// finish ends a form of the Security tab with the outcome of its use case.
func (r *request) finish(token string, err error, flashKey string) error {
	if errors.Is(err, domain.ErrNotFound) {
		return r.unchanged()
	}
	if err != nil {
		return err
	}
	return r.renewed(token, route.Security.Path(), flashKey)
}

// unchanged answers alike for what is already gone and for what is someone else's.
func (r *request) unchanged() error {
	if r.form.Expired && r.posting() {
		return errExpired
	}
	return r.loadPage(route.Security.Path(), &views.Flash{Key: "flash.unchanged"})
}

// aboutID is the id that the query names: 0 for none, and for a malformed one an id that nothing has.
func (r *request) aboutID() int64 {
	text := r.c.Query(route.IDParam)
	if id, ok := route.ParseID(text); ok || text == "" {
		return id
	}
	return -1
}

func passwordForm(r *request) error {
	if !r.Accounts.Ways.ByPassword(r.user()) {
		return domain.ErrForbidden
	}
	return r.showSecurityForm(views.PasswordPage(r.viewer(), r.form))
}

func passwordChange(r *request) error {
	token, err := r.Accounts.ChangePassword(r.ctx, r.confirmation(), r.newPassword())
	return r.finish(token, err, "security.password_changed")
}

func emailForm(r *request) error {
	return r.showSecurityForm(views.EmailPage(r.viewer(), r.form))
}

func emailChange(r *request) error {
	token, err := r.Accounts.ChangeEmail(r.ctx, r.confirmation(), r.value(views.EmailName))
	return r.finish(token, err, "flash.saved")
}

func sessionsEndForm(r *request) error {
	if r.aboutID() == 0 {
		return r.showSecurityForm(views.EndSessionsPage(r.viewer(), r.form, nil))
	}
	session, err := r.Accounts.SessionToEnd(r.ctx, r.user(), r.aboutID())
	if errors.Is(err, domain.ErrNotFound) || (err == nil && session.User.ID != r.user().ID) {
		return r.unchanged()
	}
	if err != nil {
		return err
	}
	return r.showSecurityForm(views.EndSessionsPage(r.viewer(), r.form, session))
}

func sessionsEnd(r *request) error {
	token, err := r.Accounts.EndOwnSessions(r.ctx, r.confirmation(), r.aboutID())
	return r.finish(token, err, "sessions.ended")
}
