package handlers_test

import (
	"fmt"
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/accounts"
	"todolist/internal/testkit/apptest"
)

func TestTheAuditLogTellsAnAccountsStoryWithoutItsSecrets(t *testing.T) {
	s := newTeam(t)
	admin, c := s.SignIn("admin"), s.SignIn("member")
	s.Client().Login("member", "a wrong password")
	s.Client().Login("typed in the wrong box", "")
	token := formAt(c, tokensPath).Set("token[name]", "<b>Script</b>").Submit().Follow().Find("#secret").Text()
	c.Get(tokensPath).Form(tokensPath + "/revoke").Submit()
	feed := c.Post("/account/calendar").Follow().Find("#secret").Text()
	c.Get(tokensPath).Form(tokensPath + "/revoke").Submit()
	phone := s.setUpApp(c)
	codeForm(s.Client(), "a wrong code").Submit().Form(stepPath).Set("code", phone.recovery[0]).Submit()
	confirmAt(c, "/account/password", firstField, "a new password", secondField, "a new password").Submit()
	c.Get("/logout")
	formAt(admin, userPath(s.member, "/edit")).Set(roleField, "ROLE_ADMIN", emailField, "new@example.org").Submit()
	script := apptest.Must(s.Accounts.CreateToken(t.Context(), s.admin, time.UTC, domain.TokenInput{Name: "Script"}))(t)
	s.Client().With("Authorization", "Bearer "+script).Do(http.MethodPost, "/api/v1"+userPath(s.member, "/password-link"), nil).Expect(http.StatusOK)
	apptest.Check(t, s.Accounts.SetPassword(t.Context(), "member", "set by a command"))
	for _, action := range []string{"/security", "/disable", "/enable", "/delete"} {
		admin.Post(userPath(s.member, action)).Expect(http.StatusFound)
	}
	equal(t, "the events", fmt.Sprintln(s.audited("member")[:9]), fmt.Sprintln([]domain.AuditEvent{
		domain.SignedIn, domain.SignInFailed, domain.TokenCreated, domain.TokenRevoked, domain.FeedCreated, domain.FeedRevoked,
		domain.AuthenticatorAdded, domain.CodeFailed, domain.SignedInByRecovery,
	}))
	equal(t, "the later events", fmt.Sprintln(s.audited("member")[9:]), fmt.Sprintln([]domain.AuditEvent{
		domain.PasswordChanged, domain.SignedOut, domain.EmailChanged, domain.RoleChanged, domain.LinkSent, domain.PasswordSet,
		domain.SessionsEnded, domain.UserDisabled, domain.UserEnabled, domain.UserDeleted,
	}))
	stored := strings.ToLower(s.stored())
	for _, secret := range []string{
		apptest.Password, "a wrong password", "wrong box", "a wrong code", "a new password", "set by a command",
		token, feed[strings.LastIndex(feed, "/")+1:], phone.key, phone.recovery[0],
	} {
		lacks(t, "the database", stored, strings.ToLower(secret))
	}

	row := func(c *apptest.Client, label string) string {
		return strings.Join(strings.Fields(c.Get("/audit").Find("#audit li:contains('"+label+"')").Text()), " ")
	}
	for _, part := range []string{"member", "User → Administrator", "by admin", "127.0.0.1"} {
		contains(t, "the change of role", row(admin, english.T("event.role_changed")), part)
	}
	contains(t, "the API", row(admin, english.T("event.link_sent")), " · by admin · through the API · 127.0.0.1")
	contains(t, "the command", row(admin, english.T("event.password_set")), english.T("audit.via_command"))
	contains(t, "the token", row(admin, english.T("event.token_created")), "<b>Script</b>")
	contains(t, "in French", row(admin.With("Accept-Language", "fr"), french.T("event.role_changed")), "Utilisateur → Administrateur")
}

