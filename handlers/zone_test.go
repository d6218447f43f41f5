package handlers_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"todolist/internal/testkit/apptest"
)

func TestAnUnknownZoneIsNeverTakenForUTCUnsaid(t *testing.T) {
	s := newTeam(t)
	for _, c := range []struct {
		browser, due string
		said         bool
	}{
		{"", "2027-03-11T09:00:00Z", true},
		{"UTC", "2027-03-11T09:00:00Z", false},
		{"Asia/Calcutta", "2027-03-11T03:30:00Z", false},
		{"", "2027-03-11T03:30:00Z", false}, // With no script, the last zone told applies.
		{"Etc/Unknown", "2027-03-11T09:00:00Z", true},
	} {
		member := s.SignIn("member")
		member.HTTP.Jar.SetCookies(apptest.Must(url.Parse(s.URL))(t), []*http.Cookie{{Name: "todolist_zone", Value: c.browser}}) //nolint:gosec // The script sets it.
		s.Clock.Advance(time.Second)
		r := member.Post("/tasks/quick", "text", "Call tomorrow 9am").Follow()
		equal(t, c.browser+": due", s.Task(apptest.Query[int64](s.Server, "SELECT max(id) FROM tasks")).Due.String(), c.due)
		equal(t, c.browser+": the menu warns", r.Find("#unknown-zone").Length() == 1, c.said)
		equal(t, c.browser+": the time names UTC", strings.Contains(r.Find("li.task").First().Text(), "9:00 AM UTC"), c.said)
	}
}
