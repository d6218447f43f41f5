package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestAMentionFollowsItsPerson(t *testing.T) {
	s := newTeam(t)
	id, owner, admin := s.AddTask(s.owner, "Subject"), s.SignIn("owner"), s.SignIn("admin")
	edit := fmt.Sprint("/comments/", s.postComment(s.owner, id, "Ask @member or @later"), "/edit")
	stream := owner.Watch("detail " + taskPath(id, ""))

	s.AddUser("member two", domain.RoleUser)
	other := fmt.Sprint("/comments/", s.postComment(s.owner, s.AddTask(s.owner, "Other"), "For @member"), "/edit")

	admin.Post(userPath(s.member, "/edit"), profile("renamed", domain.RoleUser)...).Expect(http.StatusFound)
	owner.Post(other, "comment", "For @member, edited meanwhile with @member two").Expect(http.StatusFound)
	equal(t, "an edit begun before the rename", valueOf(owner.Get(other), "comment"), "For @renamed, edited meanwhile with @member two")
	s.AddUser("member", domain.RoleUser)
	s.AddUser("later", domain.RoleUser)
	stream.Await("detail "+taskPath(id, ""), "@renamed")
	shows(t, "the mentions", owner.Get(taskPath(id, "")).Texts(".mention"), "@renamed")
	equal(t, "the text to edit", valueOf(owner.Get(edit), "comment"), "Ask @renamed or @later")
	contains(t, "the inbox", s.SignIn("renamed").Get("/inbox").Body, "Ask @renamed or")

	admin.Post(userPath(s.member, "/delete")).Expect(http.StatusFound)
	r := owner.Get(taskPath(id, ""))
	shows(t, "the mentions once the account is gone", r.Texts(".mention"))
	contains(t, "the text", pane(r), "Ask @member or @later")
	owner.Post(edit, "comment", valueOf(owner.Get(edit), "comment")+", please").Expect(http.StatusFound)
	shows(t, "the news of whoever took the name", news(s.SignIn("member")))
}

func TestAPickerOffersFirstTheNamesThatBeginWithWhatIsTyped(t *testing.T) {
	s := newTeam(t)
	chloe := s.AddUser("Chloé Martin", domain.RoleUser)
	s.AddUser("Marie", domain.RoleUser)
	s.AddUser("o'neil", domain.RoleUser)
	path := fmt.Sprint("/tasks/set?field=assignees&ids=", s.AddTask(s.owner, "Subject", assignedTo(chloe)), "&find=")
	c := s.SignIn("owner")
	shows(t, "for @Mar", c.Get(path+"@Mar").Texts(".options bdi"), "Marie", "Chloé Martin")
	shows(t, "for o’n", c.Get(path+"o%E2%80%99n").Texts(".options bdi"), "o'neil")
}

func TestAUsernameThatLooksLikeAnotherIsRefused(t *testing.T) {
	s := newTeam(t)
	r := s.SignIn("admin").Post("/users/create", usernameField, "member\u200b", emailField, "new@example.org", roleField, "ROLE_USER")
	equal(t, "the problem", problemOf(r, usernameField), saying(domain.Taken, 0))
	_, err := s.Accounts.CreateUser(t.Context(), domain.Profile{Username: "ｍember", Email: "new@example.org", Role: domain.RoleUser}, apptest.Password)
	equal(t, "the command's error", fmt.Sprint(err), "invalid input (username: taken)")
}

func TestTheLastAdministratorWhoCanSignInStays(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	admin.Post("/users/create", profile("invited", domain.RoleAdmin)...).Expect(http.StatusFound)
	stepDown := func() *apptest.Response {
		return admin.Post(userPath(s.admin, "/edit"), profile("admin", domain.RoleUser)...)
	}
	equal(t, "the problem", problemOf(stepDown(), roleField), saying(domain.LastAdmin, 0))
	apptest.Check(t, s.Accounts.SetPassword(t.Context(), "invited", apptest.Password))
	stepDown().Expect(http.StatusFound)
}
