package caldav_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/davtest"
)

func TestNoAnswerIsInBrotli(t *testing.T) {
	s := newTeam(t)
	s.Exec("INSERT INTO tasks (title) SELECT 'Task ' || n FROM generate_series(1, 300) n")
	for _, depth := range []string{"0", "1"} {
		answer := s.phone.Do("PROPFIND", teamList, "", "Depth", depth, "Accept-Encoding", "gzip, deflate, br").Expect(http.StatusMultiStatus)
		lacks(t, answer.Header.Get("Content-Encoding"), "br")
	}
}

func TestAnHrefIsPercentEncodedAndLeadsToItsToDo(t *testing.T) {
	s := newTeam(t)
	const name = "a%20b%23%3F%25%2F%C3%A9.ics"
	s.create(teamList+name, strings.Replace(davtest.Todo("a@host", "SUMMARY:A"), "VERSION", "METHOD:PUBLISH\r\nVERSION", 1))
	path, text, _ := s.copyOf(teamList, "A")
	equal(t, "the href", path, teamList+name)
	equal(t, "the text", s.get(path, "UID:a@host"), text)
	s.phone.Multiget(teamList, path).Expect(http.StatusMultiStatus, "UID:a@host")
	lacks(t, text, "METHOD")
}

func TestALineBreakInATitleAddsNoProperty(t *testing.T) {
	s := newTeam(t)
	s.create(teamList+"a", davtest.Todo("a", "SUMMARY:A"))
	s.Exec("UPDATE tasks SET title = $1", "A\r\nLOCATION:Hall")
	equal(t, "the place", davtest.Value(s.get(teamList+"a"), "LOCATION"), "")
}

func TestAChangeToAnyPartOfATaskReachesASyncWithinTheSameSecond(t *testing.T) {
	s := newTeam(t)
	parent, id := s.AddTask(s.owner, "Parent"), s.create(teamList+"a", davtest.Todo("a", "SUMMARY:A", "DUE;VALUE=DATE:20270315"))
	next := s.follow(teamList)
	for field, text := range (fields{"labels": "x", "reminder": "0", "repeat": "FREQ=DAILY", "parent": fmt.Sprint(parent)}) {
		s.edit(id, fields{field: text})
		equal(t, string(field), strings.Contains(next(), "+a"), true)
	}
}

func TestTasksOrgsMoveLeavesOneTaskAndItsPastInTheTrash(t *testing.T) {
	s := newTeam(t)
	_, other := s.saveList(s.owner, 0, domain.ListSettings{Name: "Other"})
	old := s.create(teamList+"1.ics", davtest.Todo("1", "SUMMARY:A"))
	text := s.get(teamList + "1.ics")
	s.phone.Do("DELETE", teamList+"1.ics", "").Expect(http.StatusNoContent)
	s.phone.Do("PUT", other+"2.ics", savedBy(tasksOrg, text, "UID:2")).Expect(http.StatusCreated)
	equal(t, "the old one is in the trash", s.Task(old).Trashed(), true)
	equal(t, "the new list", changes(s.phone.Sync(other, "", "").Multistatus()), "+2.ics")
}
