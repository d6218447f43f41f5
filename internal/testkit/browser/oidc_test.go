package browser

import (
	"net/url"
	"testing"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/oidctest"
)

func newSiteWithProvider(t *testing.T) (site *Site, provider *oidctest.Provider) {
	chromium(t)
	proxy := newProxy(t)
	provider = oidctest.Start(t, proxy.URL)
	provider.Settings.CreateAccounts = true
	server := apptest.New(t, apptest.Options{BaseURL: proxy.URL, Configure: func(cfg *app.Config) { cfg.SignIn.OIDC = &provider.Settings }})
	proxy.start(apptest.Must(url.Parse(server.URL))(t))
	return &Site{Server: server, Proxy: proxy, t: t, Admin: server.AddUser("admin", domain.RoleAdmin)}, provider
}

// throughProvider follows a link to the provider, which must ask who is there, and comes back.
func (tab *Tab) throughProvider(link, subject string) {
	tab.t.Helper()
	tab.Loads(func() { tab.Click(link) })
	tab.Fill("#who", subject)
	tab.Loads(func() { tab.Press("Enter") })
}

func TestSomeoneSignsInAtARealProviderConfirmsAChangeAndStaysSignedOut(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site, provider := newSiteWithProvider(t)
		provider.Set("z", oidctest.Claims{"preferred_username": "zoe", "name": "Zoé Durand", "email": "zoe@example.org"})
		site.AddTask(site.Admin, "Welcome Zoé")
		tab := site.Open(nil, "/tasks", options...)
		tab.throughProvider("#by-provider", "z")
		tab.ExpectTitles("Welcome Zoé")
		tab.ExpectTexts(".me bdi", "Zoé Durand")

		tab.Go("/account/email")
		tab.throughProvider("#sign-in-again", "z")
		tab.Fill("[name=email]", "durand@example.org")
		tab.Loads(func() { tab.Press("Enter") })
		tab.ExpectText("#email", "durand@example.org")

		tab.Loads(func() { tab.Click("#sign-out") })
		tab.Go("/tasks")
		tab.ExpectPath("/login")
		tab.throughProvider("#by-provider", "")
		tab.ExpectText(Flash, "was cancelled")
	})
}

func TestThePagesOfSingleSignOnAreAccessible(t *testing.T) {
	t.Parallel()
	site, provider := newSiteWithProvider(t)
	provider.Set("a", oidctest.Claims{"email": "a.martin@example.org"})
	site.Open(nil, "/login").audit("login with a provider")

	tab := site.Open(site.Admin, "/account/security")
	tab.throughProvider("#provider-link", "a")
	tab.ExpectText("#main", "a.martin@example.org")
	tab.audit("link an account")
	tab.confirm()
	tab.ExpectVisible("#provider-unlink")
	tab.audit("a linked account")

	site.Exec("UPDATE users SET password_hash = ''")
	tab.Go("/account/email")
	tab.ExpectVisible("#sign-in-again")
	tab.audit("sign in again")
	tab.Go("/login/link/" + apptest.Must(site.Accounts.MakeSignInLink(t.Context(), "admin"))(t))
	tab.audit("a sign-in link")
}
