package caldav_test

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/davtest"
)

func TestAPutWithNoConditionMovesTheLatestCopyUnderItsOwnName(t *testing.T) {
	s := newTeam(t)
	otherID, other := s.saveList(s.owner, 0, domain.ListSettings{Name: "Other"})
	id := s.AddTask(s.member, "A")
	path, _, _ := s.copyOf(teamList, "A")
	name := strings.TrimPrefix(path, teamList)
	for _, move := range [][3]string{{teamList, other, fmt.Sprint(otherID)}, {other, teamList, "1"}} {
		s.phone.Do("PUT", move[1]+name, s.get(move[0]+name)).Expect(http.StatusCreated)
		s.phone.Do("DELETE", move[0]+name, "").Expect(http.StatusNoContent)
		s.expectFields(id, fields{"list": move[2], "deleted": ""})
	}
}

func TestAnAuthorIsToldWhenACopyOfUnknownAgeReplacesTheirText(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "A")
	path, text, _ := s.copyOf(teamList, "A")
	s.edit(id, fields{"content": "An hour's writing"})
	s.put(path, davtest.Edit(text, "X-TODOLIST-BASE", "PRIORITY:1"))
	equal(t, "notifications", s.count(fmt.Sprintf("notifications WHERE topic = '%s'", domain.TopicReplaced)), 1)
}

func TestADueMayMoveBeforeAStartThatTheClientHasNotSeen(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "A", fields{"due": "2027-03-15", "start": "2027-03-15"})
	path, text, etag := s.copyOf(teamList, "A")
	s.put(path, davtest.Edit(text, "DUE;VALUE=DATE:20270312"), "If-Match", etag)
	s.expectFields(id, fields{"due": "2027-03-12", "start": "2027-03-12"})
}

func TestUnusualToDosAreTakenAndCanBeCompleted(t *testing.T) {
	s := newTeam(t)
	for i, lines := range [][]string{
		{"RRULE:FREQ=DAILY"},
		{alarm(";VALUE=DATE-TIME:20270315T130000Z")},
		{"DTSTART;VALUE=DATE:20270320", "DUE;VALUE=DATE:20270315"},
		{"DTSTART;TZID=Pacific/Auckland:20270316T080000", "DUE;TZID=Pacific/Auckland:20270316T090000"},
		{"DUE;VALUE=DATE:20270315", "RRULE:FREQ=DAILY;UNTIL=20200101"},
		{"DUE:20270315T100000Z", "BEGIN:VALARM\r\nACTION:NONE\r\nTRIGGER;VALUE=DATE-TIME:19760401T005545Z\r\nEND:VALARM"},
		{"X-APPLE-SORT-ORDER:9223372036854775807"},
		{"X-APPLE-SORT-ORDER:-9223372036854775808"},
		{"RELATED-TO:8"},
	} {
		path := fmt.Sprint(teamList, i)
		id := s.create(path, davtest.Todo(fmt.Sprint(i), append([]string{fmt.Sprint("SUMMARY:", i)}, lines...)...))
		s.put(path, davtest.Edit(s.get(path), "STATUS:COMPLETED"))
		equal(t, fmt.Sprint(lines), s.Task(id).Done, true)
	}
}

func TestAParentsUIDHasTheLimitOfAnyOther(t *testing.T) {
	s := newTeam(t)
	var uid strings.Builder
	for range 400 {
		uid.WriteString(rand.Text())
	}
	s.phone.Do("PUT", teamList+"a", davtest.Todo("a", "SUMMARY:A", "RELATED-TO:"+uid.String())).Expect(http.StatusBadRequest, "valid-calendar-data")
}

func TestAUIDInAHiddenListIsLikeAnyOther(t *testing.T) {
	s := newTeam(t)
	_, hidden := s.saveList(s.owner, 0, domain.ListSettings{Name: "Hidden", MembersOnly: true})
	owner := s.device(s.owner)
	owner.Do("PUT", hidden+"a", davtest.Todo("a", "SUMMARY:Secret")).Expect(http.StatusCreated)
	s.phone.Multiget(teamList, hidden+"a", teamList+"a").Expect(http.StatusMultiStatus, "404")
	s.expectFields(s.create(teamList+"c", davtest.Todo("c", "SUMMARY:Child", "RELATED-TO:a")), fields{"parent": ""})
	s.create(teamList+"a", davtest.Todo("a", "SUMMARY:Mine"))
	owner.Do("GET", hidden+"a", "").Expect(http.StatusOK, "SUMMARY:Secret")
}

func TestPutsAtOnceMakeOneTaskAndOneCompletion(t *testing.T) {
	s := newTeam(t)
	s.weekly()
	path, text, _ := s.openCopy()
	var all sync.WaitGroup
	for _, name := range []string{"as on the pages", "Tasks.org", "Thunderbird", "jtx Board"} {
		device := s.device(s.member)
		all.Go(func() { s.send(device, path, dialects[name](text, "20270310", "20270317")[0]) })
		all.Go(func() { s.send(device, teamList+"new", [2]string{"", davtest.Todo("new", "SUMMARY:New")}) })
	}
	all.Wait()
	equal(t, "the series", s.series(), "10x 17 r")
	equal(t, "tasks", s.count("tasks"), 3)
}
