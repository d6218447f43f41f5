package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/oidctest"
)

func TestAFirstSignInAtTheProviderMakesAnAccountOnlyAsTheOperatorAllows(t *testing.T) {
	s := newCompany(t)
	long := strings.Repeat("a", 60) + "@" + strings.Repeat("department.", 16) + "example.org"
	s.provider.Set("1", oidctest.Claims{"preferred_username": "Member@corp.example.org", "name": "Zoé <b>Durand", "email": long})
	s.refuses("1", domain.NoAccount, `the subject \"1\"; set TODOLIST_OIDC_CREATE_ACCOUNTS`)

	s.settings.CreateAccounts = true
	c := s.Client()
	c.Get("/tasks/done?page=1").Expect(http.StatusFound)
	equal(t, "the page first asked for", s.trip(c, oidcPath, "1").Location(), "/tasks/done?page=1")
	user := s.named("Member2")
	equal(t, "the profile", user.Profile, domain.Profile{Username: "Member2", Email: long, Role: domain.RoleUser, DisplayName: "Zoé <b>Durand"})
	equal(t, "the events", fmt.Sprint(s.audited("Member2")), "[signed_in_by_oidc]")
	formAt(s.SignIn("admin"), userPath(user, "/edit")).Set(usernameField, "zoe").Submit().Expect(http.StatusFound)

	s.provider.Set("1", verified("another@example.org"))
	equal(t, "the account, after its names have changed on both sides", whoIs(s.enter("1")), fmt.Sprint(user.ID))
	equal(t, "a target in the link", s.trip(s.Client(), oidcPath+"?_target_path=/lists", "1").Location(), "/lists")
	equal(t, "a target elsewhere", s.trip(s.Client(), oidcPath+"?_target_path=//example.org/", "1").Location(), "/")

	s.settings.CreateGroup, s.settings.CreateDomains = "staff", []string{"example.org"}
	for email, claims := range map[string]oidctest.Claims{
		"CREATE_GROUP":                       verified("a@example.org", "staff2"),
		"a@notexample.org":                   verified("a@notexample.org", "staff"),
		"b@example.org\\\", verified: false": {"email": "b@example.org", "groups": []string{"staff"}},
	} {
		s.provider.Set("2", claims)
		s.refuses("2", domain.NotAdmitted, email)
	}
	s.provider.Set("2", verified("Ann@Example.org", "/staff"))
	equal(t, "the admitted", whoIs(s.enter("2")), fmt.Sprint(s.named("Ann").ID))
	s.enter("1") // The limits are only on new accounts.
}

func TestAnAddressLinksAnAccountOnlyIfVerifiedOnBothSidesAndAllowed(t *testing.T) {
	s := newCompany(t)
	s.settings.CreateAccounts = true
	s.provider.Set("m", verified("Member@example.org"))
	s.refuses("m", domain.AccountUnlinked, "TODOLIST_OIDC_LINK_BY_EMAIL is not set")

	s.settings.LinkByEmail, s.settings.TrustEmail = true, true
	s.provider.Set("thief", oidctest.Claims{"email": "admin@example.org", "email_verified": false})
	s.refuses("thief", domain.AccountUnlinked, "does not say that the address is verified")
	s.provider.Set("thief", verified("ａdmin@example.org"))
	s.refuses("thief", domain.AccountUnlinked, "only look alike")

	confirmAt(s.SignIn("owner"), "/account/email", "email", "director@example.org").Submit().Expect(http.StatusFound)
	s.provider.Set("director", verified("director@example.org"))
	s.refuses("director", domain.AccountUnlinked, "no one has verified")

	equal(t, "the linked account", whoIs(s.enter("m")), fmt.Sprint(s.member.ID))
	contains(t, "the notice", s.mailTo(s.member)[0].Subject, english.T("event.user_linked"))
	s.provider.Set("successor", verified("member@example.org"))
	s.refuses("successor", domain.AccountUnlinked, "linked to someone else")
	equal(t, "accounts", s.count("users"), 3)
}

