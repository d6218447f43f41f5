package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
)

// marker is only ever written in a members-only list. Requests name it by its start or in capitals,
// so an answer that merely repeats them does not hold it.
const marker = "zanzibarite"

// secret is a members-only list with the marker in every place that takes text.
type secret struct {
	*team
	outsider                     *domain.User
	list, task, done, trashed    int64
	comment, ownComment, ownTask int64
	file, ownFile                int64
	section, webhook             int64
}

// newSecret's outsider is still a member: an assignee, mentioned, and the owner of some of its tasks.
func newSecret(t *testing.T, before func(*team), options ...apptest.Options) *secret {
	s := &secret{team: newTeam(t, options...)}
	s.outsider = s.AddUser("outsider", domain.RoleUser)
	s.prefer(s.outsider, domain.Preferences{MailTopics: domain.Topics})
	s.AddTask(s.outsider, "Public", fields{"due": "2027-03-10", "labels": "shared"})
	if before != nil {
		before(s.team)
	}
	s.list = s.shareList(0, marker, s.member, s.outsider)
	s.section = s.addSection(s.list, marker)
	add := func(owner *domain.User, more ...domain.TaskInput) int64 {
		return s.AddTask(owner, marker, append(more, inList(s.list), fields{
			"section": fmt.Sprint(s.section), "content": marker, "checklist": marker, "labels": marker + ", shared", "priority": "high", "due": "2027-03-10T12:00:00Z",
		})...)
	}
	s.task, s.done, s.trashed, s.ownTask = add(s.owner, assignedTo(s.outsider)), add(s.outsider), add(s.outsider), add(s.outsider)
	s.AddTask(s.outsider, marker, inList(s.list), fields{"due": "2027-03-15", "repeat": "FREQ=WEEKLY"}, beneath(s.task))
	s.Apply(s.owner, s.done, domain.Complete)
	s.Apply(s.outsider, s.trashed, domain.Delete)
	apptest.Must(s.Tasks.EditTask(t.Context(), tasks.Caller{User: s.owner}, s.task, tasks.Edit{Input: fields{"title": marker + " again"}}))(t)
	s.comment, s.ownComment = s.postComment(s.owner, s.task, "@outsider "+marker), s.postComment(s.outsider, s.task, marker)
	s.file, s.ownFile = s.Attach(s.owner, s.task, marker, apptest.PNG(2, 2)), s.Attach(s.outsider, s.ownTask, marker, marker)
	s.webhook = s.AddIdleWebhook(s.owner, s.list)
	return s
}

func (s *secret) removeOutsider() { s.shareList(s.list, marker, s.member) }

func (s *secret) hidden(what string, r *apptest.Response) *apptest.Response {
	s.t.Helper()
	lacks(s.t, what, r.Body+fmt.Sprint(r.Header), marker)
	return r
}

// subjects are the hidden things that a route's id can name, or none if it takes no such id.
func (s *secret) subjects(row accessRow) []int64 {
	switch {
	case !strings.Contains(row.path, ":id") && !strings.Contains(row.form, "ids="):
		return nil
	case strings.Contains(row.path, "/comments/:id"):
		return []int64{s.comment, s.ownComment}
	case strings.Contains(row.path, "/attachments/:id"):
		return []int64{s.file, s.ownFile}
	case strings.Contains(row.path, "/sections/:id"):
		return []int64{s.section}
	case strings.HasPrefix(row.path, "/webhooks/"):
		return []int64{s.webhook}
	case strings.HasPrefix(row.path, "/deliveries/"):
		return []int64{s.webhook + 1000}
	case strings.Contains(row.path, "/lists/:id"):
		return []int64{s.list}
	case strings.Contains(row.path, "/tasks/"):
		return []int64{s.task, s.done, s.trashed, s.ownTask}
	}
	return nil
}

