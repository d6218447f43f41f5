package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestADayIsTheSameEverywhereAndATimeIsAnInstant(t *testing.T) {
	s := newTeam(t)
	paris, tokyo := s.signInFrom(s.owner, "Europe/Paris"), s.signInFrom(s.member, "Asia/Tokyo")
	formAt(paris, "/tasks/create").Set(titleField, "Day", "task[due]", "2027-03-10").Submit().Expect(http.StatusFound)
	formAt(paris, "/tasks/create").Set(titleField, "Time", "task[due]", "2027-03-10", "task[due_time]", "18:30").Submit().Expect(http.StatusFound)
	equal(t, "the instant", s.Task(s.lastTask()).Due.String(), "2027-03-10T17:30:00Z")
	shows(t, "in Paris", paris.Get("/tasks").Texts(".task .due"), "Today, 6:30 PM", "Today")
	shows(t, "in Tokyo", tokyo.Get("/tasks").Texts(".task .due"), "Tomorrow, 2:30 AM", "Today")
	lists(t, paris.Get("/tasks/today"), "Day", "Time")
	lists(t, tokyo.Get("/tasks/today"), "Day")
	lists(t, tokyo.Get("/tasks/upcoming"), "Time")
}

func TestTodayAndUpcomingTurnOverAtTheViewersMidnight(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Wednesday's", fields{"due": "2027-03-10"})
	s.AddTask(s.owner, "Thursday's", fields{"due": "2027-03-11"})
	s.setClock("2027-03-10T14:59:00Z")
	tokyo, paris := s.signInFrom(s.member, "Asia/Tokyo"), s.signInFrom(s.owner, "Europe/Paris")
	today, upcoming := "list /tasks/today", "list /tasks/upcoming"
	stream := tokyo.Watch(today, upcoming)
	lacks(t, "today", stream.Region(today), "Thursday&#39;s")
	contains(t, "upcoming", stream.Region(upcoming), "Thursday&#39;s")

	s.setClock("2027-03-10T15:00:00Z")
	stream.Await(today, "Thursday&#39;s")
	stream.AwaitGone(upcoming, "Thursday&#39;s")
	shows(t, "Tokyo's groups", tokyo.Get("/tasks/today").Texts("h2.group"), "Overdue", "Today")
	lists(t, paris.Get("/tasks/today"), "Wednesday's")
}

func TestDaysKeepTheirOrderBeyondAChangeOfClocks(t *testing.T) {
	s := newTeam(t)
	s.setClock("2027-07-01T09:00:00Z")
	s.AddTask(s.owner, "Next day", fields{"due": "2027-12-02"})
	s.AddTask(s.owner, "Late evening", fields{"due": "2027-12-01T22:30:00Z"})
	lists(t, s.signInFrom(s.owner, "Europe/Paris").Get("/tasks/upcoming"), "Late evening", "Next day")
}

func TestMovingTheDayKeepsEachTasksTime(t *testing.T) {
	s := newTeam(t)
	c := s.signInFrom(s.owner, "Europe/Paris")
	timed, day := s.AddTask(s.owner, "Timed", fields{"due": "2027-03-10T14:30:00Z"}), s.AddTask(s.owner, "Day")
	for _, test := range [][3]string{
		{"tomorrow", "2027-03-11T14:30:00Z", "2027-03-11"},
		{"2027-04-01", "2027-04-01T13:30:00Z", "2027-04-01"},
		{"friday 9am", "2027-03-12T08:00:00Z", "2027-03-12T08:00:00Z"},
	} {
		setField(c, "due", test[0], timed, day)
		equal(t, "after "+test[0], [3]string{test[0], s.Task(timed).Due.String(), s.Task(day).Due.String()}, test)
	}
	c.Post(chooserPath("due", timed), "remove", "due").Expect(http.StatusFound)
	equal(t, "after removing it", s.Task(timed).Due.IsZero(), true)
}

func TestAnImpossibleDateOrRuleIsNamed(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	for _, test := range []struct {
		control, named string
		form           []string
	}{
		{"task[due]", "2027-02-30", []string{"task[due]", "2027-02-30"}},
		{"task[due]", "0027-01-01", []string{"task[due]", "0027-01-01"}},
		{"task[due]", "25:00", []string{"task[due]", "2027-03-10", "task[due_time]", "25:00"}},
		{"task[due]", "needs a date", []string{"task[due_time]", "10:00"}},
		{"task[repeat]", "INTERVAL=0", []string{"task[repeat]", "daily", "task[repeat_every]", "0"}},
		{"task[repeat]", "FREQ=SOMETIMES", []string{"task[repeat]", "custom", "task[repeat_rule]", "FREQ=SOMETIMES"}},
		{"task[repeat]", "BYMONTH=2", []string{"task[repeat]", "custom", "task[repeat_rule]", "FREQ=YEARLY;BYMONTH=2;BYDAY=6MO"}},
	} {
		r := formAt(c, "/tasks/create").Set(titleField, "Kept").Set(test.form...).Submit().Expect(http.StatusUnprocessableEntity)
		contains(t, "the problem", problemOf(r, test.control), test.named)
		equal(t, "the title", valueOf(r, titleField), "Kept")
	}
	equal(t, "tasks", s.count("tasks"), 0)
	r := c.Post(chooserPath("due", s.AddTask(s.owner, "Subject")), "choose", "February 30").Expect(http.StatusUnprocessableEntity)
	contains(t, "the chooser's problem", r.Find("#pane .problem").Text(), "February 30")
}

func (s *team) openDues() string {
	return apptest.Query[string](s.Server, `SELECT coalesce(string_agg(
		coalesce(due_day::text, to_char(due_at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI')), ', ' ORDER BY id), '') FROM tasks WHERE NOT done`)
}

