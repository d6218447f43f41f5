package caldav

import (
	"bufio"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/transfer/vtodo"
	"todolist/views/route"
)

const (
	// wholeAnswer is the size, in bytes, past which an answer is streamed.
	wholeAnswer = 64 << 10
	// streamTimeout bounds a stream, however steadily its client reads.
	streamTimeout = 30 * time.Minute
)

// multistatus sends the responses that write gives. A failure before the first piece is sent gets its own status.
// A later one breaks the connection, so that a list cut short cannot pass for a whole one.
func (r *request) multistatus(write func(ctx context.Context, send func(string) error) error) error {
	from, to := io.Pipe()
	log := r.Log
	go func() {
		ctx, cancel := context.WithTimeout(context.Background(), streamTimeout)
		defer cancel()
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v", cause)
			}
			if err != nil && !errors.Is(err, io.ErrClosedPipe) {
				log.Error("a CalDAV answer failed", "error", err)
			}
			to.CloseWithError(err)
		}()
		out := bufio.NewWriterSize(to, 16<<10)
		send := func(text string) error {
			_, err := out.WriteString(text)
			return err
		}
		if err = errors.Join(send(xml.Header+"<D:multistatus"+namespaces+">"), write(ctx, send)); err == nil {
			err = errors.Join(send("</D:multistatus>"), out.Flush())
		}
	}()
	stop := context.AfterFunc(r.ctx, func() { to.CloseWithError(r.ctx.Err()) })
	start, err := io.ReadAll(io.LimitReader(from, wholeAnswer))
	if stop(); err != nil {
		return err
	}
	r.c.Status(fiber.StatusMultiStatus).Set(fiber.HeaderContentType, xmlType)
	if len(start) < wholeAnswer {
		return r.c.Send(start)
	}
	body := struct {
		io.Reader
		io.Closer
	}{io.MultiReader(bytes.NewReader(start), from), from}
	if err := r.Stream(r.c, r.user.ID, body); err != nil {
		return errors.Join(errBusy, from.Close())
	}
	return nil
}

// errBusy is a 503 even when the limit is the user's own, since Thunderbird turns a calendar off on a 4xx.
var errBusy = errors.New("too many long answers are being sent")

// violation is a refusal that names the condition which was not met.
type violation struct {
	status    int
	condition xml.Name
	inner     string
}

func (v *violation) Error() string { return v.condition.Local }

func forbidden(condition xml.Name) *violation {
	return &violation{status: fiber.StatusForbidden, condition: condition}
}

// refuse never answers a refused change with 401, after which clients stop syncing.
func (r *request) refuse(err error) error {
	message := err.Error()
	v, _ := errors.AsType[*violation](err)
	problems, invalid := errors.AsType[domain.Invalid](err)
	conflict, _ := errors.AsType[*tasks.UIDConflict](err)
	switch {
	case v != nil:
	case invalid:
		v, message = forbidden(cal("valid-calendar-object-resource")), r.locale().Problem(problems.First())
	case conflict != nil:
		v = &violation{fiber.StatusConflict, cal("no-uid-conflict"), href(r.itemPath(conflict.Name))}
	case errors.Is(err, domain.ErrForbidden):
		v, message = forbidden(dav("need-privileges")), r.locale().T("remedy.forbidden")
	case errors.Is(err, vtodo.ErrMalformed):
		v = &violation{status: fiber.StatusBadRequest, condition: cal("valid-calendar-data")}
	case errors.Is(err, vtodo.ErrNotATodo):
		v = forbidden(cal("supported-calendar-component"))
	case errors.Is(err, vtodo.ErrTooLarge):
		v = &violation{status: fiber.StatusRequestEntityTooLarge, condition: cal("max-resource-size")}
	case errors.Is(err, store.ErrLogExpired):
		v = forbidden(dav("valid-sync-token"))
	default:
		return r.Refuse(r.c, err)
	}
	r.c.Status(v.status).Set(fiber.HeaderContentType, xmlType)
	return r.c.SendString(document("D:error", element(v.condition, v.inner)+element(xml.Name{Space: "urn:todolist", Local: "message"}, escape(message))))
}

// Refuse answers a failure in plain text. A fault of the database's is a 503, so that clients only skip a turn.
func (s *Server) Refuse(c *fiber.Ctx, err error) error {
	status := s.Status(err)
	switch {
	case errors.Is(err, tasks.ErrPrecondition):
		status = fiber.StatusPreconditionFailed
	case errors.Is(err, errBusy):
		status = fiber.StatusServiceUnavailable
	}
	if status >= fiber.StatusInternalServerError {
		s.Log.Error("request failed", "request_id", c.GetRespHeader(fiber.HeaderXRequestID), "method", c.Method(), "route", route.CalDAV, "error", err)
		c.Set(fiber.HeaderRetryAfter, "5")
	}
	message := http.StatusText(status)
	if said, ok := errors.AsType[*fiber.Error](err); ok {
		message = said.Message
	}
	c.Status(status).Set(fiber.HeaderContentType, fiber.MIMETextPlainCharsetUTF8)
	return c.SendString(message + "\n")
}
