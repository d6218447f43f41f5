package handlers_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestAnAdministratorEndsAnyonesSessions(t *testing.T) {
	s := newTeam(t)
	admin, otherAdmin, owner := s.SignIn("admin"), s.SignIn("admin"), s.SignIn("owner")
	first, second, path := s.SignIn("member"), s.SignIn("member"), userPath(s.member, "/security")
	page := admin.Get(path)
	key := liveKey(page, "#user-security")
	stream := admin.Watch(key)
	equal(t, "another user's stream of that page", owner.Watch(key).Region(key), "")

	page.Form(path).Submit().Expect(http.StatusFound)
	equal(t, "who is signed in after the latest is ended", [2]bool{signedIn(first), signedIn(second)}, [2]bool{true, false})
	admin.Post(path).Expect(http.StatusFound)
	equal(t, "who is signed in after all are ended", [2]bool{signedIn(first), signedIn(owner)}, [2]bool{false, true})
	stream.Await(key, english.T("sessions.none"))

	confirmAt(admin, "/users/sign-out").Submit().Expect(http.StatusFound)
	equal(t, "who is signed in after everyone is signed out", [3]bool{signedIn(admin), signedIn(otherAdmin), signedIn(owner)}, [3]bool{true, false, false})
}

func TestADisabledAccountCanDoNothingUntilItIsEnabled(t *testing.T) {
	s := newTeam(t)
	admin, c := s.SignIn("admin"), s.SignIn("member")
	stream := c.Watch(c.Get("/tasks").LiveKeys()...)
	token := apptest.Must(s.Accounts.CreateToken(t.Context(), s.member, time.UTC, domain.TokenInput{Name: "Script"}))(t)
	feed := apptest.Must(s.Accounts.ReplaceFeed(t.Context(), s.member))(t)
	askForLink(s.Client(), "member@example.org")
	link := s.mailedLink(1)
	s.mailSent()

	formAt(admin, userPath(s.member, "/disable")).Submit().Expect(http.StatusFound)
	apptest.Eventually(t, "the stream ends", stream.Ended)
	equal(t, "what works", [3]bool{signedIn(c), s.opensAPI(token), s.opensFeed(feed)}, [3]bool{})
	equal(t, "the link", s.Client().Get(link).Status, http.StatusNotFound)
	checks := s.Hasher.Checks()
	equal(t, "signing in", s.Client().Login("member", apptest.Password).Follow().Flash(), english.T("flash.bad_credentials"))
	equal(t, "hashes", s.Hasher.Checks()-checks, 1)
	for range 4 {
		s.Client().Login("member", apptest.Password).Expect(http.StatusFound)
	}
	s.Client().Login("member", apptest.Password).Expect(http.StatusTooManyRequests)

	s.Clock.Advance(time.Hour)
	askForLink(s.Client(), "member@example.org").Expect(http.StatusFound)
	admin.Post(fmt.Sprint("/reset-password/send-email/", s.member.ID)).Expect(http.StatusForbidden)
	s.postComment(s.owner, s.AddTask(s.owner, "Theirs"), "@member")
	equal(t, "messages", s.mailSent(), 1)

	admin.Get(userPath(s.member, "/security")).Form(userPath(s.member, "/enable")).Submit().Expect(http.StatusFound)
	equal(t, "what works once enabled", [3]bool{signedIn(c), s.opensAPI(token), s.opensFeed(feed)}, [3]bool{false, true, true})
	s.SignIn("member")
}

func TestADisabledAccountKeepsItsTasksAndIsOfferedNoMore(t *testing.T) {
	s := newTeam(t)
	theirs, other := s.AddTask(s.owner, "Theirs", domain.TaskInput{domain.FieldAssignees: fmt.Sprint(s.member.ID)}), s.AddTask(s.owner, "Other")
	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, true))
	c := s.SignIn("owner")
	for id, offered := range map[int64]bool{theirs: true, other: false} {
		equal(t, "in the form", c.Get(taskPath(id, "/edit")).Find(".choice:contains(member)").Length() == 1, offered)
		equal(t, "in the chooser", c.Get(fmt.Sprint("/tasks/set?field=assignees&ids=", id)).Find(".options:contains(member)").Length() == 1, offered)
	}
	formAt(c, taskPath(theirs, "/edit")).Set(titleField, "Renamed").Submit().Expect(http.StatusFound)
	equal(t, "assignees after an edit", len(s.Task(theirs).Assignees), 1)
	c.Post("/tasks/quick", "text", "Call @member").Expect(http.StatusFound)
	equal(t, "quick add leaves the name as text", s.count("tasks WHERE title = 'Call @member'"), 1)
}

