package apptest

import (
	"io"
	"maps"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"

	"todolist/views"
	"todolist/views/locales"
)

// Client is a browser without JavaScript. It keeps cookies and follows no redirect by itself.
type Client struct {
	HTTP *http.Client
	// Header is sent with every request.
	Header http.Header
	server *Server
}

// Client returns a signed-out visitor.
func (s *Server) Client() *Client {
	transport := &http.Transport{}
	s.t.Cleanup(transport.CloseIdleConnections)
	return &Client{server: s, Header: http.Header{}, HTTP: &http.Client{
		Transport: transport, Jar: Must(cookiejar.New(nil))(s.t),
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// SignIn returns a client signed in to an account that AddUser made.
func (s *Server) SignIn(username string) *Client {
	s.t.Helper()
	c := s.Client()
	if r := c.Login(username, Password); r.Status != http.StatusFound || strings.HasSuffix(r.Location(), "/login") {
		s.t.Fatalf("signing in as %s: status %d, to %q", username, r.Status, r.Location())
	}
	return c
}

// Login sends the login form.
func (c *Client) Login(username, password string) *Response {
	c.server.t.Helper()
	return c.Get("/login").Form("/login").Set(views.UsernameName, username, views.PasswordName, password).Submit()
}

// With returns the same browser sending more headers, given as name and value in turn.
func (c *Client) With(headers ...string) *Client {
	other := *c
	other.Header = c.Header.Clone()
	for i := 0; i+1 < len(headers); i += 2 {
		other.Header.Set(headers[i], headers[i+1])
	}
	return &other
}

// HTMX returns the same browser asking as htmx does from the page at that path.
func (c *Client) HTMX(from string) *Client {
	return c.With("HX-Request", "true", "HX-Request-Type", "partial", "HX-Current-URL", c.server.URL+from)
}

// On returns the same browser talking to another server. Cookies ignore ports, so it is still signed in.
func (c *Client) On(s *Server) *Client {
	other := *c
	other.server = s
	return &other
}

// Get fetches a path below the base URL.
func (c *Client) Get(path string) *Response {
	c.server.t.Helper()
	return c.Do(http.MethodGet, path, nil)
}

// Post sends fields, given as name and value in turn, with the session's CSRF token.
// It fetches a page to learn the token.
func (c *Client) Post(path string, fields ...string) *Response {
	c.server.t.Helper()
	values := url.Values{views.CSRFName: {c.CSRF()}}
	for i := 0; i+1 < len(fields); i += 2 {
		values.Add(fields[i], fields[i+1])
	}
	return c.Do(http.MethodPost, path, values)
}

// CSRF returns the session's token, or nothing when signed out.
func (c *Client) CSRF() string {
	c.server.t.Helper()
	plain := *c
	plain.Header = http.Header{}
	return plain.Get("/account").Find("body").AttrOr("data-csrf", "")
}

// Do sends a request, with the form as its body unless it is nil.
func (c *Client) Do(method, path string, form url.Values) *Response {
	c.server.t.Helper()
	request := c.request(method, path, strings.NewReader(form.Encode()))
	if form != nil {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	return c.Send(request)
}

// NewRequest returns a request with any body, for Send.
func (c *Client) NewRequest(method, path, contentType, body string) *http.Request {
	c.server.t.Helper()
	request := c.request(method, path, strings.NewReader(body))
	request.Header.Set("Content-Type", contentType)
	return request
}

// Status sends a request with no body and reads only the head of the answer, which may be an endless stream.
func (c *Client) Status(method, path string) (status int, location string) {
	c.server.t.Helper()
	response, err := c.HTTP.Do(c.request(method, path, nil))
	Check(c.server.t, err)
	_ = response.Body.Close()
	return response.StatusCode, response.Header.Get("Location")
}

func (c *Client) request(method, path string, body io.Reader) *http.Request {
	c.server.t.Helper()
	request := Must(http.NewRequestWithContext(c.server.t.Context(), method, c.server.URL+path, body))(c.server.t)
	maps.Copy(request.Header, c.Header)
	return request
}

// Send sends any request. It fails the test if the answer shows a missing translation.
func (c *Client) Send(request *http.Request) *Response {
	t := c.server.t
	t.Helper()
	response, err := c.HTTP.Do(request)
	Check(t, err)
	defer func() { _ = response.Body.Close() }()
	body := string(Must(io.ReadAll(response.Body))(t))
	if _, key, missing := strings.Cut(body, locales.MissingMark); missing {
		t.Errorf("%s %s shows a missing translation: %.40s", request.Method, request.URL.Path, key)
	}
	return &Response{
		Status: response.StatusCode, Header: response.Header, Cookies: response.Cookies(), Body: body,
		Document: Must(goquery.NewDocumentFromReader(strings.NewReader(body)))(t), client: c, url: request.URL.String(),
	}
}
