// Package handlers is the HTTP side of the product, and the only package that knows Fiber.
// A handler reads its input, calls one use case and renders a view.
package handlers

import (
	"context"
	"log/slog"
	"net"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/handlers/api"
	"todolist/handlers/internal/caldav"
	"todolist/internal/accounts"
	"todolist/internal/accounts/sign"
	"todolist/internal/clock"
	"todolist/internal/live"
	"todolist/internal/mail/outbox"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/webhooks"
	"todolist/views/route"
)

// Limits on requests.
const (
	// maxBody holds the longest task three times over, at 12 bytes for each encoded character.
	maxBody = 4 << 20
	// maxHeaders leaves room for the cookies of other programs on localhost.
	maxHeaders = 32 << 10
	// workTimeout bounds a handler, since Fiber cancels nothing when a client leaves.
	workTimeout = 15 * time.Second
	// transferTimeout bounds the reading of a request, and each write to a client.
	transferTimeout = 30 * time.Second
	idleTimeout     = 75 * time.Second
)

// methods are those that the server knows.
var methods = slices.Concat(fiber.DefaultMethods, caldav.Methods)

// Config is what the server depends on.
type Config struct {
	Accounts *accounts.Service
	Tasks    *tasks.Service
	Outbox   *outbox.Outbox
	Webhooks *webhooks.Service
	// Store is for health checks and for the transactions of the API.
	Store  *store.Store
	Clock  clock.Clock
	Hub    *live.Hub
	Signer sign.Signer
	// BaseURL is the public address, without a trailing slash.
	BaseURL *url.URL
	Log     *slog.Logger

	Proxies Proxies
	Limits  Limits
	// Measure, if set, is told of every answer.
	Measure func(method, route string, status int, took time.Duration)
	// Deprecated: Use Accounts and Tasks.
	Service *tasks.Service
}

// Server answers HTTP requests.
type Server struct {
	Config
	API    *api.API
	calDAV *caldav.Server
	app    *fiber.App
	kept   *keptForms
	// base is the base URL's path, which every route starts with.
	base   string
	secure bool

	quotas *quotas
	conns  *connections
}

// New returns a server with every route registered.
func New(cfg Config) *Server {
	s := &Server{Config: cfg, kept: &keptForms{}, base: cfg.BaseURL.Path, secure: cfg.BaseURL.Scheme == "https"}
	s.Limits = cfg.Limits.withDefaults()
	s.quotas = s.Limits.quotas()
	s.conns = &connections{limits: s.Limits, quotas: s.quotas, proxies: cfg.Proxies, open: map[*conn]struct{}{}}
	s.app = fiber.New(fiber.Config{
		DisableStartupMessage: true,
		Immutable:             true,
		CaseSensitive:         true,
		StrictRouting:         true,
		RequestMethods:        methods,
		// Bodies are left to readBody, so that files are taken only from those who may send them, and never into memory.
		StreamRequestBody:            true,
		DisablePreParseMultipartForm: true,
		ReadBufferSize:               maxHeaders,
		ReadTimeout:                  s.Limits.ReadTimeout,
		WriteTimeout:                 transferTimeout,
		IdleTimeout:                  idleTimeout,
		ErrorHandler:                 s.refuseUnread,
	})
	server := s.app.Server()
	server.KeepHijackedConns = true // Streams close their own.
	server.HeaderReceived, server.ConnState, server.Handler = hideLargeBody, endRequest, s.observed(s.countProxied(server.Handler))
	s.app.Use(s.readBody)
	s.mountCalDAV()
	for _, e := range s.endpoints() {
		s.app.All(s.base+string(e.path), s.handle(e))
	}
	s.mountAPI()
	s.app.Use(s.handle(endpoint{access: signedIn, get: unknownPath, post: unknownPath}))
	return s
}

// Serve answers on a TCP listener until Shutdown.
func (s *Server) Serve(listener net.Listener) error {
	return s.app.Listener(limitedListener{listener, s.conns})
}

// Shutdown stops accepting requests and waits for those under way.
func (s *Server) Shutdown(ctx context.Context) error {
	return s.app.ShutdownWithContext(ctx)
}

// Paths lists the paths that the router holds, without the base path.
func (s *Server) Paths() []string {
	var paths []string
	for _, r := range s.app.GetRoutes(true) {
		paths = append(paths, strings.TrimPrefix(r.Path, s.base))
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// SetupURL is the link that creates the first administrator. It works only while there is no account.
func (s *Server) SetupURL() string {
	return s.BaseURL.String() + route.Setup.Path(s.setupToken())
}
