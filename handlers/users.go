package handlers

import (
	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func userList(r *request) error {
	directory, err := r.Accounts.Directory(r.ctx, r.user(), r.search(), r.page())
	if err != nil {
		return err
	}
	page := views.UsersPage(r.viewer(), directory)
	if flash := r.takeFlash(); flash != nil && flash.Link != "" {
		page, r.flash = views.WithLink(r.viewer(), page, flash), &views.Flash{Key: "flash.link_ready"}
	}
	return r.show(page)
}

func userCreateForm(r *request) error {
	return r.show(views.UserFormPage(r.viewer(), r.form, nil))
}

func userCreate(r *request) error {
	profile := r.profile()
	shown, err := r.Accounts.InviteUser(r.ctx, r.user(), profile, r.viewer().Code)
	if err != nil {
		return err
	}
	return r.linkSent(profile.Clean().Username, shown, true)
}

func userEditForm(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	r.form.Fill(views.UserGroup, map[domain.Field]string{
		domain.FieldUsername: user.Username, domain.FieldEmail: user.Email, domain.FieldRole: string(user.Role),
		domain.FieldDisplayName: user.DisplayName,
	})
	return r.show(views.UserFormPage(r.viewer(), r.form, user))
}

func userEdit(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	id, profile := user.ID, r.profile().Clean()
	profile.DisplayName = sentOr(r.form.Group(views.UserGroup), domain.FieldDisplayName, user.DisplayName)
	if err := r.Accounts.EditUser(r.ctx, r.user(), id, profile); err != nil {
		return err
	}
	if id == r.user().ID && r.user().SignsOut(profile) {
		return r.loadPage(route.Login.Path(), &views.Flash{Key: "flash.own_account_changed"})
	}
	return r.redirect(route.Users.Path(), &views.Flash{Key: "flash.user_saved", Name: profile.Username})
}

func userDeleteForm(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	if !r.viewer().Can(domain.UserDelete, user) {
		return domain.ErrForbidden
	}
	return r.show(views.UserDeletePage(r.viewer(), user))
}

func userDelete(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	if err := r.Accounts.DeleteUser(r.ctx, r.user(), id); err != nil {
		return err
	}
	return r.redirect(route.Users.Path(), &views.Flash{Key: "flash.user_deleted"})
}

func sendLinkForm(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	if !r.viewer().Can(domain.UserSendLink, user) {
		return domain.ErrForbidden
	}
	if ways := r.Accounts.Ways; ways.NoPasswords && ways.LetIn(user) {
		return r.loadPage(route.Users.Path(), &views.Flash{Key: "sso.no_passwords"})
	}
	return r.show(views.SendLinkPage(r.viewer(), r.form, user))
}

func sendLink(r *request) error {
	user, err := r.subjectUser()
	if err != nil {
		return err
	}
	shown, err := r.Accounts.SendReset(r.ctx, r.user(), user.ID, r.viewer().Code)
	if err != nil {
		return err
	}
	return r.linkSent(user.Username, shown, user.Invited())
}

func (r *request) linkSent(username, shownToken string, invitation bool) error {
	flash := &views.Flash{Key: "flash.link_mailed", Name: username}
	if shownToken != "" {
		flash.Key, flash.Link = "flash.link_shown", r.BaseURL.String()+route.Reset.Path(shownToken)
		if invitation {
			flash.Key = "flash.invitation_shown"
		}
	}
	return r.redirect(route.Users.Path(), flash)
}

// subjectUser is the user that the path names.
func (r *request) subjectUser() (*domain.User, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	return r.Accounts.User(r.ctx, r.user(), id)
}

func (r *request) profile() domain.Profile {
	fields := r.form.Group(views.UserGroup)
	return domain.Profile{
		Username: fields[domain.FieldUsername], Email: fields[domain.FieldEmail], Role: domain.Role(fields[domain.FieldRole]),
		DisplayName: fields[domain.FieldDisplayName],
	}
}
