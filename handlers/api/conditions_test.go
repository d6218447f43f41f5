package api_test

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/testkit/apptest"
)

func TestEveryChangeToASubjectHonoursIfMatch(t *testing.T) {
	s := newTeam(t)
	owner, admin := s.as(s.owner), s.as(s.admin)
	for _, row := range accessMatrix {
		c, status := row.allowed(owner, admin)
		method, path, body := row.prepare(s)
		if method == http.MethodGet || status == http.StatusCreated {
			continue
		}
		subject := path
		if method != http.MethodPatch {
			subject = strings.Join(strings.Split(path, "/")[:3], "/")
		}
		etag, before := c.get(subject).etag(), s.stored()
		for _, stale := range []string{`"stale"`, "W/" + etag, "x"} {
			equal(t, row.operation+" with "+stale, c.with("If-Match", stale).send(method, path, body).is(http.StatusPreconditionFailed).faults(), "stale")
		}
		c.with("If-None-Match", "*").send(method, path, body).is(http.StatusPreconditionFailed)
		equal(t, row.operation+" has changed something", s.stored() != before, false)
		if etag == "" { // A task in the trash cannot be read.
			etag = "*"
		}
		c.with("If-Match", `"other", `+etag).send(method, path, body).is(status)
	}
}

func TestAnETagFollowsItsResourceAndOneOfTwoWritersWins(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.admin)
	task := c.create("/tasks", `{"title": "Subject", "labels": ["a"]}`)
	c.patch("/labels/a", `{"color": "grey"}`)
	for path, change := range map[string]string{
		task: `{"title": "%s"}`, c.create(aTaskPath(s)+"/comments", `{"body": "Text"}`): `{"body": "%s"}`,
		c.create("/lists", `{"name": "List"}`): `{"name": "%s"}`, "/labels/a": `{"color": "%s"}`, "/users/3": `{"username": "%s"}`,
	} {
		first := c.get(path).etag()
		unchanged := c.with("If-None-Match", `"other", W/`+first).get(path).is(http.StatusNotModified)
		equal(t, path+": a 304's ETag and body", unchanged.etag()+unchanged.Body, first)

		var won []reply
		for _, r := range together(6, func(i int) reply { return c.with("If-Match", first).patch(path, fmt.Sprintf(change, domain.Colors[i])) }) {
			if r.Status == http.StatusOK {
				won = append(won, r)
			} else {
				r.is(http.StatusPreconditionFailed)
			}
		}
		if len(won) != 1 {
			t.Fatalf("%s: %d writers won", path, len(won))
		}
		now := c.with("If-None-Match", first).get(path).is(http.StatusOK)
		equal(t, path+": the winner's ETag and body", won[0].etag()+won[0].Body, now.etag()+now.Body)
	}
}

func aTaskPath(s *team) string { return fmt.Sprint("/tasks/", aTask(s)) }

func TestAChangeThatWouldDoNothingStillChecksIfMatch(t *testing.T) {
	s := newTeam(t)
	c, path := s.as(s.owner), aTaskPath(s)
	stale := c.with("If-Match", c.get(path).etag())
	s.Exec("UPDATE tasks SET title = 'By hand'")
	for _, body := range []string{`{}`, `{"title": "By hand"}`, `{"done": false}`} {
		stale.patch(path, body).is(http.StatusPreconditionFailed)
	}
	stale.post(path+"/reopen", "").is(http.StatusPreconditionFailed)
	c.with("If-Match", c.get(path).etag()).patch(path, `{"title": "Two steps", "done": true}`).is(http.StatusOK)
}

// shownOnce is what a replay leaves out.
var shownOnce = regexp.MustCompile(`,"secret":"[^"]+"`)

