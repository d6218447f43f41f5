package handlers_test

import (
	"crypto/x509"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/go-ldap/ldap/v3"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/ldaptest"
	"todolist/internal/testkit/oidctest"
)

type office struct {
	*team
	slapd *ldaptest.Server
}

func newOffice(t *testing.T) *office {
	s := &office{}
	s.team = newTeam(t, apptest.Options{Configure: func(*app.Config) { s.slapd = ldaptest.Start(t) }})
	s.Stop()
	// The server follows the directory as it starts, and has done so before a test changes the settings.
	s.Server = apptest.New(t, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) { cfg.SignIn.LDAP = &s.slapd.Settings }})
	apptest.Eventually(t, "the directory has been read", func() bool { return strings.Contains(s.Log.String(), "no entry under") })
	return s
}

func (s *office) enter(login string) *apptest.Client {
	c := s.Client()
	c.Login(login, ldaptest.Password)
	return c
}

func (s *office) follow() {
	s.t.Helper()
	apptest.Check(s.t, s.Accounts.FollowLDAP(s.t.Context()))
}

func TestTheLoginFormFindsAnEntryAndItsAccountHoweverItIsTyped(t *testing.T) {
	s := newOffice(t)
	dn := s.slapd.AddPerson("ann", "mail", "ann.lee@example.org", "displayName", "Ann Lee")
	id := whoIs(s.enter("ANN "))
	equal(t, "the profile", s.named("ann").Profile, domain.Profile{Username: "ann", Email: "ann.lee@example.org", Role: domain.RoleUser, DisplayName: "Ann Lee"})
	equal(t, "by address", whoIs(s.enter("Ann.Lee@example.org")), id)
	s.slapd.Settings.URL = s.slapd.SecureURL
	apptest.Check(t, s.slapd.Root.ModifyDN(ldap.NewModifyDNRequest(dn, "uid=alee", true, "")))
	equal(t, "renamed, by LDAPS", whoIs(s.enter("alee")), id)
	equal(t, "the events", fmt.Sprint(s.audited("ann")), "[signed_in_by_ldap signed_in_by_ldap signed_in_by_ldap]")

	for _, login := range []string{"*", "al*", "alee)(uid=*", "*)(|(uid=*", `al\65e`, "alee\x00", "ann", "", strings.Repeat("a", 5000)} {
		equal(t, "as "+login, s.Client().Login(login, ldaptest.Password).Follow().Flash(), english.T("flash.bad_credentials"))
	}
	for _, password := range []string{"", "another"} {
		equal(t, "with the password "+password, s.Client().Login("alee", password).Follow().Flash(), english.T("flash.bad_credentials"))
	}

	s.slapd.AddPerson("ann")
	equal(t, "a newcomer with the old login", whoIs(s.enter("ann")), fmt.Sprint(s.named("ann2").ID))
	s.slapd.AddPerson("o'neil (rh), *")
	equal(t, "a login full of signs", whoIs(s.enter("o'neil (rh), *")), fmt.Sprint(s.named("o.neil.rh").ID))
	s.slapd.Settings.UserFilter = "(mail=*)"
	equal(t, "outside the filter", signedIn(s.enter("ann")), false)
}

func TestGuessesAreThrottledByEntry(t *testing.T) {
	s := newOffice(t)
	s.slapd.AddPerson("ann lee", "mail", "ann@example.org")
	for _, login := range []string{"ann lee", "ann  lee", "ann   lee", "ANN@example.org", "ａnn lee"} {
		s.Client().Login(login, "a guess").Expect(http.StatusFound)
	}
	s.Client().Login("ann    lee", ldaptest.Password).Expect(http.StatusTooManyRequests)
	s.SignIn("member")
	s.Clock.Advance(time.Minute)
	equal(t, "a minute later", signedIn(s.enter("ann lee")), true)
}

func TestALocalAccountBecomesTheDirectorysOnlyIfAllowed(t *testing.T) {
	s := newOffice(t)
	s.slapd.AddPerson("member", "mail", "member@example.org")
	r := s.Client().Login("member", ldaptest.Password).Expect(http.StatusForbidden)
	equal(t, "the message", r.Flash(), failureText(domain.LDAPUnlinked))
	app := s.setUpApp(s.SignIn("member"))

	s.slapd.Settings.LinkByEmail = true
	c := s.Client()
	c.Login("member", ldaptest.Password).Follow().Form(stepPath).Set("code", app.next()).Submit()
	equal(t, "after the second step", whoIs(c), fmt.Sprint(s.member.ID))
	equal(t, "the old password", s.Client().Login("member", apptest.Password).Location(), "/login")
	confirmAt(c, "/account/recovery-codes").Submit().Expect(http.StatusUnprocessableEntity)
	confirmAt(c, "/account/recovery-codes", currentField, ldaptest.Password).Submit().Expect(http.StatusOK)
	c.Get("/account/password").Expect(http.StatusForbidden)

	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, true))
	s.follow()
	equal(t, "once disabled", s.Client().Login("member", ldaptest.Password).Follow().Flash(), english.T("flash.bad_credentials"))

	s.slapd.Settings.CreateAccounts = false
	s.slapd.AddPerson("ann")
	equal(t, "with no account", s.Client().Login("ann", ldaptest.Password).Flash(), failureText(domain.NoAccount))
}