func TestAUserLinksTheirOwnAccountWithTheirPasswordAndCanUnlinkIt(t *testing.T) {
	s := newCompany(t)
	s.provider.Set("m", oidctest.Claims{"email": "private@example.com"})
	c := s.SignIn("member")
	link := c.Get(securityPath).Find("#provider-link").AttrOr("href", "")
	page := s.trip(c, link, "m").Follow()
	contains(t, "the question", page.Find("#main").Text(), "private@example.com")
	page.Form("/account/link").Set(currentField, "a wrong one").Submit().Expect(http.StatusUnprocessableEntity)
	s.refuses("m", domain.NoAccount, "no account is linked")
	page.Form("/account/link").Set(currentField, apptest.Password).Submit().Expect(http.StatusFound)
	equal(t, "who it signs in", whoIs(s.enter("m")), fmt.Sprint(s.member.ID))

	other := s.SignIn("owner")
	equal(t, "a second account", s.trip(other, link, "m").Follow().Flash(), failureText(domain.IdentityTaken))
	back := s.callback(other, link, "o")
	other.Login("admin", apptest.Password)
	equal(t, "a trip that another session began", other.Get(back).Follow().Flash(), failureText(domain.SignInLost))

	confirmAt(c, "/account/unlink").Submit().Expect(http.StatusFound)
	s.refuses("m", domain.NoAccount, "no account is linked")
	equal(t, "the events", fmt.Sprint(s.audited("member")), "[signed_in confirmation_failed user_linked signed_in_by_oidc user_unlinked]")
}

func TestTheProvidersUsersPassTheSameGate(t *testing.T) {
	s := newCompany(t)
	s.settings.LinkByEmail = true
	s.provider.Set("m", verified("member@example.org"))
	app := s.setUpApp(s.SignIn("member"))
	c := s.Client()
	step := s.trip(c, oidcPath+"?_target_path=/lists", "m")
	equal(t, "signed in before the second step", signedIn(c), false)
	c.Get("/lists")
	equal(t, "after it", step.Follow().Form(stepPath).Set("code", app.next()).Submit().Location(), "/lists")

	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, true))
	equal(t, "signed in once disabled", signedIn(c), false)
	s.refuses("m", domain.AccountDisabled, "is disabled")
	equal(t, "failures recorded", s.count("audit_log WHERE event = 'sign_in_failed' AND subject = 'member'"), 1)
}

func TestRolesFollowAGroupOnlyIfOneIsSetAndTheLastAdministratorStays(t *testing.T) {
	s := newCompany(t)
	s.settings.LinkByEmail = true
	s.provider.Set("a", verified("admin@example.org"))
	s.provider.Set("m", verified("member@example.org", "chiefs"))
	roles := func() string { return fmt.Sprint(s.named("admin").Role, " ", s.named("member").Role) }
	s.enter("a")
	before := s.enter("m")
	equal(t, "with no mapping", roles(), "ROLE_ADMIN ROLE_USER")

	s.settings.AdminGroup = "chiefs"
	s.enter("a").Get("/users").Expect(http.StatusOK)
	contains(t, "the log", s.Log.String(), "the last administrator keeps the role")
	s.enter("m").Get("/users").Expect(http.StatusOK)
	equal(t, "a session from before the new role", signedIn(before), false)
	s.enter("a").Get("/users").Expect(http.StatusForbidden)
	equal(t, "with one", roles(), "ROLE_USER ROLE_ADMIN")
}

