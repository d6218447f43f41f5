package handlers_test

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

const firefox = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"

func TestChangingOnesPasswordSignsOutEverywhereElse(t *testing.T) {
	s := newTeam(t)
	c, elsewhere := s.Client(), s.SignIn("member")
	old := rememberMeOf(c.Login("member", apptest.Password))
	askForLink(s.Client(), "member@example.org")
	link := s.mailedLink(1)

	r := confirmAt(c, "/account/password", firstField, "a new password", secondField, "a new password").Submit()
	equal(t, "the message", r.Follow().Flash(), english.T("security.password_changed"))
	equal(t, "this browser is signed in", signedIn(c), true)
	equal(t, "its former cookie works", signedIn(s.holding(old.Value)), false)
	equal(t, "another browser is signed in", signedIn(elsewhere), false)
	equal(t, "an earlier link", s.Client().Get(link).Status, http.StatusNotFound)
	equal(t, "the old password leads to", s.Client().Login("member", apptest.Password).Location(), "/login")
	equal(t, "the new one leads to", s.Client().Login("member", "a new password").Location(), "/")
	equal(t, "the notice", s.Mail.Wait(t, 2)[1].Subject, english.T("event.password_changed"))
}

func TestChangingOnesAddressTellsTheOldOne(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member").With("Accept-Language", "fr")
	s.Clock.Advance(time.Second)
	askForLink(s.Client(), "member@example.org")
	link := s.mailedLink(1)
	for email, code := range map[string]domain.ProblemCode{"OWNER@example.org": domain.Taken, "nowhere": domain.NotEmail} {
		r := confirmAt(c, "/account/email", "email", email).Submit().Expect(http.StatusUnprocessableEntity)
		equal(t, email, problemOf(r, "email"), french.Problem(domain.Problem{Code: code}))
		equal(t, "the value kept", valueOf(r, "email"), email)
	}
	// The other fields are those of an administrator's form, and are not the user's to set.
	page := confirmAt(c, "/account/email", "email", "new@example.org", roleField, "ROLE_ADMIN", usernameField, "renamed").Submit().Follow()
	equal(t, "the address shown", page.Find("#email .hint").Text(), "new@example.org")
	equal(t, "accounts with that name and role", s.count("users WHERE username = 'member' AND role = 'ROLE_USER'"), 1)
	notice := s.Mail.Wait(t, 2)[1]
	equal(t, "the notice goes to", notice.To, "member@example.org")
	equal(t, "its subject", notice.Subject, french.T("event.email_changed"))
	equal(t, "a link sent to the old address", s.Client().Get(link).Status, http.StatusNotFound)
}

func TestSensitiveChangesNeedTheCurrentPasswordAndRenewTheSession(t *testing.T) {
	s := newTeam(t, withPasskeys)
	c := s.SignIn("admin")
	s.setUpApp(s.SignIn("member"))
	authenticator := s.setUpApp(c)
	s.Exec(`INSERT INTO passkeys (user_id, name, credential_id, user_handle, credential, created_at) VALUES ($1, 'Key', 'a', 'b', '{}', now())`, s.admin.ID)
	for _, change := range [][]string{
		{"/account/password", firstField, apptest.Password, secondField, apptest.Password},
		{"/account/email", "email", "new@example.org"},
		{"/account/sessions/end"},
		{"/account/recovery-codes"},
		{appPath},
		{"/account/passkeys/new", "passkey[name]", "Laptop"},
		{"/account/passkeys/remove?id=1"},
		{"/account/authenticator/remove"},
		{userPath(s.member, "/reset-two-step")},
		{"/users/sign-out"},
		{"/users/policy", "require_two_step", "1"},
	} {
		path := change[0]
		s.Clock.Advance(time.Minute)
		page := c.Get(path)
		old, form := rememberMeOf(page).Value, page.Form(strings.Split(path, "?")[0]).Set(change[1:]...)
		if path == appPath {
			authenticator.key = keyOn(page)
			form.Set("code", authenticator.codeAt(0))
		}
		s.mailSent()
		before := s.stored()
		r := form.Set(currentField, "not the password").Submit().Expect(http.StatusUnprocessableEntity)
		equal(t, path, problemOf(r, currentField), saying(domain.WrongPassword, 0))
		lacks(t, path, r.Body, "not the password")
		s.Exec("DELETE FROM audit_log WHERE event = 'confirmation_failed'")
		equal(t, path+" changes something", s.stored() != before, false)

		r = form.Set(currentField, apptest.Password).Submit()
		equal(t, path+" succeeds", r.Status < http.StatusBadRequest, true)
		if path != "/account/passkeys/new" { // It changes nothing until the device has answered.
			equal(t, "after "+path+", the former cookie leads to", s.holding(old).Get("/account").Location(), "/login")
		}
	}
}

