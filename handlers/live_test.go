package handlers_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func liveKey(r *apptest.Response, selector string) string {
	return r.Find(selector).AttrOr("data-live", "")
}

func listKey(r *apptest.Response) string { return liveKey(r, "#list") }

// watchList opens the stream of a page, and returns it with the key of the page's list.
func watchList(c *apptest.Client, path string) (*apptest.Stream, string) {
	page := c.Get(path).Expect(http.StatusOK)
	return c.Watch(page.LiveKeys()...), listKey(page)
}

func TestChangesFromAnyProcessReachEveryRegion(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "First"), s.SignIn("member")
	page := c.Get(taskPath(id, ""))
	stream, list, detail, menu := c.Watch(page.LiveKeys()...), listKey(page), liveKey(page, "#pane"), liveKey(page, "#menu")
	done, doneList := watchList(c, "/tasks/done")

	other := apptest.New(t, apptest.Options{Beside: s.Server}).SignIn("owner")
	other.Post("/tasks/create", titleField, "Second")
	stream.Await(list, "Second")
	contains(t, "the count", stream.Region(list), "2 tasks")
	equal(t, "the newest is first", strings.Index(stream.Region(list), "Second") < strings.Index(stream.Region(list), "First"), true)
	stream.Await(menu, ">2<")

	s.Exec("UPDATE tasks SET title = 'By hand', content = E'a\\n\\nevent: synced\\rdata: <b>' WHERE id = $1", id)
	stream.Await(list, "By hand")
	stream.Await(detail, "event: synced")
	s.Exec("UPDATE users SET username = 'renamed' WHERE id = $1", s.owner.ID)
	stream.Await(detail, "renamed")
	lacks(t, "the stream", stream.All(), "<b>")

	s.Apply(s.admin, id, domain.Complete)
	stream.AwaitGone(list, "By hand")
	done.Await(doneList, "By hand")
	s.Apply(s.admin, id, domain.Delete)
	stream.Await(detail, english.T("task.gone"))
	s.Exec("TRUNCATE tasks CASCADE")
	stream.Await(list, "0 tasks")
}

func TestEachViewerGetsTheirOwnRightsLanguageAndZone(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Before")
	viewers := []struct {
		client  *apptest.Client
		deletes bool
		created string
		stream  *apptest.Stream
	}{
		{client: s.SignIn("owner"), deletes: true, created: "Mar 10, 2027, 9:00 AM"},
		{client: s.SignIn("member"), created: "Mar 10, 2027, 9:00 AM"},
		{client: s.SignIn("member").With("Accept-Language", "fr"), created: "10 mars 2027 à 09:00"},
		{client: s.SignIn("member").With("Cookie", "todolist_zone=Asia/Tokyo"), created: "Mar 10, 2027, 6:00 PM"},
	}
	detail := liveKey(viewers[0].client.Get(taskPath(id, "")), "#pane")
	for i := range viewers {
		viewers[i].stream = viewers[i].client.Watch(detail)
	}
	s.Exec("UPDATE tasks SET title = 'After'")
	for i, viewer := range viewers {
		viewer.stream.Await(detail, "After")
		html := viewer.stream.Region(detail)
		equal(t, fmt.Sprint("viewer ", i, " can delete"), strings.Contains(html, "/confirm-delete"), viewer.deletes)
		contains(t, fmt.Sprint("viewer ", i), html, viewer.created)
	}
	lacks(t, "one session's stream", viewers[1].stream.All(), strings.Split(viewers[2].client.CSRF(), ".")[0]+".")

	formAt(viewers[0].client, "/account").Set("account[language]", "fr").Submit()
	viewers[0].stream.Await(detail, "10 mars 2027")
}

func TestAStreamShowsNothingThatItsUserMayNotSee(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Binned")
	admin := s.SignIn("admin")
	keys := []string{"", "unknown /tasks", "list", "detail /tasks/0", "list \x00\xff?page=-1", liveKey(admin.Get(taskPath(id, "")), "#pane")}
	s.Apply(s.owner, id, domain.Delete)
	keys = append(append(keys, admin.Get("/users").LiveKeys()...), admin.Get("/tasks/trash").LiveKeys()...)
	admins, members := admin.Watch(keys...).All(), s.SignIn("member").Watch(keys...).All()
	for _, secret := range []string{"Binned", "owner@example.org"} {
		contains(t, "the administrator's stream", admins, secret)
		lacks(t, "the member's stream", members, secret)
	}
	admin.Get("/live?" + strings.Repeat("watch=a&", 1000)).Expect(http.StatusRequestEntityTooLarge)
}

