package handlers_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"todolist/internal/testkit/apptest"
)

// twoServers returns a login form on each of two servers that share a database.
func twoServers(t *testing.T) (first *team, second *apptest.Server, forms func(username, password string) [2]*apptest.Form) {
	first = newTeam(t)
	second = apptest.New(t, apptest.Options{Beside: first.Server})
	return first, second, func(username, password string) [2]*apptest.Form {
		return [2]*apptest.Form{loginForm(first.Client(), username, password), loginForm(second.Client(), username, password)}
	}
}

func TestAHundredWrongPasswordsOverTwoServersGetFiveChecks(t *testing.T) {
	first, second, forms := twoServers(t)
	wrong := forms("member", "wrong")
	statuses := together(100, func(i int) *apptest.Response { return wrong[i%2].Submit() })
	equal(t, "checks", first.Hasher.Checks()+second.Hasher.Checks(), 5)
	equal(t, "refusals", statuses[http.StatusTooManyRequests], 95)
	equal(t, "rows", first.count("login_shards"), 256)
}

func TestThirtyRightPasswordsOverTwoServersAllSucceed(t *testing.T) {
	first, _, forms := twoServers(t)
	var each []*apptest.Form
	for i := range 30 {
		each = append(each, forms("member", apptest.Password)[i%2])
	}
	equal(t, "redirects", together(30, func(i int) *apptest.Response { return each[i].Submit() })[http.StatusFound], 30)
	equal(t, "sessions", first.count("sessions"), 30)
	equal(t, "shards that hold anything", first.count("login_shards WHERE state <> '{}'"), 0)
}

func TestTheMinuteBeginsAndEndsTogetherOnEveryServer(t *testing.T) {
	first, _, forms := twoServers(t)
	wrong := forms("member", "wrong")
	wrong[0].Submit().Expect(http.StatusFound)
	first.Clock.Advance(50 * time.Second)
	for range 4 {
		wrong[1].Submit().Expect(http.StatusFound)
	}
	for _, right := range forms("member", apptest.Password) {
		equal(t, "Retry-After", right.Submit().Expect(http.StatusTooManyRequests).Header.Get("Retry-After"), "10")
	}
	first.Clock.Advance(10 * time.Second)
	for range 5 {
		wrong[1].Submit().Expect(http.StatusFound)
	}
	wrong[0].Submit().Expect(http.StatusTooManyRequests)
}

func TestAnAddressIsBlockedOverTwoServersAndARestart(t *testing.T) {
	first, _, forms := twoServers(t)
	first.Exec("TRUNCATE login_shards") // As a crash of PostgreSQL leaves it.
	for i := range 25 {
		forms(first.newName(), "wrong")[i%2].Submit().Expect(http.StatusFound)
	}
	first.Restart()
	for _, right := range forms("member", apptest.Password) {
		right.Submit().Expect(http.StatusTooManyRequests)
	}
}

func TestAFloodOfLoginsIsBoundedAndLeavesThePoolToUsers(t *testing.T) {
	s := newTeam(t)
	s.AddTask(s.member, "Still served")
	member, form := s.SignIn("member"), loginForm(s.Client(), "owner", "wrong")

	// While the shard of 127.0.0.1 is locked no login can go on, so the flood stands still at its height.
	locked, unlocked := make(chan struct{}), make(chan error)
	held, unlock := context.WithCancel(t.Context())
	defer unlock()
	go func() {
		unlocked <- s.Store.UpdateLoginShard(t.Context(), apptest.Query[int](s.Server, "SELECT get_byte(sha256('\\x7f000001'), 0)"),
			func(state string) (string, error) { close(locked); <-held.Done(); return state, nil })
	}()
	<-locked
	flood := make(chan map[int]int)
	go func() { flood <- together(300, func(int) *apptest.Response { return form.Submit() }) }()
	apptest.Eventually(t, "the excess is refused", func() bool { return s.Accounts.LoginCounts().Busy.Load() == 300-256 })

	lists(t, member.Get("/tasks"), "Still served")
	apptest.Eventually(t, "the flood waits on two connections", func() bool {
		return s.count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == 2
	})
	unlock()
	apptest.Check(t, <-unlocked)
	statuses := <-flood
	equal(t, "refused as busy", statuses[http.StatusServiceUnavailable], 44)
	equal(t, "checked", statuses[http.StatusFound], 5)
	equal(t, "blocked", statuses[http.StatusTooManyRequests], 251)
}