func TestToAnOutsiderAHiddenTaskIsOneThatDoesNotExist(t *testing.T) {
	s := newSecret(t, nil)
	s.removeOutsider()
	s.mailTo(s.outsider)
	c := s.SignIn("outsider")
	token, before := c.CSRF(), s.stored()
	for _, row := range accessMatrix {
		send := func(method string, id int64) (int, string) {
			form := apptest.Must(url.ParseQuery(strings.NewReplacer("{subject}", fmt.Sprint(id), "{name}", "unused").Replace(row.form)))(t)
			form.Set(csrfField, token)
			r := s.hidden(method+" "+row.path, c.Do(method, row.at(id), map[string]url.Values{http.MethodPost: form}[method]))
			if r.Status == http.StatusFound {
				return r.Status, s.hidden("after "+row.path, r.Follow()).Flash()
			}
			return r.Status, r.Find("main").Text()
		}
		for _, id := range s.subjects(row) {
			for method, allowed := range map[string]int{http.MethodGet: row.get, http.MethodPost: row.post} {
				status, text := send(method, id)
				wantStatus, wantText := send(method, 987654)
				equal(t, fmt.Sprint(method, " ", row.at(id)), fmt.Sprint(status, text), fmt.Sprint(wantStatus, wantText))
				if allowed != 0 && strings.Contains(row.route(), ":id") && row.subject != nil && !strings.HasPrefix(row.path, "/api/") {
					equal(t, fmt.Sprint("the status of ", method, " ", row.at(id)), status, http.StatusNotFound)
				}
			}
		}
	}
	equal(t, "something has changed", s.stored() != before, false)
}

func TestNoPageShowsAnOutsiderTheMarker(t *testing.T) {
	s := newSecret(t, nil)
	s.removeOutsider()
	outsider, member, seen := s.SignIn("outsider"), s.SignIn("member"), 0
	for _, row := range accessMatrix {
		if row.get == 0 || row.path == "/live" || row.path == "/logout" {
			continue
		}
		for _, query := range []string{
			"", "format=zip&view=all", "q=zanz&find=zanz&text=x+%2BZANZIBARITE", "label=ZANZIBARITE&view=done", "label=shared&sort=due",
			"assignee=outsider&sort=priority", "view=trash", fmt.Sprint("list=", s.list), "layout=month", "layout=week&label=shared,-",
			fmt.Sprint("layout=board&list=", s.list), fmt.Sprint("list=1&section=", s.section, "&in=", s.section),
		} {
			path := row.at(1) + either(strings.Contains(row.path, "?"), "&", "?") + query
			s.hidden(path, outsider.Get(path))
			if query == "" && strings.Contains(member.Get(path).Body, marker) {
				seen++
			}
		}
	}
	equal(t, "a member finds the marker on those pages", seen > 10, true)

	for _, field := range []string{"due", "priority", "labels", "assignees", "list"} {
		for _, c := range []*apptest.Client{outsider, outsider.With("Todolist-Choices", "1")} {
			s.hidden("the chooser of "+field, c.Get(chooserPath(field, 1, s.task)).Expect(http.StatusOK))
		}
	}
	contains(t, "a member's labels", member.Get(chooserPath("labels", 1)).Find("#pane").Text(), marker)
	contains(t, "a member's preview", member.Get("/tasks/preview?text=x+%2BZANZIBARITE").Body, marker)
	equal(t, "colouring its label", outsider.Post("/labels", "label", marker, "color", "teal").Status, http.StatusNotFound)
	equal(t, "taking its list's name", outsider.Post("/lists/create", "list[name]", "ZANZIBARITE").Status, http.StatusFound)
	for _, list := range []int64{s.list, 987654} {
		r := s.hidden("adding to it", outsider.Post("/tasks/create", titleField, "New", "task[list]", fmt.Sprint(list)))
		equal(t, "adding to it", problemOf(r, "task[list]"), saying(domain.ListClosed, 0))
	}
}