func TestAChangeThatCannotBeAuditedIsNotMade(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	s.Exec("ALTER TABLE audit_log ADD CHECK (false) NOT VALID")
	before := s.stored()
	for what, r := range map[string]*apptest.Response{
		"signing in": s.Client().Login("member", apptest.Password),
		"a new user": admin.Post("/users/create", profile("guest", domain.RoleUser)...),
		"a new role": admin.Post(userPath(s.member, "/edit"), profile("member", domain.RoleAdmin)...),
		"disabling":  admin.Post(userPath(s.member, "/disable")),
		"deleting":   admin.Post(userPath(s.member, "/delete")),
		"a token":    admin.Post(tokensPath, "token[name]", "Script"),
		"an address": confirmAt(admin, "/account/email", "email", "new@example.org").Submit(),
	} {
		equal(t, what, r.Status, http.StatusInternalServerError)
	}
	equal(t, "something has changed", s.stored() != before, false)
}

func TestTheAuditLogIsPagedFilteredLiveAndKeptForAYear(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	key := liveKey(admin.Get("/audit?kind=failures"), "#audit")
	stream := admin.Watch(key)
	equal(t, "a user's stream of it", s.SignIn("owner").Watch(key).Region(key), "")
	for range 30 {
		s.SignIn("member")
	}
	s.Client().Login("owner", "wrong")
	stream.Await(key, english.T("event.sign_in_failed"))

	for query, want := range map[string]int{
		"": 30, "page=2": 6, "page=999999999999": 6, "kind=accounts": 3, "kind=failures": 1, "kind=sessions&q=OWN": 1, "q=member&page=2": 1,
		"q=127.0.0.1+owner": 2, "q=%25": 0, "q=%3F'": 0, "q=%00%ff": 0, "kind=nonsense": 30,
	} {
		equal(t, "entries for "+query, admin.Get("/audit?"+query).Expect(http.StatusOK).Find("#audit li").Length(), want)
	}
	equal(t, "the next page", admin.Get("/audit?kind=sessions&q=127").Find("[rel=next]").AttrOr("href", ""), "/audit?kind=sessions&page=2&q=127")

	for _, step := range []struct {
		wait time.Duration
		left int
	}{{365*24*time.Hour - time.Second, 36}, {time.Second, 0}} {
		s.Clock.Advance(step.wait)
		apptest.Check(t, s.Purge(t.Context()))
		equal(t, "entries kept", s.count("audit_log"), step.left)
	}
}

func TestAFloodOfFailuresAddsBoundedRows(t *testing.T) {
	s := newTeam(t)
	failures := func(event string) [2]int {
		return [2]int{s.count("audit_log WHERE event = '" + event + "'"), apptest.Query[int](s.Server, "SELECT sum(times) FROM audit_log WHERE event = $1", event)}
	}
	form := loginForm(s.Client(), "member", "wrong")
	for minute := 1; minute <= 2; minute++ {
		together(40, func(int) *apptest.Response { return form.Submit() })
		equal(t, "failures: rows and count", failures("sign_in_failed"), [2]int{minute, 5 * minute})
		equal(t, "blocks: rows and count", failures("attempts_blocked"), [2]int{minute, minute})
		s.Clock.Advance(time.Minute)
	}

	// These addresses are only values given to the use case.
	for i := range 250 {
		from := accounts.WithOrigin(t.Context(), domain.Origin{Via: domain.ViaWeb, IP: netip.AddrFrom4([4]byte{192, 0, 2, byte(i)})})
		_, err := s.Accounts.SignIn(from, either(i%2 == 0, "owner", fmt.Sprint("guess", i)), "wrong")
		equal(t, "the error", err, domain.ErrBadCredentials)
	}
	equal(t, "rows: the hour's, then one for the owner and one for no account", s.count("audit_log WHERE fold IS NOT NULL"), domain.FailuresPerHour+2)
	equal(t, "failures counted", failures("sign_in_failed")[1], 260)
}

func TestASignInIsShownWithoutANewRevision(t *testing.T) {
	s := newTeam(t)
	admin := s.SignIn("admin")
	page := admin.Get("/audit")
	before := apptest.Must(s.Store.DataVersion(t.Context()))(t)
	log, key := admin.Watch(page.LiveKeys()...), liveKey(page, "#main [data-live]")
	for _, password := range []string{apptest.Password, "wrong"} {
		shown := log.Region(key)
		s.Client().Login("member", password)
		apptest.Eventually(t, "the audit log's page is updated", func() bool { return log.Region(key) != shown })
	}
	equal(t, "the version", apptest.Must(s.Store.DataVersion(t.Context()))(t), before)
}
