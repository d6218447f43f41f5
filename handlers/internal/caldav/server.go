// Package caldav serves each list as a calendar of to-dos (RFC 4791), with sync-collection (RFC 6578) and extended
// MKCOL (RFC 5689). Like the API, it knows only tokens, and calls the same use cases as the pages.
package caldav

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/clock"
	"todolist/internal/tasks"
	"todolist/views/locales"
	"todolist/views/route"
)

// Methods are those that the router must know beside the usual ones.
var Methods = []string{"PROPFIND", "PROPPATCH", "REPORT", "MKCOL", "MKCALENDAR", "MOVE", "COPY", "LOCK", "UNLOCK", "ACL"}

const (
	wellKnown = "/.well-known/caldav"
	allowed   = "OPTIONS, GET, HEAD, PUT, DELETE, PROPFIND, PROPPATCH, REPORT, MKCOL, MKCALENDAR, MOVE"
)

// Config is what the server depends on.
type Config struct {
	Accounts *accounts.Service
	Tasks    *tasks.Service
	Clock    clock.Clock
	BaseURL  *url.URL
	Log      *slog.Logger
	Timeout  time.Duration
	// Status is that of an error that CalDAV has no answer of its own for.
	Status func(error) int
	Origin func(*fiber.Ctx) domain.Origin
	// Wait counts a request against its token's rate, or returns how long that must wait.
	Wait func(tokenID int64) time.Duration
	// Stream sends a long answer once the handler has returned.
	Stream func(c *fiber.Ctx, userID int64, body io.ReadCloser) error
}

// Server answers CalDAV requests.
type Server struct {
	Config
	failures failures
}

// Owns reports whether a request is CalDAV's. No page ever answers one of its methods.
func (s *Server) Owns(c *fiber.Ctx) bool {
	path, _ := strings.CutPrefix(c.Path(), s.BaseURL.Path)
	return slices.Contains(Methods, c.Method()) || s.isWellKnown(c) || strings.HasPrefix(path+"/", route.CalDAV.Path()) ||
		(c.Method() == fiber.MethodOptions && isEntry(path))
}

func (s *Server) isWellKnown(c *fiber.Ctx) bool {
	path := strings.TrimSuffix(c.Path(), "/")
	return path == wellKnown || path == s.BaseURL.Path+wellKnown
}

// request is one request from a user's device.
type request struct {
	*Server
	c      *fiber.Ctx
	ctx    context.Context
	token  *domain.Token
	user   *domain.User
	reader *tasks.Reader
	// own is what the user's clients have set on each list.
	own map[int64]domain.CalendarSettings
	target
}

// Serve answers a request that it owns.
func (s *Server) Serve(c *fiber.Ctx) (err error) {
	ctx, cancel := context.WithTimeout(accounts.WithOrigin(context.Background(), s.Origin(c)), s.Timeout)
	defer cancel()
	r := &request{Server: s, c: c, ctx: ctx}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		if err != nil {
			err = r.refuse(err)
		}
	}()
	c.Set("DAV", "1, 3, access-control, calendar-access, extended-mkcol")
	switch {
	case s.isWellKnown(c):
		return c.Redirect(s.BaseURL.Path+route.CalDAV.Path(), fiber.StatusMovedPermanently)
	case c.Method() == fiber.MethodOptions:
		c.Set(fiber.HeaderAllow, allowed)
		return nil
	}
	if err := r.authenticate(); err != nil {
		return err
	}
	if c.Get(fiber.HeaderContentEncoding) != "" {
		return fiber.ErrUnsupportedMediaType // The limits count bytes before decompression.
	}
	if r.reader, err = s.Tasks.Read(ctx, r.caller(), nil); err != nil {
		return err
	}
	if r.own, err = r.reader.CalendarSettings(ctx); err != nil {
		return err
	}
	if r.target, err = r.parse(c.Path()); err != nil {
		return err
	}
	return r.dispatch()
}

func (r *request) dispatch() error {
	type use struct {
		method string
		on     kind
	}
	method := r.c.Method()
	handle := map[use]func() error{
		{"PROPFIND", r.kind}: r.propfind, {"PROPPATCH", r.kind}: r.proppatch, {"REPORT", r.kind}: r.report,
		{"MKCOL", collection}: r.makeList, {"MKCALENDAR", collection}: r.makeList, {"DELETE", collection}: r.deleteList,
		{"GET", item}: r.get, {"HEAD", item}: r.get, {"PUT", item}: r.put, {"DELETE", item}: r.delete, {"MOVE", item}: r.move,
	}[use{method, r.kind}]
	switch makes := strings.HasPrefix(method, "MK"); {
	case r.kind >= collection && r.list == nil && !makes:
		return domain.ErrNotFound
	case handle == nil && method == fiber.MethodGet:
		return r.c.SendString(r.locale().T("connect.in_browser") + "\n")
	case handle == nil:
		r.c.Set(fiber.HeaderAllow, allowed)
		return fiber.ErrMethodNotAllowed
	case r.token.ReadOnly && !slices.Contains([]string{"PROPFIND", "REPORT", "GET", "HEAD"}, method):
		return domain.ErrForbidden
	}
	return handle()
}

func (r *request) caller() tasks.Caller {
	return tasks.Caller{User: r.user}
}

func (r *request) locale() *locales.Locale {
	return locales.For(r.user.MailLanguage(), "")
}