func TestCompletingARepeatCreatesTheNext(t *testing.T) {
	s := newTeam(t)
	s.setClock("2027-01-20T09:00:00Z")
	// Whoever completes it, the series keeps the clocks of the one who set it.
	paris, tokyo := s.signInFrom(s.owner, "Europe/Paris"), s.signInFrom(s.member, "Asia/Tokyo")
	for name, test := range map[string]struct{ form, next []string }{
		"the 31st": {[]string{"task[due]", "2027-01-31", "task[repeat]", "monthly"}, []string{"2027-02-28", "2027-03-31"}},
		"daylight saving": {
			[]string{"task[due]", "2027-03-27", "task[due_time]", "02:30", "task[repeat]", "daily"},
			[]string{"2027-03-28 01:30", "2027-03-29 00:30"},
		},
		"late":        {[]string{"task[due]", "2026-12-07", "task[repeat]", "weekly"}, []string{"2027-01-25", "2027-02-01"}},
		"no date":     {[]string{"task[repeat]", "weekly", "task[repeat_days]", "5"}, []string{"2027-01-29"}},
		"nth weekday": {[]string{"task[repeat]", "monthly_weekday", "task[repeat_nth]", "-1", "task[repeat_weekday]", "1"}, []string{"2027-02-22"}},
		"after":       {[]string{"task[due]", "2027-01-02", "task[repeat]", "after_completion", "task[repeat_every]", "3"}, []string{"2027-01-23"}},
		"after, early": {
			[]string{"task[due]", "2027-02-15", "task[repeat]", "after_completion", "task[repeat_every]", "7"},
			[]string{"2027-01-27", "2027-01-27", "2027-01-27"},
		},
		"its end": {[]string{"task[repeat]", "custom", "task[repeat_rule]", "FREQ=DAILY;COUNT=2"}, []string{"2027-01-21", ""}},
	} {
		s.Exec("DELETE FROM tasks")
		formAt(paris, "/tasks/create").Set(titleField, name).Set(test.form...).Submit().Expect(http.StatusFound)
		for _, want := range test.next {
			markDone(tokyo, s.lastTask(), true)
			equal(t, name, s.openDues(), want)
		}
		equal(t, name+": done tasks", len(paris.Get("/tasks/done").Titles()), len(test.next))
	}
}

func (s *team) addDaily() int64 {
	return s.AddTask(s.owner, "Daily", fields{"due": "2027-03-10", "repeat": "FREQ=DAILY", "checklist": "[x] Step", "labels": "chore"})
}

func TestARepeatCompletedByManyAtOnceComesBackOnce(t *testing.T) {
	s := newTeam(t)
	id, clients := s.addDaily(), []*apptest.Client{s.SignIn("member"), s.SignIn("admin").On(apptest.New(t, apptest.Options{Beside: s.Server}))}
	statuses := together(8, func(i int) *apptest.Response { return clients[i%2].Post(taskPath(id, "/toggle"), "done", "1") })
	equal(t, "successes", statuses[http.StatusFound], 8)
	equal(t, "open tasks", s.openDues(), "2027-03-11")
	next := s.Task(s.lastTask())
	equal(t, "the next", fmt.Sprintf("%s, %s, %s", next.Owner.Username, next.Checklist, next.Labels), "owner, [ ] Step, [chore]")
}

func TestUndoingACompletionTakesBackTheNextUnlessItWasWorkedOn(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	for name, test := range map[string]struct {
		work func(next int64)
		want string
	}{
		"untouched": {func(int64) {}, "2027-03-10"},
		"edited":    {func(next int64) { s.Apply(s.owner, next, domain.Prioritize(domain.PriorityHigh)) }, "2027-03-10, 2027-03-11"},
		"commented": {func(next int64) { s.postComment(s.owner, next, "Noted") }, "2027-03-10, 2027-03-11"},
	} {
		s.Exec("DELETE FROM tasks")
		id := s.addDaily()
		completed := markDone(c, id, true).Follow()
		test.work(s.lastTask())
		undo(completed)
		equal(t, name, s.openDues(), test.want)
		markDone(c, id, true)
		equal(t, name+", completed again", s.openDues(), "2027-03-11")
	}
}

func TestASeriesNeverForks(t *testing.T) {
	s := newTeam(t)
	c, first := s.SignIn("member"), s.addDaily()
	markDone(c, first, true)
	second := s.lastTask()
	markDone(c, second, true)
	s.postComment(s.owner, s.lastTask(), "Keeps the third")
	markDone(c, second, false)
	markDone(c, first, false)
	markDone(c, first, true)
	markDone(c, s.Task(first).NextID, true)
	equal(t, "open tasks", s.openDues(), "2027-03-12")
}

func TestRepeatsCompleteAndUndoInBulk(t *testing.T) {
	s := newTeam(t)
	c, first, other := s.SignIn("member"), s.addDaily(), s.addDaily()
	r := bulk(c, "complete", first, other).Follow()
	equal(t, "completed", s.openDues(), "2027-03-11, 2027-03-11")
	undo(r)
	equal(t, "undone", s.openDues(), "2027-03-10, 2027-03-10")

	s.Exec("DELETE FROM tasks WHERE id = $1", other)
	markDone(c, first, true)
	second := s.lastTask()
	markDone(c, second, true)
	bulk(c, "reopen", first, second).Expect(http.StatusFound)
	undo(bulk(c, "complete", first, second).Follow())
	equal(t, "two of one series, undone together", s.openDues(), "2027-03-10, 2027-03-11")
}
