package main

import (
	"net/http"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/ldaptest"
	"todolist/internal/testkit/oidctest"
)

func ldapVariables(slapd *ldaptest.Server) []string {
	return []string{
		"TODOLIST_LDAP_URL=" + slapd.Settings.URL.String(), "TODOLIST_LDAP_CA_FILE=" + slapd.CAFile, "TODOLIST_LDAP_BASE_DN=" + ldaptest.People,
		"TODOLIST_LDAP_BIND_DN=" + slapd.Settings.BindDN, "TODOLIST_LDAP_BIND_PASSWORD=" + ldaptest.Password, "TODOLIST_LDAP_LINK_BY_EMAIL=",
	}
}

func oidcVariables(provider *oidctest.Provider) []string {
	return []string{
		"TODOLIST_OIDC_ISSUER=" + provider.Settings.Issuer, "TODOLIST_OIDC_CLIENT_ID=" + oidctest.ClientID,
		"TODOLIST_OIDC_CLIENT_SECRET=" + oidctest.ClientSecret, "TODOLIST_BASE_URL=http://todo.test",
	}
}

func TestCheckSignInSaysWhatIsWrong(t *testing.T) {
	t.Parallel()
	bare := bintest.New(t)
	slapd, provider := ldaptest.Start(t), oidctest.Start(t, "http://todo.test")
	slapd.AddPerson("ann", "mail", "ann@example.org")
	bare.Run("", "check-sign-in").Refused("nothing to check")
	host := bare.With(ldapVariables(slapd)...).With(oidcVariables(provider)...)
	said := host.Run("", "check-sign-in", "ann").Succeeded().Stdout
	for _, part := range []string{"http://todo.test/login/oidc/callback", "certificate is trusted", `address "ann@example.org"`, "No fault"} {
		expectText(t, said, part)
	}
	blames := func(r bintest.Result, setting string) {
		t.Helper()
		if r.Status != 1 || !strings.Contains(r.Stderr, "TODOLIST_"+setting) || strings.Contains(r.Stdout, "No fault") {
			t.Errorf("%s is not blamed: %+v", setting, r)
		}
	}
	blames(host.Run("", "check-sign-in", "bob"), "LDAP_LOGIN_ATTRIBUTES")
	for _, wrong := range []string{
		"OIDC_CLIENT_SECRET=another", "OIDC_CLIENT_ID=", "OIDC_ISSUER=http://id.example.org", "OIDC_ISSUER=" + provider.Settings.Issuer + "/realm",
		"LDAP_URL=https://127.0.0.1", "LDAP_CA_FILE=", "LDAP_CA_FILE=missing.pem", "LDAP_BIND_PASSWORD=another", "LDAP_BIND_PASSWORD=",
		"LDAP_BASE_DN=people", "LDAP_BASE_DN=dc=other", "LDAP_USER_FILTER=(uid=%s)", "LDAP_USER_FILTER=(&(a=b)", "LDAP_USER_FILTER=objectClass=device",
		"LDAP_ADMIN_GROUP=admins", "LDAP_ADMIN_GROUP=cn=admins," + ldaptest.Suffix, "LDAP_LOGIN_ATTRIBUTES=employeeNumber",
	} {
		name, _, _ := strings.Cut(wrong, "=")
		blames(host.With("TODOLIST_"+wrong).Run("", "check-sign-in"), name)
	}
	bare.Run("", "serve", "--no-passwords").Refused("no one could sign in")
	expectAbsent(t, bare.DataDir())
}

func TestThreeVariablesAreEnoughAndAnOperatorIsNeverLockedOut(t *testing.T) {
	t.Parallel()
	host := external(t)
	provider := oidctest.Start(t, "http://todo.test")
	host = host.With(oidcVariables(provider)...)
	host.AddUser("admin", "--admin")
	server := host.Serve("--no-passwords")
	arrive := func() int {
		c := server.Client()
		response, err := c.HTTP.Get(server.URL + "/login/oidc")
		apptest.Check(t, err)
		apptest.Check(t, response.Body.Close())
		c.Get(provider.Visit(c.HTTP, response.Header.Get("Location"), "7f3a").RequestURI())
		return c.Get("/users").Status
	}
	if status := arrive(); status != http.StatusFound {
		t.Fatalf("before the link: status %d", status)
	}
	apptest.Eventually(t, "the log names the subject", func() bool { return strings.Contains(server.Stderr.String(), `subject \"7f3a`) })
	host.Run("", "user", "link", "no one", "--oidc-subject", "7f3a").Refused("no user named")
	host.Run("", "user", "link", "admin", "--oidc-subject", "7f3a").Succeeded()
	if status := arrive(); status != http.StatusOK {
		t.Fatalf("after the link: status %d", status)
	}

	provider.Stop()
	_, link, _ := strings.Cut(host.Run("", "user", "sign-in-link", "admin").Succeeded().Stdout, "http://todo.test")
	c := server.Client()
	c.Submit(strings.TrimSpace(link)).Expect(http.StatusFound)
	c.Get("/users").Expect(http.StatusOK)
	expectText(t, host.Run("", "user", "unlink", "admin").Succeeded().Stdout, "Unlinked")
	c.Get("/users").Expect(http.StatusFound)
}

func TestTheServerFollowsTheDirectoryByItself(t *testing.T) {
	t.Parallel()
	host := external(t)
	slapd := ldaptest.Start(t)
	host = host.With(ldapVariables(slapd)...)
	host.AddUser("admin", "--admin")
	host.AddUser("ann")
	dn := slapd.AddPerson("alee")
	slapd.AddPerson("bob")
	host.Run("", "user", "link", "ann", "--ldap-login", "alee").Succeeded()
	server := host.Serve()
	ann := server.SignIn("alee", ldaptest.Password)
	server.SignIn("bob", ldaptest.Password)
	server.Stop()
	slapd.Delete(dn)
	ann = ann.On(host.Serve())
	apptest.Eventually(t, "ann is signed out", func() bool { return ann.Get("/tasks").Status == http.StatusFound })
}
