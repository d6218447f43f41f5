package handlers_test

import (
	"encoding/base32"
	"encoding/base64"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

func TestSettingUpAnAuthenticatorTakesOneOfItsCodes(t *testing.T) {
	s := newTeam(t)
	c, elsewhere := s.SignIn("member"), s.SignIn("member")
	page := c.Get(appPath)
	phone := authenticator{s: s, key: keyOn(page)}
	equal(t, "another page offers the same key", keyOn(c.Get(appPath)) == phone.key, false)
	page = page.Form(appPath).Set(currentField, apptest.Password, "code", phone.codeAt(time.Hour)).Submit().Expect(http.StatusUnprocessableEntity)
	equal(t, "a wrong code", problemOf(page, "code"), saying(domain.WrongCode, 0))
	equal(t, "the key after it", keyOn(page), phone.key)
	form := page.Form(appPath).Set(currentField, apptest.Password, "code", phone.codeAt(0))

	r := s.SignIn("owner").Post(appPath, "ticket", form.Values.Get("ticket"), "code", phone.codeAt(0), currentField, apptest.Password)
	equal(t, "another session's ticket", problemOf(r, "code"), saying(domain.KeyExpired, 0))

	codes := form.Submit().Expect(http.StatusOK).Texts("#codes li")
	equal(t, "recovery codes", len(codes), 10)
	equal(t, "who is signed in", [2]bool{signedIn(c), signedIn(elsewhere)}, [2]bool{true, false})
	equal(t, "the notice", s.Mail.Wait(t, 1)[0].Subject, english.T("event.authenticator_added"))
	codeForm(s.Client(), phone.codeAt(0)).Submit().Expect(http.StatusUnprocessableEntity) // Setting up has used it.

	raw := apptest.Must(base32.StdEncoding.DecodeString(phone.key))(t)
	equal(t, "bits in the key", 8*len(raw), 160)
	equal(t, "base 32 characters in a recovery code", len(domain.CleanCode(codes[0])), 24)
	everything := s.stored() + s.Log.String() + c.Get(securityPath).Body
	for _, secret := range []string{phone.key, base64.RawURLEncoding.EncodeToString([]byte(phone.key)), codes[0], domain.CleanCode(codes[0])} {
		lacks(t, "what is stored, logged or shown again", everything, secret)
	}
}

func TestTheKeysURLSaysWhatItShouldWhateverTheUsername(t *testing.T) {
	s := newTeam(t)
	setup := apptest.Must(s.Accounts.OfferAuthenticator(&domain.Session{User: &domain.User{Profile: domain.Profile{Username: "é?secret=A&b#c:d"}}}, ""))(t)
	address := apptest.Must(url.Parse(setup.URL))(t)
	equal(t, "the label", address.Path, "/ToDo and Co:é?secret=A&b#c d")
	equal(t, "the query", address.Query().Encode(), "algorithm=SHA1&digits=6&issuer=ToDo+and+Co&period=30&secret="+setup.Key)
}

func TestNothingIsGrantedBeforeTheSecondStep(t *testing.T) {
	s := newTeam(t)
	phone, c := s.setUpApp(s.SignIn("member")), s.Client()
	s.mailSent()
	before := s.stored()
	r := formAt(c, "/login").Set("_username", "member", "_password", apptest.Password, "_target_path", "/tasks/done").Submit()
	equal(t, "the password leads to", r.Location(), stepPath)
	equal(t, "it sets REMEMBERME", rememberMeOf(r) != nil, false)
	equal(t, "it stores something", s.stored() != before, false)
	for _, cookie := range r.Cookies {
		equal(t, cookie.Name+" passes for a session", signedIn(s.holding(cookie.Value)), false)
	}
	equal(t, "a page leads to", c.With("Sec-Fetch-Dest", "image").Get("/tasks").Location(), "/login")

	code := phone.next()
	r = formAt(c, stepPath).Set("code", " "+code[:3]+" "+code[3:]).Submit()
	equal(t, "the code leads to", r.Location(), "/tasks/done")
	equal(t, "Max-Age", rememberMeOf(r).MaxAge, 604800)
	equal(t, "signed in", signedIn(c), true)
}

func TestACodeWorksOnlyAroundItsOwnThirtySeconds(t *testing.T) {
	s := newTeam(t)
	phone := s.setUpApp(s.SignIn("member"))
	for steps, want := range map[time.Duration]int{-2: 422, -1: 302, 0: 302, 1: 302, 2: 422} {
		s.Clock.Advance(time.Hour)
		equal(t, strconv.Itoa(int(steps))+" steps away", codeForm(s.Client(), phone.codeAt(steps*30*time.Second)).Submit().Status, want)
	}
}

func TestEachCodeWorksOnceEvenInParallelOnTwoServers(t *testing.T) {
	s := newTeam(t)
	servers := []*apptest.Server{s.Server, apptest.New(t, apptest.Options{Beside: s.Server})}
	phone := s.setUpApp(s.SignIn("member"))
	for _, kind := range []func() string{phone.next, func() string { return strings.ToLower(phone.recovery[0]) }} {
		s.Clock.Advance(time.Minute)
		code, forms := kind(), []*apptest.Form{}
		for i := range 4 {
			forms = append(forms, codeForm(servers[i%2].Client(), code))
		}
		statuses := together(4, func(i int) *apptest.Response { return forms[i].Submit() })
		equal(t, "accepted", statuses[http.StatusFound], 1)
		equal(t, "refused", statuses[http.StatusUnprocessableEntity], 3)
	}
	equal(t, "sessions", s.count("sessions"), 3)
	equal(t, "recovery codes left", s.count("recovery_codes"), 9)
}

func TestWrongCodesAreThrottledByAccountAcrossServers(t *testing.T) {
	s := newTeam(t)
	servers := []*apptest.Server{s.Server, apptest.New(t, apptest.Options{Beside: s.Server})}
	phone := s.setUpApp(s.SignIn("member"))
	forms := []*apptest.Form{codeForm(servers[0].Client(), "wrong"), codeForm(servers[1].Client(), "wrong")}
	statuses := together(30, func(i int) *apptest.Response { return forms[i%2].Submit() })
	equal(t, "codes checked", statuses[http.StatusUnprocessableEntity], 5)
	equal(t, "codes blocked", statuses[http.StatusTooManyRequests], 25)

	s.Clock.Advance(time.Minute)
	for _, minutes := range []int{2, 4, 8, 16, 32, 60, 60} {
		form := codeForm(s.Client(), "wrong")
		form.Submit().Expect(http.StatusUnprocessableEntity)
		r := form.Set("code", phone.recovery[0]).Submit().Expect(http.StatusTooManyRequests)
		equal(t, "Retry-After", r.Header.Get("Retry-After"), strconv.Itoa(60*minutes))
		s.Clock.Advance(time.Duration(minutes) * time.Minute)
	}
	codeForm(s.Client(), phone.recovery[0]).Submit().Expect(http.StatusFound)
	codeForm(s.Client(), "wrong").Submit().Expect(http.StatusUnprocessableEntity)
	codeForm(s.Client(), phone.next()).Submit().Expect(http.StatusFound)
}

func TestARightPasswordWaitsTenMinutesForOneCode(t *testing.T) {
	s := newTeam(t)
	for name, meanwhile := range map[string]func(*domain.User, *apptest.Form){
		"ten minutes": func(*domain.User, *apptest.Form) { s.Clock.Advance(10 * time.Minute) },
		"a new password": func(user *domain.User, _ *apptest.Form) {
			apptest.Check(t, s.Accounts.SetPassword(t.Context(), user.Username, "a new password"))
		},
		"being disabled": func(user *domain.User, _ *apptest.Form) {
			apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, user.ID, true))
		},
		"its use": func(_ *domain.User, form *apptest.Form) {
			equal(t, "the first use leads to", form.Submit().Location(), "/")
		},
	} {
		user, c := s.AddUser(s.newName(), domain.RoleUser), s.Client()
		phone := s.setUpApp(s.SignIn(user.Username))
		for _, cookie := range c.Login(user.Username, apptest.Password).Cookies {
			c = c.With("Cookie", cookie.Name+"="+cookie.Value) // This copy outlives the browser's own.
		}
		form := formAt(c, stepPath).Set("code", phone.recovery[0])
		meanwhile(user, form)
		equal(t, "after "+name, form.Set("code", phone.recovery[1]).Submit().Follow().Flash(), english.T("step.too_late"))
	}
}

