package handlers

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"log/slog"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"todolist/views/route"
)

// noRoute stands for the pattern of a request that matched none.
const noRoute = "other"

// trace is what the log says of a request. It has the route's pattern, never the path, which may hold a token.
type trace struct {
	id, method, route string
	began             time.Time
}

// observed gives each request an id, a line in the log and a measurement. It stands outside the router,
// which an htmx request may pass twice.
func (s *Server) observed(next fasthttp.RequestHandler) fasthttp.RequestHandler {
	return func(ctx *fasthttp.RequestCtx) {
		beginTrace(ctx)
		next(ctx)
		s.endTrace(ctx)
	}
}

func beginTrace(ctx *fasthttp.RequestCtx) {
	var random [8]byte
	rand.Read(random[:])
	t := &connOf(ctx).trace
	*t = trace{id: hex.EncodeToString(random[:]), method: knownMethod(ctx.Method()), began: time.Now()}
	ctx.Response.Header.Set(fiber.HeaderXRequestID, t.id)
}

// noteRoute keeps the first pattern that a request matches.
func noteRoute(c *fiber.Ctx, pattern string) {
	t := &connOf(c.Context()).trace
	t.route = cmp.Or(t.route, pattern)
}

func (s *Server) endTrace(ctx *fasthttp.RequestCtx) {
	t := &connOf(ctx).trace
	pattern, status, took := cmp.Or(t.route, noRoute), ctx.Response.StatusCode(), time.Since(t.began)
	t.began = time.Time{}
	if s.Measure != nil {
		s.Measure(t.method, pattern, status, took)
	}
	level := slog.LevelInfo
	if status == fiber.StatusOK && (pattern == string(route.Healthz) || pattern == string(route.Readyz)) {
		level = slog.LevelDebug
	}
	// Going straight to the handler spares the logger's look at the call stack.
	if handler := s.Log.Handler(); handler.Enabled(context.Background(), level) {
		record := slog.NewRecord(time.Now(), level, "request", 0)
		record.AddAttrs(slog.String("request_id", t.id), slog.String("method", t.method), slog.String("route", pattern),
			slog.Int("status", status), slog.Float64("ms", float64(took.Microseconds())/1000), slog.String("client", s.clientOf(ctx).String()))
		_ = handler.Handle(context.Background(), record) // There is nowhere to report a log that fails.
	}
}

// knownMethod keeps a client's own words out of the log and the metrics.
func knownMethod(method []byte) string {
	for _, known := range methods {
		if string(method) == known {
			return known
		}
	}
	return "OTHER"
}

func (r *request) requestID() string {
	return connOf(r.c.Context()).trace.id
}

// refuseUnread is the router's error handler. It also gets the requests that could not be read, which pass nowhere else.
func (s *Server) refuseUnread(c *fiber.Ctx, err error) error {
	if client := connOf(c.Context()); client.trace.began.IsZero() {
		client.unread.Store(true)
		if client.crowdedOut {
			err = errFull
		}
		beginTrace(c.Context())
		defer s.endTrace(c.Context())
	}
	return s.unreadableRequest(c, err)
}
