package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func loginForm(c *apptest.Client, username, password string) *apptest.Form {
	return formAt(c, "/login").Set("_username", username, "_password", password)
}

func TestSigningInLeadsOnlyToLocalTargets(t *testing.T) {
	s := newTeam(t)
	for target, want := range map[string]string{
		"":                       "/",
		"/tasks/done?page=2":     "/tasks/done?page=2",
		"/tasks?q=é":             "/tasks?q=%C3%A9",
		"tasks":                  "/",
		"//example.org":          "/",
		"///example.org":         "/",
		`/\example.org`:          "/",
		"/\t/example.org":        "/",
		"/\r\nSet-Cookie: a=b":   "/",
		"https://example.org/a":  "/",
		"javascript:alert(1)":    "/",
		" //example.org":         "/",
		"/%2Fexample.org":        "/%2Fexample.org",
		"/tasks\x00":             "/",
		s.URL + "//example.org/": "/",
	} {
		r := loginForm(s.Client(), "member", apptest.Password).Set("_target_path", target).Submit()
		equal(t, fmt.Sprintf("%q leads to", target), r.Location(), want)
	}
}

func TestSigningInLeadsToThePageFirstAskedFor(t *testing.T) {
	s := newTeam(t)
	c := s.Client()
	c.Get("/tasks/done?page=2")
	c.Get("/favicon.ico")
	c.Get("/live")
	c.With("Sec-Fetch-Dest", "image").Get("/tasks")
	c.Login("member", "wrong")
	equal(t, "after a failure", c.Login("MEMBER", apptest.Password).Location(), "/tasks/done?page=2")
	equal(t, "the next time", c.Login("member", apptest.Password).Location(), "/")

	c = s.Client()
	c.Get("/login?_target_path=%2Ftasks%2Ftrash").Form("/login").Set("_username", "member", "_password", "wrong").Submit()
	equal(t, "a target in the query, after a failure", c.Login("member", apptest.Password).Location(), "/tasks/trash")

	r := s.Client().HTMX("/tasks").Get("/tasks/done")
	equal(t, "htmx is sent to", r.Header.Get("HX-Redirect"), "/login")
	equal(t, "htmx would follow", r.Location(), "")
}

func TestEveryFailureLooksAndCostsTheSame(t *testing.T) {
	s := newTeam(t)
	s.Exec("UPDATE users SET password_hash = '' WHERE username = 'owner'")
	for _, attempt := range []struct{ username, password, shown string }{
		{"member", "wrong", "member"},
		{"member", "", "member"},
		{"member", apptest.Password + " ", "member"},
		{"member@example.org", apptest.Password, "member@example.org"},
		{"owner", "", "owner"},
		{"nobody", apptest.Password, "nobody"},
		{"", "", ""},
		{"' OR 1=1 --?\"><b>", "x", "' OR 1=1 --?\"><b>"},
		{"member\x00", apptest.Password, "member\uFFFD"},
		{"mem\xffber", apptest.Password, "member"},
		{strings.Repeat("<", 100_000), strings.Repeat("é", 100_000), strings.Repeat("<", 200)},
	} {
		c, what, checks := s.Client(), fmt.Sprintf("%.30q: ", attempt.username), s.Hasher.Checks()
		r := c.Login(attempt.username, attempt.password)
		equal(t, what+"hashes", s.Hasher.Checks()-checks, 1)
		equal(t, what+"leads to", r.Location(), "/login")
		page := r.Follow()
		equal(t, what+"message", page.Flash(), english.T("flash.bad_credentials"))
		equal(t, what+"username", valueOf(page, "_username"), attempt.shown)
		equal(t, what+"password", valueOf(page, "_password"), "")
		equal(t, what+"message on reloading", c.Get("/login").Flash(), "")
	}
	equal(t, "sessions", s.count("sessions"), 0)
}