func TestTheCurrentPasswordIsThrottledWithSigningIn(t *testing.T) {
	s := newTeam(t)
	form := confirmAt(s.SignIn("member"), "/account/email", "email", "new@example.org", currentField, "wrong")
	statuses := together(20, func(int) *apptest.Response { return form.Submit() })
	equal(t, "passwords checked", statuses[http.StatusUnprocessableEntity], 5)
	r := form.Set(currentField, apptest.Password).Submit().Expect(http.StatusTooManyRequests)
	equal(t, "Retry-After", r.Header.Get("Retry-After"), "60")
	equal(t, "the message", r.Flash(), english.N("flash.throttled", 60, "Name", ""))
	equal(t, "the value kept", valueOf(r, "email"), "new@example.org")
	s.Client().Login("member", apptest.Password).Expect(http.StatusTooManyRequests)
	s.Clock.Advance(time.Minute)
	form.Submit().Expect(http.StatusFound)
}

func TestCommonAndOwnPasswordsAreRefusedWhereverOneIsChosen(t *testing.T) {
	s := newTeam(t)
	s.AddUser("accountant", domain.RoleUser)
	c := s.SignIn("accountant")
	askForLink(c, "accountant@example.org")
	for _, path := range []string{"/account/password", s.mailedLink(1)} {
		for password, code := range map[string]domain.ProblemCode{"PassWord123": domain.CommonPassword, "Accountant@example.org": domain.OwnName} {
			r := confirmAt(c, path, firstField, password, secondField, password).Submit().Expect(http.StatusUnprocessableEntity)
			equal(t, password, problemOf(r, firstField), saying(code, 0))
		}
	}
	_, err := s.Accounts.CreateUser(t.Context(), domain.Profile{Username: "new account", Email: "new@example.org", Role: domain.RoleUser}, "New Account")
	equal(t, "a new account", fmt.Sprint(err), "invalid input (password: own_name)")
	equal(t, "a command", fmt.Sprint(s.Accounts.SetPassword(t.Context(), "member", "12345678")), "invalid input (password: common_password)")
}

func TestPasswordFieldsAreMaskedAndOpenToPasswordManagers(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	for _, field := range [][3]string{
		{"/login", "_password", "current-password"}, {"/account/password", currentField, "current-password"},
		{"/account/password", firstField, "new-password"}, {"/account/password", secondField, "new-password"},
	} {
		plain := fmt.Sprintf("input[type=password][autocomplete=%s]:not([maxlength], [pattern], [onpaste], [value])", field[2])
		equal(t, field[1], control(c.Get(field[0]), field[1]).Is(plain), true)
	}
}

func TestAPasswordNeverExpires(t *testing.T) {
	s := newTeam(t)
	s.Clock.Advance(10 * 365 * 24 * time.Hour)
	s.SignIn("member").Get("/tasks").Expect(http.StatusOK)
}

func TestAUserSeesTheirSessionsLiveAndEndsThem(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	key := liveKey(c.Get(securityPath), "#security")
	stream := c.Watch(key)
	laptop, phone := s.Client().With("User-Agent", firefox), s.Client().With("User-Agent", "<b>\xff"+strings.Repeat("x", 9000))
	laptop.Login("member", apptest.Password)
	phone.Login("member", apptest.Password)
	stream.Await(key, "Firefox on Linux")
	laptopStream := laptop.Watch(key)

	page := c.Get(securityPath)
	equal(t, "sessions", page.Find("#sessions li").Length(), 3)
	equal(t, "marked as this browser", page.Find("#sessions li:has(.badge):not(:has(a))").Length(), 1)
	contains(t, "the laptop's own stream", strings.Split(laptopStream.Region(key), "Firefox on Linux")[1][:60], english.T("sessions.here"))
	row := page.Find("#sessions li:contains(Firefox)")
	contains(t, "the row", row.Text(), "127.0.0.1")
	end := row.Find("a").AttrOr("href", "")

	for _, other := range []string{"owner", "admin"} {
		stranger := s.SignIn(other)
		equal(t, other+" is told", stranger.Get(end).Follow().Flash(), english.T("flash.unchanged"))
		equal(t, other+" is told", stranger.Post(end, currentField, apptest.Password).Follow().Flash(), english.T("flash.unchanged"))
	}
	equal(t, "a malformed id", c.Post("/account/sessions/end?id=x", currentField, apptest.Password).Follow().Flash(), english.T("flash.unchanged"))
	equal(t, "the laptop is signed in", signedIn(laptop), true)

	confirmAt(c, end).Submit().Expect(http.StatusFound)
	apptest.Eventually(t, "the laptop's stream ends", laptopStream.Ended)
	equal(t, "who is signed in", [3]bool{signedIn(c), signedIn(laptop), signedIn(phone)}, [3]bool{true, false, true})
	confirmAt(c, "/account/sessions/end").Submit().Expect(http.StatusFound)
	equal(t, "who is signed in", [2]bool{signedIn(c), signedIn(phone)}, [2]bool{true, false})
}

