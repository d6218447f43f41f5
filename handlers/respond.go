package handlers

import (
	"crypto/rand"
	"encoding/json"
	"net/url"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"todolist/views"
	"todolist/views/route"
)

// The headers that the server and a page's script exchange.
const (
	shellHeader = "Todolist-Shell"
	csrfHeader  = "Todolist-Csrf"
	// taskHeader names the task that the cursor should move to.
	taskHeader = "Todolist-Task"
	// choicesHeader asks a chooser for its choices alone.
	choicesHeader = "Todolist-Choices"
	// quietHeader asks for no page in answer. extendHeader marks the request for more rows of the same list.
	quietHeader   = "Todolist-Quiet"
	extendHeader  = "Todolist-Extend"
	replaceHeader = "HX-Replace-Url"
	pushHeader    = "HX-Push-Url"
)

// forwardedFlash is the key under which a flash follows a request that is routed again.
type forwardedFlash struct{}

// show renders a page beside the menu.
func (r *request) show(page views.Page) error {
	counts, err := r.reader.Counts(r.ctx)
	if err != nil {
		return err
	}
	frame := views.Frame{Menu: &views.Menu{Section: page.Section, Counts: counts, Revision: r.reader.Revision}, Flash: r.takeFlash()}
	if !r.partial() {
		return r.render(views.Document(r.viewer(), frame, page))
	}
	r.announce(r.address())
	return r.render(views.Partial(r.viewer(), frame, page))
}

// showAlone renders a page with no menu. It is never a part of another.
func (r *request) showAlone(page views.Page) error {
	if r.byHTMX() && !r.posting() {
		return r.loadPage(r.address(), r.flash)
	}
	return r.render(views.Document(r.viewer(), views.Frame{Flash: r.takeFlash()}, page))
}

// announce tells htmx which address the answer shows, unless a handler has already.
func (r *request) announce(address string) {
	switch {
	case !r.partial() || r.c.GetRespHeader(pushHeader) != "":
	case refinesSearch(r.origin(), address) || r.c.Get(extendHeader) != "":
		r.c.Set(pushHeader, "false")
		r.c.Set(replaceHeader, r.base+address)
	case address == r.origin() || address == "":
		r.c.Set(pushHeader, "false")
	default:
		r.c.Set(pushHeader, r.base+address)
	}
}

// refinesSearch reports whether two addresses are searches of one page.
// Each letter typed must not be another step back in the history.
func refinesSearch(from, to string) bool {
	a, errA := url.Parse(from)
	b, errB := url.Parse(to)
	if errA != nil || errB != nil || a.Path != b.Path {
		return false
	}
	before, after := a.Query().Get(route.SearchParam), b.Query().Get(route.SearchParam)
	return before != "" && after != "" && before != after
}

func (r *request) render(component templ.Component) error {
	if (r.byHTMX() || r.storing()) && r.session != nil {
		r.c.Set(shellHeader, r.viewer().Shell())
		r.c.Set(csrfHeader, r.sessionToken(r.session, rand.Text()))
	}
	r.c.Set(fiber.HeaderContentType, fiber.MIMETextHTMLCharsetUTF8)
	r.c.Set(fiber.HeaderVary, "HX-Request-Type, Accept-Language, Accept-Encoding")
	html := templ.GetBuffer()
	defer templ.ReleaseBuffer(html)
	if err := component.Render(r.ctx, html); err != nil {
		return err
	}
	r.c.Response().ResetBody()
	body := r.c.Response().BodyWriter()
	// Another site could guess at a page's text by the sizes of its answers to chosen searches.
	if !r.acceptsGzip() || r.fromAnotherSite() {
		_, err := html.WriteTo(body)
		return err
	}
	r.c.Set(fiber.HeaderContentEncoding, "gzip")
	_, err := fasthttp.WriteGzipLevel(body, html.Bytes(), fasthttp.CompressBestSpeed)
	return err
}

func (r *request) acceptsGzip() bool {
	return r.c.Get(fiber.HeaderAcceptEncoding) != "" && r.c.AcceptsEncodings("gzip") != ""
}

// redirect ends a request that has succeeded. For htmx it saves the round trip:
// the request is routed again, firewall included, as a GET of the destination.
func (r *request) redirect(address string, flash *views.Flash) error {
	if r.queued() {
		return r.c.SendStatus(fiber.StatusNoContent)
	}
	if !r.partial() || !r.posting() {
		return r.loadPage(address, flash)
	}
	path, _, _ := strings.Cut(address, "?")
	r.c.Locals(forwardedFlash{}, flash)
	r.c.Request().Header.SetMethod(fiber.MethodGet)
	r.c.Method(fiber.MethodGet)
	r.c.Request().SetRequestURI(r.base + address)
	r.c.Path(r.base + path)
	return r.c.RestartRouting()
}

// loadPage sends the whole page to an address.
func (r *request) loadPage(address string, flash *views.Flash) error {
	if flash != nil {
		encoded, err := json.Marshal(flash)
		if err != nil {
			return err
		}
		r.setCookie(flashCookie, string(encoded), time.Minute)
	}
	if r.byHTMX() {
		r.c.Set("HX-Redirect", r.base+address)
		r.c.Status(fiber.StatusOK)
		return nil
	}
	return r.c.Redirect(r.base + address)
}

// takeFlash returns the message for this page: the handler's own, or the one left by the request before.
func (r *request) takeFlash() *views.Flash {
	if r.flash == nil {
		r.flash, _ = r.c.Locals(forwardedFlash{}).(*views.Flash)
	}
	if r.flash == nil && r.c.Method() != fiber.MethodHead && !r.storing() {
		if encoded := r.takeCookie(flashCookie); encoded != "" {
			_ = json.Unmarshal([]byte(encoded), &r.flash) // It is signed, so it is what loadPage wrote.
		}
	}
	return r.flash
}

func (r *request) quiet() bool {
	return r.c.Get(quietHeader) != "" || r.queued()
}