func TestAHiddenListChangesNoCount(t *testing.T) {
	var before string
	counts := func(s *team) (all string) {
		c := s.SignIn("outsider")
		for _, path := range []string{
			"/", "/tasks", "/tasks/done", "/tasks/today", "/tasks/upcoming", "/tasks/mine", "/tasks/trash", "/inbox", "/labels", "/lists",
			"/tasks?label=shared", "/tasks?priority=high", "/tasks?q=zanz", "/tasks?owner=outsider",
		} {
			all += fmt.Sprintln(path, c.Get(path).Texts(".count, .rows .hint"))
		}
		return all
	}
	s := newSecret(t, func(s *team) { before = counts(s) })
	equal(t, "a member's counts differ", counts(s.team) != before, true)
	s.removeOutsider()
	if after := counts(s.team); after != before {
		t.Errorf("the counts are\n%swant\n%s", after, before)
	}
}

func TestRemovingAMemberClearsTheirOpenPages(t *testing.T) {
	s := newSecret(t, nil)
	c := s.SignIn("outsider")
	var keys []string
	for _, path := range []string{
		"/", "/tasks", "/tasks/done", "/tasks/today", "/tasks/upcoming", "/tasks/mine", "/tasks/trash", "/tasks?q=zanz", "/inbox", "/labels",
		"/lists", listPath(s.list, ""), listPath(s.list, "?layout=board"), "/tasks?layout=month", taskPath(s.task, ""), taskPath(s.task, "/history"),
	} {
		keys = append(keys, c.Get(path).Expect(http.StatusOK).LiveKeys()...)
	}
	// The member's stream shares its reads with the outsider's.
	open, member := c.Watch(keys...), s.SignIn("member").Watch(keys...)
	for _, key := range keys {
		contains(t, key, open.Region(key), marker)
	}
	s.removeOutsider()
	for _, key := range keys {
		open.AwaitGone(key, marker)
	}

	later, received := c.Watch(keys...), len(open.All())
	s.postComment(s.owner, s.task, "@outsider "+marker)
	s.AddTask(s.owner, marker, inList(s.list))
	s.AddTask(s.owner, "Last")
	for _, stream := range []*apptest.Stream{open, later, member} {
		stream.Await("list /tasks", "Last")
	}
	contains(t, "the member's stream", member.Region("list /tasks"), marker)
	lacks(t, "the open stream", open.All()[received:], marker)
	lacks(t, "a new stream", later.All(), marker)
}

func TestNoMailShowsAnOutsiderTheMarker(t *testing.T) {
	s := newSecret(t, func(s *team) { s.Mail.Stop() })
	s.Apply(s.owner, s.task, domain.SetAssignee(s.member.ID, true))
	equal(t, "mail is waiting", s.count(fmt.Sprint("outbox WHERE user_id = ", s.outsider.ID)) >= 2, true)
	s.removeOutsider()
	s.postComment(s.owner, s.ownTask, "@outsider "+marker)
	s.Mail.Resume()
	s.Clock.Advance(24 * time.Hour) // Past the reminders, the retries and the next digest.

	mail := s.mailTo(s.outsider)
	contains(t, "the outsider's digest", fmt.Sprint(mail), "Public")
	lacks(t, "the outsider's mail", fmt.Sprint(mail), marker)
	contains(t, "the member's mail", fmt.Sprint(s.mailTo(s.member)), "Due now: "+marker)
}

