package browser

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/webauthn"
	"github.com/pquerna/otp/totp"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

const (
	securityPath   = "/account/security"
	passkeyRefused = "This passkey was not accepted. Try again, or sign in another way."
)

// confirm gives the current password, and sends its form.
func (tab *Tab) confirm() {
	tab.t.Helper()
	tab.Fill("#field-current_password", apptest.Password)
	tab.Loads(func() { tab.Press("Enter") })
}

// setUpApp fills in the page that offers a key, by keyboard, and returns what gives the app's next code.
func (tab *Tab) setUpApp() (next func() string) {
	tab.t.Helper()
	key := domain.CleanCode(Eval[string](tab, `document.querySelector("#key").textContent`))
	code := func() string { return apptest.Must(totp.GenerateCode(key, tab.site.Clock.Now()))(tab.t) }
	tab.Fill("#field-code", code())
	tab.Loads(func() { tab.Type("\t" + apptest.Password + "\r") })
	return func() string {
		tab.site.Clock.Advance(30 * time.Second)
		return code()
	}
}

func TestAnAuthenticatorIsSetUpAndUsedByKeyboard(t *testing.T) {
	withAndWithoutScript(t, func(t *testing.T, options ...Option) {
		site := NewSite(t)
		tab := site.Open(site.Member, securityPath, options...)
		tab.Click("#authenticator-add")
		tab.ExpectVisible("#qr")
		tab.ExpectFocus("#field-code")
		next := tab.setUpApp()
		tab.Expect(`document.querySelectorAll("#codes li").length`, 10)
		tab.Loads(func() { tab.Click("#codes-kept") })
		tab.ExpectText("#recovery", "10 codes left")

		tab.Go("/logout")
		tab.SignIn("member", apptest.Password)
		tab.ExpectFocus("#field-code")
		tab.Loads(func() { tab.Type(next() + "\r") })
		tab.ExpectPath("/")
	})
}

func TestANewPasswordKeepsThisBrowsersTabsAndEndsTheOthers(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Member, "/account/password")
	list, elsewhere := tab.NewTab(securityPath), site.Open(site.Member, "/tasks")
	sessions := `document.querySelectorAll("#sessions li").length`
	list.Expect(sessions, 2)
	tab.Loads(func() { tab.Type(apptest.Password + "\ta new password\ta new password\r") })
	tab.ExpectPath(securityPath)
	elsewhere.ExpectPath("/login")
	list.Expect(sessions, 1)
}

// device is Chromium's virtual authenticator, in a tab at a base URL that allows passkeys.
type device struct {
	*Tab
	id webauthn.AuthenticatorID
}

// withPasskey gives the member a passkey named Laptop, and leaves them signed in on the Security tab.
func withPasskey(t *testing.T) device {
	t.Helper()
	t.Parallel()
	chromium(t)
	proxy := newProxy(t)
	proxy.URL = strings.Replace(proxy.URL, "127.0.0.1", "localhost", 1)
	site := &Site{Server: apptest.New(t, apptest.Options{BaseURL: proxy.URL}), Proxy: proxy, t: t}
	proxy.start(apptest.Must(url.Parse(site.URL))(t))
	site.Admin, site.Member = site.AddUser("admin", domain.RoleAdmin), site.AddUser("member", domain.RoleUser)

	d := device{Tab: site.Open(site.Member, securityPath)}
	call(d.Tab, webauthn.Enable, webauthn.EnableParams{})
	d.id = call(d.Tab, webauthn.AddVirtualAuthenticator, webauthn.AddVirtualAuthenticatorParams{Options: &webauthn.VirtualAuthenticatorOptions{
		Protocol: webauthn.AuthenticatorProtocolCtap2, Transport: webauthn.AuthenticatorTransportInternal,
		HasResidentKey: true, HasUserVerification: true, IsUserVerified: true, AutomaticPresenceSimulation: true,
	}}).AuthenticatorID
	d.beginAdding("Laptop")
	d.ExpectVisible("#codes")
	d.Go(securityPath)
	return d
}

func (d device) beginAdding(name string) {
	d.t.Helper()
	d.Go("/account/passkeys/new")
	d.Type(name + "\t" + apptest.Password + "\r")
}

func (d device) signInWithoutPassword() {
	d.t.Helper()
	d.Go("/logout")
	d.Go("/tasks/done")
	d.Click("#by-passkey")
}

func (d device) expectCount(from string, want int) {
	d.t.Helper()
	if got := apptest.Query[int](d.site.Server, "SELECT count(*) FROM "+from); got != want {
		d.t.Errorf("%s: %d, want %d", from, got, want)
	}
}

