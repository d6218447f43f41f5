package handlers_test

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
)

func TestPagesAreCompressedUnlessAnotherSiteAsks(t *testing.T) {
	s := newTeam(t)
	s.addMany(100, "Notes")
	c := s.SignIn("owner")
	packed := c.With("Accept-Encoding", "br, gzip").Get("/tasks")
	equal(t, "the encoding", packed.Header.Get("Content-Encoding"), "gzip")
	contains(t, "Vary", packed.Header.Get("Vary"), "Accept-Encoding")
	html := string(apptest.Must(io.ReadAll(apptest.Must(gzip.NewReader(strings.NewReader(packed.Body)))(t)))(t))
	contains(t, "the page", html, "task 100")
	equal(t, "it is under a sixth of its size", 6*len(packed.Body) < len(html), true)
	for _, headers := range [][]string{
		{"Accept-Encoding", "identity"}, {"Accept-Encoding", "gzip;q=0"}, {"Accept-Encoding", "gzip", "Sec-Fetch-Site", "cross-site"},
	} {
		contains(t, fmt.Sprint(headers), c.With(headers...).Get("/tasks").Body, "task 100")
	}
}

// An attack on compression guesses a secret a little at a time, from many answers that hold the same one.
func TestNoTwoAnswersHoldTheSameCSRFSecret(t *testing.T) {
	s := newTeam(t)
	for path, c := range map[string]*apptest.Client{"/reset-password": s.Client(), "/tasks/create": s.SignIn("owner")} {
		first, second := formAt(c, path), formAt(c, path)
		a, b := first.Values.Get(csrfField), second.Values.Get(csrfField)
		secret := a[strings.Index(a, ".")+1:] // Before the dot are the numbers of the user and the session.
		for i := range len(secret) - 8 {
			lacks(t, path+": the second token", b, secret[i:i+8])
		}
		signed, _, _ := strings.Cut(a, "~")
		_, salt, _ := strings.Cut(b, "~")
		for _, forged := range []string{signed, signed + "~" + salt, "~", ""} {
			formAt(c, path).Set(csrfField, forged).Submit().Expect(http.StatusForbidden)
		}
		first.Submit().Expect(http.StatusUnprocessableEntity) // The token is accepted, and the empty form is not.
	}
}

func TestATokenFromBeforeAnUpgradeStillWorks(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("owner")
	unsalted := s.HTTP.Signer.Sign("csrf session", fmt.Sprint(s.owner.ID, apptest.Query[int](s.Server, "SELECT id FROM sessions")))
	formAt(c, "/tasks/create").Set(csrfField, unsalted, titleField, "Title").Submit().Expect(http.StatusFound)
}
