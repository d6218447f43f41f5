package handlers_test

import (
	"net/http"
	"strings"
	"testing"

	"todolist/assets"
	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// eachPage visits, as an administrator, every route that answers GET with HTML, and a missing page.
func (s *team) eachPage(language string, check func(path string, r *apptest.Response)) {
	s.Apply(s.owner, s.AddTask(s.owner, "Done"), domain.Complete)
	for _, row := range append([]accessRow{{path: "/nowhere", get: 404}}, accessMatrix...) {
		if row.get == 0 || row.get == http.StatusFound || row.path == "/live" {
			continue
		}
		c, path, _ := row.prepare(s, row.highest())
		if r := c.With("Accept-Language", language).Get(path); strings.HasPrefix(r.Header.Get("Content-Type"), "text/html") {
			check(path, r.Expect(row.get))
		}
	}
}

func TestEveryPageIsLockedDown(t *testing.T) {
	newTeam(t).eachPage("fr", func(path string, r *apptest.Response) {
		policy := r.Header.Get("Content-Security-Policy")
		contains(t, path, policy, "default-src 'self'")
		contains(t, path, policy, "frame-ancestors 'none'")
		lacks(t, path, policy, "unsafe")
		for name, want := range map[string]string{
			"X-Frame-Options": "DENY", "X-Content-Type-Options": "nosniff", "Cache-Control": "no-store", "Strict-Transport-Security": "",
		} {
			equal(t, path+": "+name, r.Header.Get(name), want)
		}
		equal(t, path+": inline scripts and styles", r.Find("script:not([src]), style, [style]").Length(), 0)
		equal(t, path+": forms without a token", r.Find("form[method=post][action]").Not(`:has([name=_csrf_token][value]:not([value=""]))`).Length(), 0)
		for _, element := range r.Find("*").Nodes {
			for _, attribute := range element.Attr {
				if strings.HasPrefix(attribute.Key, "on") || strings.HasPrefix(attribute.Key, "hx-on") {
					t.Errorf("%s: <%s> has the handler %s", path, element.Data, attribute.Key)
				}
			}
		}
	})
}

func TestUnderABasePathEveryAddressStaysBelowItAndEveryAssetExists(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "http://example.org/todo"})
	visitor, fetched := s.Client(), map[string]bool{}
	s.eachPage("en", func(path string, r *apptest.Response) {
		for _, element := range r.Find("*").Nodes {
			for _, attribute := range element.Attr {
				address, symbol, _ := strings.Cut(attribute.Val, "#")
				if !strings.HasPrefix(address, "/") || attribute.Key == "data-base" {
					continue
				}
				below, ok := strings.CutPrefix(address, "/todo")
				equal(t, path+": "+attribute.Key+"="+address+" is below the base", ok, true)
				if strings.HasPrefix(below, "/assets/") && !fetched[attribute.Val] {
					fetched[attribute.Val] = true
					body := visitor.Get(below).Expect(http.StatusOK).Body
					equal(t, attribute.Val+" exists", symbol == "" || strings.Contains(body, `id="`+symbol+`"`), true)
				}
			}
		}
	})
	equal(t, "some assets were fetched", len(fetched) > 3, true)
}

func TestRedirectsCookiesAndMailFollowTheBasePath(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "http://example.org/todo"})
	c := s.Client()
	equal(t, "signed out", c.Get("/tasks/done").Location(), "/todo/login")
	r := c.Login("admin", apptest.Password)
	equal(t, "signing in", r.Location(), "/todo/tasks/done")
	equal(t, "the cookie's path", rememberMeOf(r).Path, "/todo")
	equal(t, "the base URL itself", c.Get("").Location(), "/todo/")
	for target, want := range map[string]string{"/todo/users": "/todo/users", "/todone": "/todo/", "/other": "/todo/", "/todo//example.org": "/todo/"} {
		equal(t, target, loginForm(s.Client(), "admin", apptest.Password).Set("_target_path", target).Submit().Location(), want)
	}

	r = c.HTMX("/tasks/create").Post("/tasks/create", titleField, "Added")
	lists(t, r, "Added")
	equal(t, "the address pushed", r.Header.Get("HX-Push-Url"), "/todo/tasks")
	stream := c.Watch(listKey(r))
	stream.Await(listKey(r), `href="/todo/tasks/`)
	sendLink(c, s.member)
	contains(t, "the mail", s.Mail.Wait(t, 1)[0].Text, "http://example.org/todo/reset-password/reset/")
}