func TestAPasskeySignsInAloneOrAsTheSecondStepUntilItIsRemoved(t *testing.T) {
	d := withPasskey(t)
	d.ExpectTexts("#passkey-1 .name", "Laptop")
	d.audit("security with a passkey")
	d.beginAdding("The same device")
	d.ExpectVisible("#passkey-failed")
	d.audit("create a passkey")

	d.signInWithoutPassword()
	d.ExpectPath("/tasks/done")

	d.Go("/logout")
	d.audit("login with passkeys")
	d.SignIn("member", apptest.Password)
	d.ExpectPath("/login/second-step")
	d.audit("second step with a passkey")
	d.ExpectFocus("#use-passkey")
	d.Press("Enter")
	d.ExpectPath("/")
	d.expectCount("audit_log WHERE event = 'signed_in_by_passkey' AND detail = 'Laptop'", 2)

	stranger := d.site.SignIn("admin").Post("/account/passkeys/remove?id=1", "current_password", apptest.Password)
	stranger.Expect(http.StatusFound)
	d.Go(securityPath)
	d.ExpectText("#passkey-1", "Last use")
	d.Click("#passkey-1-remove")
	d.confirm()
	d.ExpectText("#security", "your password alone signs you in")
	d.signInWithoutPassword()
	d.ExpectFlash(passkeyRefused)
	d.audit("sign in with a passkey")
}

func TestAPasskeyIsRefusedUnlessAllIsInOrder(t *testing.T) {
	d := withPasskey(t)
	d.Go("/logout")
	override := func(bits webauthn.SetResponseOverrideBitsParams) func() {
		bits.AuthenticatorID = d.id
		return func() { call(d.Tab, webauthn.SetResponseOverrideBits, bits) }
	}
	for _, fault := range []func(){
		override(webauthn.SetResponseOverrideBitsParams{IsBadUV: new(true)}),
		override(webauthn.SetResponseOverrideBitsParams{IsBogusSignature: new(true)}),
		func() { d.site.Exec("UPDATE users SET disabled = true") },
		// A counter ahead of the device's is the mark of a copy.
		func() {
			d.site.Exec(`UPDATE passkeys SET credential = jsonb_set(credential::jsonb, '{authenticator,signCount}', '1000')`)
		},
	} {
		fault()
		d.Go("/login")
		d.Click("#by-passkey")
		d.ExpectFlash(passkeyRefused)
		d.expectCount("sessions", 0)
		override(webauthn.SetResponseOverrideBitsParams{})()
		d.site.Exec("UPDATE users SET disabled = false")
	}
	d.expectCount("spent_tickets", 0)
	d.expectCount("audit_log WHERE event = 'passkey_failed' AND subject = 'member' AND times = 4", 1)
}

func TestAPasskeysChallengeWorksOnceInItsOwnBrowserForTenMinutes(t *testing.T) {
	d := withPasskey(t)
	// answer has the device sign a challenge, and returns the form instead of sending it.
	answer := func() url.Values {
		d.Go("/login")
		d.SignIn("member", apptest.Password)
		Eval[any](d.Tab, `document.forms.passkey.submit = () => { window.held = String(new URLSearchParams(new FormData(document.forms.passkey))) }; null`)
		d.Click("#use-passkey")
		d.Expect("typeof window.held", "string")
		return apptest.Must(url.ParseQuery(Eval[string](d.Tab, "window.held")))(t)
	}
	send := func(form url.Values) {
		Eval[any](d.Tab, `fetch("/login/passkey", { method: "POST", body: new URLSearchParams(`+literal(form.Encode())+`), redirect: "manual" }).then(() => null)`)
	}
	const signIns = "audit_log WHERE event = 'signed_in_by_passkey'"
	d.Go("/logout")

	form, other := answer(), d.site.Client()
	copied := other.Get("/login/passkey").Form("/login/passkey").Set("ticket", form.Get("ticket"), "answer", form.Get("answer"))
	copied.Submit().Expect(http.StatusFound)
	d.expectCount(signIns, 0)
	send(form)
	d.expectCount(signIns, 1)
	// Many passkeys keep no counter, so the challenge alone must stop a second use.
	d.site.Exec(`UPDATE passkeys SET credential = jsonb_set(credential::jsonb, '{authenticator,signCount}', '0')`)
	send(form)
	d.expectCount(signIns, 1)

	form = answer()
	d.site.Clock.Advance(10 * time.Minute)
	send(form)
	d.expectCount(signIns, 1)
}
