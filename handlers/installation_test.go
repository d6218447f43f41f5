package handlers_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/mail"
	"todolist/internal/testkit/apptest"
)

func TestAnInvitationLastsAWeekAndSignsTheInviteeIn(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	var links []string
	for i, name := range []string{"early", "late"} {
		formAt(admin, "/users/create").Set(profile(name, domain.RoleUser)...).Submit()
		links = append(links, s.mailedLink(i+1))
	}
	s.Clock.Advance(7*24*time.Hour - time.Second)
	c := s.Client()
	equal(t, "it leads to", choose(c, links[0], "my own password").Submit().Location(), "/")
	equal(t, "signed in", signedIn(c), true)
	s.Clock.Advance(time.Second)
	s.Client().Get(links[1]).Expect(http.StatusNotFound)

	askForLink(s.Client(), "early@example.org")
	c = s.Client()
	choose(c, s.mailedLink(3), "another password").Submit()
	equal(t, "signed in by a reset", signedIn(c), false)
}

func TestTheInstallationsNameHeadsPagesAndMail(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	admin.Post("/users/installation", "name", strings.Repeat("x", domain.MaxTeamName+1)).Expect(http.StatusUnprocessableEntity)
	admin.Post("/users/installation", "name", "Lambert <&> Fils").Expect(http.StatusFound)
	equal(t, "the sign-in page", s.Client().Get("/login").Find(".brand").Text(), "Lambert <&> Fils")
	contains(t, "the test", admin.Post("/users/mail/test").Follow().Flash(), "accepted a message to admin@example.org")
	shows(t, "its subject", s.subjectsTo(s.admin), "A test from Lambert <&> Fils")
	s.Mail.Stop()
	contains(t, "with the mail server down", admin.Post("/users/mail/test").Follow().Flash(), "The message did not go")
}

func TestWithoutAMailServerNoFormPromisesMail(t *testing.T) {
	s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
		cfg.Sender, cfg.ShowLinks = apptest.Must(mail.NewFolder(t.TempDir(), "todolist@example.org"))(t), true
	}})
	admin := s.SignIn("admin")
	for _, path := range []string{"/users/create", "/users/installation", "/reset-password", "/reset-password/send-email/2"} {
		contains(t, path, strings.ToLower(admin.Get(path).Find("main").Text()), "no mail server")
	}
}

func TestTheEmptyFirstScreenPointsToWhatItsUserMayDo(t *testing.T) {
	s := newTeam(t)
	shows(t, "an administrator", s.SignIn("admin").Get("/").Texts("#first-steps a"), "Add a task", "Invite your team", "Import tasks")
	shows(t, "a user", s.SignIn("member").Get("/").Texts("#first-steps a"), "Add a task", "Import tasks")
	s.Apply(s.owner, s.AddTask(s.owner, "First"), domain.Complete)
	shows(t, "once there has been a task", s.SignIn("member").Get("/").Texts("#first-steps a"))
}
