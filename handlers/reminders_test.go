package handlers_test

import (
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// onTwoServers returns a function that runs the schedule on both at once.
func (s *team) onTwoServers() (run func()) {
	second := apptest.New(s.t, apptest.Options{Beside: s.Server})
	return func() {
		var all sync.WaitGroup
		for _, server := range []*apptest.Server{s.Server, second, s.Server, second} {
			all.Go(func() { equal(s.t, "the schedule's error", server.Tasks.RunSchedule(s.t.Context()), nil) })
		}
		all.Wait()
	}
}

func TestEachUserChoosesWhatIsMailed(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	mailed := func(topics ...string) {
		form := formAt(c, "/account")
		form.Values["account[mail]"] = append(topics, "")
		form.Submit().Expect(http.StatusFound)
	}
	id := s.AddTask(s.owner, "<b>Subject", assignedTo(s.member))
	s.mailSent()
	mailed("mentioned")
	s.postComment(s.owner, id, "Unmailed")
	s.postComment(s.owner, id, "@member <i>look")
	s.mailSent()
	mailed()
	s.postComment(s.owner, id, "@member again")

	equal(t, "the inbox", len(news(c)), 4)
	equal(t, "messages", len(s.mailTo(s.member)), 2)
	mail := fmt.Sprint(s.mailTo(s.member))
	for _, part := range []string{"owner assigned you: <b>Subject", "> @member <i>look", "&lt;i&gt;look", s.URL + taskPath(id, "")} {
		contains(t, "the mail", mail, part)
	}
	shows(t, "the actor's mail", s.subjectsTo(s.owner))
}

func TestAReminderFiresOnceAtItsTimeWithTwoServers(t *testing.T) {
	s := newTeam(t)
	run, noon := s.onTwoServers(), fields{"due": "2027-03-10T12:00:00Z"}
	s.prefer(s.member, domain.Preferences{Language: "fr", Zone: "Asia/Tokyo", MailTopics: []domain.Topic{domain.TopicDue}})
	s.AddTask(s.owner, "Assigned", noon, assignedTo(s.member))
	s.AddTask(s.owner, "Own", noon)
	s.AddTask(s.owner, "All day", fields{"due": "2027-03-10"})
	s.AddTask(s.owner, "Entered late", fields{"due": "2027-03-10T08:00:00Z"})
	s.Apply(s.owner, s.AddTask(s.owner, "Done", noon), domain.Complete)
	s.Apply(s.owner, s.AddTask(s.owner, "Trashed", noon), domain.Delete)
	s.Apply(s.owner, s.AddTask(s.owner, "Put off", noon), domain.Schedule(domain.DueOn(domain.Date{Year: 2027, Month: 3, Day: 11}), domain.Repeat{}))
	for _, test := range [][]string{
		{"2027-03-10T11:59:59Z"},
		{"2027-03-10T12:00:00Z", "Due now: Own"},
		{"2027-03-10T12:05:00Z", "Due now: Own"},
		{"2027-03-11T12:00:00Z", "Due now: Own", "Due now: Put off"},
	} {
		s.setClock(test[0])
		run()
		shows(t, "at "+test[0], s.subjectsTo(s.owner), test[1:]...)
	}
	equal(t, "the assignee's messages", len(s.mailTo(s.member)), 1)
	for _, part := range []string{french.T("news.due"), "Assigned", "21:00"} {
		contains(t, "the assignee's reminder", fmt.Sprint(s.mailTo(s.member)), part)
	}
}

func TestRemindersCatchUpAfterDowntime(t *testing.T) {
	s := newTeam(t)
	s.prefer(s.member, domain.Preferences{MailTopics: []domain.Topic{}})
	s.AddTask(s.owner, "Missed", fields{"due": "2027-03-11T12:00:00Z"})
	// More than one batch, with ties across its end.
	s.Exec(`INSERT INTO tasks (owner_id, title, created_at, due_at)
		SELECT $1, 'Many', $2, $2::timestamptz + (1 + i / 7) * interval '1 minute' FROM generate_series(1, 230) i`, s.member.ID, s.Clock.Now())
	s.Stop()
	s.setClock("2027-03-14T00:00:00Z")
	s.Restart()
	equal(t, "the reminder", s.Mail.Wait(t, 1)[0].Subject, "Due now: Missed")
	equal(t, "reminders", s.count("notifications"), 231)
}

func TestTheDigestComesOnceEachMorningInItsReadersZoneAndLanguage(t *testing.T) {
	s := newTeam(t)
	s.setClock("2027-03-10T21:59:00Z")
	run, digest := s.onTwoServers(), []domain.Topic{domain.TopicDigest}
	s.AddTask(s.member, "Late", fields{"due": "2027-03-09"})
	s.AddTask(s.member, "Thursday", fields{"due": "2027-03-11"})
	s.AddTask(s.member, "Later", fields{"due": "2027-04-01"})
	s.AddTask(s.owner, "Has not asked", fields{"due": "2027-03-11"})
	s.prefer(s.member, domain.Preferences{Language: "fr", Zone: "Asia/Tokyo", MailTopics: digest})
	s.prefer(s.admin, domain.Preferences{MailTopics: digest})
	for _, test := range []struct {
		at   string
		want int
	}{
		{"2027-03-10T21:59:00Z", 0}, {"2027-03-10T22:00:00Z", 1}, {"2027-03-11T21:00:00Z", 1},
		{"2027-03-15T03:00:00Z", 2}, // Of the mornings missed, only the last is made up.
	} {
		s.setClock(test.at)
		run()
		equal(t, "digests by "+test.at, len(s.mailTo(s.member)), test.want)
	}
	first := s.mailTo(s.member)[0]
	for _, part := range []string{"11", french.T("due_filter.overdue") + "\n- Late", french.T("day.today") + "\n- Thursday"} {
		contains(t, "the digest", first.Text, part)
	}
	lacks(t, "the digest", first.Text, "Later")
	shows(t, "without asking", s.subjectsTo(s.owner))
	shows(t, "with an empty day", s.subjectsTo(s.admin))
}

func TestAWaitingReminderIsDroppedOnceItsTaskIsDone(t *testing.T) {
	s := newTeam(t)
	s.Mail.Stop()
	id := s.AddTask(s.owner, "Call", domain.TaskInput{domain.FieldDue: domain.DueAt(s.Clock.Now().Add(time.Hour)).String()})
	s.Clock.Advance(time.Hour)
	apptest.Check(t, s.Tasks.RunSchedule(t.Context()))
	apptest.Eventually(t, "the reminder fails", func() bool { return s.count("outbox WHERE attempts > 0") == 1 })
	s.Apply(s.owner, id, domain.Complete)
	s.Mail.Resume()
	s.Clock.Advance(time.Minute)
	apptest.Eventually(t, "the outbox empties", func() bool { return s.count("outbox") == 0 })
	equal(t, "messages", len(s.Mail.Messages()), 0)
}
