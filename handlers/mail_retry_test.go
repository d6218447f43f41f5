package handlers_test

import (
	"net/http"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mailtest"
)

// refuseRecipients has the mail server answer every recipient with that code.
func (s *team) refuseRecipients(code int) {
	s.Mail.AnswerWith(func(stage mailtest.Stage, _ string) error {
		if stage == mailtest.AtRecipient {
			return mailtest.Reply(code, "<b>No such mailbox")
		}
		return nil
	})
}

func (s *team) awaitGivenUp(n int) {
	apptest.Eventually(s.t, "the mail is given up", func() bool { return s.count("outbox WHERE given_up <> ''") == n })
}

func TestRefusedMailWaitsForAnAdministratorToSendItAgain(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	watching := admin.Watch("users /users")
	s.refuseRecipients(550)
	for _, user := range []*domain.User{s.member, s.member, s.owner, s.admin} {
		sendLink(admin, user)
	}
	s.awaitGivenUp(4)
	watching.Await("users /users", english.N("users.mail_given_up", 3))

	s.Mail.AnswerWith(nil)
	s.Clock.Advance(24 * time.Hour)
	s.Restart()
	apptest.Check(t, s.Outbox.DeliverMail(t.Context()))
	equal(t, "messages tried again unasked", s.count("outbox WHERE given_up <> '' AND attempts = 1"), 4)

	page := admin.Get("/users?q=member")
	for _, part := range []string{english.T("mail_given_up.message_refused"), english.T("mail_kind.reset"), "550", "<b>No such mailbox"} {
		contains(t, "the row", page.Find(".rows").Text(), part)
	}
	equal(t, "links to the accounts", page.Find("#mail-given-up a").Length(), 3)
	contains(t, "the French page", admin.With("Accept-Language", "fr").Get("/users").Text(), french.T("mail_given_up.message_refused"))

	formAt(admin, userPath(s.member, "/edit")).Set(emailField, "corrected@example.org").Submit().Expect(http.StatusFound)
	retry := page.Form(userPath(s.member, "/mail/retry"))
	answer := retry.Submit()
	equal(t, "the form leads back to", answer.Location(), "/users?q=member")
	equal(t, "the message", answer.Follow().Flash(), english.N("flash.mail_retried", 2))
	equal(t, "the recipient", s.Mail.Wait(t, 2)[1].To, "corrected@example.org")
	s.Client().Get(s.mailedLink(2)).Expect(http.StatusOK)
	equal(t, "the form sent twice", retry.Submit().Follow().Flash(), english.T("flash.unchanged"))

	watching = admin.Watch("users /users")
	page = admin.Get("/users")
	equal(t, "discarding", page.Form(userPath(s.owner, "/mail/discard")).Submit().Follow().Flash(), english.N("flash.mail_discarded", 1))
	watching.Await("users /users", english.N("users.mail_given_up", 1))
	equal(t, "sending all", page.Form("/users/mail/retry").Submit().Follow().Flash(), english.N("flash.mail_retried", 1))
	watching.AwaitGone("users /users", "mail-failure")
	equal(t, "messages", s.mailSent(), 3)
	shows(t, "the discarded mail", s.subjectsTo(s.owner))
}

func TestOnlyMailThatWasGivenUpIsRetriedDiscardedOrPurged(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	s.refuseRecipients(550)
	sendLink(admin, s.owner)
	s.awaitGivenUp(1)
	s.refuseRecipients(450)
	sendLink(admin, s.owner)
	sendLink(admin, s.member)
	apptest.Eventually(t, "the others fail", func() bool { return s.count("outbox WHERE attempts > 0") == 3 })

	page := admin.Get("/users")
	contains(t, "the summary", page.Find("#mail-failing").Text(), english.N("users.mail_failing", 1))
	equal(t, "accounts with buttons", page.Find(".rows [id$=-retry]").Length(), 1)
	for _, step := range []string{"/mail/retry", "/mail/discard"} {
		equal(t, step, admin.Post(userPath(s.member, step)).Follow().Flash(), english.T("flash.unchanged"))
	}
	for _, want := range []int{3, 2} {
		s.Clock.Advance(20 * 24 * time.Hour)
		apptest.Check(t, s.Purge(t.Context()))
		equal(t, "messages kept", s.count("outbox"), want)
	}
}
