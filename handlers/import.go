package handlers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"todolist/domain"
	"todolist/internal/transfer/importer"
	"todolist/views"
	"todolist/views/route"
)

func importPage(r *request) error {
	upload, err := r.reader.Upload(r.ctx)
	if err != nil {
		return err
	}
	imports, err := r.reader.Imports(r.ctx)
	if err != nil {
		return err
	}
	r.announce(route.Import.Path())
	return r.show(views.ImportsPage(r.viewer(), upload, imports, r.form))
}

func importUpload(r *request) error {
	if len(r.files) == 0 {
		return domain.Invalid{domain.FieldFile: {Code: domain.NoFile}}
	}
	file := r.files[0]
	err := r.Tasks.BeginUpload(r.ctx, r.user(), importer.File{ReaderAt: file.Content, Size: file.Content.Size(), Name: file.Name}, r.importSettings())
	if err != nil {
		return err
	}
	return r.redirect(route.Import.Path(), nil)
}

// importContinue previews the file again, imports it or discards it.
func importContinue(r *request) (err error) {
	id, _ := route.ParseID(r.value(views.UploadName)) // A malformed id names no upload.
	settings := r.importSettings()
	if err := r.read(); err != nil {
		return err
	}
	if settings.ListID != 0 && !r.viewer().Can(domain.ListAdd, r.reader.Team.List(settings.ListID)) {
		return domain.Invalid{domain.FieldList: {Code: domain.ListClosed}}
	}
	switch state := domain.UploadState(r.value(views.OperationName)); state {
	case domain.UploadChecking, domain.UploadImporting:
		if err = r.invitePeople(&settings); err == nil {
			err = r.Tasks.ContinueUpload(r.ctx, r.user(), id, settings, state)
		}
	case views.DiscardUpload:
		err = r.Tasks.DiscardUpload(r.ctx, r.user())
	default:
		err = domain.Invalid{domain.FieldFile: {Code: domain.NotAChoice}}
	}
	if err != nil {
		return err
	}
	return r.redirect(route.Import.Path(), nil)
}

func (r *request) importSettings() domain.ImportSettings {
	v := r.viewer()
	settings := r.form.ImportSettings()
	settings.Language, settings.Zone = v.Code, v.Now.Location().String()
	return settings
}

// invitePeople gives an account to each person whom the form says to invite, and maps them to it.
// One who has an account with that address by now, as when the form is sent again, is mapped to that.
func (r *request) invitePeople(settings *domain.ImportSettings) error {
	for _, person := range r.form.PeopleToInvite() {
		if !r.user().Has(domain.RoleAdmin) {
			return domain.ErrForbidden
		}
		find := func() int {
			return slices.IndexFunc(r.reader.Team.Users, func(u *domain.User) bool { return domain.FoldCase(u.Email) == domain.FoldCase(person.Email) })
		}
		if find() < 0 {
			_, err := r.Accounts.InviteUser(r.ctx, r.user(), r.reader.Team.ProfileFor(person.Name, person.Email), r.viewer().Code)
			if _, invalid := errors.AsType[domain.Invalid](err); invalid {
				return domain.Invalid{domain.FieldFile: *domain.Naming(domain.NotInvited, person.Name)}
			}
			if err := cmp.Or(err, r.read()); err != nil {
				return err
			}
		}
		if i := find(); i >= 0 {
			settings.People[person.Name] = r.reader.Team.Users[i].ID
		}
	}
	return nil
}

func importUndoForm(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	undoing, err := r.reader.ImportUndoing(r.ctx, id)
	if err != nil {
		return err
	}
	return r.show(views.ImportUndoPage(r.viewer(), r.form, undoing))
}

func importUndo(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.ctx), storingTimeout)
	defer cancel()
	undoing, err := r.Tasks.UndoImport(ctx, r.user(), id)
	if err != nil {
		return err
	}
	return r.loadPage(route.ImportUndo.Path(id), &views.Flash{Key: "flash.import_undone", Count: undoing.Removed})
}
