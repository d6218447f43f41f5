package handlers

import (
	"bytes"
	"context"
	"time"

	"github.com/valyala/fasthttp"

	"todolist/domain"
	"todolist/internal/transfer/importer"
	"todolist/views"
	"todolist/views/route"
)

// uploadTimeout bounds the receiving of a file, and then its storing.
const uploadTimeout = 10 * time.Minute

// allowUpload raises the limits of a request before its body is read, if it is an upload from someone who
// has signed in. Only a multipart body of known length qualifies, as that alone goes to disk as it arrives.
func (s *Server) allowUpload(header *fasthttp.RequestHeader) fasthttp.RequestConfig {
	const otherFields = 64 << 10
	path, _, _ := bytes.Cut(header.RequestURI(), []byte("?"))
	if !header.IsPost() || string(path) != s.base+route.Import.Path() {
		return fasthttp.RequestConfig{}
	}
	_, signedIn := s.Signer.Verify(sessionCookie, string(header.Cookie(sessionCookie)))
	if !signedIn || header.ContentLength() <= 0 || len(header.MultipartFormBoundary()) == 0 || len(header.ContentEncoding()) > 0 {
		return fasthttp.RequestConfig{}
	}
	return fasthttp.RequestConfig{MaxRequestBodySize: importer.MaxUpload + otherFields, ReadTimeout: uploadTimeout}
}

func importPage(r *request) error {
	upload, err := r.reader.Upload(r.ctx)
	if err != nil {
		return err
	}
	r.announce(route.Import.Path())
	return r.show(views.ImportPage(r.viewer(), upload, r.form))
}

func importUpload(r *request) error {
	header, err := r.c.FormFile(views.FileName)
	if err != nil {
		return domain.Invalid{domain.FieldFile: {Code: domain.NoFile}}
	}
	if err := r.occupy(&r.quotas.uploads, r.user().ID); err != nil {
		return err
	}
	file, err := header.Open()
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.ctx), uploadTimeout)
	defer cancel()
	err = r.Tasks.BeginUpload(ctx, r.user(), importer.File{ReaderAt: file, Size: header.Size, Name: header.Filename}, r.importSettings())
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
		err = r.Tasks.ContinueUpload(r.ctx, r.user(), id, settings, state)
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