func TestEveryPOSTIsDoneOnceForItsKeyAcrossServers(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.admin)
	other := client{c.http.On(apptest.New(t, apptest.Options{Beside: s.Server})), t}
	for _, row := range accessMatrix {
		method, path, body := row.prepare(s)
		if method != http.MethodPost {
			continue
		}
		keyed := []client{c.with("Idempotency-Key", path), other.with("Idempotency-Key", path)}
		replies, originals := together(6, func(i int) reply { return keyed[i%2].post(path, body) }), 0
		before := s.stored()
		for _, r := range append(replies, keyed[0].post(path, body)) {
			equal(t, row.operation, shownOnce.ReplaceAllString(r.is(row.admin).Body, "")+r.etag()+r.Location(),
				shownOnce.ReplaceAllString(replies[0].Body, "")+replies[0].etag()+replies[0].Location())
			if r.Header.Get("Idempotency-Replayed") == "" {
				originals++
			}
		}
		equal(t, row.operation+": answers that are not replays", originals, 1)
		equal(t, row.operation+" with another body", keyed[1].post(path, strings.Replace(body+" ", "Text", "Other", 1)).faults(), "key_reused")
		equal(t, row.operation+": a replay changes something", s.stored() != before, false)
	}
	equal(t, "tasks created", s.count("tasks WHERE title = 'Title'"), 2)
	equal(t, "comments created", s.count("comments WHERE author_id = 1"), 1)
}

func TestAKeyIsOneUsersForADayAndAFailureDoesNotSpendIt(t *testing.T) {
	s := newTeam(t)
	const body = `{"title": "First"}`
	plain := s.as(s.owner)
	c := plain.with("Idempotency-Key", "k\xff'?")
	c.post("/tasks", `{"title": ""}`).is(http.StatusUnprocessableEntity)
	first := c.post("/tasks", body).has(`{"id": 1}`)
	plain.patch("/tasks/1", `{"title": "Changed"}`)
	equal(t, "on another path", c.post("/tasks/1/complete", body).faults(), "key_reused")
	s.as(s.member).with("Idempotency-Key", "k\xff'?").post("/tasks", body).has(`{"id": 2}`)

	s.Clock.Advance(domain.ReceiptLifetime - time.Second)
	apptest.Check(t, s.Purge(t.Context()))
	s.Restart()
	c.http.HTTP.CloseIdleConnections()
	equal(t, "a replay after a change and a restart", c.post("/tasks", body).Body, first.Body)
	s.Clock.Advance(time.Second)
	c.post("/tasks", body).has(`{"id": 3}`)
	apptest.Check(t, s.Purge(t.Context()))
	equal(t, "receipts kept", s.count("receipts"), 1)
}

func TestAReplayGivesNothingThatTheUserMayNoLongerSee(t *testing.T) {
	s := newTeam(t)
	admin, member := s.as(s.admin), s.as(s.member)
	list := admin.create("/lists", `{"name": "Private", "members_only": true, "members": ["member"]}`)
	inList := `{"title": "Secret", "list": ` + strings.TrimPrefix(list, "/lists/") + `}`
	moved, trashed := member.create("/tasks", `{"title": "Moved"}`), member.create("/tasks", `{"title": "Trashed"}`)
	requests := []struct {
		by         client
		path, body string
		after      int
	}{
		{member, "/tasks", inList, http.StatusNotFound},
		{member, moved + "/comments", `{"body": "Secret"}`, http.StatusNotFound},
		{member, moved + "/complete", "", http.StatusNotFound},
		{member, trashed + "/complete", "", http.StatusOK},
		{admin, "/users", `{"username": "new", "email": "new@example.org"}`, http.StatusForbidden},
	}
	for _, r := range requests {
		equal(t, r.path+" succeeds", r.by.with("Idempotency-Key", r.path).post(r.path, r.body).Status < http.StatusBadRequest, true)
	}
	admin.patch(moved, inList).is(http.StatusOK)
	admin.send(http.MethodDelete, trashed, "").is(http.StatusNoContent)
	admin.patch(list, `{"members": []}`).is(http.StatusOK)
	s.Exec("UPDATE users SET role = 'ROLE_USER'")
	before := s.stored()
	for _, r := range requests {
		lacking := !strings.Contains(r.by.with("Idempotency-Key", r.path).post(r.path, r.body).is(r.after).Body, "Secret")
		equal(t, r.path+" gives no secret", lacking, true)
	}
	equal(t, "a replay changes something", s.stored() != before, false)
}
