package handlers

import (
	"errors"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func linkForm(r *request) error {
	name, err := r.Accounts.OfferedLink(r.session, r.cookie(offerCookie))
	if err != nil {
		return r.offerExpired()
	}
	return r.showSecurityForm(views.LinkPage(r.viewer(), r.form, name))
}

func link(r *request) error {
	token, err := r.Accounts.Link(r.ctx, r.confirmation(), r.cookie(offerCookie))
	if errors.Is(err, domain.ErrTooLate) {
		return r.offerExpired()
	}
	return r.finish(token, err, "sso.linked")
}

func (r *request) offerExpired() error {
	if r.form.Expired && r.posting() {
		return errExpired
	}
	return r.loadPage(route.Security.Path(), &views.Flash{Key: "step.too_late", Failed: true})
}

func linkLDAPForm(r *request) error {
	if !r.Accounts.Ways.LDAP {
		return r.unchanged()
	}
	return r.showSecurityForm(views.LinkLDAPPage(r.viewer(), r.form))
}

func linkLDAP(r *request) error {
	token, err := r.Accounts.LinkLDAP(r.ctx, r.confirmation(), r.value(views.UsernameName), r.value(views.PasswordName))
	return r.finish(token, err, "sso.linked")
}

func unlinkForm(r *request) error {
	if !r.viewer().Can(domain.UserUnlink, r.user()) || r.Accounts.Ways.NoPasswords {
		return domain.ErrForbidden
	}
	return r.showSecurityForm(views.UnlinkPage(r.viewer(), r.form))
}

func unlink(r *request) error {
	token, err := r.Accounts.Unlink(r.ctx, r.confirmation(), r.user().ID)
	return r.finish(token, err, "sso.unlinked")
}

func userUnlinkForm(r *request) error {
	user, err := r.subjectFor(domain.UserUnlink)
	if err != nil {
		return err
	}
	return r.show(views.UserUnlinkPage(r.viewer(), r.form, user))
}

func userUnlink(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	token, err := r.Accounts.Unlink(r.ctx, r.confirmation(), user.ID)
	if err != nil {
		return err
	}
	return r.renewed(token, route.UserSecurity.Path(user.ID), "sso.unlinked")
}
