package handlers_test

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/mail"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mailtest"
)

var unsubscribePattern = regexp.MustCompile(`/unsubscribe/[^>]+`)

var oneClickBody = url.Values{"List-Unsubscribe": {"One-Click"}}

func unsubscribePath(message mailtest.Received) string {
	return unsubscribePattern.FindString(message.Unsubscribe)
}

func (s *team) topicsOf(user *domain.User) string {
	return apptest.Query[string](s.Server, "SELECT coalesce(array_to_string(mail_topics, ' '), 'default') FROM users WHERE id = $1", user.ID)
}

// assignMember returns the path of the unsubscribe link in the notification that follows.
func (s *team) assignMember() string {
	s.AddTask(s.owner, "Subject", assignedTo(s.member))
	messages := s.mailTo(s.member)
	return unsubscribePath(messages[len(messages)-1])
}

func TestOneClickStopsNotificationsOrTheDigestAndNothingElse(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "https://tasks.example.org/todo"})
	s.setClock("2027-03-11T06:00:00Z")
	s.prefer(s.member, domain.Preferences{Language: "fr", MailTopics: domain.Topics})
	notifications := s.assignMember()
	s.setClock("2027-03-11T07:00:00Z")
	messages := s.mailTo(s.member)
	for _, message := range messages {
		equal(t, "List-Unsubscribe", message.Unsubscribe, "<https://tasks.example.org/todo"+unsubscribePath(message)+">")
		equal(t, "List-Unsubscribe-Post", message.UnsubscribePost, "List-Unsubscribe=One-Click")
	}
	oneClick := func(path, contentType, body string) {
		response := apptest.Must(http.Post(s.URL+path, contentType, strings.NewReader(body)))(t) //nolint:bodyclose // On the next line.
		apptest.Check(t, response.Body.Close())
		equal(t, "status", response.StatusCode, http.StatusOK)
		equal(t, "redirected", response.Request.Response != nil, false)
		equal(t, "cookies", len(response.Cookies()), 0)
	}
	for range 2 {
		oneClick(notifications, "application/x-www-form-urlencoded", "List-Unsubscribe=One-Click")
		equal(t, "topics", s.topicsOf(s.member), "digest")
	}
	oneClick(unsubscribePath(messages[1]), "multipart/form-data; boundary=b",
		"--b\r\nContent-Disposition: form-data; name=\"List-Unsubscribe\"\r\n\r\nOne-Click\r\n--b--\r\n")
	equal(t, "topics", s.topicsOf(s.member), "")
	equal(t, "the language is kept", s.count("users WHERE language = 'fr'"), 1)
	equal(t, "another user's topics", s.topicsOf(s.owner), "default")
	s.Client().Do(http.MethodPost, "/reset-password", oneClickBody).Expect(http.StatusForbidden)
	lacks(t, "the log", s.Log.String(), notifications[len(notifications)-20:])
}

func TestTheUnsubscribePageAsksFirstAndStopsWaitingMailToo(t *testing.T) {
	s := newTeam(t)
	path := s.assignMember()
	page := s.Client().Get(path).Expect(http.StatusOK)
	contains(t, "the page", page.Text(), english.T("unsubscribe.notification_ask", "Email", s.member.Email))
	equal(t, "Referrer-Policy", page.Header.Get("Referrer-Policy"), "no-referrer")
	equal(t, "topics after a GET", s.topicsOf(s.member), "default")

	s.refuseRecipients(550)
	s.AddTask(s.owner, "Waiting", assignedTo(s.member))
	s.awaitGivenUp(1)
	contains(t, "the answer", page.Form(path).Submit().Expect(http.StatusOK).Text(), english.T("unsubscribe.done"))
	s.Mail.AnswerWith(nil)
	apptest.Must(s.Accounts.RetryAllMail(t.Context(), s.admin))(t)
	s.AddTask(s.owner, "Later", assignedTo(s.member))
	equal(t, "messages", len(s.mailTo(s.member)), 1)
	equal(t, "the inbox", len(news(s.SignIn("member"))), 3)
}

func TestAnUnsubscribeLinkWorksOnlyAsItWasSentAndForThatAddress(t *testing.T) {
	s := newTeam(t)
	path := s.assignMember()
	dead := func(path string) {
		contains(t, path, s.Client().Get(path).Expect(http.StatusNotFound).Text(), english.T("unsubscribe.dead"))
		s.Client().Do(http.MethodPost, path, oneClickBody).Expect(http.StatusNotFound)
	}
	dead(path[:len(path)-1])
	dead(strings.Replace(path, "notification", "digest", 1))
	dead(strings.Replace(path, fmt.Sprint("/", s.member.ID, "."), fmt.Sprint("/", s.owner.ID, "."), 1))
	dead("/unsubscribe/%00")
	formAt(s.SignIn("admin"), userPath(s.member, "/edit")).Set(emailField, "moved@example.org").Submit().Expect(http.StatusFound)
	dead(path)
	equal(t, "users who have chosen", s.count("users WHERE mail_topics IS NOT NULL"), 0)
}

func TestAccountMailHasNoUnsubscribeLink(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	formAt(admin, "/users/create").Set(profile("guest", domain.RoleUser)...).Submit()
	sendLink(admin, s.member)
	formAt(admin, "/account/email").Set(currentField, apptest.Password, "email", "moved@example.org").Submit()
	for _, message := range s.Mail.Wait(t, 3) {
		equal(t, message.Subject, message.Unsubscribe+message.UnsubscribePost, "")
	}
}

// quotingSender refuses each message as a spam filter does, by quoting its links.
type quotingSender struct{}

func (quotingSender) Send(_ context.Context, m mail.Message) error {
	return fmt.Errorf("%w: blocked link %s %s", mail.ErrMessageRefused, m.Unsubscribe, linkPattern.FindString(m.Text))
}

func TestATokenThatTheMailServerQuotesIsNeitherLoggedNorShown(t *testing.T) {
	s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) { cfg.Sender = quotingSender{} }})
	admin := s.SignIn("admin")
	sendLink(admin, s.owner)
	s.AddTask(s.owner, "Subject", assignedTo(s.member))
	s.awaitGivenUp(2)
	for _, link := range []string{"/unsubscribe/…", "/reset-password/reset/…"} {
		contains(t, "the log", s.Log.String(), link)
		contains(t, "the page", admin.Get("/users").Text(), link)
	}
}

func TestMailNamesTheSiteAndKeepsATitleAsTyped(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "https://tasks.example.org:8443"})
	s.Mail.AnswerWith(func(stage mailtest.Stage, name string) error {
		if stage == mailtest.AtHello {
			equal(t, "the EHLO name", name, "tasks.example.org")
		}
		return nil
	})
	s.AddTask(s.owner, "=?UTF-8?Q?caf=C3=A9?=", assignedTo(s.member))
	shows(t, "the subject", s.subjectsTo(s.member), "owner assigned you: =?UTF-8?Q?caf=C3=A9?=")
}
