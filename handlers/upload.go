package handlers

import (
	"context"
	"errors"
	"io"
	"mime/multipart"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/transfer/importer"
	"todolist/views"
	"todolist/views/route"
)

// readFiles receives a form with files, once it is known that they could be taken.
func (r *request) readFiles() (err error) {
	if r.fromAnotherSite() {
		return errExpired
	}
	var form *multipart.Form
	if r.endpoint.path == route.Import {
		form, err = r.receiveFiles(r.c, r.user().ID, importer.MaxUpload)
	} else if id, idErr := r.id(); idErr != nil {
		err = idErr
	} else {
		form, err = r.receiveAttachments(r.ctx, r.c, r.caller(), id)
	}
	// However long that took, what follows has its own time.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.ctx), storingTimeout)
	if r.ctx, r.releases = ctx, append(r.releases, cancel); err != nil {
		return err
	}
	r.session.DataVersion = domain.DataVersion{} // It was read before the files came.
	files, release, err := openFiles(form)
	r.form.Values, r.files, r.releases = form.Value, files, append(r.releases, release)
	return err
}

func (r *request) release() {
	for _, release := range r.releases {
		release()
	}
}

// receiveAttachments refuses what it can before reading any of the body.
func (s *Server) receiveAttachments(ctx context.Context, c *fiber.Ctx, by tasks.Caller, taskID int64) (*multipart.Form, error) {
	least := max(int64(c.Request().Header.ContentLength())-otherFields, 0)
	if err := s.Tasks.MayAttach(ctx, by, taskID, least); err != nil {
		return nil, err
	}
	limits := s.Tasks.FileLimits
	form, err := s.receiveFiles(c, by.User.ID, limits.PerFile)
	if errors.Is(err, fiber.ErrRequestEntityTooLarge) {
		err = domain.Invalid{domain.FieldFile: *limits.Check(limits.PerFile+1, 0)}
	}
	return form, err
}

// openFiles opens the form's files. Release closes and removes them, even after an error.
func openFiles(form *multipart.Form) (files []tasks.NewFile, release func(), err error) {
	var opened []io.Closer
	release = func() {
		for _, file := range opened {
			_ = file.Close() // It was only read.
		}
		_ = form.RemoveAll() // Nothing more can be done about one that stays.
	}
	for _, header := range form.File[views.FileName] {
		file, err := header.Open()
		if err != nil {
			return nil, release, err
		}
		opened, files = append(opened, file), append(files, tasks.NewFile{Name: header.Filename, Content: io.NewSectionReader(file, 0, header.Size)})
	}
	return files, release, nil
}
