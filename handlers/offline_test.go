package handlers_test

import (
	"encoding/json"
	"fmt"
	"image/png"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/views/route"
)

func storing(c *apptest.Client) *apptest.Client { return c.With("Todolist-Store", "true") }

func queued(c *apptest.Client, age time.Duration, zone string) *apptest.Client {
	return c.With("Todolist-Queued", fmt.Sprint(int(age.Seconds()), " ", zone))
}

func TestTheManifestAndTheWorkerNameOnlyWhatIsServedUnderTheBasePath(t *testing.T) {
	t.Parallel()
	s := apptest.New(t, apptest.Options{BaseURL: "http://tasks.example/todo"})
	s.AddUser("member", domain.RoleUser)
	c := s.SignIn("member")
	get := func(address string) string {
		t.Helper()
		path, below := strings.CutPrefix(address, "/todo/")
		equal(t, address+" is under the base path", below, true)
		return c.Get("/" + path).Expect(http.StatusOK).Body
	}
	var manifest struct {
		Scope       string
		Icons       []struct{ Src, Sizes string }
		Shortcuts   []struct{ Name, URL string }
		ShareTarget struct{ Action string } `json:"share_target"`
	}
	apptest.Check(t, json.Unmarshal([]byte(s.Client().Get("/manifest.webmanifest?lang=fr").Expect(http.StatusOK).Body), &manifest))
	get(manifest.Scope)
	get(manifest.ShareTarget.Action)
	equal(t, "a shortcut", manifest.Shortcuts[1].Name, "Mes tâches")
	for _, shortcut := range manifest.Shortcuts {
		get(shortcut.URL)
	}
	equal(t, "icons", len(manifest.Icons), 3)
	for _, icon := range manifest.Icons {
		size := apptest.Must(png.DecodeConfig(strings.NewReader(get(icon.Src))))(t)
		equal(t, icon.Src, fmt.Sprint(size.Width, "x", size.Height), icon.Sizes)
	}

	_, values, _ := strings.Cut(get("/todo/service-worker.js"), "ASSETS] = ")
	var given []any
	apptest.Check(t, json.NewDecoder(strings.NewReader(values)).Decode(&given))
	equal(t, "the base", given[0], "/todo")
	for _, address := range given[2].([]any) {
		get(address.(string))
	}
	for _, element := range c.Get("/").Find("script, [rel=stylesheet], [rel=modulepreload]").EachIter() {
		contains(t, "the worker's assets", values, element.AttrOr("src", element.AttrOr("href", "none")))
	}
}

func TestOnlyListsAndTasksCanBeStoredAndStoringIsNoVisit(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Subject")
	apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.owner}, id, "Look, @member"))(t)
	c := s.SignIn("member")
	for path, stored := range map[string]bool{
		"/": true, "/tasks/mine": true, "/lists/1": true, "/inbox": true, "/offline": true, route.Task.Path(id): true,
		"/account": false, "/account/tokens": false, "/account/security": false, "/tasks/create": false, "/tasks/99": false,
	} {
		page := storing(c).Get(path)
		equal(t, path+" has a stamp", page.Header.Get("Todolist-Stamp") != "", stored)
		equal(t, path+" says when it was stored", page.Find("#stored").Length() == 1, stored)
		equal(t, path+"'s user", page.Header.Get("Todolist-User"), fmt.Sprint(s.member.ID))
	}
	equal(t, "unread", c.Get("/").Find("#bar-unread").Text(), "1")
	equal(t, "an ordinary page", c.Get("/").Find("#stored").Length(), 0)

	equal(t, "a stranger", storing(s.Client()).Get("/").Expect(http.StatusUnauthorized).Header.Get("Todolist-User"), "0")
	equal(t, "the login page", s.Client().Get("/login").Header.Get("Todolist-User"), "0")
}

func TestTheStampChangesWhenAListIsLost(t *testing.T) {
	s := newTeam(t)
	settings := domain.ListSettings{Name: "Hidden", MembersOnly: true, Members: []int64{s.member.ID}}
	list := apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, 0, settings))(t)
	c := storing(s.SignIn("member"))
	stamp := func() string { return c.Get("/").Header.Get("Todolist-Stamp") }
	before := stamp()
	s.AddTask(s.owner, "Any")
	equal(t, "after a new task", stamp(), before)
	settings.Members = nil
	apptest.Must(s.Tasks.SaveList(t.Context(), s.owner, list.ID, settings))(t)
	equal(t, "it is the same", stamp() == before, false)
}

func TestAQueuedLineCountsItsDaysFromWhenAndWhereItWasTyped(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	// It is 09:00 UTC on Wednesday 10 March.
	for i, test := range []struct {
		age             time.Duration
		zone, line, due string
	}{
		{48 * time.Hour, "Europe/Paris", "A tomorrow", "2027-03-09"},
		{9*time.Hour + time.Minute, "UTC", "A tomorrow", "2027-03-10"},
		{0, "Pacific/Honolulu", "A tomorrow", "2027-03-10"},
		{24 * time.Hour, "Asia/Tokyo", "A tomorrow 9am", "2027-03-10T00:00:00Z"},
		{-48 * time.Hour, "UTC", "A tomorrow", "2027-03-11"},
		{200 * 365 * 24 * time.Hour, "UTC", "A today", "2026-03-10"},
	} {
		queued(c, test.age, test.zone).Post("/tasks/quick", "text", test.line, "_key", fmt.Sprint(i)).Expect(http.StatusNoContent)
		equal(t, fmt.Sprint(test), s.Task(s.lastTask()).Due.String(), test.due)
	}
}

func TestAQueuedChangeIsMadeOnceAndOnlyByItsOwnSession(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.member, "Subject")
	c := s.SignIn("member")
	for _, change := range [][]string{
		{"/tasks/quick", "text", "New tomorrow"}, {route.TaskSubtasks.Path(id), "text", "Part"},
		{route.TaskComments.Path(id), "comment", "Seen"}, {route.TaskToggle.Path(id), "done", "1"},
	} {
		fields := url.Values{change[1]: {change[2]}, "_key": {"k"}, "_csrf_token": {c.CSRF()}}
		queued(s.SignIn("owner"), 0, "UTC").Do(http.MethodPost, change[0], fields).Expect(http.StatusUnauthorized)
		queued(s.Client(), 0, "UTC").Do(http.MethodPost, change[0], fields).Expect(http.StatusUnauthorized)
		// The page's own try got through, and its answer was lost.
		c.Do(http.MethodPost, change[0], fields).Expect(http.StatusFound)
		if s.Task(id).Done {
			s.Apply(s.member, id, domain.Reopen)
		}
		queued(c, 30*time.Hour, "UTC").Do(http.MethodPost, change[0], fields).Expect(http.StatusNoContent)
	}
	equal(t, "tasks, comments and the state", fmt.Sprint(s.count("tasks"), s.count("comments"), s.Task(id).Done), "3 1 false")

	refusal := queued(c, 0, "UTC").Post("/tasks/quick", "text", strings.Repeat("a", 300)).Expect(http.StatusUnprocessableEntity)
	contains(t, "the reason", refusal.Find(".toast p").Text(), "255")
}

func TestAShareThatNoWorkerTookCreatesNothing(t *testing.T) {
	s := newTeam(t)
	page := s.SignIn("member").Do(http.MethodPost, "/share", url.Values{"title": {"Read this"}}).Expect(http.StatusForbidden)
	contains(t, "the message", page.Flash(), "Share it again")
	equal(t, "tasks", s.count("tasks"), 0)
}
