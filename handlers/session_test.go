package handlers_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

const week = 604800 * time.Second

// holding is a new browser that has nothing but a copy of the cookie.
func (s *team) holding(cookie string) *apptest.Client {
	return s.Client().With("Cookie", rememberMe+"="+cookie)
}

func TestRememberMeLapsesAWeekAfterTheLastVisit(t *testing.T) {
	s := newTeam(t)
	cookie := rememberMeOf(s.Client().Login("member", apptest.Password))
	equal(t, "Max-Age", cookie.MaxAge, 604800)
	c := s.holding(cookie.Value)
	s.Restart()
	for range 3 {
		s.Clock.Advance(week - time.Second)
		apptest.Check(t, s.Purge(t.Context()))
		equal(t, "the renewed Max-Age", rememberMeOf(c.Get("/tasks").Expect(http.StatusOK)).MaxAge, 604800)
	}
	s.Clock.Advance(week)
	equal(t, "signed in after a week away", signedIn(c), false)
	apptest.Check(t, s.Purge(t.Context()))
	equal(t, "sessions", s.count("sessions"), 0)
}

func TestACopyOfTheCookieDiesWithItsSession(t *testing.T) {
	s := newTeam(t)
	c, elsewhere := s.Client(), s.SignIn("member")
	first := rememberMeOf(c.Login("member", apptest.Password))
	second := rememberMeOf(c.Login("member", apptest.Password))
	equal(t, "the session from before a new login works", signedIn(s.holding(first.Value)), false)
	equal(t, "the new session works", signedIn(s.holding(second.Value)), true)

	c.Get("/tasks").Form("/logout").Submit().Expect(http.StatusFound)
	equal(t, "a copy works after logout", signedIn(s.holding(second.Value)), false)
	equal(t, "another browser is still signed in", signedIn(elsewhere), true)
}

func TestTheCookieIsSignedWithTheSecret(t *testing.T) {
	s := newTeam(t)
	c := s.Client()
	cookie := rememberMeOf(c.Login("member", apptest.Password))
	same := apptest.New(t, apptest.Options{Beside: s.Server})
	other := apptest.New(t, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) { cfg.Secret = "another" }})
	equal(t, "signed in under the same secret", signedIn(c.On(same)), true)
	equal(t, "signed in under another secret", signedIn(c.On(other)), false)

	token, _, _ := strings.Cut(cookie.Value, ".")
	for _, value := range []string{token, token + ".", cookie.Value + "A", "A" + cookie.Value, ".", "%00"} {
		equal(t, value+" leads to", s.holding(value).Get("/tasks").Location(), "/login")
	}
}

func TestSignedOutVisitorsCreateNoRows(t *testing.T) {
	s := newTeam(t, withPasskeys)
	before, c := s.stored(), s.Client()
	c.Get("/tasks")
	c.Post("/tasks/create", titleField, "Title")
	c.Get("/login/second-step").Follow()
	c.Get("/login/passkey").Expect(http.StatusOK)
	formAt(c, "/reset-password").Set("email", "nobody@example.org").Submit().Follow()
	equal(t, "something is stored", s.stored() != before, false)

	c.Login("member", "wrong").Follow()
	s.Exec("DELETE FROM audit_log WHERE event = 'sign_in_failed'")
	equal(t, "a failure stores more than its audit entry", s.stored() != before, false)
}

func TestChangesToAnAccountThatSignItOut(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	edit := func(fields ...string) func(*domain.User) {
		return func(user *domain.User) {
			formAt(admin, userPath(user, "/edit")).Set(fields...).Submit().Expect(http.StatusFound)
		}
	}
	for _, change := range []struct {
		name     string
		apply    func(*domain.User)
		signsOut bool
	}{
		{"nothing", edit(), false},
		{"the address", edit(emailField, "new@example.org"), false},
		{"the username", edit(usernameField, "renamed"), true},
		{"the role", edit(roleField, "ROLE_ADMIN"), true},
		{"the password", func(user *domain.User) {
			apptest.Check(t, s.Accounts.SetPassword(t.Context(), user.Username, "another password"))
		}, true},
		{"existence", func(user *domain.User) { admin.Post(userPath(user, "/delete")).Expect(http.StatusFound) }, true},
	} {
		user := s.AddUser(s.newName(), domain.RoleUser)
		browsers := []*apptest.Client{s.SignIn(user.Username), s.SignIn(user.Username)}
		change.apply(user)
		for _, c := range browsers {
			equal(t, "a change of "+change.name+" signs out", !signedIn(c), change.signsOut)
		}
	}
}

func TestTheUserIsReadAgainOnEveryRequest(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("admin")
	c.Get("/users").Expect(http.StatusOK)
	s.Exec("UPDATE users SET role = 'ROLE_USER'")
	c.Get("/users").Expect(http.StatusForbidden)
}

func TestAFormWithAStaleTokenComesBackWithItsText(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Old")
	for path, field := range map[string]string{
		"/tasks/create": contentField, "/tasks/quick": "text", taskPath(id, "/edit"): contentField, "/users/create": usernameField,
	} {
		c := s.SignIn("admin")
		form := formAt(c, path).Set(titleField, "Title", emailField, "new@example.org", field, "Typed <here>")
		c.Login("admin", apptest.Password)
		r := form.Submit().Expect(http.StatusForbidden)
		contains(t, path, r.Text(), english.T("form.expired"))
		equal(t, path, valueOf(r, field), "Typed <here>")
		r.Form(path).Submit().Expect(http.StatusFound)
	}
	equal(t, "the edit", s.Task(id).Content, "Typed <here>")
	equal(t, "tasks", s.count("tasks"), 3)
}

func TestAFormSentAfterItsSessionEndedComesBackAfterSigningIn(t *testing.T) {
	s := newTeam(t)
	long := strings.Repeat("é", domain.MaxContent)
	for _, path := range []string{"/tasks/create", taskPath(s.AddTask(s.owner, "Old"), "/edit")} {
		c := s.SignIn("member")
		form := formAt(c, path).Set(titleField, "Typed", contentField, long)
		s.Clock.Advance(week)
		equal(t, "the message", form.Submit().Follow().Flash(), english.T("flash.form_kept"))
		c.Login("member", "wrong")
		equal(t, "signing in leads to", c.Login("member", apptest.Password).Location(), path)
		c.Do(http.MethodHead, path, nil)
		r := c.Get(path)
		equal(t, "the notes", valueOf(r, contentField), long)
		r.Form(path).Submit().Expect(http.StatusFound)
	}
	equal(t, "tasks saved", s.count("tasks WHERE title = 'Typed' AND length(content) = 100000"), 2)
}

func TestAKeptFormIsForItsAuthorAlone(t *testing.T) {
	s := newTeam(t)
	for _, next := range []struct {
		name, username string
		after          time.Duration
		edit           []string
	}{
		{name: "another user", username: "owner"},
		{name: "its author, too late", username: "member", after: time.Hour},
		{name: "its author, with a forged token", username: "member", edit: []string{csrfField, "forged"}},
	} {
		c := s.SignIn("member")
		form := formAt(c, "/tasks/create").Set(titleField, "Private").Set(next.edit...)
		c.Get("/logout")
		form.Submit().Expect(http.StatusFound)
		s.Clock.Advance(next.after)
		c.Login(next.username, apptest.Password)
		lacks(t, "the form of "+next.name, c.Get("/tasks/create").Expect(http.StatusOK).Body, "Private")
	}
}
