package handlers_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

const tokensPath = "/account/tokens"

func (s *team) opensAPI(secret string) bool {
	_, _, err := s.Accounts.APIUser(s.t.Context(), secret)
	return s.opened(err)
}

func (s *team) opensFeed(secret string) bool {
	_, err := s.Accounts.FeedUser(s.t.Context(), secret)
	return s.opened(err)
}

func (s *team) opened(err error) bool {
	if !errors.Is(err, domain.ErrNotFound) {
		apptest.Check(s.t, err)
	}
	return err == nil
}

func TestATokenIsShownOnceStoredHashedAndRevokedByItsOwnerAlone(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	page := formAt(c, tokensPath).Set("token[name]", "<b>Script</b>", "token[read_only]", "1").Submit().Follow()
	secret := page.Find("#secret").Text()
	equal(t, "the prefix", strings.HasPrefix(secret, "todo_api_"), true)
	equal(t, "the name", page.Find("#tokens .name").Text(), "<b>Script</b>")
	lacks(t, "the next page", c.Get(tokensPath).Body, secret)
	lacks(t, "the database", s.stored(), strings.TrimPrefix(secret, "todo_api_"))

	token, user, err := s.Accounts.APIUser(t.Context(), secret)
	apptest.Check(t, err)
	equal(t, "the user", user.ID, s.member.ID)
	equal(t, "read-only", token.ReadOnly, true)
	equal(t, "it opens the feed", s.opensFeed(secret), false)

	admin := s.SignIn("admin")
	lacks(t, "another's page", admin.Get(tokensPath).Body, "Script")
	equal(t, "another is told", admin.Post(tokensPath+"/revoke", "id", fmt.Sprint(token.ID)).Follow().Flash(), english.T("flash.unchanged"))
	apptest.Check(t, s.Accounts.SetPassword(t.Context(), "member", apptest.Password))
	equal(t, "it works after that and a new password", s.opensAPI(secret), true)

	s.SignIn("member").Get(tokensPath).Form(tokensPath + "/revoke").Submit().Expect(http.StatusFound)
	equal(t, "it works once revoked", s.opensAPI(secret), false)
}

func TestTheFeedHasOneSecretThatOpensNothingElse(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member").With("Accept-Language", "fr")
	replace := func() string {
		address := c.Get(tokensPath).Form("/account/calendar").Submit().Follow().Find("#secret").Text()
		return strings.TrimPrefix(address, s.URL+"/calendar/")
	}
	first := replace()
	equal(t, "the feed's user", apptest.Must(s.Accounts.FeedUser(t.Context(), first))(t).ID, s.member.ID)
	equal(t, "it opens the API", s.opensAPI(first), false)
	second := replace()
	equal(t, "the replaced secret works", s.opensFeed(first), false)
	equal(t, "the new secret works", s.opensFeed(second), true)
	c.Get(tokensPath).Form(tokensPath + "/revoke").Submit()
	equal(t, "the revoked secret works", s.opensFeed(second), false)

	form := c.Get(tokensPath).Form("/account/calendar")
	equal(t, "replacements at once that succeed", together(4, func(int) *apptest.Response { return form.Submit() })[http.StatusFound], 4)
	equal(t, "feeds", s.count("tokens"), 1)
	third := replace()
	apptest.Check(t, s.Accounts.DeleteUser(t.Context(), s.admin, s.member.ID))
	equal(t, "it outlives its account", s.opensFeed(third), false)
}

func TestATokenWorksThroughItsLastDayAndItsUseIsShownLive(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	page := formAt(c, tokensPath).Set("token[name]", "Script", "token[expires]", "2027-03-10").Submit().Follow()
	secret, key := page.Find("#secret").Text(), liveKey(page, "#tokens")
	stream := c.Watch(key)
	stream.Await(key, english.T("tokens.unused"))
	for _, step := range []struct{ wait, recorded time.Duration }{{0, 0}, {59 * time.Second, 0}, {time.Second, time.Minute}} {
		s.Clock.Advance(step.wait)
		equal(t, "it works", s.opensAPI(secret), true)
		equal(t, "the use recorded", apptest.Query[time.Time](s.Server, "SELECT last_used_at FROM tokens").Sub(apptest.Start), step.recorded)
	}
	stream.AwaitGone(key, english.T("tokens.unused"))
	lacks(t, "the stream", stream.All(), secret)

	s.Clock.Advance(15*time.Hour - time.Minute - time.Second)
	equal(t, "it works in its last second", s.opensAPI(secret), true)
	s.Clock.Advance(time.Second)
	equal(t, "it works at midnight", s.opensAPI(secret), false)
	equal(t, "the badge", c.Get(tokensPath).Find("#tokens .badge").Text(), english.T("tokens.expired"))
}

func TestATokenThatCannotBeMadeComesBackWithItsReason(t *testing.T) {
	s := newTeam(t)
	c := s.SignIn("member")
	refused := func(field, value, want string) {
		r := formAt(c, tokensPath).Set("token[name]", "Script", field, value).Submit().Expect(http.StatusUnprocessableEntity)
		equal(t, field+" "+value, problemOf(r, field), want)
		equal(t, "the value kept", valueOf(r, field), domain.MakeStorable(value))
	}
	refused("token[name]", " ", saying(domain.Blank, 0))
	refused("token[name]", "a\x00", saying(domain.Unreadable, 0))
	refused("token[name]", strings.Repeat("é", 61), saying(domain.TooLong, 60))
	refused("token[expires]", "2027-03-09", saying(domain.InThePast, 0))
	for range domain.MaxTokens {
		apptest.Must(s.Accounts.CreateToken(t.Context(), s.member, time.UTC, domain.TokenInput{Name: "Script"}))(t)
	}
	refused("token[name]", "One more", saying(domain.TooManyTokens, 50))
	contains(t, "the feed at the limit", c.Post("/account/calendar").Follow().Find("#secret").Text(), "todo_feed_")
}
