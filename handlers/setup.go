package handlers

import (
	"todolist/domain"
	"todolist/internal/accounts/sign"
	"todolist/views"
	"todolist/views/route"
)

// setupToken derives from the secret, so that any server on the database accepts the link.
func (s *Server) setupToken() string {
	return s.Signer.MAC("setup", "")
}

func (r *request) checkSetupLink() error {
	needed, err := r.Accounts.NeedsSetup(r.ctx)
	if err == nil && (!needed || !sign.Equal(r.c.Params("token"), r.setupToken())) {
		return domain.ErrNotFound
	}
	return err
}

func setupForm(r *request) error {
	if err := r.checkSetupLink(); err != nil {
		return err
	}
	return r.showAlone(views.SetupPage(r.viewer(), r.form, r.setupToken()))
}

func setup(r *request) error {
	if err := r.checkSetupLink(); err != nil {
		return err
	}
	token, err := r.Accounts.SetUp(r.ctx, r.profile(), r.newPassword())
	if err != nil {
		return err
	}
	if err := r.beginSession(token); err != nil {
		return err
	}
	if r.Accounts.Ways.NoPasswords {
		return r.loadPage(route.Security.Path(), nil) // The account has no way in until it is linked.
	}
	return r.loadPage(route.Home.Path(), &views.Flash{Key: "flash.welcome"})
}
