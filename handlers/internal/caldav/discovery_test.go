package caldav_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
)

func TestApplesRequestsFindTheListsUnderABasePath(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "http://tasks.example/todo"})
	s.AddTask(s.owner, "First", fields{"due": "2027-03-12"})
	for _, path := range []string{"/.well-known/caldav", "/todo/.well-known/caldav"} {
		equal(t, path, s.phone.Do("PROPFIND", path, "").Expect(http.StatusMovedPermanently).Header.Get("Location"), "/todo/dav/")
	}
	principal := fmt.Sprint("/todo/dav/principals/", s.member.ID, "/")
	for _, path := range []string{"/", "/todo", "/todo/", "/principals/", "/todo/dav", "/todo/dav/", principal, "/todo" + home, "/todo" + teamList} {
		equal(t, path, s.phone.Find(path, "0", "current-user-principal principal-URL resourcetype")[0].Get("current-user-principal"), principal)
	}
	equal(t, "DAV", strings.Contains(s.phone.Do("OPTIONS", principal, "").Expect(http.StatusOK).Header.Get("DAV"), "calendar-access"), true)
	me := s.phone.Find(principal, "0", "c:calendar-home-set c:calendar-user-address-set displayname s:dropbox-home-URL s:notification-URL supported-report-set")[0]
	equal(t, "the home", me.Get("calendar-home-set"), "/todo"+home)
	equal(t, "what there is none of", me.Get("dropbox-home-URL"), "404")

	lists := s.phone.Find("/todo"+home, "1", "add-member i:calendar-color i:calendar-order current-user-privilege-set displayname s:getctag owner "+
		"quota-used-bytes resourcetype c:supported-calendar-component-set supported-report-set sync-token")
	equal(t, "the home and one list", len(lists), 2)
	equal(t, "the home's type", lists[0].Get("resourcetype"), "collection")
	for name, want := range map[string]string{
		"resourcetype": "collection calendar", "displayname": "Team", "owner": principal, "supported-calendar-component-set": "comp",
		"supported-report-set": "calendar-multiget calendar-query sync-collection", "getctag": lists[1].Get("sync-token"),
	} {
		equal(t, name, lists[1].Get(name), want)
	}
	listing := s.phone.Find(lists[1].Href, "1", "getcontenttype getetag")
	equal(t, "a to-do lies under its list", strings.HasPrefix(listing[1].Href, "/todo"+teamList), true)
	fetched := s.phone.Multiget(lists[1].Href, s.phone.Origin+listing[1].Href, "/todo"+teamList+"none.ics").Multistatus().Responses
	got := s.phone.Do("GET", listing[1].Href, "").Expect(http.StatusOK, "DUE;VALUE=DATE:20270312", "STATUS:NEEDS-ACTION", "DTSTAMP:")
	lacks(t, got.Body, "METHOD")
	equal(t, "the text", fetched[0].Get("calendar-data"), got.Body)
	equal(t, "a missing one", fetched[1].Status, "HTTP/1.1 404 Not Found")
	for _, r := range []davtest.Response{
		listing[1], fetched[0], s.phone.Sync(lists[1].Href, "", "").Multistatus().Responses[0],
		s.device(s.admin).Query(lists[1].Href, "").Multistatus().Responses[0],
	} {
		equal(t, "the ETag", r.Get("getetag"), got.Header.Get("ETag"))
	}
	s.phone.Do("GET", listing[1].Href, "", "If-None-Match", got.Header.Get("ETag")).Expect(http.StatusNotModified)
}

func TestNoPageAnswersAMethodOfWebDAV(t *testing.T) {
	s := newTeam(t)
	for _, method := range []string{"PROPFIND", "PROPPATCH", "REPORT", "MKCOL", "MOVE", "LOCK"} {
		for _, path := range []string{"/login", "/tasks", "/api/v1/tasks", "/dav/principals/1/", home + "none/x/y"} {
			lacks(t, s.phone.Do(method, path, "").Expect(http.StatusNotFound).Body, "<html")
		}
	}
}

