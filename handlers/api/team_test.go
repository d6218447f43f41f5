package api_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/handlers/api"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

func TestListsAreSharedAndArchivedAsOnTheirPage(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	c.with("Accept-Language", "fr").get("/lists/1").has(`{"default": true, "creator": null, "name": "` + french.T("lists.default") + `"}`)
	s.as(s.admin).patch("/lists/1", `{"name": "Mine"}`).is(http.StatusForbidden)

	list := c.create("/lists", `{"name": "Sales", "members_only": true, "members": ["MEMBER"]}`)
	task := c.create("/tasks", `{"title": "Quote", "list": 2, "assignees": ["member"]}`)
	c.patch(list, `{"name": "Deals"}`).has(`{"name": "Deals", "creator": "owner", "members_only": true, "members": ["member"], "archived": false}`)
	equal(t, "the people", c.walk(list+"/people?limit=2", "username"), "admin owner member")
	equal(t, "the lists", c.walk("/lists?limit=1", "name"), "Team Deals")
	equal(t, "a name in use", c.post("/lists", `{"name": "deals"}`).faults(), "body.name name_taken")

	c.patch(list, `{"members": [], "archived": true}`).has(`{"name": "Deals", "members": [], "archived": true}`)
	c.get(task).has(`{"assignees": []}`)
	equal(t, "assigning an outsider", c.patch(task, `{"assignees": ["member"]}`).faults(), "body.assignees cannot_see")
	equal(t, "adding to an archived list", c.post("/tasks", `{"title": "Late", "list": 2}`).faults(), "body.list list_closed")
}

func TestADisabledAccountIsNotAmongAListsPeople(t *testing.T) {
	s := newTeam(t)
	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, true))
	equal(t, "the people", s.as(s.owner).walk("/lists/1/people?limit=1", "username"), "admin owner")
}

func TestALabelIsFoundByItsEscapedNameInAnyCase(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	c.create("/tasks", `{"title": "One", "labels": ["Été / 100%+", "b", "A.1"]}`)
	equal(t, "the labels", c.walk("/labels?limit=1", "name"), "A.1 b Été / 100%+")
	c.patch("/labels/%C3%A9t%C3%A9%20%2F%20100%25+", `{"color": "pink"}`).has(`{"name": "Été / 100%+", "color": "pink", "open_count": 1}`)
	c.get("/labels/a.1").has(`{"name": "A.1"}`)
}

func TestCommentsNotifyAndOutliveTheirAuthor(t *testing.T) {
	s := newTeam(t)
	owner, member, admin := s.as(s.owner), s.as(s.member), s.as(s.admin)
	task := owner.create("/tasks", `{"title": "Quote"}`)
	comment := member.create(task+"/comments", `{"body": "First, @admin"}`)
	owner.create(task+"/comments", `{"body": "Second"}`)
	equal(t, "notifications", s.count("notifications"), 3)
	member.get(comment).has(`{"task": 1, "author": "member", "body": "First, @admin", "edited_at": null}`)
	member.patch(comment, `{"body": "Edited"}`).has(`{"body": "Edited", "edited_at": "2027-03-10T09:00:00Z"}`)
	equal(t, "the comments", owner.walk(task+"/comments?limit=1", "body"), "Edited Second")

	admin.send(http.MethodDelete, "/users/3", "").is(http.StatusNoContent)
	owner.get(comment).has(`{"author": null}`)
	admin.send(http.MethodDelete, comment, "").is(http.StatusNoContent)
	owner.get(task).has(`{"comment_count": 1}`)
}

