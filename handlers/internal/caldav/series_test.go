package caldav_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/davtest"
)

// withDone adds a done occurrence, as Thunderbird does. The id is what follows RECURRENCE-ID.
func withDone(text, id string, lines ...string) string {
	_, done, _ := strings.Cut(davtest.Todo(davtest.Value(text, "UID"), append(lines, "RECURRENCE-ID"+id, "STATUS:COMPLETED", "COMPLETED:20270310T090000Z")...), "EN\r\n")
	return strings.Replace(savedBy(thunderbird, text), "END:VCALENDAR\r\n", done, 1)
}

// schedule lists the tasks' starts and dues in Paris, with x for a done one.
func (s *team) schedule() string {
	return apptest.Query[string](s.Server, `SELECT string_agg(concat(to_char(start_day, 'DD>'), coalesce(to_char(due_at AT TIME ZONE 'Europe/Paris', 'MM-DD@HH24'),
		to_char(due_day, 'MM-DD')), CASE WHEN done THEN 'x' END), ' ' ORDER BY done DESC, due_at, due_day) FROM tasks`)
}

func TestEachKindOfSeriesMovesOnOnce(t *testing.T) {
	const paris = ";TZID=Europe/Paris:"
	for name, test := range map[string]struct {
		task       fields
		occurrence string
		movedOn    []string
		want       string
	}{
		"timed, into summer": {fields{"due": "2027-03-24T18:00:00Z", "reminder": "30"}, paris + "20270324T190000", []string{"DUE" + paris + "20270331T190001", "DTSTART" + paris + "20270331T190001"}, "03-24@19x 03-31@19"},
		"overdue":            {fields{"due": "2027-02-19"}, ";VALUE=DATE:20270219", dueOn("20270312"), "02-19x 03-12"},
		"with a start":       {fields{"due": "2027-03-12", "start": "2027-03-10"}, ";VALUE=DATE:20270310", []string{"DUE;VALUE=DATE:20270319", "DTSTART;VALUE=DATE:20270317"}, "03-12x 17>03-19"},
		"starting when due":  {fields{"due": "2027-03-12", "start": "2027-03-12"}, ";VALUE=DATE:20270312", dueOn("20270319"), "03-12x 19>03-19"},
		"after completion":   {fields{"due": "2027-03-08", "repeat": "FREQ=WEEKLY after completion"}, ";VALUE=DATE:20270308", dueOn("20270317"), "03-08x 03-17"},
		"counted":            {fields{"due": "2027-03-10", "repeat": "FREQ=WEEKLY;COUNT=3"}, ";VALUE=DATE:20270310", append(dueOn("20270317"), "RRULE:FREQ=WEEKLY;COUNT=2;INTERVAL=1"), "03-10x 03-17"},
	} {
		for _, product := range []string{thunderbird, tasksOrg} {
			t.Run(name+product, func(t *testing.T) {
				s := newTeam(t)
				id := s.AddTask(s.owner, "Water", fields{"repeat": "FREQ=WEEKLY"}, test.task)
				path, text, _ := s.openCopy()
				sent := withDone(text, test.occurrence)
				if product == tasksOrg {
					sent = savedBy(tasksOrg, text, test.movedOn...)
				}
				for range 2 {
					s.put(path, sent)
					equal(t, "the series", s.schedule(), test.want)
				}
				s.expectFields(id, fields{"reminder": test.task["reminder"]})
			})
		}
	}
}

func pills(uid, at string) string {
	return savedBy(apple, davtest.Todo(uid, "SUMMARY:Pills", "RRULE:FREQ=DAILY", "DTSTART;TZID=Europe/Paris:"+at, "DUE;TZID=Europe/Paris:"+at))
}