func TestOnlyAWorkingTokenWithItsUsernameLetsIn(t *testing.T) {
	s := newTeam(t)
	try := func(username, secret string) *davtest.Answer {
		c := *s.phone
		c.Username, c.Token = username, secret
		return c.Do("PROPFIND", home, "")
	}
	try("MEMBER", s.phone.Token).Expect(http.StatusMultiStatus)
	refusal := try("member", "").Expect(http.StatusUnauthorized)
	equal(t, "the challenge", strings.HasPrefix(refusal.Header.Get("WWW-Authenticate"), "Basic "), true)
	feed := apptest.Must(s.Accounts.ReplaceFeed(t.Context(), s.member))(t)
	for _, wrong := range [][2]string{{"member", apptest.Password}, {"nobody", apptest.Password}, {"admin", s.phone.Token}, {"", s.phone.Token}, {"member", feed}} {
		equal(t, fmt.Sprint(wrong), try(wrong[0], wrong[1]).Expect(http.StatusUnauthorized).Body, refusal.Body)
	}
	s.SignIn("member").Do("PROPFIND", home, nil).Expect(http.StatusUnauthorized)

	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, true))
	try("member", s.phone.Token).Expect(http.StatusUnauthorized)
	apptest.Check(t, s.Accounts.SetDisabled(t.Context(), s.admin, s.member.ID, false))
	s.Exec("INSERT INTO settings VALUES ('require_two_step', 'true')")
	try("member", s.phone.Token).Expect(http.StatusUnauthorized)
	s.Exec("DELETE FROM settings WHERE name = 'require_two_step'")

	for range 30 {
		try("member", "wrong")
	}
	equal(t, "the wait", try("member", "wrong").Expect(http.StatusTooManyRequests).Header.Get("Retry-After"), "60")
	try("member", s.phone.Token).Expect(http.StatusMultiStatus)
	s.SignIn("member")
	s.Clock.Advance(time.Minute)
	try("member", "wrong").Expect(http.StatusUnauthorized)
}

func TestAnOutageIs503(t *testing.T) {
	s := newTeam(t)
	address := apptest.Must(url.Parse(s.DatabaseURL))(t)
	name := strings.TrimPrefix(address.Path, "/")
	address.Path = "/postgres"
	conn := apptest.Must(pgx.Connect(t.Context(), address.String()))(t)
	defer func() { _ = conn.Close(t.Context()) }()
	apptest.Must(conn.Exec(t.Context(), "ALTER DATABASE "+name+" ALLOW_CONNECTIONS false"))(t)
	defer func() { apptest.Must(conn.Exec(t.Context(), "ALTER DATABASE "+name+" ALLOW_CONNECTIONS true"))(t) }()
	apptest.Must(conn.Exec(t.Context(), "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = $1", name))(t)
	s.phone.Do("PROPFIND", teamList, "").Expect(http.StatusServiceUnavailable)
}

func TestPrivilegesAreTrueAndARefusalIs403(t *testing.T) {
	s := newTeam(t)
	_, own := s.saveList(s.member, 0, domain.ListSettings{Name: "Own"})
	closedID, closed := s.saveList(s.member, 0, domain.ListSettings{Name: "Closed"})
	s.AddTask(s.member, "Old", fields{"list": fmt.Sprint(closedID)})
	s.saveList(s.member, closedID, domain.ListSettings{Name: "Closed", Archived: true})
	const reads = "read read-current-user-privilege-set"
	reader := davtest.New(t, s.Server, s.member, true)
	for path, want := range map[string]string{teamList: " bind unbind write write-content", own: " bind unbind write write-content write-properties", closed: ""} {
		equal(t, path, s.phone.Find(path, "0", "current-user-privilege-set")[0].Get("current-user-privilege-set"), reads+want)
		equal(t, path, reader.Find(path, "0", "current-user-privilege-set")[0].Get("current-user-privilege-set"), reads)
	}
	id := s.AddTask(s.owner, "Theirs")
	s.Apply(s.owner, id, domain.Complete)
	old, oldText, _ := s.copyOf(closed, "Old")
	path, text, etag := s.copyOf(teamList, "Theirs")
	for _, refused := range []*davtest.Answer{
		reader.Do("PUT", own+"a.ics", davtest.Todo("a", "SUMMARY:A")), reader.Do("MKCALENDAR", home+"new/", ""), reader.Do("DELETE", own, ""),
		s.phone.Do("PUT", closed+"a.ics", davtest.Todo("a", "SUMMARY:A")), s.phone.Do("PUT", old, davtest.Edit(oldText, "SUMMARY:New")), s.phone.Do("DELETE", old, ""),
		s.phone.Do("DELETE", path, ""), s.phone.Do("PUT", path, davtest.Edit(text, "SUMMARY:Mine")),
		s.phone.Do("MOVE", path, "", "Destination", own+"x.ics"), s.phone.Do("PUT", own+"x.ics", text), s.phone.Do("DELETE", teamList, ""),
	} {
		refused.Expect(http.StatusForbidden, "need-privileges")
	}
	_, _, after := s.copyOf(teamList, "Theirs")
	equal(t, "the ETag after those", after, etag)

	// Dismissing an alarm is no edit, and reopening is everyone's.
	before, token := s.Task(id), s.phone.Sync(teamList, "", "").Multistatus().Token
	s.Clock.Advance(time.Hour)
	s.put(path, davtest.Edit(text, "X-MOZ-LASTACK:20270310T090000Z", "X-APPLE-SORT-ORDER:5"), "If-Match", etag)
	equal(t, "the task", fmt.Sprint(s.Task(id).TaskState, s.Task(id).UpdatedAt), fmt.Sprint(before.TaskState, before.UpdatedAt))
	equal(t, "other devices hear of it", len(s.phone.Sync(teamList, token, "").Multistatus().Responses), 1)
	s.put(path, davtest.Edit(s.get(path, "X-MOZ-LASTACK"), "STATUS:NEEDS-ACTION", "SUMMARY:Mine"))
	s.expectFields(id, fields{"title": "Mine", "done": "false"})
	lacks(t, s.get(path), "COMPLETED")
}

