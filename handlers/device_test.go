package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pushtest"
)

const androidFirefox = "Mozilla/5.0 (Android 14; Mobile; rv:130.0) Gecko/130.0 Firefox/130.0"

func TestDevicesAreTestedAndRemovedByFormsAndShownLive(t *testing.T) {
	s := newPushTeam(t)
	laptop := s.newDevice(s.member)
	const region = "push " + devicePath
	open := laptop.Watch(region)
	phone := s.turnOn(s.SignIn("member").With("User-Agent", androidFirefox))
	s.Clock.Advance(time.Second)
	onPhone := phone.Watch(region)
	phone.Get("/") // The visit records its browser.

	equal(t, "a test", phone.Get(devicePath).Form(devicePath+"/test").Submit().Follow().Flash(), english.T("push.test_sent"))
	shows(t, "the phone's pushes", s.pushesTo(phone), "A test from ToDo & Co / Notifications work on this device.")
	shows(t, "the laptop's", s.pushesTo(laptop))

	phone.Refuse(http.StatusForbidden, "")
	equal(t, "a test that is refused", phone.sendTest().Flash(), english.T("push_failure.refused"))
	open.Await(region, english.T("push_failure.refused"))
	contains(t, "the laptop's region", open.Region(region), "Firefox on Android")
	lacks(t, "the laptop's region", open.Region(region), phone.Endpoint)
	onPhone.Await(region, `id="push-failure"`)

	remove := laptop.Get(devicePath).Form(devicePath+"/remove").Set("device_id", phone.id)
	equal(t, "removing", remove.Submit().Follow().Flash(), english.T("push.turned_off"))
	equal(t, "removing again", remove.Submit().Follow().Flash(), english.T("flash.unchanged"))
	open.AwaitGone(region, "Firefox on Android")
	onPhone.Await(region, english.T("push.off"))
	contains(t, "the laptop's region", open.Region(region), english.T("push.on"))

	laptop.Refuse(http.StatusGone, "")
	page := laptop.sendTest()
	equal(t, "a test of a subscription that has ended", page.Flash(), english.T("push_failure.gone"))
	shows(t, "its page", page.Texts("#push-here .name"), english.T("push.off"))
}

func TestADeviceIsNoOneElsesToChangeNotEvenAnAdministrators(t *testing.T) {
	s := newPushTeam(t)
	d, admin := s.newDevice(s.member), s.SignIn("admin")
	equal(t, "the devices shown to the administrator", admin.Get(devicePath).Find("#devices, #push-off").Length(), 0)
	before := s.stored()
	for _, action := range []string{"/topics", "/test", "/remove"} {
		for _, id := range []string{d.id, "987654", "one", ""} {
			equal(t, action+" of "+id, admin.Post(devicePath+action, "device_id", id).Follow().Flash(), english.T("flash.unchanged"))
		}
	}
	equal(t, "something has changed", s.stored() != before || d.Attempts() > 0, false)
}

