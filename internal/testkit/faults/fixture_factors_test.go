package faults

import (
	"net/http"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
	"todolist/views"
)

func giveCode(s *apptest.Server, password, code string) *apptest.Response {
	return s.Client().Login("secured", password).Follow().Form("/login/second-step").Set(views.CodeName, code).Submit()
}

// fillFactors makes an account with a second step. Its passkey is a bare row, since only a browser can make a real one.
func fillFactors(f *filling) {
	t, user := f.t, f.AddUser("secured", domain.RoleUser)
	page := f.SignIn("secured").Get("/account/authenticator")
	key := domain.CleanCode(page.Find("#key").Text())
	code := apptest.Must(totp.GenerateCode(key, f.Clock.Now()))(t)
	codes := page.Form("/account/authenticator").Set(views.CurrentPasswordName, apptest.Password, views.CodeName, code).Submit().Texts("#codes li")
	giveCode(f.Server, apptest.Password, codes[0]).Expect(http.StatusFound)
	giveCode(f.Server, apptest.Password, "wrong").Expect(http.StatusUnprocessableEntity)
	apptest.Must(f.Store.InsertPasskey(t.Context(), &domain.Passkey{
		UserID: user.ID, Name: "Laptop", CredentialID: []byte("id"), UserHandle: []byte("handle"), Credential: "{}", CreatedAt: f.Clock.Now(),
	}))(t)
	f.facts["authenticator"], f.facts["recovery"] = key, codes[1]
}

func expectSecondStep(t *testing.T, s *apptest.Server, facts map[string]string) {
	next := apptest.Must(totp.GenerateCode(facts["authenticator"], s.Clock.Now().Add(30*time.Second)))(t)
	for _, code := range []string{next, facts["recovery"]} {
		equal(t, "the second step leads to", giveCode(s, facts["password"], code).Location(), "/")
	}
}
