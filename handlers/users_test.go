package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestABadProfileComesBackWithEachProblemBesideItsField(t *testing.T) {
	s := newTeam(t)
	s.AddUser("Équipe", domain.RoleUser)
	admin := s.SignIn("admin")
	taken, unreadable := saying(domain.Taken, 0), saying(domain.Unreadable, 0)
	before := s.stored()
	for _, path := range []string{"/users/create", userPath(s.member, "/edit")} {
		for _, bad := range []struct{ username, email, role, aboutUsername, aboutEmail, aboutRole string }{
			{" ", "", "", saying(domain.Blank, 0), saying(domain.Blank, 0), saying(domain.NotAChoice, 0)},
			{strings.Repeat("é", 26), strings.Repeat("a", 49) + "@example.org", "ROLE_USER", saying(domain.TooLong, 25), saying(domain.TooLong, 60), ""},
			{"a\x00", "a\x00@example.org", "ROLE_USER\x00", unreadable, unreadable, saying(domain.NotAChoice, 0)},
			{"a\xff", "\xff@example.org", "ROLE_USER", unreadable, unreadable, ""},
			{"new", "New <new@example.org>", "ROLE_TASK_MANAGE", "", saying(domain.NotEmail, 0), saying(domain.NotAChoice, 0)},
			{"éQUIPE", "new@example.org", "ROLE_USER", taken, "", ""},
			{"E\u0301quipe", "new@example.org", "ROLE_USER", taken, "", ""},
			{"new", "OWNER@example.ORG", "ROLE_USER", "", taken, ""},
			{"Owner", "admin@example.org", "ROLE_USER", taken, taken, ""},
			{"Owner", "owner", "ROLE_USER", taken, saying(domain.NotEmail, 0), ""},
		} {
			r := admin.Post(path, usernameField, bad.username, emailField, bad.email, roleField, bad.role)
			what := fmt.Sprintf("%s with %q, %q: ", path, bad.username, bad.email)
			equal(t, what+"status", r.Status, http.StatusUnprocessableEntity)
			equal(t, what+"username's problem", problemOf(r, usernameField), bad.aboutUsername)
			equal(t, what+"address's problem", problemOf(r, emailField), bad.aboutEmail)
			equal(t, what+"role's problem", problemOf(r, roleField), bad.aboutRole)
			equal(t, what+"username", valueOf(r, usernameField), domain.MakeStorable(bad.username))
			equal(t, what+"address", valueOf(r, emailField), domain.MakeStorable(bad.email))
		}
	}
	equal(t, "something is stored", s.stored() != before, false)

	longest := []string{usernameField, strings.Repeat("é", 25), emailField, strings.Repeat("a", 48) + "@example.org"}
	formAt(admin, "/users/create").Set(longest...).Submit().Expect(http.StatusFound)
	formAt(admin, userPath(s.member, "/edit")).Set(usernameField, "MEMBER").Submit().Expect(http.StatusFound)
}

func TestARaceForOneNameHasOneWinner(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	statuses := together(10, func(i int) *apptest.Response {
		name := []string{"twin", "TWIN"}[i%2]
		return admin.Post("/users/create", usernameField, name, emailField, fmt.Sprint(i, "@example.org"), roleField, "ROLE_USER")
	})
	equal(t, "winners", statuses[http.StatusFound], 1)
	equal(t, "losers", statuses[http.StatusUnprocessableEntity], 9)
	equal(t, "invitations", s.mailSent(), 1)
}

func TestTheOnlyAdministratorCannotStepDown(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	stepDown := formAt(admin, userPath(s.admin, "/edit")).Set(roleField, "ROLE_USER")
	equal(t, "the problem", problemOf(stepDown.Submit().Expect(http.StatusUnprocessableEntity), roleField), saying(domain.LastAdmin, 0))

	formAt(admin, userPath(s.member, "/edit")).Set(roleField, "ROLE_ADMIN").Submit().Expect(http.StatusFound)
	equal(t, "once there is another", stepDown.Submit().Follow().Flash(), english.T("flash.own_account_changed"))
	s.SignIn("admin").Get("/users").Expect(http.StatusForbidden)
}

func TestNoRaceLeavesTheSiteWithoutAnAdministrator(t *testing.T) {
	s := newTeam(t)
	servers := []*apptest.Server{s.Server, apptest.New(t, apptest.Options{Beside: s.Server})}
	type move func(c *apptest.Client, self, other *domain.User) *apptest.Form
	var demoteSelf, demoteOther, deleteOther move = func(c *apptest.Client, self, _ *domain.User) *apptest.Form {
		return formAt(c, userPath(self, "/edit")).Set(roleField, "ROLE_USER")
	}, func(c *apptest.Client, _, other *domain.User) *apptest.Form {
		return formAt(c, userPath(other, "/edit")).Set(roleField, "ROLE_USER")
	}, func(c *apptest.Client, _, other *domain.User) *apptest.Form {
		return c.Get(userPath(other, "/confirm-delete")).Form(userPath(other, "/delete"))
	}
	disableOther := func(c *apptest.Client, _, other *domain.User) *apptest.Form {
		return formAt(c, userPath(other, "/disable"))
	}
	for name, moves := range map[string][2]move{
		"each disables the other": {disableOther, disableOther}, "one disables, and one steps down": {disableOther, demoteSelf},
		"both step down": {demoteSelf, demoteSelf}, "each demotes the other": {demoteOther, demoteOther},
		"each deletes the other": {deleteOther, deleteOther}, "one deletes, one demotes": {deleteOther, demoteOther},
	} {
		for range 5 {
			s.Exec("DELETE FROM users")
			pair := []*domain.User{s.AddUser("first", domain.RoleAdmin), s.AddUser("second", domain.RoleAdmin)}
			var forms []*apptest.Form
			for i, move := range moves {
				forms = append(forms, move(servers[i].SignIn(pair[i].Username), pair[i], pair[1-i]))
			}
			statuses := together(2, func(i int) *apptest.Response { return forms[i].Submit() })
			equal(t, name+": server errors", statuses[http.StatusInternalServerError], 0)
			equal(t, name+": administrators left", s.count("users WHERE role = 'ROLE_ADMIN' AND NOT disabled"), 1)
		}
	}
}

func TestDeletingAUserKeepsTheirTasksAsAnonymous(t *testing.T) {
	s := newTeam(t)
	id, admin := s.AddTask(s.owner, "Left behind"), s.SignIn("admin")
	r := admin.Get(userPath(s.owner, "/confirm-delete")).Form(userPath(s.owner, "/delete")).Submit().Follow()
	equal(t, "the message", r.Flash(), english.T("flash.user_deleted"))
	contains(t, "the pane", admin.Get(taskPath(id, "")).Find("#pane").Text(), "anonymous")

	s.AddUser("owner", domain.RoleUser)
	s.SignIn("owner").Post(taskPath(id, "/delete")).Expect(http.StatusForbidden)
}