func TestABadSubscriptionIsRefusedWithItsReason(t *testing.T) {
	s := newPushTeam(t)
	c := s.SignIn("member").HTMX(devicePath)
	good := s.service.Subscribe(pushKeyOf(c))
	badEndpoint, badKeys := saying(domain.BadEndpoint, 2000), saying(domain.BadPushKeys, 0)
	for _, test := range []struct{ field, value, want string }{
		{"endpoint", "", badEndpoint},
		{"endpoint", strings.Replace(good.Endpoint, "https", "http", 1), badEndpoint},
		{"endpoint", strings.Replace(good.Endpoint, "//", "//name:word@", 1), badEndpoint},
		{"endpoint", good.Endpoint + strings.Repeat("a", 2000), badEndpoint},
		{"endpoint", good.Endpoint + "\x00", badEndpoint},
		{"endpoint", good.Endpoint + "\xff", badEndpoint},
		{"endpoint", "https:///push", badEndpoint},
		{"endpoint", "https://127.0.0.1:65536/push", badEndpoint},
		{"public_key", "", badKeys},
		{"public_key", "B" + strings.Repeat("A", 86), badKeys},
		{"public_key", good.PublicKey + "\n", badKeys},
		{"auth_secret", "not base64!", badKeys},
		{"auth_secret", good.AuthSecret + "AAAA", badKeys},
	} {
		sent := good.Fields()
		for i := range sent {
			if sent[i] == "device["+test.field+"]" {
				sent[i+1] = test.value
			}
		}
		equal(t, fmt.Sprintf("%s %.60q", test.field, test.value), c.Post(devicePath+"/push", sent...).Expect(http.StatusUnprocessableEntity).Flash(), test.want)
	}
	equal(t, "the devices", s.count("devices"), 0)

	good.PublicKey, good.AuthSecret = good.PublicKey+"=", good.AuthSecret+"=="
	equal(t, "keys with padding", c.Post(devicePath+"/push", good.Fields()...).Flash(), english.T("push.turned_on"))
	s.assign("Padded", s.member)
	shows(t, "its pushes", s.pushesTo(&device{Subscriber: good}), assigned("Padded")...)
	r := c.Post(devicePath+"/topics", "device_id", "1", topicsField, "digest").Expect(http.StatusUnprocessableEntity)
	equal(t, "a kind that cannot be pushed", r.Flash(), saying(domain.NotAChoice, 0))
}

func TestAnEndpointThatIsNotPublicIsRefusedUnlessAllowed(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	subscriber := pushtest.Start(t).Subscribe(pushKeyOf(c))
	r := c.Post(devicePath+"/push", subscriber.Fields()...).Expect(http.StatusUnprocessableEntity)
	contains(t, "the answer", r.Flash(), "“127.0.0.1” is not a public address")
	equal(t, "the devices", s.count("devices"), 0)
}

func TestWithoutHTTPSThePageSaysWhatIsNeeded(t *testing.T) {
	s := newPushTeam(t, apptest.Options{BaseURL: "http://tasks.example.org"})
	c := s.SignIn("member")
	page := c.Get(devicePath)
	contains(t, "the page", page.Find("#push").Text(), "put it behind https")
	equal(t, "its forms", page.Find("#push form").Length(), 0)
	r := c.Post(devicePath+"/push", s.service.Subscribe("").Fields()...).Expect(http.StatusUnprocessableEntity)
	equal(t, "turning it on anyway", r.Flash(), saying(domain.NoPush, 0))
}

func TestAUserHasALimitedNumberOfDevices(t *testing.T) {
	s := newPushTeam(t)
	var last *device
	for range domain.MaxDevices {
		last = s.newDevice(s.member)
	}
	c := s.SignIn("member")
	r := c.Post(devicePath+"/push", s.service.Subscribe(pushKeyOf(c)).Fields()...).Expect(http.StatusUnprocessableEntity)
	equal(t, "one more", r.Flash(), saying(domain.TooManyDevices, domain.MaxDevices))

	last.choose(domain.TopicCompleted)
	again := s.turnOn(last.Client)
	s.Apply(s.owner, s.AddTask(s.member, "Sweep"), domain.Complete)
	shows(t, "a device that subscribed again keeps its kinds", s.pushesTo(again), "Sweep / owner completed it")
	equal(t, "the attempts at its old address", last.Attempts(), 0)

	s.Clock.Advance(domain.SessionLifetime)
	equal(t, "the others, once their sessions have lapsed", s.newDevice(s.member).Get(devicePath).Find("#devices").Length(), 0)
}

func TestABrowserThatChangesHandsGetsOnlyItsNewUsersPushes(t *testing.T) {
	s := newPushTeam(t)
	d := s.newDevice(s.member)
	s.SignIn("admin").Post(devicePath+"/push", d.Fields()...).Expect(http.StatusFound)
	s.assign("The member's", s.member)
	s.assign("The administrator's", s.admin)
	shows(t, "the pushes", s.pushesTo(d), assigned("The administrator's")...)
}

