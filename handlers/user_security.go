package handlers

import (
	"errors"
	"net/url"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func userSecurity(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	theirs, err := r.Accounts.Security(r.ctx, r.user(), id)
	if err != nil {
		return err
	}
	return r.show(views.UserSecurityPage(r.viewer(), theirs, r.session.ID))
}

func userSessionsEnd(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	flash := &views.Flash{Key: "sessions.ended"}
	if err := r.Accounts.EndSessions(r.ctx, r.user(), user.ID, r.aboutID()); errors.Is(err, domain.ErrNotFound) {
		flash.Key = "flash.unchanged"
	} else if err != nil {
		return err
	}
	return r.redirect(route.UserSecurity.Path(user.ID), flash)
}

// subjectFor is the user that the path names, if the voter grants the attribute on them.
func (r *request) subjectFor(attribute domain.Attribute) (*domain.User, error) {
	user, err := r.subjectUser()
	if err == nil && !r.viewer().Can(attribute, user) {
		return nil, domain.ErrForbidden
	}
	return user, err
}

func userDisableForm(r *request) error {
	user, err := r.subjectFor(domain.UserDisable)
	if err != nil {
		return err
	}
	return r.show(views.UserDisablePage(r.viewer(), r.form, user))
}

func userDisable(r *request) error { return r.setDisabled(true, "security.disabled") }

func userEnable(r *request) error { return r.setDisabled(false, "security.enabled") }

func (r *request) setDisabled(disabled bool, flashKey string) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	if err := r.Accounts.SetDisabled(r.ctx, r.user(), id, disabled); err != nil {
		return err
	}
	return r.redirect(route.UserSecurity.Path(id), &views.Flash{Key: flashKey})
}

func resetTwoStepForm(r *request) error {
	user, err := r.subjectFor(domain.UserResetTwoStep)
	if err != nil {
		return err
	}
	return r.show(views.ResetTwoStepPage(r.viewer(), r.form, user))
}

func resetTwoStep(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	token, err := r.Accounts.ResetTwoStep(r.ctx, r.confirmation(), user.ID)
	if err != nil {
		return err
	}
	return r.renewed(token, route.UserSecurity.Path(user.ID), "security.reset_done")
}

func policyForm(r *request) error {
	policy, err := r.Accounts.Policy(r.ctx)
	if err != nil {
		return err
	}
	if !r.form.Returned && policy.RequireTwoStep {
		r.form.Values = url.Values{views.RequireName: {"1"}}
	}
	return r.show(views.PolicyPage(r.viewer(), r.form))
}

func policySave(r *request) error {
	token, err := r.Accounts.SetPolicy(r.ctx, r.confirmation(), domain.Policy{RequireTwoStep: r.value(views.RequireName) != ""})
	if err != nil {
		return err
	}
	return r.renewed(token, route.Users.Path(), "flash.saved")
}

func signOutAllForm(r *request) error {
	return r.show(views.SignOutAllPage(r.viewer(), r.form))
}

func signOutAll(r *request) error {
	token, err := r.Accounts.SignOutEveryone(r.ctx, r.confirmation())
	if err != nil {
		return err
	}
	return r.renewed(token, route.Users.Path(), "policy.signed_out")
}

func audit(r *request) error {
	params, _ := url.ParseQuery(string(r.c.Request().URI().QueryString())) // It keeps the parameters that it can read.
	page, err := r.Accounts.Audit(r.ctx, r.user(), route.ParseAudit(params))
	if err != nil {
		return err
	}
	return r.show(views.AuditPage(r.viewer(), page))
}