func TestCookiesAreHiddenFromScriptsAndSecureUnderHTTPS(t *testing.T) {
	t.Parallel()
	for base, secure := range map[string]bool{"http://example.org": false, "https://example.org": true} {
		s := apptest.New(t, apptest.Options{BaseURL: base})
		s.AddUser("member", domain.RoleUser)
		c := s.Client()
		page := c.Get("/login")
		form := page.Form("/login").Set("_username", "member")
		c = c.With("Cookie", page.Cookies[0].Name+"="+page.Cookies[0].Value)
		answers := []*apptest.Response{
			page, c.Get("/tasks"), c.Do(http.MethodPost, "/login", form.Values),
			c.Do(http.MethodPost, "/login", form.Set("_password", apptest.Password).Values),
		}
		for _, r := range answers {
			equal(t, "the answer sets a cookie", len(r.Cookies) > 0, true)
			equal(t, base+" sends HSTS", r.Header.Get("Strict-Transport-Security") != "", secure)
			for _, cookie := range r.Cookies {
				equal(t, cookie.Name+" is HttpOnly", cookie.HttpOnly, true)
				equal(t, cookie.Name+"'s SameSite", cookie.SameSite, http.SameSiteLaxMode)
				equal(t, cookie.Name+" is Secure under "+base, cookie.Secure, secure)
			}
		}
	}
}

func TestAssetsAreCompressedAndImmutableUnderTheirFingerprint(t *testing.T) {
	c := newTeam(t).SignIn("member")
	for name, file := range assets.Files() {
		r := c.With("Accept-Encoding", "gzip, br").Get(assets.Path(name)).Expect(http.StatusOK)
		equal(t, name+": encoding", r.Header.Get("Content-Encoding"), "gzip")
		equal(t, name+": is compressed", r.Body == string(file.Gzip), true)
		equal(t, name+": Vary", r.Header.Get("Vary"), "Accept-Encoding")
		equal(t, name+": cookies", len(r.Cookies), 0)
		contains(t, name, r.Header.Get("Cache-Control"), "immutable")
	}
	for _, accepted := range []string{"identity", "br", "gzip;q=0"} {
		r := c.With("Accept-Encoding", accepted).Get(assets.Path("app.css"))
		equal(t, "plain for "+accepted, r.Body == string(assets.Files()["app.css"].Plain), true)
	}
	equal(t, "under another fingerprint", c.Get("/assets/old/app.css").Header.Get("Cache-Control"), "no-store")
	for _, name := range []string{"", "missing.js", "../assets.go", "js"} {
		equal(t, name, c.Get(assets.Path(name)).Status, http.StatusNotFound)
	}
}

func TestLanguageAndZoneFollowTheBrowserUntilTheUserChooses(t *testing.T) {
	s := newTeam(t)
	language := func(r *apptest.Response) string { return r.Find("html").AttrOr("lang", "") }
	for header, want := range map[string]string{"": "en", "fr-CA": "fr", "de, fr;q=0.8, en;q=0.5": "fr", "en-GB, fr;q=0.9": "en", "ja": "en", ";;": "en"} {
		equal(t, "the language for "+header, language(s.Client().With("Accept-Language", header).Get("/login")), want)
	}

	path, c := taskPath(s.AddTask(s.owner, "Dated"), ""), s.SignIn("member").With("Accept-Language", "fr")
	contains(t, "with no zone", shownTimes(c.Get(path)), "10 mars 2027 à 09:00")
	contains(t, "with an unknown zone", shownTimes(c.With("Cookie", "todolist_zone=Mars/Olympus").Get(path)), "09:00")
	c = c.With("Cookie", "todolist_zone=Europe/Paris")
	contains(t, "with the browser's zone", shownTimes(c.Get(path)), "10 mars 2027 à 10:00")

	r := formAt(c, "/account").Set("account[language]", "en", "account[zone]", "Pacific/Honolulu").Submit().Follow()
	equal(t, "the message", r.Flash(), english.T("flash.saved"))
	contains(t, "with the user's settings", shownTimes(c.Get(path)), "Mar 9, 2027, 11:00 PM")

	for _, zone := range []string{"Mars/Olympus", "Local", "Europe", "../UTC"} {
		r := formAt(c, "/account").Set("account[zone]", zone).Submit().Expect(http.StatusUnprocessableEntity)
		equal(t, zone, problemOf(r, "account[zone]"), saying(domain.NotAChoice, 0))
		equal(t, "the zone typed", valueOf(r, "account[zone]"), zone)
	}
}