func TestClientsMakeRenameColourAndDeleteLists(t *testing.T) {
	s := newTeam(t)
	const icon = `<x-calendar-icon xmlns="http://org.tasks/ns/">cart</x-calendar-icon>`
	set := func(root, properties string) string {
		return "<" + root + davtest.Namespaces + "><set><prop>" + properties + "</prop></set></" + root + ">"
	}
	shop, trip := home+"8%20caf%C3%A9/", home+"A1-B2/"
	s.phone.Do("MKCOL", shop, set("mkcol", `<resourcetype><collection/><c:calendar/></resourcetype><displayname>Shop &amp; go</displayname>
		<i:calendar-color>#22CC44FF</i:calendar-color><c:supported-calendar-component-set><c:comp name="VTODO"/></c:supported-calendar-component-set>`)).Expect(http.StatusCreated)
	s.phone.Do("MKCALENDAR", trip, set("c:mkcalendar", "<displayname>Trip</displayname><c:calendar-timezone>…</c:calendar-timezone>")).Expect(http.StatusCreated)
	s.phone.Do("MKCALENDAR", trip, "").Expect(http.StatusMethodNotAllowed)
	s.phone.Do("MKCOL", home+"plain/", "").Expect(http.StatusForbidden, "valid-resourcetype")
	s.phone.Do("MKCALENDAR", home+"list-77/", "").Expect(http.StatusForbidden)
	s.phone.Do("MKCALENDAR", home+"again/", set("c:mkcalendar", "<displayname>trip</displayname>")).Expect(http.StatusForbidden)
	s.phone.Do("MKCALENDAR", home+"events/", set("c:mkcalendar", `<c:supported-calendar-component-set><c:comp name="VEVENT"/></c:supported-calendar-component-set>`)).Expect(http.StatusForbidden)
	shown := func(c *davtest.Client) (all string) {
		for _, r := range c.Find(home, "1", "displayname i:calendar-color i:calendar-order")[2:] {
			all += fmt.Sprintln(r.Href[len(home):], r.Get("displayname"), r.Get("calendar-color"), r.Get("calendar-order"))
		}
		return all
	}
	patch := func(path, properties string) davtest.Response {
		return s.phone.Do("PROPPATCH", path, set("propertyupdate", properties)).Multistatus().Responses[0]
	}
	equal(t, "a name with an icon", patch(trip, "<displayname>Voyage</displayname><i:calendar-color>#FF9500</i:calendar-color><i:calendar-order>3</i:calendar-order>"+icon).Get("displayname"), "")
	equal(t, "the member's", shown(s.phone), "8%20caf%C3%A9/ Shop & go #22CC44FF 404\nA1-B2/ Voyage #FF9500 3\n")
	equal(t, "an administrator's", shown(s.device(s.admin)), "list-2/ Shop & go #4BB063FF 404\nlist-3/ Voyage #DB7E28FF 404\n")
	equal(t, "anyone else's", shown(s.device(s.owner)), "")

	mixed := patch(trip, "<displayname>Lost</displayname><getetag>1</getetag>")
	equal(t, "with a protected property", mixed.Get("getetag")+mixed.Get("displayname"), "403424")
	equal(t, "a name that is taken", patch(trip, "<displayname>Team</displayname>").Get("displayname"), "403")
	equal(t, "the team's name", patch(teamList, "<displayname>Mine</displayname>").Get("displayname"), "403")
	equal(t, "the team's place", patch(teamList, "<i:calendar-order>1</i:calendar-order>").Get("calendar-order"), "")
	equal(t, "the home", patch(home, "<c:default-alarm-vevent-date/>").Get("default-alarm-vevent-date"), "403")

	id := s.create(shop+"a.ics", davtest.Todo("a", "SUMMARY:Milk"))
	s.phone.Do("DELETE", shop, "").Expect(http.StatusNoContent)
	equal(t, "its task is in the trash", s.Task(id).Trashed(), true)
	equal(t, "what is left", shown(s.phone), "A1-B2/ Voyage #FF9500 3\n")
}

