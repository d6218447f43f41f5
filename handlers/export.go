package handlers

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/transfer/exporter"
	"todolist/views"
	"todolist/views/route"
)

// exportTimeout bounds a download, however steadily its client reads.
const exportTimeout = 30 * time.Minute

// export downloads the view that its query names.
func export(r *request) error {
	format, known := exporter.Named(r.c.Query(views.FormatName, exporter.Formats[0].Name))
	if !known {
		return domain.Invalid{views.FormatName: {Code: domain.NotAChoice}}
	}
	query := r.place().Query
	name := fmt.Sprintf("todolist-%s-%s.%s", query.View, domain.DateOf(r.reader.Now), format.Extension)
	if err := r.download(r.reader, r.viewer(), query, format); err != nil {
		return err
	}
	r.c.Set(fiber.HeaderContentDisposition, `attachment; filename="`+name+`"`)
	return nil
}

// feed is a user's dated tasks, for a calendar to subscribe to. Its token stands for the user.
func feed(r *request) error {
	user, err := r.Accounts.FeedUser(r.ctx, strings.TrimSuffix(r.c.Params("token"), ".ics"))
	if err != nil {
		return err
	}
	reader, err := r.Tasks.Read(r.ctx, tasks.Caller{User: user}, nil)
	if err != nil {
		return err
	}
	viewer := browser{languages: user.MailLanguage()}.viewer(user, reader.Now)
	viewer.Team = reader.Team
	query := domain.TaskQuery{View: domain.ViewMine, TaskFilters: domain.TaskFilters{Due: domain.DueAny}}
	return r.download(reader, viewer, query, exporter.Format{MediaType: exporter.CalendarType, Write: exporter.Calendar})
}

// download streams tasks after the handler has returned. A failure breaks the connection,
// so that a file cut short cannot pass for a whole one.
func (r *request) download(reader *tasks.Reader, v *views.Viewer, query domain.TaskQuery, format exporter.Format) error {
	if err := r.occupy(&r.quotas.downloads, v.User.ID); err != nil {
		return err
	}
	records, err := reader.Export(r.ctx, query, format.Comments)
	if err != nil {
		return err
	}
	r.c.Set(fiber.HeaderContentType, format.MediaType)
	if r.c.Method() == fiber.MethodHead {
		return nil
	}
	base, log := r.BaseURL.String(), r.Log.With("request_id", r.requestID())
	options := exporter.Options{
		Now: reader.Now, Language: v.Code, Title: v.SiteName(), Link: func(id int64) string { return base + route.Task.Path(id) },
	}
	from, to := io.Pipe()
	go func() {
		ctx, cancel := context.WithTimeout(context.Background(), exportTimeout)
		defer cancel()
		err := writeExport(to, format, records(ctx), options)
		if err != nil && !errors.Is(err, io.ErrClosedPipe) {
			log.Error("an export failed", "error", err)
		}
		to.CloseWithError(err)
	}()
	r.c.Response().SetBodyStream(steadyBody{from, r.c.Context().Conn()}, -1)
	return nil
}

// writeExport runs outside the firewall, so it catches its own panics.
func writeExport(to io.Writer, format exporter.Format, records exporter.Records, options exporter.Options) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	buffered := bufio.NewWriterSize(to, 32<<10)
	if err := format.Write(buffered, records, options); err != nil {
		return err
	}
	return buffered.Flush()
}

// steadyBody gives the client the usual time for each piece of a body, instead of for the whole.
type steadyBody struct {
	io.ReadCloser
	conn net.Conn
}

func (b steadyBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	_ = b.conn.SetWriteDeadline(time.Now().Add(transferTimeout)) // On a closed connection, the write fails next.
	return n, err
}
