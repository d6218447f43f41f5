// Package api is the JSON API. An operation reads its input, calls the use cases that the pages call,
// and returns a representation; its OpenAPI document is generated from the same types.
package api

import (
	"encoding/json"
	"log/slog"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humafiber"
	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/clock"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/webhooks"
	"todolist/views"
)

const (
	// root and all below it are answered here, so that an unknown version gets a problem and not the login page.
	root   = "/api"
	prefix = root + "/v1"
)

// Config is what the API depends on.
type Config struct {
	Accounts *accounts.Service
	Tasks    *tasks.Service
	Webhooks *webhooks.Service
	Store    *store.Store
	Clock    clock.Clock
	// BaseURL is the public address, without a trailing slash.
	BaseURL *url.URL
	Log     *slog.Logger
	// Timeout bounds the work on one request.
	Timeout time.Duration
	// Classify maps an error to its status, as for the pages.
	Classify func(error) (int, views.Failure)
	// Routed is told the pattern that each request has matched, without the base path.
	Routed func(c *fiber.Ctx, pattern string)
	// Receive reads the files of a request that attaches them to a task. Release must be called, even after an error.
	Receive func(c *fiber.Ctx, by tasks.Caller, taskID int64) (files []tasks.NewFile, release func(), err error)
	// StoringTimeout bounds the work on those files.
	StoringTimeout time.Duration
	// SendFile answers with an attachment's content.
	SendFile func(c *fiber.Ctx, userID int64, reader *tasks.Reader, attachment *domain.Attachment) error
	// Origin tells where a request comes from, for the audit log.
	Origin func(*fiber.Ctx) domain.Origin
	// Deprecated: Use Accounts and Tasks.
	Service *tasks.Service
}

// API answers the requests that it [API.Owns].
type API struct {
	cfg    Config
	limits *limits
	// router is built by the first request, so a server whose API is not used holds no schema.
	router func() fasthttp.RequestHandler
}

// New returns the API.
func New(cfg Config) *API {
	a := &API{cfg: cfg, limits: newLimits(maxLimiters)}
	a.router = sync.OnceValue(a.newRouter)
	return a
}

// Owns reports whether the request's path is the API's.
func (a *API) Owns(c *fiber.Ctx) bool {
	rest, below := strings.CutPrefix(c.Path(), a.cfg.BaseURL.Path+root)
	return below && (rest == "" || rest[0] == '/')
}

// Serve answers a request.
func (a *API) Serve(c *fiber.Ctx) {
	a.router()(c.Context())
}

// path is the address of something in the API, from the site's root.
func (a *API) path(below string) string {
	return a.cfg.BaseURL.Path + prefix + below
}

func (a *API) newRouter() fasthttp.RequestHandler {
	app := fiber.New(fiber.Config{Immutable: true, CaseSensitive: true, StrictRouting: true, ErrorHandler: a.Refuse})
	app.Use(a.reportRoute)
	var document func() ([]byte, error)
	app.Get(a.path("/openapi.json"), func(c *fiber.Ctx) error {
		encoded, err := document()
		if err != nil {
			return err
		}
		return c.Type("json").Send(encoded)
	})
	app.Use(a.firewall)

	r := registry{a, humafiber.NewWithGroup(app, withHead{app.Group(a.path(""))}, a.humaConfig())}
	r.tasks()
	r.comments()
	r.attachments()
	r.lists()
	r.sections()
	r.savedViews()
	r.labels()
	r.users()
	r.webhooks()
	document = sync.OnceValues(func() ([]byte, error) { return json.Marshal(r.huma.OpenAPI()) })
	return app.Handler()
}

// reportRoute gives the API's root for a request that was refused before routing, or has no route.
func (a *API) reportRoute(c *fiber.Ctx) error {
	err := c.Next()
	pattern := strings.TrimPrefix(c.Route().Path, a.cfg.BaseURL.Path)
	if !strings.HasPrefix(pattern, prefix) {
		pattern = root
	}
	a.cfg.Routed(c, pattern)
	return err
}

// humaConfig leaves out huma's page of documentation, which loads its scripts from another site.
func (a *API) humaConfig() huma.Config {
	return huma.Config{
		Formats: huma.DefaultFormats,
		OpenAPI: &huma.OpenAPI{
			Info:     &huma.Info{Title: "ToDo & Co", Version: "1"},
			Servers:  []*huma.Server{{URL: a.cfg.BaseURL.String() + prefix}},
			Security: []map[string][]string{{"token": {}}},
			Components: &huma.Components{SecuritySchemes: map[string]*huma.SecurityScheme{
				"token": {Type: "http", Scheme: "bearer", Description: "From the account's settings, or `todolist token create`."},
			}},
		},
	}
}

// withHead makes each GET route answer HEAD too.
type withHead struct{ fiber.Router }

func (r withHead) Add(method, path string, handlers ...fiber.Handler) fiber.Router {
	if method == fiber.MethodGet {
		return r.Get(path, handlers...)
	}
	return r.Router.Add(method, path, handlers...)
}
