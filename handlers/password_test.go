package handlers_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/mail"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/mailtest"
)

var linkPattern = regexp.MustCompile(`/reset-password/reset/(\w+)`)

// mailedLink waits for the nth message and returns the path of its link.
func (s *team) mailedLink(n int) string {
	return linkPattern.FindString(s.Mail.Wait(s.t, n)[n-1].Text)
}

// mailSent waits until the outbox is empty and counts what has arrived.
func (s *team) mailSent() int {
	apptest.Eventually(s.t, "the outbox is empty", func() bool { return s.count("outbox") == 0 })
	return len(s.Mail.Messages())
}

func askForLink(c *apptest.Client, email string) *apptest.Response {
	return formAt(c, "/reset-password").Set("email", email).Submit()
}

func sendLink(admin *apptest.Client, user *domain.User) *apptest.Response {
	return formAt(admin, fmt.Sprint("/reset-password/send-email/", user.ID)).Submit()
}

func choose(c *apptest.Client, link, password string) *apptest.Form {
	return formAt(c, link).Set(firstField, password, secondField, password)
}

func TestAnInvitedUserChoosesAPasswordThroughALinkThatWorksOnce(t *testing.T) {
	s := newTeam(t)
	formAt(s.SignIn("admin"), "/users/create").Set(profile("guest", domain.RoleUser)...).Submit().Expect(http.StatusFound)
	link, message := s.mailedLink(1), s.Mail.Messages()[0]
	equal(t, "recipient", message.To, "guest@example.org")
	equal(t, "subject", message.Subject, "Your ToDo & Co account")
	contains(t, "the text", message.Text, s.URL+link)
	contains(t, "the HTML", message.HTML, `href="`+s.URL+link+`"`)

	token := linkPattern.FindStringSubmatch(link)[1]
	lacks(t, "the database", s.stored(), token)
	lacks(t, "the database", s.stored(), fmt.Sprintf("%x", token))
	c := s.Client()
	equal(t, "Referrer-Policy", c.Get(link).Header.Get("Referrer-Policy"), "no-referrer")

	form := choose(c, link, "my own password")
	statuses := together(8, func(int) *apptest.Response { return form.Submit() })
	equal(t, "uses", statuses[http.StatusFound], 1)
	equal(t, "refusals", statuses[http.StatusNotFound], 7)
	equal(t, "Referrer-Policy once used", c.Get(link).Expect(http.StatusNotFound).Header.Get("Referrer-Policy"), "no-referrer")
	equal(t, "signing in leads to", s.Client().Login("guest", "my own password").Location(), "/")
	lacks(t, "the log", s.Log.String(), token)
}

func TestALinkLastsAnHour(t *testing.T) {
	s := newTeam(t)
	askForLink(s.Client(), "member@example.org")
	link := s.mailedLink(1)
	s.Clock.Advance(time.Hour - time.Second)
	form := choose(s.Client(), link, "too late by now")
	s.Clock.Advance(time.Second)
	contains(t, "the answer", form.Submit().Expect(http.StatusNotFound).Text(), english.T("error.dead_link"))
	s.SignIn("member")
}

func TestANewPasswordOrAddressVoidsOlderLinks(t *testing.T) {
	s := newTeam(t)
	admin, member := s.SignIn("admin"), s.SignIn("member")
	sendLink(admin, s.member)
	sendLink(admin, s.member)
	choose(s.Client(), s.mailedLink(2), "a new password").Submit().Expect(http.StatusFound)
	s.Client().Get(s.mailedLink(1)).Expect(http.StatusNotFound)
	equal(t, "still signed in", signedIn(member), false)
	equal(t, "the old password leads to", member.Login("member", apptest.Password).Location(), "/login")

	sendLink(admin, s.member)
	s.Client().Get(s.mailedLink(3)).Expect(http.StatusOK)
	formAt(admin, userPath(s.member, "/edit")).Set(emailField, "moved@example.org").Submit()
	s.Client().Get(s.mailedLink(3)).Expect(http.StatusNotFound)
}

