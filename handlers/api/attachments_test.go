package api_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

func TestAFileIsAttachedListedReadAndRemoved(t *testing.T) {
	s := newTeam(t, apptest.Options{Configure: func(c *app.Config) {
		c.FileLimits = domain.FileLimits{PerFile: domain.Megabyte, Total: 9 * domain.Megabyte}
	}})
	c, task := s.as(s.member), fmt.Sprint("/tasks/", s.AddTask(s.owner, "Subject"))
	path := task + "/attachments"
	for range 2 {
		c.with("Idempotency-Key", "once").post(path, apptest.Multipart("", "../é.txt", "Hello")).is(http.StatusCreated).
			has(`{"id": 1, "name": "é.txt", "size": 5, "author": "member", "sha256": "185f8db32271fe25f561a6fc938b2e264306ec304eda518007d1764826381969"}`)
	}
	c.with("Idempotency-Key", "once").post(path, apptest.Multipart("", "../é.txt", "Other")).is(http.StatusUnprocessableEntity)
	c.post(path, apptest.Multipart("", "é.txt", "Hello")).has(`{"name": "é (2).txt"}`)
	c.get(task).has(`{"attachment_count": 2}`)
	equal(t, "a range", c.with("Range", "bytes=1-3").get("/attachments/1/content").is(http.StatusPartialContent).Body, "ell")

	contains := strings.Contains(c.post(path, apptest.Multipart("", "a", strings.Repeat("a", 1_000_001))).is(http.StatusRequestEntityTooLarge).Body, "1 MB at most")
	equal(t, "the refusal names the limit", contains, true)
	c.post(path, apptest.Multipart("")).is(http.StatusUnprocessableEntity)
	c.post(path, `{"file": "Hello"}`).is(http.StatusUnprocessableEntity)

	c.send(http.MethodDelete, "/attachments/1", "").is(http.StatusNoContent)
	c.get("/attachments/1/content").is(http.StatusNotFound)
	equal(t, "what is left", c.walk(path+"?limit=1", "name"), "é (2).txt")
}
