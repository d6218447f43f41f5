package caldav_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/davtest"
)

// The names that programs give themselves.
const (
	apple       = "-//Apple Inc.//iOS 18.3//EN"
	tasksOrg    = "+//IDN tasks.org//android-140503//EN"
	thunderbird = "-//Mozilla.org/NONSGML Mozilla Calendar V1.1//EN"
)

const parisZone = "BEGIN:VTIMEZONE\r\nTZID:Europe/Paris\r\n" +
	"BEGIN:DAYLIGHT\r\nTZOFFSETFROM:+0100\r\nTZOFFSETTO:+0200\r\nDTSTART:19810329T020000\r\nRRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU\r\nEND:DAYLIGHT\r\n" +
	"BEGIN:STANDARD\r\nTZOFFSETFROM:+0200\r\nTZOFFSETTO:+0100\r\nDTSTART:19961027T030000\r\nRRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"

// savedBy is a to-do as a program writes it: under its own name, with its own definition of the zone.
func savedBy(product, text string, lines ...string) string {
	_, todos, _ := strings.Cut(davtest.Edit(text, append(lines, "DTSTAMP:20270310T090000Z", "LAST-MODIFIED:20270310T090000Z")...), "BEGIN:VTODO")
	return "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:" + product + "\r\n" + parisZone + "BEGIN:VTODO" + todos
}

func TestThunderbirdsRequestsFromDiscoveryToDeletion(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Theirs")
	stranger := *s.phone
	stranger.Token = ""
	stranger.Do("PROPFIND", "/dav/", "", "Depth", "0").Expect(http.StatusUnauthorized)
	root := s.phone.Do("PROPFIND", "/.well-known/caldav", "", "Depth", "0").Expect(http.StatusMovedPermanently).Header.Get("Location")
	principal := s.phone.Find(root, "0", "resourcetype owner displayname current-user-principal current-user-privilege-set i:calendar-color c:calendar-home-set")[0].Get("current-user-principal")
	lists := s.phone.Find(principal, "0", "c:calendar-home-set")[0].Get("calendar-home-set")
	list := s.phone.Find(lists, "1", "resourcetype displayname current-user-privilege-set i:calendar-color")[1].Href
	found := s.phone.Find(list, "0", "resourcetype owner current-user-principal current-user-privilege-set supported-report-set c:supported-calendar-component-set s:getctag")[0]
	equal(t, "its properties", len(found.Propstats), 1)
	equal(t, "it may sync", strings.Contains(found.Get("supported-report-set"), "sync-collection"), true)
	s.phone.Do("OPTIONS", lists, "").Expect(http.StatusOK)
	s.phone.Find(found.Get("owner"), "0", "c:calendar-home-set c:calendar-user-address-set c:schedule-inbox-URL c:schedule-outbox-URL")

	first := s.phone.Sync(list, "", "").Multistatus()
	equal(t, "the type", strings.HasPrefix(first.Responses[0].Get("getcontenttype"), "text/calendar"), true)
	s.phone.Multiget(list, first.Responses[0].Href).Expect(http.StatusMultiStatus, "SUMMARY:Theirs")

	// It fetches a to-do again after each PUT.
	const uid = "5c1d0e0a-77b1-4f0e-9d2c-3a6f1b8e4d21"
	path, next := list+uid+".ics", s.follow(list)
	fetch := func() (text, etag string) {
		r := s.phone.Multiget(list, path).Multistatus().Responses[0]
		return r.Get("calendar-data"), r.Get("getetag")
	}
	id := s.create(path, savedBy(thunderbird, davtest.Todo(uid, "SUMMARY:Report", "DUE;TZID=Europe/Paris:20270315T170000", alarm(";RELATED=END:-PT15M"))))
	s.expectFields(id, fields{"due": "2027-03-15T16:00:00Z", "reminder": "15"})
	text, etag := fetch()
	s.put(path, savedBy(thunderbird, text, "SEQUENCE:1", "X-MOZ-GENERATION:1", `DESCRIPTION;ALTREP="data:text/html,%3Cb%3EDraft%3C%2Fb%3E":Draft`), "If-Match", etag)

	// After a 412, "Submit my changes anyway" sends the same text with no condition but that it exists.
	text, etag = fetch()
	s.edit(id, fields{"title": "Yearly report"})
	text = savedBy(thunderbird, text, "X-MOZ-GENERATION:2", "STATUS:COMPLETED", "COMPLETED:20270310T090000Z", "PERCENT-COMPLETE:100")
	s.phone.Do("PUT", path, text, "If-Match", etag).Expect(http.StatusPreconditionFailed)
	s.put(path, text, "If-Match", "*")
	s.expectFields(id, fields{"title": "Yearly report", "content": "Draft", "reminder": "15", "done": "true2027-03-10T09:00:00Z"})
	equal(t, "changes", next(), "+"+uid+".ics")

	_, etag = fetch()
	s.phone.Do("DELETE", path, "", "If-Match", etag).Expect(http.StatusNoContent)
	equal(t, "changes", next(), "-"+uid+".ics")
	equal(t, "in the trash", s.Task(id).Trashed(), true)
}

func TestTasksOrgsRequestsFromDiscoveryToDeletion(t *testing.T) {
	s := newTeam(t)
	principal := s.phone.Find("/dav/", "0", "current-user-principal")[0].Get("current-user-principal")
	lists := s.phone.Find(principal, "0", "c:calendar-home-set")[0].Get("calendar-home-set")
	list := lists + "4127569830112458761/"
	s.phone.Do("MKCOL", list, "<mkcol"+davtest.Namespaces+`><set><prop><resourcetype><collection/><c:calendar/></resourcetype><displayname>Home</displayname>
		<c:supported-calendar-component-set><c:comp name="VTODO"/></c:supported-calendar-component-set></prop></set></mkcol>`).Expect(http.StatusCreated)

	// It lists the to-dos only if the list's tag has changed, and fetches those whose ETag has.
	tag, etags, copies := "", map[string]string{}, map[string]string{}
	sync := func() (fetched int) {
		found := s.phone.Find(lists, "1", "resourcetype displayname c:supported-calendar-component-set s:getctag i:calendar-color sync-token share-access invite current-user-privilege-set")[2]
		equal(t, "the list", found.Href+found.Get("displayname"), list+"Home")
		if found.Get("sync-token") == tag {
			return 0
		}
		held := etags
		tag, etags = found.Get("sync-token"), map[string]string{}
		for _, r := range s.phone.Query(list, "").Multistatus().Responses {
			if etags[r.Href] = r.Get("getetag"); etags[r.Href] != held[r.Href] {
				copies[r.Href] = s.phone.Multiget(list, r.Href).Multistatus().Responses[0].Get("calendar-data")
				fetched++
			}
		}
		return fetched
	}
	equal(t, "fetched at first", sync(), 0)

	// It marks a due that has a time by its one second, and sends no conditions.
	path := list + "918273645546372819.ics"
	s.phone.Do("PUT", path, savedBy(tasksOrg, davtest.Todo("918273645546372819", "SUMMARY:Bins", "PRIORITY:9", "X-APPLE-SORT-ORDER:826448400",
		"RRULE:FREQ=WEEKLY;INTERVAL=1", "DUE;TZID=Europe/Paris:20270324T190001", alarm(";RELATED=END:PT0S")))).Expect(http.StatusCreated)
	equal(t, "fetched after its own", fmt.Sprint(sync(), sync()), "1 0")
	const id = 1
	s.Exec("UPDATE tasks SET content = 'The green one'")
	s.put(path, savedBy(tasksOrg, copies[path], "SEQUENCE:1", "DUE;TZID=Europe/Paris:20270331T190001"))
	s.expectFields(id, fields{"due": "2027-03-31T17:00:00Z", "content": "The green one", "reminder": "0", "priority": "low", "done": "false"})
	equal(t, "fetched after a completion", sync(), 2)

	s.phone.Do("DELETE", path, "").Expect(http.StatusNoContent)
	sync()
	equal(t, "left", len(etags), 1)
	s.Apply(s.member, id, domain.Restore)
	equal(t, "fetched after it is restored", sync(), 1)
}