func TestAChangeCostsTheSameQueriesHoweverManyPagesAreOpen(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Watched")
	var streams []*apptest.Stream
	var list string
	open := func(username string) {
		var stream *apptest.Stream
		stream, list = watchList(s.SignIn(username), "/tasks")
		streams = append(streams, stream)
	}
	changes := 0
	change := func() {
		changes++
		title := fmt.Sprint("Change ", changes)
		s.Exec("UPDATE tasks SET title = $1", title)
		for _, stream := range streams {
			stream.Await(list, title)
		}
	}
	open("member")
	withOne := s.queriesFor(change)
	for range 10 {
		open("member")
		open(s.AddUser(s.newName(), domain.RoleUser).Username)
	}
	equal(t, "queries for 21 pages of 11 users", s.queriesFor(change), withOne)
}

func TestABurstIsCoalesced(t *testing.T) {
	s := newTeam(t)
	stream, list := watchList(s.SignIn("member"), "/tasks")
	const commits = 300
	s.Exec(fmt.Sprintf(`DO $$ BEGIN FOR i IN 1..%d LOOP INSERT INTO tasks (title) VALUES ('task ' || i); COMMIT; END LOOP; END $$`, commits))
	stream.Await(list, fmt.Sprint(commits, " tasks"))
	if batches := stream.Batches(); batches > commits/3 {
		t.Errorf("%d commits gave %d updates", commits, batches)
	}
}

func TestClientsThatDoNotReadHoldUpNoOne(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Large"), s.Client()
	cookie := rememberMeOf(c.Login("member", apptest.Password))
	// These panes come to 10 MB, more than the buffers of a connection hold.
	s.Exec("UPDATE tasks SET content = repeat('<', 100000)")
	query := url.Values{}
	for page := range 25 {
		query.Add("watch", fmt.Sprint(liveKey(c.Get(taskPath(id, "")), "#pane"), "?page=", page+1))
	}
	var stalled []net.Conn
	for range 6 {
		conn := s.raw(fmt.Sprintf("GET /live?%s HTTP/1.1\r\nHost: a\r\nCookie: %s=%s\r\n\r\n", query.Encode(), rememberMe, cookie.Value))
		apptest.Must(io.ReadFull(conn, make([]byte, 2000)))(t)
		stalled = append(stalled, conn)
	}

	stream, list := watchList(s.SignIn("owner"), "/tasks")
	for _, title := range []string{"One", "Two", "Three"} {
		s.AddTask(s.owner, title)
		stream.Await(list, title)
	}
	s.Stop()
	for _, conn := range stalled {
		apptest.Check(t, conn.SetReadDeadline(time.Now().Add(20*time.Second)))
		apptest.Must(io.Copy(io.Discard, conn))(t)
	}
}

func TestAStreamEndsWithItsSession(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	bystander, list := watchList(admin, "/tasks")
	for name, end := range map[string]func(*apptest.Client, *domain.User){
		"logout":   func(c *apptest.Client, _ *domain.User) { c.Get("/logout") },
		"deletion": func(_ *apptest.Client, user *domain.User) { admin.Post(userPath(user, "/delete")) },
		"a new role": func(_ *apptest.Client, user *domain.User) {
			admin.Post(userPath(user, "/edit"), profile(user.Username, domain.RoleAdmin)...)
		},
		"a new password": func(_ *apptest.Client, user *domain.User) {
			apptest.Check(t, s.Accounts.SetPassword(t.Context(), user.Username, "another password"))
		},
	} {
		user := s.AddUser(s.newName(), domain.RoleUser)
		c := s.SignIn(user.Username)
		stream := c.Watch(list)
		end(c, user)
		apptest.Eventually(t, name+" ends the stream", stream.Ended)
	}
	s.SignIn("admin").Get("/logout")
	s.AddTask(s.owner, "Still live")
	bystander.Await(list, "Still live")
}

func TestAnOpenPageKeepsNoSessionAlive(t *testing.T) {
	s := newTeam(t)
	idle, active := s.SignIn("member"), s.SignIn("owner")
	idleStream, list := watchList(idle, "/tasks")
	activeStream := active.Watch(list)
	s.Clock.Advance(week - time.Hour)
	reconnected := idle.Watch(list)
	active.Get("/tasks")
	s.Clock.Advance(time.Hour)
	apptest.Eventually(t, "the idle user's streams end", func() bool { return idleStream.Ended() && reconnected.Ended() })
	equal(t, "the idle user is signed in", signedIn(idle), false)
	s.AddTask(s.owner, "Still live")
	activeStream.Await(list, "Still live")
}

func TestAPageCatchesUpAfterTheListenerOrTheServerDies(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	for name, fail := range map[string]func(){
		"the listener": func() {
			s.Exec("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'todolist listener'")
		},
		"the server": s.Restart,
	} {
		stream, list := watchList(c, "/tasks")
		fail()
		apptest.Eventually(t, "the stream ends with "+name, stream.Ended)
		s.AddTask(s.owner, "Missed by "+name)
		apptest.Eventually(t, "the hub listens again", s.Hub.Online)
		stream = c.Watch(list)
		contains(t, "the first batch", stream.Region(list), "Missed by "+name)
		s.AddTask(s.owner, "After "+name)
		stream.Await(list, "After "+name)
	}
}
