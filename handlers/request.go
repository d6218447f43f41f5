package handlers

import (
	"cmp"
	"context"
	"crypto/rand"
	"net/netip"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/locales"
	"todolist/views/route"
)

// request is one request on its way through a handler.
type request struct {
	*Server
	c        *fiber.Ctx
	ctx      context.Context
	endpoint endpoint
	// session is nil when signed out.
	session *domain.Session
	// visitor is the value of the cookie that binds a public form, once it has been read or made.
	visitor string
	form    views.Form
	flash   *views.Flash
	// reading is the signed-in user's look at the data. A GET handler has one; one that posts calls read.
	reader     *tasks.Reader
	cachedView *views.Viewer
	// files are those of the form. releases end what receiving them began.
	files    []tasks.NewFile
	releases []func()
}

func (s *Server) newRequest(ctx context.Context, c *fiber.Ctx, e endpoint) *request {
	r := &request{Server: s, c: c, ctx: ctx, endpoint: e}
	r.ctx = accounts.WithOrigin(ctx, r.client(domain.ViaWeb))
	r.setSecurityHeaders()
	return r
}

func (r *request) user() *domain.User {
	if r.session == nil {
		return nil
	}
	return r.session.User
}

// read begins a reading of the data as it is now.
func (r *request) read() (err error) {
	by := r.caller()
	if r.posting() {
		by.DataVersion = domain.DataVersion{} // The request may have changed it.
	}
	if r.reader, err = r.Tasks.Read(r.ctx, by, nil); err == nil {
		r.viewer().Team, r.viewer().Recent = r.reader.Team, r.reader.Recent
	}
	return err
}

func (r *request) viewer() *views.Viewer {
	if r.cachedView == nil {
		r.cachedView = r.browser().viewer(r.user(), r.Clock.Now())
		r.cachedView.CSRF, r.cachedView.FormKey = r.csrfToken(rand.Text()), rand.Text()
		r.cachedView.Site, r.cachedView.NoMail = r.Store.LastTeamName(), r.Outbox.ShowLinks
		r.cachedView.MaxFile, r.cachedView.Ways = r.Tasks.FileLimits.PerFile, r.Accounts.Ways
		r.cachedView.Confirmed = r.session != nil && r.session.Confirmed(r.Clock.Now())
	}
	return r.cachedView
}

// browser is what the client says of itself. The user's own settings come before it.
type browser struct {
	base, languages, zone string
}

func (r *request) browser() browser {
	_, zoneThen := r.typedAt()
	return browser{base: r.base, languages: r.c.Get(fiber.HeaderAcceptLanguage), zone: cmp.Or(zoneThen, r.c.Cookies(zoneCookie))}
}

func (b browser) viewer(user *domain.User, now time.Time) *views.Viewer {
	var language string
	if user != nil {
		language = user.Language
	}
	locale := locales.For(language, b.languages)
	return &views.Viewer{Locale: locale, User: user, Now: now.In(b.zoneFor(user)), Base: b.base, FirstWeekday: locale.FirstWeekday(b.languages)}
}

// zoneFor is the user's setting, or else the browser's zone. One that runs no script tells none, and gets the last told.
func (b browser) zoneFor(user *domain.User) *time.Location {
	if user == nil {
		user = &domain.User{}
	}
	if b.zone == "" {
		return user.HomeZone()
	}
	return cmp.Or(domain.Zone(user.Zone), domain.Zone(b.zone), domain.UnknownZone)
}

// locale is the browser's language, and its zone if it has told a real one.
func (b browser) locale() domain.Locale {
	locale := domain.Locale{Language: locales.For("", b.languages).Code}
	if domain.Zone(b.zone) != nil {
		locale.Zone = b.zone
	}
	return locale
}

// id is the path's :id. One that is malformed is as unknown as any other.
func (r *request) id() (int64, error) {
	id, ok := route.ParseID(r.c.Params("id"))
	if !ok {
		return 0, domain.ErrNotFound
	}
	return id, nil
}

// queryValues returns every value that the query gives a parameter.
func (r *request) queryValues(name string) (values []string) {
	for _, value := range r.c.Request().URI().QueryArgs().PeekMulti(name) {
		values = append(values, string(value))
	}
	return values
}

func (r *request) posting() bool {
	return r.c.Method() == fiber.MethodPost
}

// byHTMX reports whether a script, not the browser itself, would follow a redirect.
func (r *request) byHTMX() bool {
	return r.c.Get("HX-Request") == "true"
}

// partial reports whether the layout is to be left out. htmx asks for all of it to go back in history.
func (r *request) partial() bool {
	return r.c.Get("HX-Request-Type") == "partial"
}

// client is where the use cases are told that the request comes from.
func (r *request) client(via domain.Via) domain.Origin {
	return domain.Origin{Via: via, IP: r.clientIP(), Agent: r.c.Get(fiber.HeaderUserAgent)}
}

func (r *request) clientIP() netip.Addr {
	return r.clientOf(r.c.Context())
}
