package handlers_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestAListIsCreatedSharedRenamedAndArchived(t *testing.T) {
	s := newTeam(t)
	owner, member := s.SignIn("owner"), s.SignIn("member")
	contains(t, "the sharing form", owner.Get("/lists/create").Body, english.T("lists.managers_see"))
	r := formAt(owner, "/lists/create").Set("list[name]", "Board", "list[members_only]", "true").Submit().Follow()
	lists(t, r.Form("/tasks/quick").Set("text", "Inside").Submit().Follow(), "Inside")
	lists(t, member.Get("/tasks"))
	lists(t, s.SignIn("admin").Get("/tasks"), "Inside")

	stream, key := watchList(member, "/tasks")
	formAt(owner, "/lists/2/edit").Set("list[name]", "Plans", "list[members]", fmt.Sprint(s.member.ID)).Submit().Expect(http.StatusFound)
	stream.Await(key, "Plans")
	for name, want := range map[string]string{
		" ": saying(domain.Blank, 0), "PLANS": saying(domain.NameTaken, 0), strings.Repeat("é", 61): saying(domain.TooLong, 60),
	} {
		equal(t, "the name "+name, problemOf(member.Post("/lists/create", "list[name]", name), "list[name]"), want)
	}

	formAt(owner, "/lists/2/edit").Set("list[archived]", "true").Submit().Expect(http.StatusFound)
	r = member.Get("/lists/2")
	lists(t, r, "Inside")
	equal(t, "in the menu", offers(r.Find("#sidebar"), "/lists/2"), false)
	equal(t, "offers to add", offers(r.Selection, "/tasks/quick"), false)
	contains(t, "moving there", pane(member.Post(chooserPath("list", s.AddTask(s.owner, "Outside")), "choose", "2")), saying(domain.ListClosed, 0))
	lists(t, member.Post("/tasks/quick", "text", "New +Plans").Follow(), "New +Plans", "Outside", "Inside")
}

func TestAListIsManagedByItsCreatorAndByManagers(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, "Board", s.member)
	for _, name := range []string{"member", "owner", "admin"} {
		c := s.SignIn(name)
		for id, want := range map[int64]bool{domain.DefaultListID: false, list: name != "member"} {
			path := listPath(id, "/edit")
			equal(t, name+" has "+path+" in the index", offers(c.Get("/lists").Selection, path), want)
			equal(t, name+" has "+path+" on the list", offers(c.Get(listPath(id, "")).Selection, path), want)
			equal(t, name+" posts "+path, c.Post(path, "list[name]", name).Status, map[bool]int{true: 302, false: 403}[want])
		}
	}
}

func TestOnlyThoseWhoCanSeeATaskAreItsAssignees(t *testing.T) {
	s := newTeam(t)
	c, list := s.SignIn("owner"), s.shareList(0, "Board")
	assignees := func(id int64) string { return domain.JoinIDs(s.Task(id).Assignees) }
	r := c.Post("/tasks/quick", "text", "Plan @member +Board").Expect(http.StatusUnprocessableEntity)
	contains(t, "the problem", problemOf(r, "text"), "member cannot see this list")

	id, other := s.AddTask(s.owner, "Moved", assignedTo(s.admin, s.member)), s.AddTask(s.owner, "Too")
	r = setField(c, "list", fmt.Sprint(list), id, other)
	lists(t, c.Get(listPath(list, "")), "Too", "Moved")
	equal(t, "once moved", assignees(id), "1")
	undo(r)
	equal(t, "once moved back", assignees(id), "1,3")

	s.shareList(list, "Board", s.member)
	s.Apply(s.owner, id, domain.MoveTo(list))
	trashed := s.AddTask(s.owner, "Trashed", inList(list), assignedTo(s.member))
	s.Apply(s.owner, trashed, domain.Delete)
	s.shareList(list, "Board")
	equal(t, "once a member is removed", assignees(id)+"/"+assignees(trashed), "1/")

	s.AddUser("second admin", domain.RoleAdmin)
	s.SignIn("second admin").Post(userPath(s.admin, "/edit"), profile("admin", domain.RoleUser)...).Expect(http.StatusFound)
	equal(t, "once a manager is demoted", assignees(id), "")
	equal(t, "the owner", s.Task(id).Owner.Username, "owner")
}