func TestAccountsFollowTheRulesOfTheirPages(t *testing.T) {
	s := newTeam(t)
	admin := s.as(s.admin)
	equal(t, "one's own account", s.as(s.member).get("/users/me").Body,
		`{"id":3,"username":"member","display_name":null,"email":"member@example.org","role":"ROLE_USER","invited":false,"linked_to_oidc":false,"linked_to_ldap":false,"disabled":false,"created_at":"2027-03-10T09:00:00Z"}`+"\n")
	invited := admin.post("/users", `{"username": " guest ", "email": "guest@example.org"}`).has(`{"username": "guest", "role": "ROLE_USER", "invited": true}`)
	equal(t, "the link shown though it is mailed", decode[api.User](invited).PasswordLink, "")
	s.Mail.Wait(t, 1)
	equal(t, "the accounts", admin.walk("/users?limit=3", "username"), "admin owner member guest")
	equal(t, "a search", admin.walk("/users?q=GUE", "username"), "guest")

	session := s.SignIn("member")
	admin.patch("/users/3", `{"username": "renamed"}`).has(`{"username": "renamed", "email": "member@example.org", "role": "ROLE_USER"}`)
	session.Get("/tasks").Expect(http.StatusFound)
	equal(t, "a name in use", admin.patch("/users/3", `{"username": "OWNER", "email": null}`).faults(), "body.email blank, body.username taken")
	equal(t, "the last administrator", admin.patch("/users/1", `{"role": "ROLE_USER"}`).faults(), "body.role last_admin")
	admin.send(http.MethodDelete, "/users/1", "").is(http.StatusForbidden)
	admin.patch("/users/2", `{"role": "ROLE_ADMIN"}`).is(http.StatusOK)
	admin.patch("/users/1", `{"role": "ROLE_USER"}`).has(`{"role": "ROLE_USER"}`)
	admin.get("/users").is(http.StatusForbidden)
}

func TestWithoutMailThePasswordLinkIsGivenOnceAndNeverStored(t *testing.T) {
	s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.ShowLinks = true }})
	admin, body := s.as(s.admin).with("Idempotency-Key", "invite"), `{"username": "guest", "email": "guest@example.org"}`
	first := admin.post("/users", body).is(http.StatusCreated)
	s.Client().Get(strings.TrimPrefix(decode[api.User](first).PasswordLink, s.URL)).Expect(http.StatusOK)
	equal(t, "the link of a replay", decode[api.User](admin.post("/users", body).is(http.StatusCreated)).PasswordLink, "")
	equal(t, "the ETag", first.etag(), admin.get("/users/4").etag())
}

func TestLabelsAndListsAreRenamedAndDeleted(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	list := c.create("/lists", `{"name": "Private", "members_only": true, "color": "pink"}`)
	task := c.create("/tasks", `{"title": "One", "list": 2, "labels": ["a", "B", "c"], "reminder_minutes": 0}`)
	c.patch("/labels/a", `{"name": "b", "color": "teal"}`).has(`{"name": "B", "color": "teal", "open_count": 1}`)
	equal(t, "an empty change", c.patch("/labels/c", `{}`).faults(), "body.color blank")
	c.send(http.MethodDelete, "/labels/c", "").is(http.StatusNoContent)
	c.get(list).has(`{"color": "pink"}`)

	equal(t, "with no choice", c.send(http.MethodDelete, list, "").faults(), "query.tasks blank")
	equal(t, "to a wider list", c.send(http.MethodDelete, list+"?tasks=move", "").faults(), "query.tasks wider_list")
	c.send(http.MethodDelete, list+"?tasks=move&to=1&widen=true", "").is(http.StatusNoContent)
	c.get(list).is(http.StatusNotFound)
	c.post(task+"/duplicate", "").has(`{"id": 2, "list": 1, "labels": ["B"], "reminder_minutes": 0}`)
}

func TestTheDefaultOrderAndSearchStayUnlessAskedForMore(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.owner)
	c.create(c.create("/tasks", `{"title": "A"}`)+"/comments", `{"body": "needle"}`)
	c.create("/tasks", `{"title": "B", "labels": ["needle"]}`)
	c.create("/tasks", `{"title": "C", "content": "needle"}`)
	equal(t, "q", c.walk("/tasks?q=needle", "title"), "C")
	equal(t, "everywhere", c.walk("/tasks?q=needle&search_in=all&limit=1", "title"), "C B A")
	for _, id := range []string{"2", "3", "1"} {
		s.Clock.Advance(time.Minute)
		c.post("/tasks/"+id+"/complete", "")
	}
	equal(t, "done", c.walk("/tasks?state=done&limit=1", "title"), "C B A")
	equal(t, "by completion", c.walk("/tasks?state=done&sort=completed&limit=1", "title"), "A C B")
}