func TestAskingForALinkTellsNothingAndSendsOneAnHour(t *testing.T) {
	s := newTeam(t)
	for _, email := range []string{"nobody@example.org", " MEMBER@example.org", "member@example.org"} {
		r := askForLink(s.Client(), email)
		equal(t, email+" leads to", r.Location(), "/login")
		equal(t, email+" is told", r.Follow().Flash(), english.T("flash.reset_requested"))
	}
	equal(t, "messages", s.mailSent(), 1)
	s.Clock.Advance(time.Hour - time.Second)
	askForLink(s.Client(), "member@example.org")
	equal(t, "messages within the hour", s.mailSent(), 1)

	s.Clock.Advance(time.Second)
	form := formAt(s.Client(), "/reset-password").Set("email", "member@example.org")
	equal(t, "answers", together(8, func(int) *apptest.Response { return form.Submit() })[http.StatusFound], 8)
	equal(t, "messages after the hour", s.mailSent(), 2)

	for _, email := range []string{"", "member", "a@b.c\r\nBcc: d@e.f", "a\x00@b.c", "\xff@b.c"} {
		equal(t, fmt.Sprintf("%q has a problem", email), problemOf(askForLink(s.Client(), email).Expect(422), "email") != "", true)
	}
}

func TestNewPasswordsHaveEightTo128CharactersAndAreNeverCut(t *testing.T) {
	s := newTeam(t)
	newLink := func() (link, username string) {
		link = fmt.Sprint("/reset-password/reset/", aLink(s))
		return link, fmt.Sprint("account", s.accounts)
	}
	link, _ := newLink()
	for password, want := range map[string]string{
		"": saying(domain.TooShort, 8), "ééééééé": saying(domain.TooShort, 8), strings.Repeat("a", 129): saying(domain.TooLong, 128),
	} {
		r := choose(s.Client(), link, password).Submit().Expect(http.StatusUnprocessableEntity)
		equal(t, "the problem", problemOf(r, firstField), want)
		equal(t, "the password shown", valueOf(r, firstField), "")
	}
	for _, password := range []string{"40718263", "        ", "nul\x00inside", "not\xffUTF-8", strings.Repeat("😀", 127) + "a"} {
		link, username := newLink()
		choose(s.Client(), link, password).Submit().Expect(http.StatusFound)
		equal(t, "all but its last byte leads to", s.Client().Login(username, password[:len(password)-1]).Location(), "/login")
		equal(t, "the password leads to", s.Client().Login(username, password).Location(), "/")
	}
}

func TestLinksComeFromTheBaseURLAndNeverFromTheRequest(t *testing.T) {
	s := newTeam(t, apptest.Options{BaseURL: "http://todo.example.org"})
	c := s.Client()
	page := c.Get("/reset-password")
	form := page.Form("/reset-password").Set("email", "member@example.org")
	request := c.NewRequest(http.MethodPost, form.Action, "application/x-www-form-urlencoded", form.Values.Encode())
	request.Host = "other.example.net"
	request.Header.Set("X-Forwarded-Host", request.Host)
	request.AddCookie(page.Cookies[0])
	c.Send(request).Expect(http.StatusFound)
	link, message := s.mailedLink(1), s.Mail.Messages()[0]
	contains(t, "the text", message.Text, "http://todo.example.org"+link)
	lacks(t, "the message", message.Text+message.HTML, request.Host)
}