func TestADirectoryThatFailsSaysSoAndLeavesLocalAccountsWorking(t *testing.T) {
	s := newOffice(t)
	s.slapd.AddPerson("ann")
	c, right := s.enter("ann"), s.slapd.Settings
	fails := func(failure domain.SignInFailure, logged string) {
		t.Helper()
		r := s.Client().Login("ann", ldaptest.Password).Expect(http.StatusServiceUnavailable)
		equal(t, "the message and the name", r.Flash()+valueOf(r, "_username"), failureText(failure)+"ann")
		contains(t, "the log", s.Log.String(), logged)
		contains(t, "following it", fmt.Sprint(s.Accounts.FollowLDAP(t.Context())), logged)
		equal(t, "still signed in", signedIn(c), true)
		s.SignIn("member")
		s.slapd.Settings = right
	}
	s.slapd.Settings.BindPassword = "another"
	fails(domain.LDAPMisset, "TODOLIST_LDAP_BIND_PASSWORD")
	s.slapd.Settings.BaseDN = "ou=nowhere," + ldaptest.Suffix
	fails(domain.LDAPMisset, "TODOLIST_LDAP_BASE_DN")
	s.slapd.Settings.IDAttribute = "employeeNumber"
	fails(domain.LDAPMisset, "TODOLIST_LDAP_ID_ATTRIBUTE")
	s.slapd.Settings.Authorities = x509.NewCertPool()
	fails(domain.LDAPDown, "TODOLIST_LDAP_CA_FILE")
	s.slapd.Settings.Authorities, s.slapd.Settings.URL = x509.NewCertPool(), s.slapd.SecureURL
	fails(domain.LDAPDown, "unknown authority")

	s.slapd.Stop()
	for range 30 { // More than an address may fail.
		s.Client().Login("ann", ldaptest.Password).Expect(http.StatusServiceUnavailable)
	}
	fails(domain.LDAPDown, "does not answer")
	for range 5 {
		s.Client().Login("owner", "a guess").Expect(http.StatusServiceUnavailable)
	}
	s.Client().Login("owner", "a guess").Expect(http.StatusTooManyRequests)
	s.slapd.Resume()
	equal(t, "once it is back", signedIn(s.enter("ann")), true)
	lacks(t, "the log", s.Log.String(), ldaptest.Password)
}

func TestSomeoneRemovedFromTheDirectoryLosesSessionsAndTokens(t *testing.T) {
	s := newOffice(t)
	s.slapd.Settings.IDAttribute = "objectGUID"
	service := s.slapd.AddPerson("a service with no id")
	ann := s.slapd.AddPerson("ann", "objectGUID", "\x00\xff(*)\\\x01", "sAMAccountName", "alee", "userAccountControl", "512")
	bob := s.slapd.AddPerson("bob", "objectGUID", "\x02")
	c, other := s.enter("alee"), s.enter("bob")
	token := apptest.Must(s.Accounts.CreateToken(t.Context(), s.named("ann"), time.UTC, domain.TokenInput{Name: "Script"}))(t)
	state := func() string {
		s.follow()
		return fmt.Sprint(signedIn(c), s.Client().With("Authorization", "Bearer "+token).Get("/api/v1/users/me").Status, signedIn(other))
	}
	equal(t, "while there", state(), "true 200 true")
	s.slapd.Replace(ann, "userAccountControl", "514")
	equal(t, "disabled in Active Directory", state(), "false 401 true")
	equal(t, "signing in then", signedIn(s.enter("ann")), false)
	contains(t, "the users' page", s.SignIn("admin").Get("/users").Body, english.T("sso.left_ldap"))
	s.slapd.Replace(ann, "userAccountControl", "512")
	c = s.enter("ann")
	equal(t, "back", state(), "true 200 true")

	s.slapd.Delete(ann)
	equal(t, "deleted", state(), "false 401 true")
	equal(t, "the events", fmt.Sprint(s.audited("ann")), "[signed_in_by_ldap token_created user_left_ldap sign_in_failed user_enabled signed_in_by_ldap user_left_ldap]")
	s.SignIn("admin").Get("/audit").Expect(http.StatusOK)
	s.slapd.Delete(bob)
	s.slapd.Delete(service)
	contains(t, "following an empty directory", fmt.Sprint(s.Accounts.FollowLDAP(t.Context())), "no entry under")
	equal(t, "its last user", signedIn(other), true)
}

