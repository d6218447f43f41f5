// Package davtest is a CalDAV client for tests. It shares no code with the server.
package davtest

import (
	"encoding/xml"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// Client is one device of one user.
type Client struct {
	t testing.TB
	// Origin is the server's scheme and host. Paths are whole, as hrefs are.
	Origin, Username, Token string
}

// New makes a token for the user.
func New(t testing.TB, s *apptest.Server, user *domain.User, readOnly bool) *Client {
	t.Helper()
	token := apptest.Must(s.Accounts.CreateToken(t.Context(), user, user.HomeZone(), domain.TokenInput{Name: "Device", ReadOnly: readOnly}))(t)
	return &Client{t, "http://" + apptest.Must(url.Parse(s.URL))(t).Host, user.Username, token}
}

// Answer is what the server said.
type Answer struct {
	t       testing.TB
	request string
	Status  int
	Header  http.Header
	Body    string
}

// Do sends a request with headers given as name, value, name…
func (c *Client) Do(method, path, body string, headers ...string) *Answer {
	c.t.Helper()
	request := apptest.Must(http.NewRequestWithContext(c.t.Context(), method, c.Origin+path, strings.NewReader(body)))(c.t)
	if request.Close = true; c.Token != "" {
		request.SetBasicAuth(c.Username, c.Token)
	}
	for i := 0; i+1 < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	apptest.Check(c.t, err)
	defer func() { _ = response.Body.Close() }()
	return &Answer{c.t, method + " " + path, response.StatusCode, response.Header, string(apptest.Must(io.ReadAll(response.Body))(c.t))}
}

// Expect ends the test unless the answer has that status and each of those texts.
func (a *Answer) Expect(status int, parts ...string) *Answer {
	a.t.Helper()
	if a.Status != status {
		a.t.Fatalf("%s: got %d, want %d: %.600s", a.request, a.Status, status, a.Body)
	}
	for _, part := range parts {
		if !strings.Contains(Unfold(a.Body), part) {
			a.t.Fatalf("%s lacks %q:\n%.3000s", a.request, part, a.Body)
		}
	}
	return a
}

// Multistatus is the body of a 207.
type Multistatus struct {
	Responses []Response `xml:"DAV: response"`
	Token     string     `xml:"DAV: sync-token"`
}

// Response is about one resource.
type Response struct {
	Href      string `xml:"DAV: href"`
	Status    string `xml:"DAV: status"`
	Propstats []struct {
		Status string `xml:"DAV: status"`
		Prop   struct {
			All []Element `xml:",any"`
		} `xml:"DAV: prop"`
	} `xml:"DAV: propstat"`
}

// Element is a property, or a part of one.
type Element struct {
	XMLName  xml.Name
	Text     string    `xml:",chardata"`
	Children []Element `xml:",any"`
}

// words are its text, or else those of its innermost elements, or their names.
func (e Element) words() string {
	var words []string
	for _, child := range e.Children {
		if word := child.words(); word != "" {
			words = append(words, word)
		} else {
			words = append(words, child.XMLName.Local)
		}
	}
	return e.Text + strings.Join(words, " ")
}

// Get is a property's value, or its status if that is not 200.
func (r Response) Get(local string) string {
	for _, propstat := range r.Propstats {
		for _, property := range propstat.Prop.All {
			if status := strings.Fields(propstat.Status)[1]; property.XMLName.Local == local && status != "200" {
				return status
			} else if property.XMLName.Local == local {
				return property.words()
			}
		}
	}
	return "absent"
}

// Multistatus reads a 207.
func (a *Answer) Multistatus() (m Multistatus) {
	a.t.Helper()
	apptest.Check(a.t, xml.Unmarshal([]byte(a.Expect(http.StatusMultiStatus).Body), &m))
	return m
}

// Namespaces declares prefixes that differ from the server's.
const Namespaces = ` xmlns="DAV:" xmlns:c="urn:ietf:params:xml:ns:caldav" xmlns:s="http://calendarserver.org/ns/" xmlns:i="http://apple.com/ns/ical/"`

// Prop is the element that names properties, which are given between spaces.
func Prop(names string) string {
	return "<prop><" + strings.Join(strings.Fields(names), "/><") + "/></prop>"
}

// Find sends a PROPFIND.
func (c *Client) Find(path, depth, names string) []Response {
	c.t.Helper()
	return c.Do("PROPFIND", path, "<propfind"+Namespaces+">"+Prop(names)+"</propfind>", "Depth", depth).Multistatus().Responses
}

// Sync sends a sync-collection as Thunderbird does.
func (c *Client) Sync(path, token, more string) *Answer {
	c.t.Helper()
	return c.Do("REPORT", path, "<sync-collection"+Namespaces+"><sync-token>"+token+"</sync-token><sync-level>1</sync-level>"+more+
		Prop("getcontenttype getetag")+"</sync-collection>", "Depth", "1")
}

// Query sends a calendar-query with these conditions on a to-do.
func (c *Client) Query(path, conditions string) *Answer {
	c.t.Helper()
	return c.Do("REPORT", path, "<c:calendar-query"+Namespaces+">"+Prop("getetag c:calendar-data")+
		`<c:filter><c:comp-filter name="VCALENDAR"><c:comp-filter name="VTODO">`+conditions+"</c:comp-filter></c:comp-filter></c:filter></c:calendar-query>", "Depth", "1")
}

// Multiget reads to-dos.
func (c *Client) Multiget(path string, hrefs ...string) *Answer {
	c.t.Helper()
	return c.Do("REPORT", path, "<c:calendar-multiget"+Namespaces+">"+Prop("getetag c:calendar-data")+
		"<href>"+strings.Join(hrefs, "</href><href>")+"</href></c:calendar-multiget>")
}

// Todo is a calendar with one to-do, which has these lines after its UID.
func Todo(uid string, lines ...string) string {
	return strings.Join(append(append([]string{"BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Test//EN", "BEGIN:VTODO", "UID:" + uid}, lines...),
		"END:VTODO", "END:VCALENDAR", ""), "\r\n")
}

// Unfold joins the pieces of long lines.
func Unfold(text string) string { return strings.ReplaceAll(text, "\r\n ", "") }

// Edit replaces properties of a calendar's first to-do with these lines. A bare name removes one.
func Edit(text string, lines ...string) string {
	head, rest, _ := strings.Cut(Unfold(text), "BEGIN:VTODO\r\n")
	end := regexp.MustCompile(`(?m)^(BEGIN|END):`).FindStringIndex(rest)[0]
	own, added := rest[:end], ""
	for _, line := range lines {
		name := regexp.MustCompile(`^[^;:]+`).FindString(line)
		if own = regexp.MustCompile(`(?m)^`+name+`[;:].*\n`).ReplaceAllString(own, ""); name != line {
			added += line + "\r\n"
		}
	}
	return head + "BEGIN:VTODO\r\n" + own + added + rest[end:]
}

// Value is that of a property of a calendar's first to-do, or empty.
func Value(text, name string) string {
	_, rest, _ := strings.Cut(Unfold(text), "BEGIN:VTODO\r\n")
	own, _, _ := strings.Cut(rest, "BEGIN:")
	if match := regexp.MustCompile(`(?m)^` + name + `(?:;[^:]*)?:(.*)\r$`).FindStringSubmatch(own); match != nil {
		return match[1]
	}
	return ""
}