func TestTwoSeriesWithOneTitleStayTwo(t *testing.T) {
	for _, steps := range []string{"add complete", "complete add"} {
		t.Run(steps, func(t *testing.T) {
			s := newTeam(t)
			s.create(teamList+"am", pills("am", "20270310T080000"))
			for step := range strings.FieldsSeq(steps) {
				if step == "add" {
					s.create(teamList+"pm", pills("pm", "20270310T200000"))
				} else {
					s.put(teamList+"am", savedBy(apple, s.get(teamList+"am"), "STATUS:COMPLETED"))
				}
			}
			equal(t, "the series", s.schedule(), "03-10@08x 03-10@20 03-11@08")
		})
	}
}

func TestLikeSubtasksOfTwoParentsEachGetTheirDoneTask(t *testing.T) {
	s := newTeam(t)
	for _, room := range []string{"hall", "office"} {
		s.create(teamList+room, davtest.Todo(room, "SUMMARY:"+room))
		path := teamList + "water-" + room
		s.create(path, davtest.Todo("water-"+room, append(dueOn("20270310"), "SUMMARY:Water", "RRULE:FREQ=WEEKLY", "RELATED-TO:"+room)...))
		s.put(path, savedBy(tasksOrg, s.get(path), dueOn("20270317")...))
	}
	equal(t, "done", s.count("tasks WHERE done"), 2)
}

func TestAClientsOwnNextKeepsLaterEditsAndItsSubtasksHearOfItsUID(t *testing.T) {
	s := newTeam(t)
	id := s.weekly()
	s.AddTask(s.owner, "Fill the can", fields{"parent": fmt.Sprint(id)})
	s.Apply(s.owner, id, domain.Complete)
	nextID := s.Task(id).NextID
	s.edit(nextID, fields{"content": "Not the cactus", "labels": "plants"})
	token := s.phone.Sync(teamList, "", "").Multistatus().Token
	s.create(teamList+"next", savedBy(apple, davtest.Todo("next", append(dueOn("20270317"), "SUMMARY:Water", "RRULE:FREQ=WEEKLY", "LOCATION:Hall")...)))
	s.get(teamList+"next", "LOCATION:Hall")
	s.expectFields(nextID, fields{"content": "Not the cactus", "labels": "plants"})
	equal(t, "the next and its subtask", strings.Count(changes(s.phone.Sync(teamList, token, "").Multistatus()), "+"), 2)
}

func TestNotesOnADoneOccurrenceGoToItsTask(t *testing.T) {
	s := newTeam(t)
	id := s.weekly()
	path, text, etag := s.openCopy()
	s.put(path, withDone(text, ";VALUE=DATE:20270310", "DESCRIPTION:The fern is dry"), "If-Match", etag)
	equal(t, "done with the notes", s.count("tasks WHERE done AND content = 'The fern is dry'"), 1)
	s.expectFields(id, fields{"content": ""})
}

func TestAnOccurrenceOfADeletedSeriesIsNotFound(t *testing.T) {
	s := newTeam(t)
	id := s.weekly()
	_, text, _ := s.openCopy()
	s.Apply(s.owner, id, domain.Delete)
	s.device(s.owner).Do("PUT", teamList+"one", dialects["jtx Board"](text, "20270310", "")[0][1]).Expect(http.StatusNotFound)
	equal(t, "tasks", s.count("tasks"), 1)
}

func TestAClientsOwnNextMayCountFromAnEarlierCompletion(t *testing.T) {
	s := newTeam(t)
	s.create(teamList+"a", pills("a", "20270301T080000"))
	s.create(teamList+"b", pills("b", "20270306T080000"))
	s.put(teamList+"a", savedBy(apple, s.get(teamList+"a"), "STATUS:COMPLETED", "COMPLETED:20270305T120000Z"))
	equal(t, "the series", s.schedule(), "03-01@08x 03-06@08")
}

func TestTasksOrgMayCountFromADayWhenItWasOffline(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Water", fields{"due": "2027-03-05", "repeat": "FREQ=WEEKLY after completion"})
	path, text, _ := s.openCopy()
	s.put(path, davtest.Edit(savedBy(tasksOrg, text, dueOn("20270315")...), "LAST-MODIFIED:20270308T120000Z"))
	equal(t, "the series", s.schedule(), "03-05x 03-15")
}
