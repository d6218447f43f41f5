package handlers

import (
	"context"
	"errors"
	"io"
	"mime/multipart"
	"net/url"
	"os"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/transfer/importer"
	"todolist/views"
	"todolist/views/route"
)

// upload is a form with files that has been received.
type upload struct {
	values url.Values
	files  []tasks.NewFile
	// release removes the files.
	release func()
}

// readFiles receives a form with files, once it is known that they could be taken.
func (r *request) readFiles() (err error) {
	r.form = views.Form{Values: url.Values{}, Returned: true}
	if r.fromAnotherSite() {
		return errExpired
	}
	var form upload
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
	r.form.Values, r.files, r.releases = form.values, form.files, append(r.releases, form.release)
	return nil
}

func (r *request) release() {
	for _, release := range r.releases {
		release()
	}
}

// receiveAttachments refuses what it can before reading any of the body.
func (s *Server) receiveAttachments(ctx context.Context, c *fiber.Ctx, by tasks.Caller, taskID int64) (upload, error) {
	least := max(int64(c.Request().Header.ContentLength())-otherFields, 0)
	if err := s.Tasks.MayAttach(ctx, by, taskID, least); err != nil {
		return upload{}, err
	}
	limits := s.Tasks.FileLimits
	form, err := s.receiveFiles(c, by.User.ID, limits.PerFile)
	if errors.Is(err, fiber.ErrRequestEntityTooLarge) {
		err = domain.Invalid{domain.FieldFile: *limits.Check(limits.PerFile+1, 0)}
	}
	return form, err
}

// receiveFiles reads a user's form, whose files have at most so many bytes together, into a temporary file.
// It holds no database connection, however slow the client is.
func (s *Server) receiveFiles(c *fiber.Ctx, userID, limit int64) (upload, error) {
	client := connOf(c.Context())
	if !client.unread.Load() {
		return upload{}, fiber.ErrUnsupportedMediaType
	}
	if int64(c.Request().Header.ContentLength()) > limit+otherFields {
		return upload{}, fiber.ErrRequestEntityTooLarge
	}
	if err := (&request{Server: s, c: c}).occupy(&s.quotas.uploads, userID); err != nil {
		return upload{}, err
	}
	spool, remove, err := tasks.TemporaryFile()
	if err != nil {
		return upload{}, err
	}
	client.spooling = true
	from := &boundedBody{Reader: c.Request().BodyStream(), left: limit + otherFields, extend: func() {
		_ = client.SetReadDeadline(time.Now().Add(s.Limits.ReadTimeout)) // On a closed connection, the read fails next.
	}}
	form := upload{values: url.Values{}, release: remove}
	if err = form.readParts(multipart.NewReader(from, string(c.Request().Header.MultipartFormBoundary())), spool); err == nil {
		_, err = io.Copy(io.Discard, from)
	}
	if err = from.failure(c, err); err != nil {
		remove()
		return upload{}, err
	}
	return form, nil
}

// readParts writes the files one after another into the spool. ReadForm's temporary files would outlive a crash.
func (u *upload) readParts(parts *multipart.Reader, spool *os.File) error {
	var spooled int64
	room := int64(otherFields)
	for range maxFields {
		part, err := parts.NextPart()
		if err == io.EOF { // A wrapped one is a body that was cut short.
			return nil
		}
		if err != nil {
			return err
		}
		if part.FileName() == "" {
			value, err := io.ReadAll(io.LimitReader(part, room+1))
			if err != nil {
				return err
			}
			if room -= int64(len(value) + len(part.FormName())); room < 0 {
				break
			}
			u.values.Add(part.FormName(), string(value))
		} else if part.FormName() == views.FileName {
			size, err := io.Copy(spool, part)
			if err != nil {
				return err
			}
			u.files = append(u.files, tasks.NewFile{Name: part.FileName(), Content: io.NewSectionReader(spool, spooled, size)})
			spooled += size
		}
	}
	return multipart.ErrMessageTooLarge
}
