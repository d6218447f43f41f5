package main

import (
	"bytes"
	"fmt"
	"html"
	"net/url"
	"regexp"
	"sync"
	"sync/atomic"
	"time"

	"github.com/valyala/fasthttp"
)

const (
	sessionCookie = "REMEMBERME"
	connections   = 8
)

// client is one browser, on one connection.
type client struct {
	http         *fasthttp.HostClient
	cookie, csrf string
	// headers are sent with each request, as name and value in turn.
	headers  []string
	request  fasthttp.Request
	response fasthttp.Response
}

// on returns the same browser with a new connection to a server.
func (c *client) on(s *server) *client {
	return &client{http: &fasthttp.HostClient{Addr: s.addr, ReadTimeout: time.Minute}, cookie: c.cookie, csrf: c.csrf}
}

var csrfInput = regexp.MustCompile(`name="_csrf_token" value="([^"]+)"`)

func signIn(s *server, name string) *client {
	c := (&client{}).on(s)
	c.csrf = submatch(csrfInput, c.get("/login"))
	c.keepCookie("todolist_visitor")
	c.post("/login", "_username", name, "_password", userPassword)
	c.keepCookie(sessionCookie)
	c.csrf = submatch(csrfInput, c.get("/account"))
	return c
}

func (c *client) keepCookie(name string) {
	cookie, _, _ := bytes.Cut(c.response.Header.PeekCookie(name), []byte(";"))
	expect(len(cookie) > 0, "the cookie %s was not set", name)
	c.cookie = string(cookie)
}

func submatch(pattern *regexp.Regexp, body []byte) string {
	match := pattern.FindSubmatch(body)
	expect(match != nil, "a page lacks %s", pattern)
	return html.UnescapeString(string(match[1]))
}

func (c *client) do(method, path, body string, status int) []byte {
	c.request.Reset()
	c.request.Header.SetMethod(method)
	c.request.SetRequestURI("http://" + c.http.Addr + path)
	c.request.Header.Set("Cookie", c.cookie)
	c.request.Header.Set("Accept-Language", "en-GB,en;q=0.9")
	c.request.Header.SetContentType("application/x-www-form-urlencoded")
	for i := 0; i+1 < len(c.headers); i += 2 {
		c.request.Header.Set(c.headers[i], c.headers[i+1])
	}
	c.request.SetBodyString(body)
	check(c.http.Do(&c.request, &c.response))
	expect(c.response.StatusCode() == status, "%s %s: status %d", method, path, c.response.StatusCode())
	return c.response.Body()
}

// get returns a body that is valid until the next request.
func (c *client) get(path string) []byte {
	return c.do(fasthttp.MethodGet, path, "", fasthttp.StatusOK)
}

// rows fetches a list and checks how many tasks it shows.
func (c *client) rows(path string, least int) {
	n := bytes.Count(c.get(path), []byte(` data-task="`))
	expect(n >= least, "%s shows %d tasks", path, n)
}

func (c *client) form(fields []string) string {
	form := url.Values{"_csrf_token": {c.csrf}}
	for i := 0; i+1 < len(fields); i += 2 {
		form.Add(fields[i], fields[i+1])
	}
	return form.Encode()
}

func (c *client) post(path string, fields ...string) {
	c.do(fasthttp.MethodPost, path, c.form(fields), fasthttp.StatusFound)
}

// timed sends a request as a browser does, and returns how long the whole answer took, and its HTML.
// With fields, it posts them as htmx does from /tasks.
func (c *client) timed(path string, fields ...string) (took time.Duration, page []byte) {
	method, body := fasthttp.MethodGet, ""
	c.headers = []string{"Accept-Encoding", "gzip"}
	defer func() { c.headers = nil }()
	if len(fields) > 0 {
		method, body = fasthttp.MethodPost, c.form(fields)
		c.headers = append(c.headers, "HX-Request", "true", "HX-Request-Type", "partial", "HX-Current-URL", "http://"+c.http.Addr+"/tasks")
	}
	asked := time.Now()
	c.do(method, path, body, fasthttp.StatusOK)
	return time.Since(asked), must(c.response.BodyUncompressed())
}

// together runs n jobs at once, and fails if any does.
func together(n int, job func(i int)) {
	var all sync.WaitGroup
	var failed atomic.Value
	for i := range n {
		all.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failed.Store(failure{fmt.Errorf("%v", cause)})
				}
			}()
			job(i)
		})
	}
	all.Wait()
	if cause := failed.Load(); cause != nil {
		panic(cause)
	}
}

// load sends requests over several connections for a while, and returns how many were answered each second.
func load(c *client, s *server, length time.Duration, send func(*client)) float64 {
	var answered atomic.Int64
	start := time.Now()
	together(connections, func(int) {
		for own := c.on(s); time.Since(start) < length; answered.Add(1) {
			send(own)
		}
	})
	return float64(answered.Load()) / time.Since(start).Seconds()
}

// inTurn takes each figure in turn, many times, so that a slow spell falls on all. It returns their medians.
func inTurn(rounds int, takes ...func() float64) []float64 {
	figures := make([][]float64, len(takes))
	for range rounds {
		for i, take := range takes {
			figures[i] = append(figures[i], take())
		}
	}
	medians := make([]float64, len(takes))
	for i := range takes {
		medians[i] = percentile(figures[i], 50)
	}
	return medians
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }
