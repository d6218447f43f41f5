package caldav_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
)

func alarm(trigger string) string {
	return "BEGIN:VALARM\r\nACTION:DISPLAY\r\nTRIGGER" + trigger + "\r\nEND:VALARM"
}

func TestAToDosPropertiesBecomeFieldsAndComeBackAsSent(t *testing.T) {
	s := newTeam(t)
	const due = "DUE:20270315T140000Z"
	for i, test := range []struct {
		lines []string
		want  fields
	}{
		{[]string{`DESCRIPTION:One\, two\nthree\\n`, "CATEGORIES:café,work", "PRIORITY:3"}, fields{"content": "One, two\nthree\\n", "labels": "café, work", "priority": "high"}},
		{[]string{"PRIORITY:9", "STATUS:IN-PROCESS", "PERCENT-COMPLETE:40"}, fields{"priority": "low", "done": "false"}},
		{[]string{"STATUS:COMPLETED", "COMPLETED:20270309T080000Z"}, fields{"done": "true2027-03-09T08:00:00Z"}},
		{[]string{"DUE;VALUE=DATE:20270315", "DTSTART;VALUE=DATE:20270312"}, fields{"due": "2027-03-15", "start": "2027-03-12"}},
		{[]string{"DUE;TZID=America/New_York:20270315T100000", "DTSTART;TZID=America/New_York:20270315T100000"}, fields{"due": "2027-03-15T14:00:00Z", "start": ""}},
		{[]string{"DUE;TZID=/freeassociation.sourceforge.net/Europe/London:20270715T100000"}, fields{"due": "2027-07-15T09:00:00Z"}},
		{[]string{"DUE;TZID=Tokyo Standard Time:20270315T100000"}, fields{"due": "2027-03-15T01:00:00Z"}},
		{[]string{"DUE:20270315T100000"}, fields{"due": "2027-03-15T09:00:00Z"}},
		{[]string{"DTSTART:20270312T083000Z", "DURATION:P1DT1H"}, fields{"due": "2027-03-13T09:30:00Z", "start": "2027-03-12"}},
		{[]string{due, alarm(";RELATED=END:-P1W")}, fields{"reminder": "10080"}},
		{[]string{due, "DTSTART:20270315T100000Z", alarm(":-PT15M")}, fields{"reminder": "255"}},
		{[]string{due, alarm(";RELATED=END:PT1H"), alarm(";VALUE=DATE-TIME:20270315T130000Z")}, fields{"reminder": "60"}},
		{[]string{"DUE;VALUE=DATE:20270315", alarm(";RELATED=END:-PT15H")}, fields{"reminder": "1440"}},
		{[]string{"DUE;TZID=Asia/Tokyo:20270315T100000", "RRULE:FREQ=WEEKLY;INTERVAL=1;BYDAY=MO"}, fields{"repeat": "FREQ=WEEKLY;BYDAY=MO", "anchor": "2027-03-15T10:00:00[Asia/Tokyo]"}},
		{[]string{due, "RRULE:FREQ=HOURLY"}, fields{"repeat": ""}},
		{[]string{`LOCATION;ALTREP="geo:1,2";LANGUAGE=fr:Hall`, "X-OC-HIDESUBTASKS:1", "RELATED-TO;RELTYPE=SIBLING:x", "X-APPLE-SORT-ORDER:0"}, fields{"parent": ""}},
	} {
		path := fmt.Sprint(teamList, "a%20b@", i, ".ics")
		id := s.create(path, davtest.Todo(fmt.Sprint("uid@", i), append([]string{"SUMMARY:A"}, test.lines...)...))
		s.expectFields(id, test.want)
		got := s.phone.Do("GET", path, "").Expect(http.StatusOK, test.lines...)
		if id := strings.Split(test.lines[0]+"TZID=:", "TZID=")[1]; id != ":" {
			got.Expect(http.StatusOK, "BEGIN:VTIMEZONE\r\nTZID:"+id[:strings.Index(id, ":")])
		}
		etag := got.Header.Get("ETag")
		equal(t, "the ETag of a PUT that is stored as sent", s.phone.Do("PUT", path, got.Body, "If-Match", etag).Header.Get("ETag"), etag)
		equal(t, "that of another", s.phone.Do("PUT", path, davtest.Edit(got.Body, "DTSTAMP:20300101T000000Z"), "If-Match", etag).Expect(http.StatusNoContent).Header.Get("ETag"), "")
		s.phone.Do("GET", path, "", "If-None-Match", etag).Expect(http.StatusNotModified)
	}
	fixed := strings.Replace(davtest.Todo("z", "SUMMARY:A", "DUE;TZID=GMT+0530:20270315T100000"), "BEGIN:VTODO",
		"BEGIN:VTIMEZONE\r\nTZID:GMT+0530\r\nBEGIN:STANDARD\r\nTZOFFSETTO:+0530\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\nBEGIN:VTODO", 1)
	s.expectFields(s.create(teamList+"z.ics", fixed), fields{"due": "2027-03-15T04:30:00Z"})
}

func TestChangesOnThePagesReplaceOnlyWhatTheyConcern(t *testing.T) {
	s := newTeam(t)
	path := teamList + "a.ics"
	id := s.create(path, davtest.Todo("a", "SUMMARY:A", "PRIORITY:2", "DUE:20270315T140000Z", "LOCATION:Hall", strings.TrimSpace(strings.Repeat("X-SAME:1\r\n", 30)),
		alarm(";VALUE=DATE-TIME:20270315T130000Z"), alarm(";RELATED=END:PT2H")))
	s.edit(id, fields{"title": "B; C", "content": "x\nEND:VTODO\nSTATUS:COMPLETED", "due": "2027-03-20T14:00:00Z", "start": "2027-03-18", "repeat": "FREQ=DAILY;UNTIL=20270401"})
	text := s.get(path, `SUMMARY:B\; C`, `x\nEND:VTODO`, "PRIORITY:2", "LOCATION:Hall", "DUE;TZID=Europe/Paris:20270320T150000", "DTSTART;TZID=Europe/Paris:20270318T000000",
		"RRULE:FREQ=DAILY;UNTIL=20270401T215959Z", "TRIGGER;RELATED=END:-PT60M", "TRIGGER;RELATED=END:PT2H")
	lacks(t, text, "20270315T130000Z")
	equal(t, "copies of one property", strings.Count(text, "X-SAME"), 1)
	s.edit(id, fields{"due": "", "start": "", "priority": "none"})
	lacks(t, s.get(path, "LOCATION:Hall"), "DUE", "RRULE", "PRIORITY", "DTSTART", "-PT60M")
}

func TestAPutErasesNothingThatAToDoCannotSay(t *testing.T) {
	s := newTeam(t)
	section := apptest.Query[int64](s.Server, "INSERT INTO sections (list_id, name, place) VALUES (1, 'Doing', 1) RETURNING id")
	own := fields{"assignees": fmt.Sprint(s.owner.ID), "checklist": "[x] Tick", "section": fmt.Sprint(section), "repeat": "FREQ=WEEKLY after completion"}
	id := s.AddTask(s.owner, "A", own, fields{"due": "2027-03-12", "content": "Notes", "labels": "x", "priority": "high", "reminder": "0"})
	child := s.AddTask(s.owner, "Child", fields{"parent": fmt.Sprint(id)})
	own["checklist"] = s.Task(id).FieldText(domain.FieldChecklist)
	path, text, etag := s.copyOf(teamList, "A")
	apptest.Must(s.Tasks.AddComment(t.Context(), tasks.Caller{User: s.owner}, id, "Seen"))(t)

	// This client writes its own to-do, and keeps nothing of the server's.
	s.put(path, davtest.Todo(davtest.Value(text, "UID"), "SUMMARY:B", "DUE;VALUE=DATE:20270312", "RRULE:FREQ=WEEKLY"), "If-Match", etag)
	s.expectFields(id, own)
	s.expectFields(id, fields{"title": "B", "content": "", "labels": "", "priority": "none", "reminder": ""})
	equal(t, "its comment and its subtask", fmt.Sprint(s.Task(id).Comments, s.Task(child).ParentID), fmt.Sprint(1, id))
	s.phone.Do("PUT", path, text, "If-Match", etag).Expect(http.StatusPreconditionFailed)
	s.phone.Do("PUT", path, text, "If-None-Match", "*").Expect(http.StatusPreconditionFailed)
	s.phone.Do("DELETE", path, "", "If-Match", etag).Expect(http.StatusPreconditionFailed)
	s.phone.Do("PUT", teamList+"twin.ics", text).Expect(http.StatusConflict, "no-uid-conflict", path)
	s.phone.Do("PUT", path, davtest.Todo("another", "SUMMARY:C")).Expect(http.StatusConflict, "no-uid-conflict")
}

func TestAStalePhoneChangesOnlyWhatItChanged(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "A", fields{"content": "First", "labels": "keep, drop, theirs", "due": "2027-03-12"})
	path, stale, _ := s.copyOf(teamList, "A")
	s.edit(id, fields{"title": "Theirs", "labels": "keep, drop, new", "due": "2027-03-20"})
	s.device(s.admin).Do("PUT", path, davtest.Edit(s.get(path), "LOCATION:Hall")).Expect(http.StatusNoContent)
	stale = davtest.Edit(stale, "PRIORITY:1", "CATEGORIES:keep,theirs,mine")
	s.put(path, stale)
	s.expectFields(id, fields{"title": "Theirs", "content": "First", "labels": "keep, mine, new", "due": "2027-03-20", "priority": "high"})
	s.get(path, "LOCATION:Hall")
	equal(t, "notifications", s.count("notifications"), 0)

	// It has still not fetched. What it sent before does not apply again.
	s.edit(id, fields{"priority": "low", "content": "The owner's words"})
	s.put(path, davtest.Edit(stale, "DESCRIPTION:The phone's words"))
	s.expectFields(id, fields{"title": "Theirs", "priority": "low", "content": "The phone's words"})
	owner := s.SignIn("owner")
	news := owner.Get("/inbox").Find("main li")
	equal(t, "the author is told", strings.Contains(news.Text(), "replaced your text"), true)
	history := owner.Get(news.Find("a.title").AttrOr("href", "")).Find("#pane").Text()
	equal(t, "the history has theirs", strings.Contains(history, "owner's"), true)
	equal(t, "and by mail", strings.Contains(s.Mail.Wait(t, 1)[0].Text, "/history"), true)
}

func TestAPhoneThatNeverFetchedItsOwnToDoErasesNothing(t *testing.T) {
	s := newTeam(t)
	own := davtest.Todo("a", "SUMMARY:A")
	id := s.create(teamList+"a.ics", own)
	s.edit(id, fields{"title": "Theirs", "content": "Notes"})
	s.put(teamList+"a.ics", davtest.Edit(own, "STATUS:COMPLETED"))
	s.expectFields(id, fields{"title": "Theirs", "content": "Notes", "done": "true2027-03-10T09:00:00Z"})
}

func TestTheSameChangeAppliesAgainToAFreshCopy(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "A")
	stream := s.SignIn("owner")
	page := stream.Get("/tasks/done")
	live := stream.Watch(page.LiveKeys()...)
	for range 2 {
		path, text, _ := s.copyOf(teamList, "A")
		s.put(path, davtest.Edit(text, "STATUS:COMPLETED"))
		equal(t, "done", s.Task(id).Done, true)
		equal(t, "its owner is told", s.count("notifications WHERE topic = 'completed'"), 1)
		live.Await(page.Find("#list").AttrOr("data-live", ""), "1 task")
		s.Apply(s.owner, id, domain.Reopen)
	}
}

func TestAChildMayComeBeforeItsParent(t *testing.T) {
	s := newTeam(t)
	child := s.create(teamList+"c.ics", davtest.Todo("c", "SUMMARY:Child", "RELATED-TO;RELTYPE=PARENT:p"))
	s.get(teamList+"c.ics", "RELATED-TO;RELTYPE=PARENT:p")
	equal(t, "tasks", s.count("tasks"), 1)
	parent := s.create(teamList+"p.ics", davtest.Todo("p", "SUMMARY:Parent"))
	second := s.create(teamList+"d.ics", davtest.Todo("d", "SUMMARY:Second", "RELATED-TO:p"))
	s.put(teamList+"p.ics", davtest.Todo("p", "SUMMARY:Renamed"))
	equal(t, "parents", fmt.Sprint(s.Task(child).ParentID, s.Task(second).ParentID), fmt.Sprint(parent, parent))

	s.put(teamList+"p.ics", davtest.Edit(s.get(teamList+"p.ics"), "RELATED-TO:c", "SUMMARY:Loop"))
	s.expectFields(parent, fields{"parent": "", "title": "Loop"})
	s.put(teamList+"c.ics", davtest.Edit(s.get(teamList+"c.ics"), "RELATED-TO"))
	s.edit(second, fields{"parent": fmt.Sprint(child)})
	lacks(t, s.get(teamList+"c.ics"), "RELATED-TO")
	s.get(teamList+"d.ics", "RELATED-TO:c")

	// A tree that is too deep loses neither a task nor a link.
	for i := range 7 {
		s.create(fmt.Sprint(teamList, i), davtest.Todo(fmt.Sprint("deep", i), "SUMMARY:Deep", fmt.Sprint("RELATED-TO:deep", i-1)))
		s.get(fmt.Sprint(teamList, i), fmt.Sprint("RELATED-TO:deep", i-1))
	}
}

func TestOrderMapsBothWays(t *testing.T) {
	s := newTeam(t)
	for _, title := range []string{"C", "B", "A"} {
		s.Clock.Advance(1e9)
		s.AddTask(s.owner, title)
	}
	order := func(title string) (n int64) {
		_, text, _ := s.copyOf(teamList, title)
		apptest.Must(fmt.Sscan(davtest.Value(text, "X-APPLE-SORT-ORDER"), &n))(t)
		return n
	}
	equal(t, "the first has the lowest", order("A") < order("B") && order("B") < order("C"), true)
	path, text, _ := s.copyOf(teamList, "A")
	s.put(path, davtest.Edit(text, fmt.Sprint("X-APPLE-SORT-ORDER:", order("B")+1)))
	s.create(teamList+"d.ics", davtest.Todo("d", "SUMMARY:D", "X-APPLE-SORT-ORDER:826448400"))
	equal(t, "the page", fmt.Sprint(s.SignIn("member").Get("/lists/1").Titles()), "[B A C D]")
	equal(t, "its own number", order("D"), 826448400)
}

func TestAQueryFilters(t *testing.T) {
	s := newTeam(t)
	s.create(teamList+"open", davtest.Todo("1", "SUMMARY:Milk", "DUE:20270315T140000Z", alarm(":-PT5M")))
	s.create(teamList+"done", davtest.Todo("2", "SUMMARY:Eggs", "STATUS:COMPLETED", "DUE;VALUE=DATE:20270301"))
	for conditions, want := range map[string]string{
		"": "+open +done", `<c:prop-filter name="COMPLETED"><c:is-not-defined/></c:prop-filter>`: "+open",
		`<c:prop-filter name="STATUS"><c:text-match negate-condition="yes">COMPLETED</c:text-match></c:prop-filter>`: "+open",
		`<c:prop-filter name="SUMMARY"><c:text-match>EGG</c:text-match></c:prop-filter>`:                             "+done",
		`<c:prop-filter name="SUMMARY"><c:text-match collation="i;octet">EGG</c:text-match></c:prop-filter>`:         "",
		`<c:prop-filter name="DUE"><c:param-filter name="VALUE"/></c:prop-filter>`:                                   "+done",
		`<c:time-range start="20270310T000000Z"/>`:                                                                   "+open", `<c:time-range end="20270310T000000Z"/>`: "+done", `<c:comp-filter name="VALARM"/>`: "+open",
	} {
		equal(t, conditions, changes(s.phone.Query(teamList, conditions).Multistatus()), want)
	}
	events := "<c:calendar-query" + davtest.Namespaces + `><c:filter><c:comp-filter name="VCALENDAR"><c:comp-filter name="VEVENT"/></c:comp-filter></c:filter></c:calendar-query>`
	equal(t, "events", changes(s.phone.Do("REPORT", teamList, events).Multistatus()), "")
}