func TestASessionEndsAtItsAbsoluteLifetimeHoweverBusy(t *testing.T) {
	t.Parallel()
	for setting, limit := range map[time.Duration]time.Duration{0: 90 * 24 * time.Hour, time.Hour: time.Hour} {
		t.Run(limit.String(), func(t *testing.T) {
			s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.SessionLimit = setting }})
			c := s.SignIn("member")
			for range 19 {
				s.Clock.Advance(limit / 20)
				c.Get("/tasks").Expect(http.StatusOK)
			}
			confirmAt(c, "/account/sessions/end").Submit().Expect(http.StatusFound) // A renewal does not extend it.
			s.Clock.Advance(limit/20 - time.Second)
			stream := c.Watch(c.Get("/tasks").Expect(http.StatusOK).LiveKeys()...)
			s.Clock.Advance(time.Second)
			equal(t, "signed in", signedIn(c), false)
			apptest.Eventually(t, "the stream ends", stream.Ended)
			equal(t, "sessions listed", s.SignIn("member").Get(securityPath).Find("#sessions li").Length(), 1)
			apptest.Check(t, s.Purge(t.Context()))
			equal(t, "sessions stored", s.count("sessions"), 1)
		})
	}
}

func TestPasskeysAreOfferedOnlyWhereBrowsersAllowThem(t *testing.T) {
	t.Parallel()
	for base, offered := range map[string]bool{"http://127.0.0.1:8080": false, "http://todo.example.org": false, "http://localhost:8080": true} {
		t.Run(base, func(t *testing.T) {
			c := newTeam(t, apptest.Options{BaseURL: base}).SignIn("member")
			equal(t, "the login form's link", c.Get("/login").Find("#by-passkey").Length() == 1, offered)
			for _, path := range []string{securityPath, "/login/passkey", "/account/passkeys/new"} {
				equal(t, path+" says why not", strings.Contains(c.Get(path).Text(), saying(domain.NoPasskeys, 0)), !offered)
			}
		})
	}
}

func TestEachSessionHasALongTokenOfItsOwnThatIsNotStored(t *testing.T) {
	s, seen := newTeam(t), map[string]bool{}
	for range 3 {
		encoded, _, _ := strings.Cut(rememberMeOf(s.Client().Login("member", apptest.Password)).Value, ".")
		token := string(apptest.Must(base64.RawURLEncoding.DecodeString(encoded))(t))
		equal(t, "it has 26 base 32 characters, and is new", len(token) >= 26 && !seen[token], true)
		lacks(t, "the database", s.stored(), token)
		seen[token] = true
	}
}

func TestSigningOutIsOfferedOnEverySignedInPage(t *testing.T) {
	s := newTeam(t)
	s.eachPage("en", func(path string, r *apptest.Response) {
		// The other pages are public, or parts of a page.
		if r.Find("#sidebar").Length() > 0 || strings.HasPrefix(path, "/account") {
			equal(t, path, r.Find("form[action='/logout'] button").Length(), 1)
		}
	})
	apptest.Check(t, s.Store.SetPolicy(t.Context(), domain.Policy{RequireTwoStep: true}))
	for _, path := range []string{"/account/two-step", appPath, "/account/passkeys/new"} {
		equal(t, "while enrolling, "+path, s.SignIn("member").Get(path).Find("form[action='/logout'] button").Length(), 1)
	}
}

func TestOnlyAdministratorsSeeOthersAddresses(t *testing.T) {
	s := newTeam(t)
	for _, row := range accessMatrix {
		if row.get != 0 && row.path != "/live" {
			c, path, _ := row.prepare(s, users)
			body := c.Get(path).Body
			lacks(t, path, body, s.owner.Email)
			lacks(t, path, body, s.admin.Email)
		}
	}
	contains(t, "the users' page", s.SignIn("admin").Get("/users").Body, s.owner.Email)
}
