package handlers

import (
	"net/url"

	"todolist/views"
	"todolist/views/route"
)

func installationForm(r *request) error {
	if !r.form.Returned {
		r.form.Values = url.Values{views.NewNameName: {r.reader.Team.Name}}
	}
	return r.show(views.InstallationPage(r.viewer(), r.form))
}

func installationSave(r *request) error {
	if err := r.Accounts.NameInstallation(r.ctx, r.user(), r.value(views.NewNameName)); err != nil {
		return err
	}
	return r.redirect(route.Installation.Path(), &views.Flash{Key: "flash.saved"})
}

func testMail(r *request) error {
	refusal, err := r.Accounts.SendTestMail(r.ctx, r.user(), r.viewer().Code)
	if err != nil {
		return err
	}
	flash := &views.Flash{Key: "flash.test_mailed", Name: r.user().Email}
	if refusal != "" {
		flash = &views.Flash{Key: "flash.test_refused", Name: refusal, Failed: true}
	}
	return r.redirect(route.Installation.Path(), flash)
}
