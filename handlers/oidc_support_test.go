package handlers_test

import (
	"net/http"
	"net/url"
	"testing"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/accounts/sso"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/oidctest"
)

const oidcPath = "/login/oidc"

// company is a team with a real OpenID provider. The server reads settings at each step, so a test can change them.
type company struct {
	*team
	provider *oidctest.Provider
	settings *sso.OIDC
}

func newCompany(t *testing.T) *company {
	s := &company{}
	s.team = newTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
		s.provider = oidctest.Start(t, cfg.BaseURL.String())
		s.settings = &s.provider.Settings
		cfg.SignIn.OIDC = s.settings
	}})
	return s
}

// withoutPasswords is the same site, as another server runs it with passwords off.
func (s *company) withoutPasswords() *apptest.Server {
	return apptest.New(s.t, apptest.Options{Beside: s.Server, BaseURL: s.URL, Configure: func(cfg *app.Config) {
		cfg.SignIn = accounts.SignInConfig{OIDC: s.settings, NoPasswords: true}
	}})
}

// trip follows a link to the provider, signs in there as the subject, and returns what the callback answers.
func (s *company) trip(c *apptest.Client, path, subject string) *apptest.Response {
	s.t.Helper()
	return c.Get(s.callback(c, path, subject))
}

func (s *company) callback(c *apptest.Client, path, subject string) string {
	s.t.Helper()
	return s.provider.Visit(c.HTTP, c.Get(path).Expect(http.StatusFound).Location(), subject).RequestURI()
}

// enter signs a new browser in at the provider, and ends the test unless that lets it in.
func (s *company) enter(subject string) *apptest.Client {
	s.t.Helper()
	c := s.Client()
	if r := s.trip(c, oidcPath, subject); r.Location() != "/" {
		s.t.Fatalf("%s is sent to %q and told %q", subject, r.Location(), r.Follow().Flash())
	}
	return c
}

// refuses checks that the subject is not let in, and that both they and the log are told why.
func (s *company) refuses(subject string, failure domain.SignInFailure, logged string) {
	s.t.Helper()
	c := s.Client()
	s.expectRefusal(c, s.trip(c, oidcPath, subject), failure, logged)
}

func (s *team) expectRefusal(c *apptest.Client, r *apptest.Response, failure domain.SignInFailure, logged string) {
	s.t.Helper()
	equal(s.t, "what the user is told", r.Follow().Flash(), failureText(failure))
	equal(s.t, "signed in", signedIn(c), false)
	contains(s.t, "the log", s.Log.String(), logged)
}

func failureText(failure domain.SignInFailure) string {
	return english.T("sign_in_failure."+string(failure), "Name", "Acme ID")
}

func (s *team) named(username string) *domain.User {
	s.t.Helper()
	return apptest.Must(s.Store.UserNamed(s.t.Context(), username))(s.t)
}

func whoIs(c *apptest.Client) string {
	return c.Get("/account").Find("body").AttrOr("data-user", "no one")
}

func verified(email string, groups ...string) oidctest.Claims {
	return oidctest.Claims{"email": email, "email_verified": true, "groups": groups}
}

func queryOf(t *testing.T, address string) url.Values {
	return apptest.Must(url.Parse(address))(t).Query()
}