func TestFiveFailuresBlockAUsernameUntilTheMinuteEnds(t *testing.T) {
	s := newTeam(t)
	c := s.Client()
	for range 30 {
		s.SignIn("member")
	}
	for round := range 2 {
		for _, spelling := range []string{"member", "MEMBER", " member ", "Member", "membeR"} {
			equal(t, fmt.Sprint("a failure in round ", round), c.Login(spelling, "wrong").Status, http.StatusFound)
			s.Clock.Advance(time.Second)
		}
		checks := s.Hasher.Checks()
		r := c.Login("member", apptest.Password).Expect(http.StatusTooManyRequests)
		equal(t, "Retry-After", r.Header.Get("Retry-After"), "55")
		equal(t, "username", r.Form("/login").Values.Get("_username"), "member")
		equal(t, "hashes while blocked", s.Hasher.Checks(), checks)
		lacks(t, "the form", r.Body, apptest.Password)
		s.SignIn("owner")

		s.Clock.Advance(54 * time.Second)
		c.With("X-Forwarded-For", "192.0.2.1").Login("member", apptest.Password).Expect(http.StatusTooManyRequests)
		s.Clock.Advance(time.Second)
	}
	s.SignIn("member")
}

func TestTwentyFiveFailuresBlockAnAddress(t *testing.T) {
	s := newTeam(t)
	c := s.Client()
	for i := range 25 {
		c.Login(fmt.Sprint("guess", i), "wrong").Expect(http.StatusFound)
	}
	c.Login("admin", apptest.Password).Expect(http.StatusTooManyRequests)
	s.Clock.Advance(time.Minute)
	s.SignIn("admin")
}

func TestAHundredParallelWrongPasswordsGetFiveChecks(t *testing.T) {
	s := newTeam(t)
	form := loginForm(s.Client(), "member", "wrong")
	statuses := together(100, func(int) *apptest.Response { return form.Submit() })
	equal(t, "checks", s.Hasher.Checks(), 5)
	equal(t, "failures", statuses[http.StatusFound], 5)
	equal(t, "refusals", statuses[http.StatusTooManyRequests], 95)
}

func TestABcryptHashIsReplacedAtLoginAndSignsNoOneOut(t *testing.T) {
	s := newTeam(t)
	elsewhere := s.SignIn("member")
	const old = "short"
	hash := string(apptest.Must(bcrypt.GenerateFromPassword([]byte(old), bcrypt.MinCost))(t))
	stored := func() string {
		return apptest.Query[string](s.Server, "SELECT password_hash FROM users WHERE id = $1", s.member.ID)
	}
	for _, prefix := range []string{"$2y$", "$2a$", "$2b$"} {
		s.Exec("UPDATE users SET password_hash = $2 WHERE id = $1", s.member.ID, prefix+hash[4:])
		s.Client().Login("member", "wrong")
		equal(t, "the hash after a failure", stored(), prefix+hash[4:])
		for range 2 {
			equal(t, prefix+" leads to", s.Client().Login("member", old).Location(), "/")
			contains(t, "the hash", stored(), "$argon2id$")
		}
	}
	equal(t, "the other browser is signed in", signedIn(elsewhere), true)
}

func TestGETLogoutObeysOnlyTheUsersOwnNavigation(t *testing.T) {
	s := newTeam(t)
	fetch := func(site, mode, dest string, more ...string) []string {
		return append([]string{"Sec-Fetch-Site", site, "Sec-Fetch-Mode", mode, "Sec-Fetch-Dest", dest}, more...)
	}
	for _, request := range []struct {
		name, method string
		headers      []string
		signsOut     bool
	}{
		{"a client without Sec-Fetch", "GET", nil, true},
		{"a link on the site", "GET", fetch("same-origin", "navigate", "document"), true},
		{"a typed address", "GET", fetch("none", "navigate", "document"), true},
		{"HEAD", "HEAD", nil, false},
		{"a link on another site", "GET", fetch("cross-site", "navigate", "document"), false},
		{"a link on a sister site", "GET", fetch("same-site", "navigate", "document"), false},
		{"an image", "GET", fetch("same-origin", "no-cors", "image"), false},
		{"a frame", "GET", fetch("same-origin", "navigate", "iframe"), false},
		{"a prefetch", "GET", fetch("none", "navigate", "document", "Sec-Purpose", "prefetch;prerender"), false},
		{"an older prefetch", "GET", []string{"Purpose", "prefetch"}, false},
	} {
		c := s.SignIn("member")
		r := c.With(request.headers...).Do(request.method, "/logout", nil)
		equal(t, request.name+" signs out", !signedIn(c), request.signsOut)
		equal(t, request.name+" leads to /login", r.Location() == "/login", request.signsOut)
		if !request.signsOut && request.method == "GET" {
			c.Do(http.MethodPost, "/logout", r.Form("/logout").Values)
			equal(t, "the form shown to "+request.name+" signs out", !signedIn(c), true)
		}
	}
}