func TestAnAnswerCountsOnceAndOnlyInTheBrowserThatAsked(t *testing.T) {
	s := newCompany(t)
	s.settings.CreateAccounts = true
	c, victim := s.Client(), s.Client()
	asked := queryOf(t, c.Get(oidcPath).Location())
	equal(t, "the request", fmt.Sprint(asked["response_type"], asked["code_challenge_method"], asked["scope"], len(asked.Get("state")), len(asked.Get("nonce"))),
		"[code] [S256] [openid profile email] 26 26")

	back := s.callback(c, oidcPath, "1")
	s.expectRefusal(victim, victim.Get(back), domain.SignInLost, "TODOLIST_BASE_URL")
	own := queryOf(t, victim.Get(oidcPath).Location())
	s.expectRefusal(victim, victim.Get(back), domain.SignInLost, "the state is not")
	stolen := oidcPath + "/callback?code=" + queryOf(t, back).Get("code") + "&state=" + own.Get("state")
	s.expectRefusal(victim, victim.Get(stolen), domain.SignInLost, "refuses the code")
	lacks(t, "the log", s.Log.String(), queryOf(t, back).Get("code"))

	back = s.callback(c, oidcPath, "1")
	s.Clock.Advance(31 * time.Minute)
	s.expectRefusal(c, c.Get(back), domain.SignInLost, "too late")

	back = s.callback(c, oidcPath, "1")
	c.Get(back)
	equal(t, "signed in by a right answer", signedIn(c), true)
	c.Get("/logout")
	s.expectRefusal(c, c.Get(back), domain.SignInLost, "without its cookie")
	equal(t, "another site's link", c.With("Sec-Fetch-Site", "cross-site").Get(oidcPath).Location(), "/login")

	times := s.provider.Asked
	c.Get("/login").Expect(http.StatusOK)
	s.trip(c, oidcPath, "1")
	equal(t, "times that the provider asks after a sign-out", s.provider.Asked-times, 1)
}

func TestEachFailureOfTheProviderSaysWhatToFixAndKeepsTheButton(t *testing.T) {
	s := newCompany(t)
	s.settings.CreateAccounts = true
	s.refuses("", domain.ProviderRefused, "access_denied")
	right := *s.settings
	s.settings.ClientSecret = "another"
	s.refuses("1", domain.ProviderMisset, "TODOLIST_OIDC_CLIENT_SECRET")

	*s.settings = right
	c := s.Client()
	s.settings.Issuer = right.Issuer + "/"
	address := c.Get(oidcPath).Location()
	s.settings.Issuer = right.Issuer
	back := s.provider.Visit(c.HTTP, address, "1")
	s.settings.Issuer = right.Issuer + "/"
	equal(t, "with a slash too many", c.Get(back.RequestURI()).Location(), "/")
	s.settings.Issuer = right.Issuer
	equal(t, "the same account without it", whoIs(s.enter("1")), whoIs(c))

	c = s.Client()
	s.settings.Issuer = right.Issuer + "/realms/none"
	s.expectRefusal(c, c.Get(oidcPath), domain.ProviderMisset, "no provider is described at")
	s.settings.Issuer = strings.Replace(right.Issuer, "localhost", "127.0.0.1", 1)
	s.expectRefusal(c, c.Get(oidcPath), domain.ProviderMisset, "calls itself")
	s.settings.Issuer = right.Issuer
	s.provider.Stop()
	s.Restart()
	equal(t, "the button", c.Get("/login").Find("#by-provider").AttrOr("href", ""), oidcPath)
	s.expectRefusal(c, c.Get(oidcPath), domain.ProviderDown, "does not answer")
	s.SignIn("member")
	lacks(t, "the log", s.Log.String(), oidctest.ClientSecret)
}