func TestFormsKeptFromBeforeRemovalRevealAndChangeNothing(t *testing.T) {
	s := newSecret(t, nil)
	c := s.SignIn("outsider")
	sent := formAt(c, taskPath(s.task, "/edit")).Set("task[priority]", "low")
	undoing := sent.Submit().Follow().Form("/tasks/undo")
	commented := c.Get(taskPath(s.task, "")).Form(taskPath(s.task, "/comments")).Set("comment", "Twice")
	commented.Submit().Expect(http.StatusFound)
	editing := formAt(c, taskPath(s.task, "/edit")).
		Set(titleField, "Mine", contentField, "", "task[labels]", "", "task[checklist]", "")
	editing.Action += fmt.Sprint("?list=", s.list)
	s.removeOutsider()

	s.hidden("a form sent again", sent.Submit().Follow())
	contains(t, "undoing", s.hidden("undoing", undoing.Submit().Follow()).Flash(), "skipped")
	s.hidden("a file", c.Upload(taskPath(s.task, "/attachments"), "a.txt", "Text").Expect(http.StatusNotFound))
	s.hidden("a comment sent again", commented.Submit().Expect(http.StatusNotFound))
	equal(t, "the text handed back", valueOf(s.hidden("the conflict", editing.Submit().Expect(http.StatusConflict)), titleField), "Mine")
	s.hidden("reviving", editing.Set("revive", "1").Submit().Expect(http.StatusConflict))
	s.hidden("an expired form", editing.Set(csrfField, "stale").Submit())
	equal(t, "the task", s.Task(s.task).Title+" "+s.Task(s.task).Priority.String(), marker+" again low")
}

func TestHistoryDoesNotNameAHiddenListThatATaskCameFrom(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Moved", inList(s.shareList(0, marker)))
	s.Apply(s.owner, id, domain.MoveTo(domain.DefaultListID))
	contains(t, "the creator's history", pane(s.SignIn("owner").Get(taskPath(id, "/history"))), marker+" → Team")
	r := s.SignIn("member").Get(taskPath(id, "/history"))
	contains(t, "another's history", pane(r), "another list → Team")
	lacks(t, "another's page", r.Body, marker)
}

func TestToCalDAVAHiddenListIsOneThatDoesNotExist(t *testing.T) {
	s := newSecret(t, nil)
	c := davtest.New(t, s.Server, s.outsider, false)
	const team, absent = "/dav/lists/list-1/", "/dav/lists/list-987654/"
	hidden := fmt.Sprint("/dav/lists/list-", s.list, "/")
	known := c.Query(hidden, "").Expect(http.StatusMultiStatus, marker).Multistatus().Responses[0]
	name, uid := strings.TrimPrefix(known.Href, hidden), davtest.Value(known.Get("calendar-data"), "UID")
	token := c.Sync(team, "", "").Multistatus().Token
	s.removeOutsider()
	s.AddTask(s.owner, marker, inList(s.list))
	before := fmt.Sprint(s.Task(s.task).TaskState)

	for _, method := range []string{"PROPFIND", "PROPPATCH", "REPORT", "GET", "PUT", "DELETE", "MOVE", "MKCALENDAR"} {
		for _, item := range []string{"", name} {
			got, want := c.Do(method, hidden+item, "", "Destination", team+"x"), c.Do(method, absent+item, "", "Destination", team+"x")
			equal(t, method+" "+item, fmt.Sprint(got.Status, got.Body), fmt.Sprint(want.Status, want.Body))
		}
	}
	equal(t, "the team's sync token", c.Sync(team, token, "").Multistatus().Token, token)
	c.Do("GET", team+name, "").Expect(http.StatusNotFound)
	c.Do("PUT", team+"child", davtest.Todo("child", "SUMMARY:Child", "RELATED-TO:"+uid)).Expect(http.StatusCreated)
	equal(t, "its parent", s.Task(s.lastTask()).ParentID, 0)
	c.Do("PUT", team+"same", davtest.Todo(uid, "SUMMARY:Same UID")).Expect(http.StatusCreated)
	equal(t, "the hidden task", fmt.Sprint(s.Task(s.task).TaskState), before)
	for _, answer := range []*davtest.Answer{c.Do("PROPFIND", "/dav/lists/", ""), c.Query(team, ""), c.Multiget(team, known.Href, team+name)} {
		lacks(t, "an answer", answer.Expect(http.StatusMultiStatus).Body, marker)
	}
}
