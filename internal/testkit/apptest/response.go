package apptest

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"
)

// Response is an answer, read and parsed.
type Response struct {
	*goquery.Document
	Status  int
	Header  http.Header
	Cookies []*http.Cookie
	Body    string
	client  *Client
	url     string
}

// Expect ends the test unless the answer has that status.
func (r *Response) Expect(status int) *Response {
	if t := r.client.server.t; r.Status != status {
		t.Helper()
		t.Fatalf("%s: status %d, want %d; the page says %q", r.url, r.Status, status, r.Texts("h1, .problem, #flash p"))
	}
	return r
}

// Location is where a redirect leads.
func (r *Response) Location() string {
	return r.Header.Get("Location")
}

// Follow fetches the page that a 302 leads to.
func (r *Response) Follow() *Response {
	r.client.server.t.Helper()
	return r.client.Get(r.client.server.belowBase(r.Expect(http.StatusFound).Location()))
}

func (s *Server) belowBase(address string) string {
	return strings.TrimPrefix(address, s.config.BaseURL.Path)
}

// Texts returns the trimmed text of each element that matches.
func (r *Response) Texts(selector string) []string {
	return r.Find(selector).Map(func(_ int, s *goquery.Selection) string { return strings.TrimSpace(s.Text()) })
}

// Titles are those of the tasks listed, in order.
func (r *Response) Titles() []string {
	return r.Texts(".task:not(template *) .title")
}

// Flash is the message shown once, or nothing.
func (r *Response) Flash() string {
	return strings.Join(r.Texts(".toast:not(template *) p, .card > .notice"), " ")
}

// Form is a form as a browser would send it.
type Form struct {
	Action string
	Values url.Values
	client *Client
}

// Form returns the first form that posts to the path, whatever its query. It ends the test if there is none.
func (r *Response) Form(path string) *Form {
	s := r.client.server
	s.t.Helper()
	form := r.Find("form[action]").FilterFunction(func(_ int, f *goquery.Selection) bool {
		action, _, _ := strings.Cut(s.belowBase(f.AttrOr("action", "")), "?")
		return action == path
	}).First()
	if form.Length() == 0 {
		s.t.Fatalf("%s (status %d) has no form for %s", r.url, r.Status, path)
	}
	values := url.Values{}
	for _, field := range form.Find("input[name], textarea[name], select[name]").EachIter() {
		name := field.AttrOr("name", "")
		switch {
		case field.Is("textarea"):
			values.Add(name, strings.ReplaceAll(field.Text(), "\n", "\r\n"))
		case field.Is("select"):
			values.Add(name, field.Find("[selected]").AddSelection(field.Find("option")).First().AttrOr("value", ""))
		case !field.Is("[type=checkbox], [type=radio]") || field.Is("[checked]"):
			values.Add(name, field.AttrOr("value", ""))
		}
	}
	return &Form{Action: s.belowBase(form.AttrOr("action", "")), Values: values, client: r.client.With("Referer", r.url)}
}

// Set fills in fields, given as name and value in turn.
func (f *Form) Set(fields ...string) *Form {
	for i := 0; i+1 < len(fields); i += 2 {
		f.Values.Set(fields[i], fields[i+1])
	}
	return f
}

// Submit sends the form.
func (f *Form) Submit() *Response {
	f.client.server.t.Helper()
	return f.client.Do(http.MethodPost, f.Action, f.Values)
}