func TestMailIsInTheRecipientsLanguageOrElseTheSenders(t *testing.T) {
	s := newTeam(t)
	formAt(s.SignIn("owner"), "/account").Set("account[language]", "en").Submit()
	admin := s.SignIn("admin").With("Accept-Language", "fr")
	sendLink(admin, s.owner)
	equal(t, "to a user who chose English", s.Mail.Wait(t, 1)[0].Subject, "Choose a new ToDo & Co password")

	const name = `<b>{{.Name}}&"`
	formAt(admin, "/users/create").Set(usernameField, name, emailField, "guest@example.org").Submit()
	message := s.Mail.Wait(t, 2)[1]
	equal(t, "to a new user", message.Subject, "Votre compte ToDo & Co")
	contains(t, "the text", message.Text, "Bonjour "+name)
	contains(t, "the HTML", message.HTML, "Bonjour &lt;b&gt;{{.Name}}&amp;")
	contains(t, "the HTML", message.HTML, `lang="fr"`)
}

func TestADeadMailServerLosesNoMessageAndTheAdministratorSeesIt(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	failureShown := func() bool { return strings.Contains(admin.Get("/users").Text(), english.N("users.mail_failed", 1)) }
	s.Mail.Stop()
	sendLink(admin, s.member).Expect(http.StatusFound)
	apptest.Eventually(t, "the failure shows", failureShown)

	s.Restart()
	s.Mail.Resume()
	s.Clock.Advance(3 * time.Hour)
	link := s.mailedLink(1)
	s.Client().Get(link).Expect(http.StatusOK)
	equal(t, "messages", s.mailSent(), 1)
	equal(t, "the failure still shows", failureShown(), false)
	lacks(t, "the log", strings.ReplaceAll(s.Log.String(), "/reset-password/reset/:token", ""), "/reset-password/reset/")
}

func TestSeveralServersSendEachMessageOnce(t *testing.T) {
	s := newTeam(t)
	admin, second := s.SignIn("admin"), apptest.New(t, apptest.Options{Beside: s.Server})
	path := fmt.Sprint("/reset-password/send-email/", s.member.ID)
	forms := []*apptest.Form{formAt(admin, path), formAt(admin.On(second), path)}
	together(10, func(i int) *apptest.Response { return forms[i%2].Submit() })
	equal(t, "messages", s.mailSent(), 10)
}

func TestWithoutAMailServerOnlyTheAdministratorIsShownTheLink(t *testing.T) {
	dir := t.TempDir()
	s := newTeam(t, apptest.Options{Configure: func(cfg *app.Config) {
		cfg.Sender, cfg.ShowLinks = apptest.Must(mail.NewFolder(dir, "todolist@example.org"))(t), true
	}})
	admin := s.SignIn("admin")
	shown := formAt(admin, "/users/create").Set(profile("guest", domain.RoleUser)...).Submit().Follow().Find("#shown-link code").Text()
	link := linkPattern.FindString(shown)
	contains(t, "the message", shown, s.URL+"/reset-password/reset/")
	lacks(t, "the page once reloaded", admin.Get("/users").Body, link)

	files := apptest.Must(filepath.Glob(filepath.Join(dir, "*.eml")))(t)
	if len(files) != 1 {
		t.Fatalf("the folder holds %q", files)
	}
	written := apptest.Must(mailtest.Parse(strings.NewReader(string(apptest.Must(os.ReadFile(files[0]))(t)))))(t)
	contains(t, "the file", written.Text, link)
	choose(s.Client(), link, "my own password").Submit().Expect(http.StatusFound)
	lacks(t, "a visitor's page", askForLink(s.Client(), "admin@example.org").Follow().Body, "/reset-password/reset/")
}

func TestThePagesRefuseTheSitesNamesAsAPassword(t *testing.T) {
	s := newTeam(t, withPasskeys)
	s.SignIn("admin").Post("/users/installation", "name", "Atelier du Canal").Expect(http.StatusFound)
	c := s.SignIn("member")
	for _, password := range []string{"ToDoList", "atelier-du-canal", "Local Host"} {
		for _, form := range []*apptest.Form{confirmAt(c, "/account/password"), formAt(s.Client(), fmt.Sprint("/reset-password/reset/", aLink(s)))} {
			equal(t, password, problemOf(form.Set(firstField, password, secondField, password).Submit(), firstField), saying(domain.SiteName, 0))
		}
	}
}
