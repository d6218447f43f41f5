package handlers_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/oidctest"
)

type mocked struct {
	*team
	mock *oidctest.Mock
}

func newMocked(t *testing.T) *mocked {
	s := &mocked{}
	s.team = newTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
		s.mock = oidctest.NewMock(t, cfg.BaseURL.String())
		s.mock.Settings.CreateAccounts, cfg.SignIn.OIDC = true, &s.mock.Settings
	}})
	return s
}

func (s *mocked) trip(c *apptest.Client, answer oidctest.Answer) *apptest.Response {
	return c.Get(s.mock.Visit(c.Get(oidcPath).Expect(http.StatusFound).Location(), answer).RequestURI())
}

func TestAnIDTokenIsRefusedUnlessAllIsInOrder(t *testing.T) {
	s := newMocked(t)
	for logged, answer := range map[string]oidctest.Answer{
		"nonce":                      {Token: oidctest.Claims{"nonce": "another"}},
		"expected audience":          {Token: oidctest.Claims{"aud": "another"}},
		"issued to the client":       {Token: oidctest.Claims{"aud": []string{oidctest.ClientID, "another"}, "azp": "another"}},
		"a different provider":       {Token: oidctest.Claims{"iss": "https://id.example.org"}},
		"token is expired":           {Token: oidctest.Claims{"exp": time.Now().Add(-time.Minute).Unix()}},
		"failed to verify signature": {Forged: true},
		"no usable sub":              {Token: oidctest.Claims{"sub": ""}},
		"about another subject":      {Info: oidctest.Claims{"sub": "another"}},
	} {
		c := s.Client()
		s.expectRefusal(c, s.trip(c, answer), domain.ProviderDoubted, logged)
	}
	equal(t, "accounts", s.count("users"), 3)
	equal(t, "failures recorded", apptest.Query[int](s.Server, "SELECT sum(times) FROM audit_log WHERE event = 'identity_refused'"), 8)
	lacks(t, "the log", s.Log.String(), "access token")
	lacks(t, "the log", s.Log.String(), "eyJ")

	for range 2 {
		equal(t, "a right token, under a new key", s.trip(s.Client(), oidctest.Answer{}).Location(), "/")
		s.mock.RotateKey()
	}
}

func TestEntrasMissingClaimsHaveFallbacksThatProveNothing(t *testing.T) {
	s := newMocked(t)
	s.mock.Settings.LinkByEmail, s.mock.Settings.AdminGroup = true, "6f2c"
	enter := func(claims oidctest.Claims) string {
		c := s.Client()
		s.trip(c, oidctest.Answer{Token: claims})
		return whoIs(c)
	}
	enter(oidctest.Claims{"sub": "1", "preferred_username": "jean-baptiste.de-la-fontaine@corp.example.org", "given_name": "Jean-Baptiste", "groups": []string{"6f2c"}})
	const short = "jean-baptiste.de-la-fonta"
	equal(t, "from a username alone", s.named(short).Profile,
		domain.Profile{Username: short, Email: "jean-baptiste.de-la-fontaine@corp.example.org", Role: domain.RoleAdmin, DisplayName: "Jean-Baptiste"})
	enter(oidctest.Claims{"sub": "1", "_claim_names": oidctest.Claims{"groups": "a"}, "_claim_sources": oidctest.Claims{"a": oidctest.Claims{"endpoint": "unread"}}})
	equal(t, "the role, with too many groups to tell", s.named(short).Role, domain.RoleAdmin)
	enter(oidctest.Claims{"sub": "1"})
	equal(t, "the role, with no groups", s.named(short).Role, domain.RoleUser)

	equal(t, "from nothing", enter(oidctest.Claims{"sub": "2"}), fmt.Sprint(s.named("user").ID))
	equal(t, "from nothing again", enter(oidctest.Claims{"sub": "3"}), fmt.Sprint(s.named("user2").ID))
	s.AddTask(s.owner, "Not mailed", assignedTo(s.named("user")))
	equal(t, "mail to no address", len(s.mailTo(s.named("user"))), 0)

	equal(t, "an address that is not said to be verified", enter(oidctest.Claims{"sub": "4", "email": "member@example.org"}), "no one")
	c := s.Client()
	s.trip(c, oidctest.Answer{Token: oidctest.Claims{"sub": "4", "email": "member@example.org"}, Info: verified("mine@example.org")})
	equal(t, "when userinfo verifies another", whoIs(c), "no one")
	equal(t, "with xms_edov", enter(oidctest.Claims{"sub": "4", "email": "member@example.org", "xms_edov": true}), fmt.Sprint(s.member.ID))
	s.mock.Settings.TrustEmail = true
	equal(t, "a username that is an address", enter(oidctest.Claims{"sub": "5", "preferred_username": "owner@example.org"}), "no one")
	equal(t, "a trusted address", enter(oidctest.Claims{"sub": "5", "email": "owner@example.org"}), fmt.Sprint(s.owner.ID))

	s.mock.Settings.UsernameClaim, s.mock.Settings.GroupsClaim = "https://example.org/login", "realm_access.roles"
	enter(oidctest.Claims{"sub": "6", "https://example.org/login": `CORP\paul`, "realm_access": oidctest.Claims{"roles": []string{"6f2c"}}})
	equal(t, "by chosen claims", s.named("paul").Role, domain.RoleAdmin)
}

func TestTheFirstAccountIsNeverAnOrdinaryUsers(t *testing.T) {
	s := newMocked(t)
	s.Exec("DELETE FROM users")
	c := s.Client()
	s.expectRefusal(c, s.trip(c, oidctest.Answer{}), domain.NoAdminYet, "first-run link")
	s.mock.Settings.AdminGroup = "chiefs"
	s.trip(c, oidctest.Answer{Info: oidctest.Claims{"groups": "chiefs"}})
	c.Get("/users").Expect(http.StatusOK)
}