func TestSomeoneWithNoPasswordConfirmsBySigningInAgainAndCannotGetOne(t *testing.T) {
	s := newCompany(t)
	s.settings.CreateAccounts = true
	s.provider.Set("z", verified("zoe@example.org"))
	c := s.enter("z")
	change := func() int { return c.Post("/account/email", "email", "new@example.org", currentField, "").Status }
	equal(t, "a change, unconfirmed", change(), http.StatusUnprocessableEntity)

	again := c.Get("/account/email").Find("#sign-in-again").AttrOr("href", "")
	silent := strings.NewReplacer("&prompt=login", "", "&max_age=0", "").Replace(c.Get(again).Location())
	equal(t, "with the question cut from the address", c.Get(s.provider.Visit(c.HTTP, silent, "z").RequestURI()).Follow().Flash(), failureText(domain.NotAskedAgain))
	equal(t, "as someone else", s.trip(c, again, "other").Follow().Flash(), failureText(domain.SomeoneElse))
	equal(t, "a change, still unconfirmed", change(), http.StatusUnprocessableEntity)

	equal(t, "as themselves", s.trip(c, again, "z").Location(), "/account/email")
	equal(t, "a change, confirmed", change(), http.StatusFound)
	c.Post("/account/password", firstField, "a password of my own", secondField, "a password of my own").Expect(http.StatusForbidden)
	c.Post("/account/unlink").Expect(http.StatusForbidden)
	s.Clock.Advance(domain.StepLifetime)
	equal(t, "a change, too late", change(), http.StatusUnprocessableEntity)

	zoe := s.named("zoe")
	formAt(s.Client(), "/reset-password").Set("email", zoe.Email).Submit().Expect(http.StatusFound)
	equal(t, "requests for a reset", s.count("users WHERE reset_requested_at IS NOT NULL"), 0)
	admin := s.SignIn("admin")
	admin.Post(fmt.Sprint("/reset-password/send-email/", zoe.ID)).Expect(http.StatusForbidden)
	apptest.Check(t, s.Store.InsertLink(t.Context(), "older", zoe, s.Clock.Now().Add(time.Hour)))
	s.Client().Get("/reset-password/reset/older").Expect(http.StatusNotFound)

	confirmAt(admin, userPath(zoe, "/unlink")).Submit().Expect(http.StatusFound)
	equal(t, "signed in once unlinked", signedIn(c), false)
	admin.Post(fmt.Sprint("/reset-password/send-email/", zoe.ID)).Expect(http.StatusFound)
}

func TestWithPasswordsOffALinkLetsOneInOnceToLinkTheAccount(t *testing.T) {
	s := newCompany(t)
	app := s.setUpApp(s.SignIn("member"))
	off := s.withoutPasswords()
	s.Stop()
	c := off.Client()
	equal(t, "fields on the login page", c.Get("/login").Find("input").Length(), 0)
	link := "/login/link/" + apptest.Must(off.Accounts.MakeSignInLink(t.Context(), "admin"))(t)
	form := formAt(c, link)
	password := *form
	password.Action = "/login"
	equal(t, "a right password", password.Set("_username", "admin", "_password", apptest.Password).Submit().Location(), "/login")
	equal(t, "asking for a reset", c.Get("/reset-password").Location(), "/login")

	equal(t, "the link leads to", form.Submit().Location(), securityPath)
	off.Client().Get(link).Expect(http.StatusNotFound)
	s.trip(c, oidcPath+"?to=link", "a").Follow().Form("/account/link").Submit().Expect(http.StatusFound)
	equal(t, "by the provider", s.trip(off.Client(), oidcPath, "a").Location(), "/")

	c.Post("/users/create", profile("guest", domain.RoleUser)...).Expect(http.StatusFound)
	var invitation string
	apptest.Eventually(t, "the guest is invited", func() bool {
		for _, mail := range s.Mail.Messages() {
			if _, rest, found := strings.Cut(mail.Text, "/reset-password/reset/"); found {
				invitation = strings.Fields(rest)[0]
				lacks(t, "the invitation", mail.Text, "choose")
			}
		}
		return invitation != ""
	})
	guest := off.Client()
	equal(t, "the invitation leads to", guest.Get("/reset-password/reset/"+invitation).Form("/login/link/"+invitation).Submit().Location(), securityPath)
	equal(t, "the guest's password", s.named("guest").PasswordHash, "")

	member := off.Client()
	step := formAt(member, "/login/link/"+apptest.Must(off.Accounts.MakeSignInLink(t.Context(), "member"))(t)).Submit()
	equal(t, "a link, with a second step, leads to", step.Location(), stepPath)
	step.Follow().Form(stepPath).Set("code", app.next()).Submit()
	equal(t, "after that step", signedIn(member), true)

	late := "/login/link/" + apptest.Must(off.Accounts.MakeSignInLink(t.Context(), "owner"))(t)
	s.Clock.Advance(domain.StepLifetime)
	off.Client().Get(late).Expect(http.StatusNotFound)
}

func TestALinkOfOneKindIsNotTakenForTheOther(t *testing.T) {
	s := newTeam(t)
	s.Client().Get(fmt.Sprint("/login/link/", aLink(s))).Expect(http.StatusNotFound)
	s.Client().Get(fmt.Sprint("/reset-password/reset/", aSignInLink(s))).Expect(http.StatusNotFound)
}
