package handlers_test

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/pquerna/otp/totp"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

const (
	currentField = "current_password"
	securityPath = "/account/security"
	stepPath     = "/login/second-step"
	appPath      = "/account/authenticator"
)

// withPasskeys gives the server a base URL at which browsers allow passkeys.
var withPasskeys = apptest.Options{BaseURL: "http://localhost"}

// confirmAt fetches a form that asks for the current password, and fills that in.
func confirmAt(c *apptest.Client, address string, fields ...string) *apptest.Form {
	path, _, _ := strings.Cut(address, "?")
	return c.Get(address).Expect(http.StatusOK).Form(path).Set(currentField, apptest.Password).Set(fields...)
}

// authenticator is an app that has been set up, with the recovery codes that came with it.
type authenticator struct {
	s        *team
	key      string
	recovery []string
}

func keyOn(page *apptest.Response) string {
	return strings.ReplaceAll(page.Find("#key").Text(), " ", "")
}

// setUpApp gives the client's user an authenticator.
func (s *team) setUpApp(c *apptest.Client) authenticator {
	page := c.Get(appPath).Expect(http.StatusOK)
	app := authenticator{s: s, key: keyOn(page)}
	app.recovery = page.Form(appPath).Set(currentField, apptest.Password, "code", app.codeAt(0)).Submit().Texts("#codes li")
	return app
}

func (a authenticator) codeAt(fromNow time.Duration) string {
	return apptest.Must(totp.GenerateCode(a.key, a.s.Clock.Now().Add(fromNow)))(a.s.t)
}

// next moves the clock on to a code that has not been used.
func (a authenticator) next() string {
	a.s.Clock.Advance(30 * time.Second)
	return a.codeAt(0)
}

// codeForm gives the member's password, and returns the form of the second step with the code filled in.
func codeForm(c *apptest.Client, code string) *apptest.Form {
	return c.Login("member", apptest.Password).Follow().Form(stepPath).Set("code", code)
}

// audited lists the events recorded of an account since it was created, oldest first.
func (s *team) audited(username string) []domain.AuditEvent {
	events := apptest.Query[[]domain.AuditEvent](s.Server, "SELECT array_agg(event ORDER BY id) FROM audit_log WHERE subject = $1", username)
	return slices.DeleteFunc(events, func(e domain.AuditEvent) bool { return e == domain.UserCreated })
}
