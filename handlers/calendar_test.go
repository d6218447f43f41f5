package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
)

func TestAStartDateKeepsATaskOutOfTheWayUntilItsDay(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Now")
	s.AddTask(s.admin, "Waiting", assignedTo(s.owner), fields{"start": "2027-03-11", "due": "2027-03-10"})
	c := s.signInFrom(s.owner, "Asia/Tokyo")
	equal(t, "my day", outline(c.Get("/")), "")
	equal(t, "my tasks", outline(c.Get("/tasks/mine")), "Now Starting later: Waiting")
	s.setClock("2027-03-10T15:00:00Z")
	lists(t, c.Get("/"), "Waiting")
	equal(t, "my tasks, on that day", outline(c.Get("/tasks/mine")), "Waiting Now")
	equal(t, "a bad date", problemOf(c.Post("/tasks/1/edit", "task[start]", "2027-02-30"), "task[start]") != "", true)
}

func TestACalendarPutsTasksOnTheViewersDaysAndShowsComingRepeats(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Late", fields{"due": "2027-03-27T23:30:00Z"})
	s.AddTask(s.owner, "Weekly", fields{"due": "2027-03-21", "repeat": "FREQ=WEEKLY"})
	s.addMany(domain.MonthDayTasks+1, "")
	s.Exec("UPDATE tasks SET due_day = '2027-03-15' WHERE title LIKE 'task%'")
	c := s.signInFrom(s.owner, "Europe/Paris").With("Accept-Language", "en-GB")
	r := c.Get("/tasks?layout=month")
	shows(t, "the 28th", r.Texts("#day-2027-03-28 .title, #day-2027-03-28 .clock, #day-2027-03-28 .coming"), "Late", "12:30 AM", "Weekly")
	equal(t, "the first day", r.Find(".day").AttrOr("id", ""), "day-2027-03-01")
	equal(t, "a full day", len(r.Texts("#day-2027-03-15 .title")), domain.MonthDayTasks)
	week := c.Get(r.Find("#day-2027-03-15-more").AttrOr("href", ""))
	equal(t, "its week", fmt.Sprint(week.Find(".day").Length(), len(week.Titles())), "7 6")
	lists(t, c.Get("/tasks/today?layout=month"))

	key := r.Find("#list").AttrOr("data-live", "")
	stream := s.SignIn("owner").Watch(key)
	added := c.Get(r.Find("#day-2027-03-05 .tool").AttrOr("href", "")).Form("/tasks/create").Set(titleField, "Added").Submit().Follow()
	shows(t, "added on a day", added.Texts("#day-2027-03-05 .title"), "Added")
	stream.Await(key, "Added")
	lacks(t, "the live month, which still begins on a Monday,", stream.Region(key), "day-2027-02-28")
	for _, day := range []string{"1900-01-01", "2999-12-31"} {
		c.Get("/tasks/all?layout=month&day=" + day).Expect(http.StatusOK)
	}
}