func TestWhatIsTooLargeOrMalformedIsRefusedWhole(t *testing.T) {
	s := newTeam(t)
	for body, status := range map[string]int{
		"<a>" + strings.Repeat("<b/>", 50_001) + "</a>": 413, strings.Repeat("<a>", 100_000): 400, "<a><b></a>": 400, "words": 400,
		`<!DOCTYPE a [<!ENTITY x SYSTEM "x">]><a>&x;</a>`: 400,
	} {
		s.phone.Do("PROPFIND", teamList, body).Expect(status)
	}
	s.phone.Query(teamList, strings.Repeat(`<c:prop-filter name="A"/>`, 60)).Expect(http.StatusForbidden, "valid-filter")
	s.phone.Do("REPORT", teamList, "<c:free-busy-query"+davtest.Namespaces+"/>").Expect(http.StatusForbidden, "supported-report")
	todo := func(lines ...string) string { return davtest.Todo("a", append(lines, "SUMMARY:A")...) }
	for body, status := range map[string]int{
		todo("DESCRIPTION:" + strings.Repeat("a", 1<<20)): 413, todo("X-A:" + strings.Repeat("a", 70_000)): 413, todo(strings.Repeat("X-A:1\r\n", 10_001)): 413,
		todo(strings.Repeat("BEGIN:A\r\n", 9) + strings.Repeat("END:A\r\n", 9)): 400, todo(`X-A;B="c"d:e`): 400, todo("X-A;B=c"): 400, todo("X-A:\x00"): 400, todo("X-A:\xff"): 400,
		todo("DUE:20270230"): 400, todo("DUE;TZID=Mars/Olympus:20270310T100000"): 400, todo()[:60]: 400, todo() + todo(): 400, "": 400, davtest.Todo("", "SUMMARY:A"): 400,
		strings.ReplaceAll(todo(), "VTODO", "VEVENT"): 403, davtest.Todo("a"): 403, davtest.Todo("a", "SUMMARY:"+strings.Repeat("a", 256)): 403,
		todo("CATEGORIES:" + strings.Repeat("a", 41)): 403,
	} {
		s.phone.Do("PUT", teamList+"a.ics", body).Expect(status, "<D:error")
	}
	for _, name := range []string{"%00.ics", "%ff.ics", strings.Repeat("a", 256)} {
		s.phone.Do("PUT", teamList+name, todo()).Expect(http.StatusNotFound)
	}
	equal(t, "tasks", s.count("tasks"), 0)
}

func TestTheSettingsPageMakesATokenThatWorks(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	page := c.Get("/account/connect").Form("/account/connect").Set("token[name]", "Phone").Submit().Follow()
	s.phone.Username, s.phone.Token = page.Find("#connect-username").Text(), page.Find("#connect-secret").Text()
	s.phone.Find(strings.TrimPrefix(page.Find("#connect-address").Text(), s.phone.Origin), "0", "displayname")
	lacks(t, c.Get("/account/connect").Body, s.phone.Token)
}
