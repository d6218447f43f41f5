package handlers_test

import (
	"bufio"
	"fmt"
	"mime/multipart"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

const urlencoded = "application/x-www-form-urlencoded"

func TestABadTaskComesBackWithItsProblemAndAllItsText(t *testing.T) {
	s := newTeam(t)
	edit, c := taskPath(s.AddTask(s.owner, "Old"), "/edit"), s.SignIn("member")
	before := s.stored()
	for _, bad := range []struct{ field, text, problem string }{
		{titleField, "", saying(domain.Blank, 0)},
		{titleField, " \u00a0\u200b", saying(domain.Blank, 0)},
		{titleField, strings.Repeat("é", 256), saying(domain.TooLong, 255)},
		{titleField, "a\x00b", saying(domain.Unreadable, 0)},
		{titleField, "a\xffb", saying(domain.Unreadable, 0)},
		{contentField, strings.Repeat("😀", 100_001), saying(domain.TooLong, 100_000)},
		{contentField, "a\x00b", saying(domain.Unreadable, 0)},
		{contentField, "a\xc3", saying(domain.Unreadable, 0)},
	} {
		for _, path := range []string{"/tasks/create", edit} {
			form := formAt(c, path).Set(titleField, "Typed", contentField, "Typed").Set(bad.field, bad.text)
			r, what := form.Submit(), fmt.Sprintf("%s with %s %.10q: ", path, bad.field, bad.text)
			equal(t, what+"status", r.Status, http.StatusUnprocessableEntity)
			equal(t, what+"problem", problemOf(r, bad.field), bad.problem)
			for _, field := range []string{titleField, contentField} {
				equal(t, what+field, valueOf(r, field), domain.MakeStorable(form.Values.Get(field)))
			}
		}
		if bad.field == titleField {
			r := c.Post("/tasks/quick", "text", bad.text).Expect(http.StatusUnprocessableEntity)
			equal(t, "the quick line's problem", problemOf(r, "text"), bad.problem)
			equal(t, "the quick line", valueOf(r, "text"), domain.MakeStorable(bad.text))
		}
	}
	equal(t, "something is stored", s.stored() != before, false)
}

func TestTheLongestTaskIsStoredWhole(t *testing.T) {
	s := newTeam(t)
	var varied strings.Builder // No pair of its characters comes twice, which is the most that the search index holds.
	for i := range rune(domain.MaxContent / 2) {
		varied.WriteString(string([]rune{0x20000 + i%250, 0x21000 + i/250}))
	}
	var growing strings.Builder // Each of these vowel signs folds to two, and no word comes twice.
	for word := range domain.MaxContent / 20 {
		for bit := range 19 {
			growing.WriteRune(rune(0x09CB + word>>bit&1))
		}
		growing.WriteByte('-')
	}
	c, title := s.SignIn("member"), strings.Repeat("😀", 255)
	for _, content := range []string{varied.String(), growing.String(), strings.Repeat("a", 100_000), strings.Repeat("a\r\n", 50_000) + "\r\n"} {
		c.Post("/tasks/create", titleField, title, contentField, content).Expect(http.StatusFound)
		task := s.Task(s.lastTask())
		equal(t, "title", task.Title, title)
		equal(t, "content", task.Content, domain.CleanText(content))
	}
}

// Every field of every form is tried, those added later too, since they are read from the pages.
func TestNoValueInAnyFieldGivesAServerError(t *testing.T) {
	s := newTeam(t)
	for _, row := range accessMatrix {
		if row.post == 0 || row.path == "/logout" {
			continue
		}
		c, path, valid := row.prepare(s, admins)
		names := map[string]bool{"base[title]": true, "keep[title]": true, "task[\x00]": true}
		for name := range valid {
			names[name] = true
		}
		for _, field := range c.Get(path).Find(fmt.Sprintf("form[action^=%q] [name]", path)).EachIter() {
			names[field.AttrOr("name", "")] = true
		}
		for name := range names {
			for _, value := range []string{"", "\x00", "\xff", `'"\?0$1%`, "-99999999999999999999", strings.Repeat("9", 5000)} {
				form := apptest.Must(url.ParseQuery(valid.Encode()))(t)
				form.Set(name, value)
				if r := c.Do(http.MethodPost, path, form); r.Status >= http.StatusInternalServerError {
					t.Errorf("%s with %s=%.20q: status %d", row.path, name, value, r.Status)
				}
			}
		}
		s.Clock.Advance(domain.ResetInterval) // It lifts the throttle for the next row's sign-in.
	}
}

func TestUsersTextStaysText(t *testing.T) {
	s := newTeam(t)
	const text = `</textarea></title><i id=x>'"; DROP TABLE tasks; -- ? ?0 $1 \' \u0000 &amp; {{.Count}} %s`
	const name = `<i id=x>'"?\{{.Name}}`
	admin := s.SignIn("admin")
	r := formAt(admin, userPath(s.owner, "/edit")).Set(usernameField, name).Submit().Follow()
	contains(t, "the message", r.Flash(), name)
	owner := s.SignIn(name)
	owner.Post("/tasks/create", titleField, text, contentField, text).Expect(http.StatusFound)
	id := s.lastTask()
	equal(t, "title", s.Task(id).Title, text)
	equal(t, "content", s.Task(id).Content, text)
	lists(t, owner.Get("/tasks"), text)
	equal(t, "the form's notes", valueOf(owner.Get(taskPath(id, "/edit")), contentField), text)

	for _, path := range []string{
		"/", "/users", userPath(s.owner, "/edit"), userPath(s.owner, "/confirm-delete"), "/palette", "/tasks?q=" + url.QueryEscape(text),
		taskPath(id, ""), taskPath(id, "/edit"), taskPath(id, "/confirm-delete"), "/login?_target_path=" + url.QueryEscape(text),
	} {
		lacks(t, path, admin.Get(path).Expect(http.StatusOK).Body, "<i id=x>")
	}

	undo(owner.Post(taskPath(id, "/edit"), titleField, "Plain").Follow())
	equal(t, "the title after an undo", s.Task(id).Title, text)
}

func TestBodiesThatCannotBeReadAreRefused(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	valid := url.Values{csrfField: {c.CSRF()}, titleField: {"Title"}}.Encode()
	for _, body := range []struct {
		name, contentType, encoding, text string
		status                            int
	}{
		{"compressed", urlencoded, "gzip", valid, http.StatusUnsupportedMediaType},
		{"too many fields", urlencoded, "", valid + strings.Repeat("&a=b", 2000), http.StatusRequestEntityTooLarge},
		{"multipart without parts", "multipart/form-data; boundary=b", "", valid, http.StatusBadRequest},
		{"multipart without a boundary", "multipart/form-data", "", valid, http.StatusBadRequest},
		{"JSON", "application/json", "", `{"task":{"title":"Title"}}`, http.StatusForbidden},
	} {
		request := c.With("Content-Encoding", body.encoding).NewRequest(http.MethodPost, "/tasks/create", body.contentType, body.text)
		equal(t, body.name, c.Send(request).Status, body.status)
	}
	equal(t, "tasks", s.count("tasks"), 0)

	var body strings.Builder
	parts := multipart.NewWriter(&body)
	apptest.Check(t, parts.WriteField(csrfField, c.CSRF()))
	apptest.Check(t, parts.WriteField(titleField, "In parts"))
	apptest.Check(t, parts.Close())
	lists(t, c.Send(c.NewRequest(http.MethodPost, "/tasks/create", parts.FormDataContentType(), body.String())).Follow(), "In parts")
}

// raw sends a request byte for byte, and returns the connection with the answer unread.
func (s *team) raw(request string) net.Conn {
	conn := apptest.Must(net.Dial("tcp", strings.TrimPrefix(s.URL, "http://")))(s.t)
	s.t.Cleanup(func() { _ = conn.Close() })
	apptest.Must(conn.Write([]byte(request)))(s.t)
	return conn
}

func TestRequestsThatNeverReachAHandlerGetAnErrorPage(t *testing.T) {
	s := newTeam(t)
	for request, want := range map[string]int{
		"POST /tasks/create HTTP/1.1\r\nHost: a\r\nContent-Length: 5000000\r\n\r\n":                http.StatusRequestEntityTooLarge,
		"POST /login HTTP/1.1\r\nHost: a\r\nContent-Length: many\r\n\r\n":                          http.StatusBadRequest,
		"GET /login HTTP/1.1\r\nHost: a\r\nCookie: a=" + strings.Repeat("b", 16<<10) + "\r\n\r\n":  http.StatusOK,
		("GET /login HTTP/1.1\r\nHost: a\r\nCookie: a=" + strings.Repeat("b", 32<<10))[:32<<10]:    http.StatusRequestHeaderFieldsTooLarge,
		"GET /%zz?%zz HTTP/1.1\r\nHost: a\r\nAccept-Language: \xff;q=x\r\nReferer: ://\r\n\r\n":    http.StatusFound,
		"GET /login HTTP/1.1\r\nHost: a\r\nCookie: todolist_zone=../x; todolist_flash=a.b\r\n\r\n": http.StatusOK,
	} {
		response, err := http.ReadResponse(bufio.NewReader(s.raw(request)), nil)
		apptest.Check(t, err)
		_ = response.Body.Close()
		equal(t, fmt.Sprintf("%.70q", request), response.StatusCode, want)
		equal(t, "framing", response.Header.Get("X-Frame-Options"), "DENY")
	}
}

// cutDatabase drops every connection to the database and refuses new ones, until the function returned is called.
func (s *team) cutDatabase() (mend func()) {
	config := apptest.Must(pgx.ParseConfig(s.DatabaseURL))(s.t)
	name := config.Database
	config.Database = "postgres"
	exec := func(sql string) {
		conn := apptest.Must(pgx.ConnectConfig(s.t.Context(), config))(s.t)
		defer func() { _ = conn.Close(s.t.Context()) }()
		apptest.Must(conn.Exec(s.t.Context(), sql))(s.t)
	}
	exec("ALTER DATABASE " + name + " ALLOW_CONNECTIONS false")
	exec("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '" + name + "'")
	return func() { exec("ALTER DATABASE " + name + " ALLOW_CONNECTIONS true") }
}

func TestWhileTheDatabaseIsAwayTypedTextIsHandedBack(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	form := formAt(c, "/tasks/create").Set(titleField, "Typed title", contentField, "Typed notes")
	link := fmt.Sprint("/reset-password/reset/", aLink(s))
	mend := s.cutDatabase()
	for range 3 {
		r := form.Submit().Expect(http.StatusServiceUnavailable)
		contains(t, "the page", r.Text(), "Typed title")
		contains(t, "the page", r.Text(), "Typed notes")
	}
	c.Get("/healthz").Expect(http.StatusOK)
	c.Get("/readyz").Expect(http.StatusServiceUnavailable)
	s.Client().Get(link).Expect(http.StatusServiceUnavailable)
	lacks(t, "the log", s.Log.String(), link)

	mend()
	apptest.Eventually(t, "the server is ready", func() bool { return c.Get("/readyz").Status == http.StatusOK })
	lists(t, form.Submit().Follow(), "Typed title")
}
