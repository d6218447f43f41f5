package api_test

import (
	"net/http"
	"testing"
)

func TestSectionsAndMovesGiveAListItsManualOrder(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.member)
	for _, title := range []string{"A", "B", "C"} {
		c.create("/tasks", `{"title": "`+title+`"}`)
	}
	later := c.create("/lists/1/sections", `{"name": "Later"}`)
	c.post("/lists/1/sections", `{"name": "Now", "limit": 2, "position": 1}`).has(`{"id": 2, "list": 1, "limit": 2, "position": 1}`)
	equal(t, "the sections", c.walk("/lists/1/sections?limit=1", "name"), "Now Later")
	order := func() string { return c.walk("/tasks?list=1&sort=manual&limit=1", "title") }

	c.post("/tasks/3/move", `{"section": 1, "after": null}`).has(`{"section": 1}`)
	c.post("/tasks/2/move", `{"section": 2, "after": null}`)
	equal(t, "moved", order(), "A B C")
	c.post("/tasks/1/move", `{"after": 3}`).has(`{"section": 1}`)
	c.patch(later, `{"position": 1}`).has(`{"name": "Later", "limit": null}`)
	equal(t, "with the sections swapped", order(), "C A B")
	equal(t, "one section", c.walk("/tasks?list=1&section=1", "title"), "C A")
	equal(t, "the default order", c.walk("/tasks?list=1", "title"), "C B A")
	equal(t, "with no list", c.get("/tasks?sort=manual").faults(), "query.list blank")
	equal(t, "to no such section", c.post("/tasks/1/move", `{"section": 9}`).faults(), "body.section no_such_section")
	c.send(http.MethodDelete, later, "").is(http.StatusNoContent)
	c.get("/tasks/1").has(`{"section": null}`)
}

func TestATaskHasASectionAParentAndAStart(t *testing.T) {
	s := newTeam(t)
	c := s.as(s.member)
	c.create(c.create("/lists", `{"name": "Other"}`)+"/sections", `{"name": "Now"}`)
	c.post("/tasks", `{"title": "Top", "section": 1, "start": "2027-04-01"}`).has(`{"list": 2, "section": 1, "parent": null, "start": "2027-04-01"}`)
	c.post("/tasks", `{"title": "Sub", "parent": 1}`).has(`{"list": 2, "section": 1, "parent": 1, "start": null}`)
	equal(t, "a cycle", c.patch("/tasks/1", `{"parent": 2}`).faults(), "body.parent own_ancestor")
	equal(t, "in another list", c.post("/tasks", `{"title": "Sub", "parent": 1, "list": 1}`).faults(), "body.parent no_such_parent")
	c.patch("/tasks/2", `{"parent": null, "section": null}`).has(`{"section": null, "parent": null}`)
	c.patch("/tasks/1", `{"list": 1, "start": null}`).has(`{"section": null, "start": null}`)
	c.patch("/tasks/1", `{"list": 2, "parent": 2}`).has(`{"list": 2, "parent": 2}`)
	c.post("/views", `{"name": "Mine", "address": "/lists/2?layout=board&page=3"}`).has(`{"address": "/lists/2?layout=board", "pinned": false}`)
	equal(t, "another site", c.post("/views", `{"name": "Mine", "address": "//example.org"}`).faults(), "body.address not_a_choice")
}