func TestRolesFollowTheDirectorysGroupAndThoseWithinIt(t *testing.T) {
	s := newOffice(t)
	ann, chiefs, inner := s.slapd.AddPerson("ann"), "cn=chiefs,"+ldaptest.Suffix, "cn=inner,"+ldaptest.Suffix
	s.slapd.AddPerson("bob")
	s.slapd.Add(chiefs, "objectClass", "groupOfNames", "cn", "chiefs", "member", inner, "member", "uid=gone,"+ldaptest.People)
	s.slapd.Add(inner, "objectClass", "groupOfUniqueNames", "objectClass", "extensibleObject", "cn", "inner", "uniqueMember", chiefs, "uniqueMember", strings.ToUpper(ann))
	s.slapd.Settings.AdminGroup = "CN=Chiefs, " + ldaptest.Suffix
	s.enter("ann").Get("/users").Expect(http.StatusOK)
	s.enter("bob").Get("/users").Expect(http.StatusForbidden)
	roles := func() string { return fmt.Sprint(s.named("ann").Role, " ", s.named("bob").Role) }

	s.slapd.Replace(inner, "uniqueMember", chiefs)
	s.slapd.Replace(inner, "memberUid", "bob")
	s.follow()
	equal(t, "without signing in", roles(), "ROLE_USER ROLE_ADMIN")

	s.Exec("DELETE FROM users WHERE username = 'admin'")
	s.slapd.Replace(inner, "memberUid")
	s.follow()
	equal(t, "the last administrator", roles(), "ROLE_USER ROLE_ADMIN")

	s.slapd.Settings.AdminGroup = "cn=misspelt," + ldaptest.Suffix
	s.enter("bob").Get("/users").Expect(http.StatusOK)
	s.slapd.Delete(ann)
	contains(t, "following a group that is not there", fmt.Sprint(s.Accounts.FollowLDAP(t.Context())), "TODOLIST_LDAP_ADMIN_GROUP")
	equal(t, "removed all the same", s.named("ann").Disabled, true)
}

func TestAUserLinksTheirOwnAccountToTheirEntry(t *testing.T) {
	s := newOffice(t)
	s.slapd.AddPerson("ann")
	const path = "/account/link-directory"
	c := s.SignIn("member")
	equal(t, "the way there", c.Get(securityPath).Find("#directory-link").AttrOr("href", ""), path)
	equal(t, "a guess", problemOf(confirmAt(c, path, "_username", "ann", "_password", "a guess").Submit(), "_password"), saying(domain.WrongLogin, 0))
	confirmAt(c, path, "_username", "ann", "_password", ldaptest.Password, currentField, "a guess").Submit().Expect(http.StatusUnprocessableEntity)
	confirmAt(c, path, "_username", "ann", "_password", ldaptest.Password).Submit().Expect(http.StatusFound)
	equal(t, "who it signs in", whoIs(s.enter("ann")), fmt.Sprint(s.member.ID))
	r := confirmAt(s.SignIn("owner"), path, "_username", "ann", "_password", ldaptest.Password).Submit()
	equal(t, "a second account", r.Expect(http.StatusForbidden).Flash(), failureText(domain.IdentityTaken))
}

func TestAnEntryAndALocalAccountCanShareALoginAndItsLimit(t *testing.T) {
	s := newOffice(t)
	s.slapd.AddPerson("member")
	for range 6 {
		equal(t, "by the directory's password", whoIs(s.enter("member")), fmt.Sprint(s.named("member2").ID))
	}
	s.SignIn("member")
	for range 5 {
		s.Client().Login("member", "a guess").Expect(http.StatusFound)
	}
	s.Client().Login("member", apptest.Password).Expect(http.StatusTooManyRequests)
}

func TestAnAddressThatAProviderDoesNotVouchForNeverDrawsItsOwnerIn(t *testing.T) {
	s := newOffice(t)
	s.slapd.Settings.LinkByEmail = true
	s.slapd.AddPerson("boss", "mail", "boss@example.org")
	other := &mocked{team: &team{t: t}}
	other.Server = apptest.New(t, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) {
		other.mock = oidctest.NewMock(t, cfg.BaseURL.String())
		other.mock.Settings.CreateAccounts, cfg.SignIn.OIDC = true, &other.mock.Settings
	}})
	other.trip(other.Client(), oidctest.Answer{Token: oidctest.Claims{"preferred_username": "thief", "email": "boss@example.org"}})
	equal(t, "the address's owner", s.Client().Login("boss", ldaptest.Password).Flash(), failureText(domain.LDAPUnlinked))
	equal(t, "the other's entry", s.named("thief").LDAP, domain.Identity{})
}