func TestAPasswordResetDoesNotBypassTheSecondStep(t *testing.T) {
	s := newTeam(t)
	phone, c := s.setUpApp(s.SignIn("member")), s.Client()
	s.mailSent()
	askForLink(c, "member@example.org")
	choose(c, s.mailedLink(2), "a new password").Submit().Expect(http.StatusFound)
	equal(t, "signed in by the link", signedIn(c), false)
	equal(t, "the new password leads to", c.Login("member", "a new password").Location(), stepPath)
	equal(t, "signed in by it", signedIn(c), false)
	formAt(c, stepPath).Set("code", phone.next()).Submit()
	equal(t, "signed in by a code", signedIn(c), true)
}

func TestNewRecoveryCodesVoidTheOldAndAllGoWithTheLastFactor(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	phone, others := s.setUpApp(c), s.setUpApp(s.SignIn("owner"))
	fresh := confirmAt(c, "/account/recovery-codes").Submit().Texts("#codes li")
	for _, code := range []string{phone.recovery[0], others.recovery[0], others.next(), "", "\x00\xff"} {
		s.Clock.Advance(time.Second)
		codeForm(s.Client(), code).Submit().Expect(http.StatusUnprocessableEntity)
	}
	s.Clock.Advance(time.Minute)
	equal(t, "a new code", codeForm(s.Client(), fresh[0]).Submit().Follow().Flash(), english.T("recovery.used"))
	equal(t, "the count", c.Get(securityPath).Find("#recovery .hint").Text(), english.N("recovery.left", 9))

	confirmAt(c, appPath+"/remove").Submit().Expect(http.StatusFound)
	equal(t, "recovery codes of all accounts", s.count("recovery_codes"), 10)
	equal(t, "the password alone leads to", s.Client().Login("member", apptest.Password).Location(), "/")
}

func TestAfterTheSecretChangesARecoveryCodeStillSignsIn(t *testing.T) {
	s := newTeam(t)
	phone := s.setUpApp(s.SignIn("member"))
	c := apptest.New(t, apptest.Options{Beside: s.Server, Configure: func(cfg *app.Config) { cfg.Secret = "another" }}).Client()
	r := codeForm(c, phone.next()).Submit().Expect(http.StatusUnprocessableEntity)
	contains(t, "the page", r.Text(), english.T("authenticator.unreadable"))
	keyless := authenticator{s: s}
	r.Form(stepPath).Set("code", keyless.codeAt(0)).Submit().Expect(http.StatusUnprocessableEntity)
	r.Form(stepPath).Set("code", phone.recovery[0]).Submit().Expect(http.StatusFound)
	contains(t, "the Security tab", c.Get(securityPath).Text(), english.T("authenticator.replace_it"))
	codeForm(c, s.setUpApp(c).next()).Submit().Expect(http.StatusFound)
}
