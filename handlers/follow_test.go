package handlers_test

import (
	"fmt"
	"net/http"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

// topics are what a user's inbox says, latest first.
func (s *team) topics(user *domain.User) []string {
	return apptest.Query[[]string](s.Server, "SELECT ARRAY(SELECT topic FROM notifications WHERE user_id = $1 ORDER BY id DESC)", user.ID)
}

func TestThoseWhoCommentedOrFollowHearOfRepliesUnlessTheyMute(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Subject")
	s.postComment(s.member, id, "First")
	s.SignIn("admin").Post(taskPath(id, "/follow"), "follow", "true")
	s.postComment(s.owner, id, "Reply")
	shows(t, "a commenter", s.topics(s.member), "commented")
	shows(t, "a follower", s.topics(s.admin), "commented")

	s.SignIn("member").Post(taskPath(id, "/follow"), "follow", "false")
	s.postComment(s.owner, id, "Again")
	s.postComment(s.owner, id, "For @member")
	shows(t, "once muted", s.topics(s.member), "mentioned", "commented")
}

func TestAMentionInNotesTellsOnce(t *testing.T) {
	s := newTeam(t)
	id, c := s.AddTask(s.owner, "Subject", fields{"content": "For @member, not `@admin`"}), s.SignIn("owner")
	c.Post(taskPath(id, "/edit"), contentField, "Still for @member")
	shows(t, "the member", s.topics(s.member), "mentioned")
	shows(t, "the administrator", s.topics(s.admin))
	s.AddTask(s.owner, "Private", inList(s.shareList(0, "Private")), fields{"content": "@member"})
	shows(t, "from a hidden list", s.topics(s.member), "mentioned")
}

func TestItsCreatorHearsWhenAnotherCompletesATask(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Subject")
	s.Apply(s.member, id, domain.Complete)
	contains(t, "the inbox", s.SignIn("owner").Get("/inbox").Find(".news").Text(), "member completed it")
	s.Apply(s.member, id, domain.Reopen)
	s.Apply(s.owner, id, domain.Complete)
	shows(t, "once reopened, then completed by its creator", s.topics(s.owner))
}

func TestSeeingATaskMarksItsNewsReadAndTheTitleCountsTheRest(t *testing.T) {
	s := newTeam(t)
	first, second, third := s.AddTask(s.owner, "First"), s.AddTask(s.owner, "Second"), s.AddTask(s.owner, "Third")
	for _, id := range []int64{first, second, third} {
		s.postComment(s.member, id, "Some **text**")
	}
	c := s.SignIn("owner")
	equal(t, "the title", c.Get("/inbox").Find("title").Text(), "(3) Inbox · ToDo & Co")
	equal(t, "the quote", c.Get("/inbox").Texts(".news bdi.hint")[0], "Some text")
	c.With("Sec-Purpose", "prefetch").Get(taskPath(second, ""))
	equal(t, "on opening one", c.Get(taskPath(first, "")).Find("title").Text(), "(2) First · ToDo & Co")
	r := c.HTMX("/inbox").Post("/inbox", "up_to", "3", "task", fmt.Sprint(third), "stay", "1")
	shows(t, "after marking one", r.Texts(".unread .subject"), "Second")
}

func TestAReminderGoesOffAheadOfItsTimeAndForAnAllDayTask(t *testing.T) {
	s := newTeam(t)
	s.prefer(s.owner, domain.Preferences{Zone: "Asia/Tokyo"})
	s.AddTask(s.owner, "Timed", fields{"due": "2027-03-10T12:00:00Z", "reminder": "30"})
	s.AddTask(s.owner, "All day", fields{"due": "2027-03-13", "reminder": "1440"})
	s.AddTask(s.owner, "Silent", fields{"due": "2027-03-11"})
	muted := s.AddTask(s.owner, "Muted", fields{"due": "2027-03-10T12:00:00Z", "reminder": "30"})
	s.SignIn("owner").Post(taskPath(muted, "/follow"), "follow", "false")
	for _, step := range []struct {
		at   string
		mail int
	}{{"2027-03-10T11:29:00Z", 0}, {"2027-03-10T11:30:00Z", 1}, {"2027-03-10T12:00:00Z", 2}, {"2027-03-11T23:59:00Z", 2}, {"2027-03-12T00:00:00Z", 3}, {"2027-03-14T00:00:00Z", 3}} {
		s.setClock(step.at)
		equal(t, "mail by "+step.at, len(s.mailTo(s.owner)), step.mail)
	}
	equal(t, "the last", s.subjectsTo(s.owner)[2], "Due Saturday, Mar 13: All day")
}

func TestTheDigestComesAtTheHourChosen(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.owner, "Subject", fields{"due": "2027-03-10"})
	c := s.SignIn("owner")
	form := formAt(c, "/account").Set("account[mail]", "digest", "account[zone]", "UTC")
	form.Set("account[digest_hour]", "24").Submit().Expect(http.StatusUnprocessableEntity)
	form.Set("account[digest_hour]", "18").Submit().Expect(http.StatusFound)
	s.setClock("2027-03-10T17:59:00Z")
	equal(t, "before", len(s.mailTo(s.owner)), 0)
	s.setClock("2027-03-10T18:00:00Z")
	equal(t, "at that hour", len(s.mailTo(s.owner)), 1)
}
