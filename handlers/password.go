package handlers

import (
	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func resetRequestForm(r *request) error {
	if r.Accounts.Ways.NoPasswords {
		return r.loadPage(route.Login.Path(), &views.Flash{Key: "sso.no_passwords"})
	}
	return r.showAlone(views.ResetRequestPage(r.viewer(), r.form))
}

func resetRequest(r *request) error {
	if err := r.Accounts.RequestReset(r.ctx, r.value(views.EmailName), r.viewer().Code); err != nil {
		return err
	}
	return r.loadPage(route.Login.Path(), &views.Flash{Key: "flash.reset_requested"})
}

func resetForm(r *request) error {
	if r.Accounts.Ways.NoPasswords {
		return linkLoginForm(r)
	}
	token := r.c.Params("token")
	user, err := r.Accounts.LinkUser(r.ctx, token)
	if err != nil {
		return err
	}
	return r.showAlone(views.ResetPage(r.viewer(), r.form, token, user))
}

func reset(r *request) error {
	token, err := r.Accounts.ResetPassword(r.ctx, r.c.Params("token"), r.newPassword())
	if err != nil {
		return err
	}
	if token == "" {
		return r.loadPage(route.Login.Path(), &views.Flash{Key: "flash.password_changed"})
	}
	if err := r.beginSession(token); err != nil {
		return err
	}
	return r.loadPage(route.Home.Path(), &views.Flash{Key: "flash.joined"})
}

func (r *request) newPassword() domain.NewPassword {
	return domain.NewPassword{First: r.value(views.NewPasswordName), Second: r.value(views.RepeatName)}
}