func TestTheFirstRunLinkCreatesOneAdministrator(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	path := strings.TrimPrefix(s.HTTP.SetupURL(), s.URL)
	s.Client().Get(path + "x").Expect(http.StatusNotFound)
	equal(t, "Referrer-Policy", s.Client().Get(path).Header.Get("Referrer-Policy"), "no-referrer")
	fill := func(c *apptest.Client, name string) *apptest.Form {
		return formAt(c, path).Set(profile(name, domain.RoleUser)...).Set(firstField, apptest.Password, secondField, apptest.Password)
	}
	fill(s.Client(), "first").Set(csrfField, "").Submit().Expect(http.StatusForbidden)
	wrongLink := fill(s.Client(), "first")
	wrongLink.Action += "x"
	wrongLink.Submit().Expect(http.StatusNotFound)
	r := fill(s.Client(), "first").Set(emailField, "first", secondField, "another").Submit().Expect(http.StatusUnprocessableEntity)
	equal(t, "the address's problem", problemOf(r, emailField), saying(domain.NotEmail, 0))
	equal(t, "the password's problem", problemOf(r, secondField), saying(domain.Mismatch, 0))
	equal(t, "the username", valueOf(r, usernameField), "first")

	var clients []*apptest.Client
	var forms []*apptest.Form
	for i := range 6 {
		clients = append(clients, s.Client())
		forms = append(forms, fill(clients[i], fmt.Sprint("first", i)))
	}
	statuses := together(len(forms), func(i int) *apptest.Response { return forms[i].Submit() })
	equal(t, "successes", statuses[http.StatusFound], 1)
	equal(t, "refusals", statuses[http.StatusNotFound], len(forms)-1)
	administrators := 0
	for _, c := range clients {
		if c.Get("/users").Status == http.StatusOK {
			administrators++
		}
	}
	equal(t, "browsers signed in as an administrator", administrators, 1)
	s.Client().Do(http.MethodPost, path, url.Values{}).Expect(http.StatusNotFound)
	s.Client().Get(path).Expect(http.StatusNotFound)
}

func TestAPageWhoseSessionEndedIsReturnedToOnlyByItsUserAndUnlessTheySignedOut(t *testing.T) {
	s := newTeam(t)
	expire := func(*apptest.Client) { s.Exec("DELETE FROM sessions") }
	for name, c := range map[string]struct {
		end        func(*apptest.Client)
		next, want string
	}{
		"it expired":               {expire, "member", "/tasks/done?q=a"},
		"it expired, another user": {expire, "owner", "/"},
		"signed out":               {func(c *apptest.Client) { c.Get("/logout") }, "member", "/"},
		"the answer to signing out is still on its way": {func(c *apptest.Client) {
			cookie := c.HTTP.Jar.Cookies(apptest.Must(url.Parse(s.URL))(t))
			c.Get("/logout")
			c.HTTP.Jar.SetCookies(apptest.Must(url.Parse(s.URL))(t), cookie)
		}, "member", "/"},
	} {
		browser := s.SignIn("member")
		c.end(browser)
		left := browser.Get(fmt.Sprint("/login?left=%2Ftasks%2Fdone%3Fq%3Da&user=", s.member.ID))
		equal(t, name+": the page goes to", left.Location(), "/login")
		equal(t, name+": signing in leads to", browser.Login(c.next, apptest.Password).Location(), c.want)
	}

	member := s.SignIn("member")
	equal(t, "with a new session, the page goes to", member.Get("/login?left=/tasks/done&user=1").Location(), "/tasks/done")
	equal(t, "another site's address leads to", member.Get("/login?left=//example.org/&user=1").Location(), "/")
}