func TestEveryEndOfASessionEndsItsPushes(t *testing.T) {
	confirm := func(c *apptest.Client, path string, more ...string) {
		c.Post(path, append(more, currentField, apptest.Password)...).Expect(http.StatusFound)
	}
	for name, end := range map[string]func(*pushTeam, *device){
		"signing out":       func(_ *pushTeam, d *device) { d.Post("/logout").Expect(http.StatusFound) },
		"turning it off":    func(_ *pushTeam, d *device) { d.Get(devicePath).Form(devicePath + "/remove").Submit() },
		"ending the others": func(s *pushTeam, _ *device) { confirm(s.SignIn("member"), "/account/sessions/end") },
		"a password changed elsewhere": func(s *pushTeam, _ *device) {
			confirm(s.SignIn("member"), "/account/password", firstField, "a new password", secondField, "a new password")
		},
		"signing everyone out": func(s *pushTeam, _ *device) { confirm(s.SignIn("admin"), "/users/sign-out") },
		"disabling, though it is undone": func(s *pushTeam, _ *device) {
			apptest.Check(s.t, s.Accounts.SetDisabled(s.t.Context(), s.admin, s.member.ID, true))
			apptest.Check(s.t, s.Accounts.SetDisabled(s.t.Context(), s.admin, s.member.ID, false))
		},
		"a week without a visit": func(s *pushTeam, _ *device) { s.Clock.Advance(domain.SessionLifetime) },
		"the longest that a session lasts": func(s *pushTeam, _ *device) {
			s.Exec("UPDATE sessions SET created_at = $1", s.Clock.Now().Add(-30*24*time.Hour))
		},
		"a second step becoming required": func(s *pushTeam, _ *device) {
			apptest.Check(s.t, s.Store.SetPolicy(s.t.Context(), domain.Policy{RequireTwoStep: true}))
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newPushTeam(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.SessionLimit = 30 * 24 * time.Hour }})
			d := s.newDevice(s.member)
			release := s.holdPushes(d)
			s.assign("Before", s.member)
			equal(t, "the pushes that wait", s.waitingPushes(), 1)
			end(s, d)
			release()
			s.assign("After", s.member)
			shows(t, "the pushes", s.pushesTo(d))
			equal(t, "the pushes that wait", s.waitingPushes(), 0)
		})
	}
}

func TestASessionThatIsOnlyReplacedKeepsItsDeviceAndWhatWaits(t *testing.T) {
	s := newPushTeam(t)
	d, other := s.newDevice(s.member), s.newDevice(s.member)
	release := s.holdPushes(d)
	s.assign("Before", s.member)
	s.deliverPushes()
	d.Post("/account/email", currentField, apptest.Password, "email", s.owner.Email).Expect(http.StatusUnprocessableEntity)
	d.Post("/account/password", currentField, apptest.Password, firstField, "a new password", secondField, "a new password").Expect(http.StatusFound)
	release()
	s.assign("After", s.member)
	shows(t, "its pushes", s.pushesTo(d), assigned("Before", "After")...)
	shows(t, "those of the device that was signed out", s.pushesTo(other), assigned("Before")...)

	d.Post("/logout").Expect(http.StatusFound)
	equal(t, "the devices after signing out", s.count("devices"), 0)
}

func TestSigningInAgainKeepsTheDeviceOnlyForTheSameUser(t *testing.T) {
	s := newPushTeam(t)
	c := s.Client()
	form := formAt(c, "/login").Set("_username", "member", "_password", apptest.Password)
	form.Submit().Expect(http.StatusFound)
	d := s.turnOn(c)
	form.Submit().Expect(http.StatusFound)
	equal(t, "the newest session", apptest.Query[int](s.Server, "SELECT session_id FROM devices"), 2)
	s.assign("Kept", s.member)
	shows(t, "its pushes", s.pushesTo(d), assigned("Kept")...)

	form.Set("_username", "admin").Submit().Expect(http.StatusFound)
	equal(t, "the devices once another has signed in", s.count("devices"), 0)
}
