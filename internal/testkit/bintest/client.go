package bintest

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"

	"todolist/internal/testkit/apptest"
	"todolist/views"
)

// Client is a browser without JavaScript. It keeps cookies and follows no redirect by itself.
type Client struct {
	// HTTP is for requests that may fail, since the methods end the test when one does.
	HTTP   *http.Client
	server *Server
}

// Client returns a signed-out visitor.
func (s *Server) Client() *Client {
	transport := &http.Transport{}
	s.t.Cleanup(transport.CloseIdleConnections)
	return &Client{server: s, HTTP: &http.Client{
		Transport: transport, Jar: apptest.Must(cookiejar.New(nil))(s.t), Timeout: patience,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// SignIn returns a signed-in client, and ends the test if the password is refused.
func (s *Server) SignIn(username, password string) *Client {
	s.t.Helper()
	c := s.Client()
	if !c.Login(username, password) {
		s.t.Fatalf("cannot sign in as %s", username)
	}
	return c
}

// Login sends the login form and reports whether it was accepted.
func (c *Client) Login(username, password string) bool {
	c.server.t.Helper()
	r := c.Submit("/login", views.UsernameName, username, views.PasswordName, password).Expect(http.StatusFound)
	return !strings.HasSuffix(r.Header.Get("Location"), "/login")
}

// On returns the same browser talking to another server. Cookies ignore ports, so it is still signed in.
func (c *Client) On(s *Server) *Client {
	return &Client{HTTP: c.HTTP, server: s}
}

// Get fetches a path below the base URL.
func (c *Client) Get(path string) *Response {
	c.server.t.Helper()
	return c.read(c.HTTP.Get(c.server.URL + path)) //nolint:bodyclose // read closes it.
}

// CSRF returns the token of the first form on the page at that path.
func (c *Client) CSRF(path string) string {
	c.server.t.Helper()
	return c.Get(path).Expect(http.StatusOK).Find("input[name="+views.CSRFName+"]").AttrOr("value", "")
}

// Submit fetches the page at a path for its CSRF token, then posts fields to it, given as name and value in turn.
func (c *Client) Submit(path string, fields ...string) *Response {
	c.server.t.Helper()
	return c.Post(path, append([]string{views.CSRFName, c.CSRF(path)}, fields...)...)
}

// Post sends those fields and no others, given as name and value in turn.
func (c *Client) Post(path string, fields ...string) *Response {
	c.server.t.Helper()
	values := url.Values{}
	for i := 0; i+1 < len(fields); i += 2 {
		values.Add(fields[i], fields[i+1])
	}
	return c.read(c.HTTP.PostForm(c.server.URL+path, values)) //nolint:bodyclose // read closes it.
}

// Response is an answer, read and parsed.
type Response struct {
	page
	Status int
	Header http.Header
	Body   string

	client *Client
	url    string
}

// page is the part of an apptest.Response that needs no server.
type page interface {
	Find(selector string) *goquery.Selection
	Texts(selector string) []string
	Titles() []string
	Flash() string
}

func (c *Client) read(response *http.Response, err error) *Response {
	t := c.server.t
	t.Helper()
	apptest.Check(t, err)
	defer func() { _ = response.Body.Close() }()
	body := string(apptest.Must(io.ReadAll(response.Body))(t))
	return &Response{
		page:   &apptest.Response{Document: apptest.Must(goquery.NewDocumentFromReader(strings.NewReader(body)))(t)},
		Status: response.StatusCode, Header: response.Header, Body: body, client: c, url: response.Request.URL.String(),
	}
}

// Expect ends the test unless the answer has that status.
func (r *Response) Expect(status int) *Response {
	if t := r.client.server.t; r.Status != status {
		t.Helper()
		t.Fatalf("%s: status %d, want %d; the page says %q", r.url, r.Status, status, r.Texts("h1, .problem, #flash p"))
	}
	return r
}

// Follow fetches the page that a 302 leads to.
func (r *Response) Follow() *Response {
	r.client.server.t.Helper()
	return r.client.Get(strings.TrimPrefix(r.Expect(http.StatusFound).Header.Get("Location"), r.client.server.basePath))
}
