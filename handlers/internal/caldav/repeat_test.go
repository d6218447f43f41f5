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

func occurrence(uid, day string) string {
	return strings.Join([]string{"BEGIN:VTODO", "UID:" + uid, "RECURRENCE-ID;VALUE=DATE:" + day, "SUMMARY:Water", "STATUS:COMPLETED", "END:VTODO", "END:VCALENDAR"}, "\r\n")
}

func dueOn(day string) []string {
	return []string{"DUE;VALUE=DATE:" + day, "DTSTART;VALUE=DATE:" + day}
}

// dialects each give the requests that complete the occurrence of one day, as a name and a text. No name is the to-do's own.
var dialects = map[string]func(text, day, next string) [][2]string{
	"as on the pages": func(text, _, _ string) [][2]string { return [][2]string{{"", davtest.Edit(text, "STATUS:COMPLETED")}} },
	"Tasks.org": func(text, _, next string) [][2]string {
		return [][2]string{{"", davtest.Edit(text, "DUE;VALUE=DATE:"+next, "DTSTART")}}
	},
	"Thunderbird": func(text, day, _ string) [][2]string {
		return [][2]string{{"", strings.Replace(text, "END:VCALENDAR", occurrence(davtest.Value(text, "UID"), day), 1)}}
	},
	"jtx Board": func(text, day, _ string) [][2]string {
		return [][2]string{{day, "BEGIN:VCALENDAR\r\n" + occurrence(davtest.Value(text, "UID"), day)}}
	},
	"Apple, with a new next": func(text, day, next string) [][2]string {
		return [][2]string{{"", davtest.Edit(text, "STATUS:COMPLETED", "RRULE")}, {day, davtest.Todo(day, append(dueOn(next), "SUMMARY:Water", "RRULE:FREQ=WEEKLY")...)}}
	},
	"Apple, with a new done": func(text, day, next string) [][2]string {
		return [][2]string{{"", davtest.Edit(text, dueOn(next)...)}, {day, davtest.Todo(day, append(dueOn(day), "SUMMARY:Water", "STATUS:COMPLETED")...)}}
	},
}

func (s *team) weekly() int64 {
	return s.AddTask(s.owner, "Water", fields{"due": "2027-03-10", "repeat": "FREQ=WEEKLY", "assignees": fmt.Sprint(s.member.ID)})
}

// series lists the tasks' dues, with x for a done one and r for one that clients see as repeating.
func (s *team) series() string {
	all := apptest.Query[string](s.Server, `SELECT string_agg(to_char(due_day, 'DD') || CASE WHEN done THEN 'x' ELSE '' END, ' ' ORDER BY due_day) FROM tasks`)
	return all + " " + strings.Repeat("r", strings.Count(s.phone.Query(teamList, "").Body, "RRULE:FREQ=WEEKLY"))
}

func (s *team) openCopy() (path, text, etag string) {
	r := s.phone.Query(teamList, `<c:prop-filter name="COMPLETED"><c:is-not-defined/></c:prop-filter>`).Multistatus().Responses[0]
	return r.Href, r.Get("calendar-data"), r.Get("getetag")
}

func (s *team) send(c *davtest.Client, path string, request [2]string, headers ...string) {
	s.t.Helper()
	if request[0] != "" {
		path, headers = teamList+request[0], nil
	}
	if answer := c.Do("PUT", path, request[1], headers...); answer.Status != http.StatusCreated {
		answer.Expect(http.StatusNoContent)
	}
}

func TestEachDialectYieldsOneDoneTaskAndOneNext(t *testing.T) {
	for name, dialect := range dialects {
		for i, variant := range []struct {
			product   string
			backwards bool
		}{{"Test", false}, {"Test", true}, {"Apple Inc.", false}, {"Apple Inc.", true}} {
			if i > 0 && !strings.HasPrefix(name, "Apple") {
				continue
			}
			t.Run(fmt.Sprint(name, variant), func(t *testing.T) {
				s := newTeam(t)
				s.weekly()
				for _, days := range [][3]string{{"20270310", "20270317", "10x 17 r"}, {"20270317", "20270324", "10x 17x 24 r"}} {
					path, text, etag := s.openCopy()
					requests := dialect(strings.Replace(text, "todolist//CalDAV", variant.product, 1), days[0], days[1])
					if variant.backwards {
						requests[0], requests[1] = requests[1], requests[0]
					}
					for _, request := range requests {
						s.send(s.phone, path, request, "If-Match", etag)
					}
					equal(t, "the series", s.series(), days[2])
					for _, request := range requests {
						s.send(s.phone, path, request)
					}
					equal(t, "after the same requests again", s.series(), days[2])
				}
				equal(t, "the next keeps its people", s.count(fmt.Sprint("tasks WHERE NOT done AND assignees = '{", s.member.ID, "}'")), 1)
			})
		}
	}
}

func TestTwoPeopleWhoCompleteOneOccurrenceCompleteItOnce(t *testing.T) {
	single := []string{"as on the pages", "Tasks.org", "Thunderbird", "jtx Board"}
	for _, first := range single {
		for _, second := range single {
			t.Run(first+" then "+second, func(t *testing.T) {
				s := newTeam(t)
				s.weekly()
				path, text, _ := s.openCopy()
				s.send(s.device(s.owner), path, dialects[first](text, "20270310", "20270317")[0])
				s.send(s.phone, path, dialects[second](text, "20270310", "20270317")[0])
				equal(t, "the series", s.series(), "10x 17 r")
			})
		}
	}
}

func TestAPhoneCompletesTwiceWithoutFetchingAndReschedulingCompletesNothing(t *testing.T) {
	s := newTeam(t)
	id := s.weekly()
	s.edit(id, fields{"checklist": "[x] Can"})
	path, text, _ := s.openCopy()
	s.put(path, davtest.Edit(text, dueOn("20270317")...))
	s.put(path, davtest.Edit(text, dueOn("20270324")...))
	equal(t, "the series", s.series(), "10x 17x 24 r")
	equal(t, "ticked in the next", s.Task(id).Checklist.Ticked(), 0)
	equal(t, "its owner hears of each", s.count("notifications WHERE topic = 'completed'"), 2)

	s.put(path, davtest.Edit(s.get(path), dueOn("20270326")...))
	s.put(path, strings.Replace(davtest.Edit(s.get(path), dueOn("20270402")...), "todolist//CalDAV", "Mozilla.org", 1))
	equal(t, "after two new dates", s.series(), "10x 17x 02 r")
}

func TestReopeningARepeatDoesNotMoveItOn(t *testing.T) {
	s := newTeam(t)
	id := s.weekly()
	path, _, _ := s.openCopy()
	s.Apply(s.owner, id, domain.Complete)
	s.put(path, davtest.Edit(s.get(path), "STATUS:NEEDS-ACTION"))
	s.put(path, s.get(path))
	equal(t, "the series", s.series(), "10 r")
}

func TestTheLastOccurrenceEndsTheSeries(t *testing.T) {
	s := newTeam(t)
	s.edit(s.weekly(), fields{"repeat": "FREQ=WEEKLY;COUNT=2"})
	for _, day := range []string{"20270310", "20270317"} {
		path, text, _ := s.openCopy()
		s.send(s.phone, path, dialects["Thunderbird"](text, day, "")[0])
	}
	equal(t, "open and done", fmt.Sprint(s.count("tasks WHERE NOT done"), s.count("tasks WHERE done")), "0 2")
}