func TestMyTasksAndMyDay(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Given long ago", assignedTo(s.member))
	s.Clock.Advance(domain.NewFor + time.Minute)
	s.AddTask(s.member, "Overdue", fields{"due": "2027-03-12"})
	s.AddTask(s.owner, "Given for today", assignedTo(s.member, s.admin), fields{"due": "2027-03-13"})
	s.AddTask(s.owner, "Newly given", assignedTo(s.member))
	s.AddTask(s.member, "Taken", assignedTo(s.member))
	s.AddTask(s.member, "Given away", assignedTo(s.owner), fields{"due": "2027-03-13"})
	s.AddTask(s.owner, "Another's", fields{"due": "2027-03-13"})
	c := s.SignIn("member")
	lists(t, c.Get("/tasks/mine"), "Taken", "Newly given", "Given for today", "Overdue", "Given long ago")
	lists(t, c.Get("/tasks?assignee=ADMIN"), "Given for today")
	r := c.Get("/")
	lists(t, r, "Overdue", "Given for today", "Newly given")
	shows(t, "the day", r.Texts("#total, h2.group"), "3 tasks", "Overdue", "Today", "Newly assigned")
}

func TestDeletingAUserKeepsTheirWorkAsAnonymous(t *testing.T) {
	s := newTeam(t)
	list := s.shareList(0, "Board", s.member)
	id := s.AddTask(s.owner, "Kept", inList(list), assignedTo(s.owner, s.member))
	comment := fmt.Sprint("/comments/", s.postComment(s.owner, id, "Said"), "/delete")
	s.Apply(s.owner, id, domain.Prioritize(domain.PriorityHigh))
	admin, member := s.SignIn("admin"), s.SignIn("member")
	admin.Post(userPath(s.owner, "/delete")).Expect(http.StatusFound)

	shows(t, "the comment", member.Get(taskPath(id, "")).Texts("#pane-comments .byline bdi, #pane-comments .content"), "anonymous", "Said")
	shows(t, "the history", member.Get(taskPath(id, "/history")).Texts("#events .byline bdi"), "anonymous", "anonymous")
	contains(t, "the inbox", member.Get("/inbox").Body, "anonymous commented")
	equal(t, "the assignees", domain.JoinIDs(s.Task(id).Assignees), fmt.Sprint(s.member.ID))
	lists(t, member.Get("/tasks?owner=-"), "Kept")
	formAt(admin, listPath(list, "/edit")).Set("list[name]", "Adopted").Submit().Expect(http.StatusFound)
	member.Post(comment).Expect(http.StatusForbidden)
	admin.Post(comment).Expect(http.StatusFound)
}

func TestTheUserListIsSearchedAndPaged(t *testing.T) {
	s := newTeam(t)
	s.Exec(`INSERT INTO users (username, email, username_key, email_key, role)
		SELECT 'invité' || i, i || '@guests.example', 'invité' || i, i || '@guests.example', 'ROLE_USER' FROM generate_series(10, 44) i`)
	c := s.SignIn("admin")
	for query, want := range map[string]int{"": 30, "page=2": 8, "page=9": 8, "q=INVITE": 30, "q=guests&page=2": 5, "q=44@": 1, "q=%25": 0} {
		equal(t, query, c.Get("/users?"+query).Expect(http.StatusOK).Find(`a[href$="/edit"]`).Length(), want)
	}
	contains(t, "the next page", c.Get("/users?q=guests").Body, "/users?page=2&amp;q=guests")
}

func TestNoListTakesTheDefaultListsName(t *testing.T) {
	c := newTeam(t).SignIn("member")
	for _, name := range []string{english.T("lists.default"), french.T("lists.default")} {
		r := c.Post("/lists/create", "list[name]", name).Expect(http.StatusUnprocessableEntity)
		equal(t, name, problemOf(r, "list[name]"), saying(domain.NameTaken, 0))
	}
}

func TestADisabledAccountKeepsItsTasksAndIsGivenNoOther(t *testing.T) {
	s := newTeam(t)
	member := fmt.Sprint(s.member.ID)
	kept := s.AddTask(s.owner, "Kept", domain.TaskInput{domain.FieldAssignees: member})
	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, true))
	c := s.SignIn("owner")
	c.Post("/tasks/create", titleField, "New", "task[assignees]", member).Expect(http.StatusUnprocessableEntity)
	formAt(c, taskPath(kept, "/edit")).Set(titleField, "Changed").Submit().Expect(http.StatusFound)
	equal(t, "assignees", domain.JoinIDs(s.Task(kept).Assignees), member)
}