func TestADisabledAdministratorIsNotTheLastOne(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	admin.Post(userPath(s.admin, "/disable")).Expect(http.StatusForbidden)
	equal(t, "the button on one's own page", admin.Get(userPath(s.admin, "/security")).Find("#state-disable").Length(), 0)
	admin.Post(userPath(s.AddUser("second", domain.RoleAdmin), "/disable")).Expect(http.StatusFound)
	r := formAt(admin, userPath(s.admin, "/edit")).Set(roleField, "ROLE_USER").Submit().Expect(http.StatusUnprocessableEntity)
	equal(t, "stepping down", problemOf(r, roleField), saying(domain.LastAdmin, 0))
}

func TestAnAdministratorResetsAnothersSecondStep(t *testing.T) {
	s := newTeam(t)
	admin, c, halfway := s.SignIn("admin"), s.SignIn("member"), s.Client()
	form := codeForm(halfway, s.setUpApp(c).next())
	admin.Post(userPath(s.admin, "/reset-two-step"), currentField, apptest.Password).Expect(http.StatusForbidden)
	confirmAt(admin, userPath(s.member, "/reset-two-step")).Submit().Expect(http.StatusFound)
	equal(t, "still signed in", signedIn(c), false)
	equal(t, "a sign-in under way leads to", form.Submit().Location(), "/login")
	equal(t, "factors left", s.count("authenticators")+s.count("recovery_codes"), 0)
	equal(t, "the password alone leads to", s.Client().Login("member", apptest.Password).Location(), "/")
	equal(t, "the notice", s.Mail.Wait(t, 2)[1].Subject, english.T("event.two_step_reset"))
}

func TestWhenASecondStepIsRequiredThoseWithoutCanOnlyEnrolOrSignOut(t *testing.T) {
	s := newTeam(t)
	admin, c := s.SignIn("admin"), s.SignIn("member")
	s.setUpApp(admin)
	apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, domain.ListSettings{Name: "Secret plans"}))(t)
	token := apptest.Must(s.Accounts.CreateToken(t.Context(), s.member, time.UTC, domain.TokenInput{Name: "Script"}))(t)
	stream, csrf := c.Watch(c.Get("/tasks").LiveKeys()...), c.CSRF()
	confirmAt(admin, "/users/policy", "require_two_step", "1").Submit().Expect(http.StatusFound)
	apptest.Eventually(t, "the stream ends", stream.Ended)
	equal(t, "the API token works", s.opensAPI(token), false)

	open := map[string]bool{"/logout": true, "/account/two-step": true, appPath: true, "/account/passkeys/new": true, "/account/passkeys": true}
	for _, row := range accessMatrix {
		if row.allowed == anyone || row.allowed > owners || row.path == "/logout" {
			continue
		}
		if path := row.at(1); open[row.path] {
			lacks(t, path, c.Get(path).Body, "Secret plans")
		} else {
			_, location := c.Status(http.MethodGet, path)
			equal(t, "GET "+path+" leads to", location, "/account/two-step")
			equal(t, "POST "+path+" leads to", c.Do(http.MethodPost, path, map[string][]string{csrfField: {csrf}}).Location(), "/account/two-step")
		}
	}
	refused := c.Do(http.MethodPost, "/tasks/create", map[string][]string{csrfField: {csrf}, titleField: {"Begun earlier"}})
	shows(t, "the text handed back", refused.Expect(http.StatusForbidden).Texts("#typed blockquote"), "Begun earlier")
	lacks(t, "that page", refused.Body, "Secret plans")
	lacks(t, "an error page", c.Get("/users").Expect(http.StatusForbidden).Body, "Secret plans")
	equal(t, "signing out leads to", s.SignIn("owner").Get("/").Follow().Form("/logout").Submit().Location(), "/login")

	s.setUpApp(c)
	c.Get("/tasks").Expect(http.StatusOK)
	equal(t, "the API token works once enrolled", s.opensAPI(token), true)
	r := confirmAt(c, appPath+"/remove").Submit().Expect(http.StatusUnprocessableEntity)
	equal(t, "removing the last factor", problemOf(r, currentField), saying(domain.LastFactor, 0))

	form := confirmAt(admin, "/users/policy")
	equal(t, "the box", form.Values.Get("require_two_step"), "1")
	form.Values.Del("require_two_step")
	form.Submit().Expect(http.StatusFound)
	s.SignIn("owner").Get("/tasks").Expect(http.StatusOK)
}
