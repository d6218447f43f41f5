package api_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

// accessRow is one operation, with the status that a user, the subject's owner and an administrator get.
type accessRow struct {
	operation            string
	member, owner, admin int
	// subject makes what the path's parameter names, anew for each request.
	subject func(*team) any
	// body is a valid one, where {name} is an unused name.
	body string
}

var accessMatrix = []accessRow{
	{"GET /tasks", 200, 200, 200, nil, ""},
	{"POST /tasks", 201, 201, 201, nil, `{"title": "Title"}`},
	{"POST /tasks/quick", 201, 201, 201, nil, `{"text": "Title"}`},
	{"GET /tasks/{id}", 200, 200, 200, aTask, ""},
	{"PATCH /tasks/{id}", 200, 200, 200, aTask, `{"title": "Changed"}`},
	{"PATCH /tasks/{id}", 403, 403, 200, aTaskAfter(domain.Complete), `{"title": "Changed"}`},
	{"DELETE /tasks/{id}", 403, 204, 204, aTask, ""},
	{"POST /tasks/{id}/complete", 200, 200, 200, aTask, ""},
	{"POST /tasks/{id}/reopen", 200, 200, 200, aTaskAfter(domain.Complete), ""},
	{"POST /tasks/{id}/restore", 403, 200, 200, aTaskAfter(domain.Delete), ""},

	{"POST /tasks/{id}/duplicate", 201, 201, 201, aTask, ""},
	{"POST /tasks/{id}/move", 200, 200, 200, aTask, `{"section": null, "after": null}`},
	{"POST /tasks/{id}/move", 403, 403, 200, aTaskAfter(domain.Complete), `{"after": null}`},
	{"GET /tasks/{id}/following", 200, 200, 200, aTask, ""},
	{"PATCH /tasks/{id}/following", 200, 200, 200, aTask, `{"following": true}`},
	{"GET /tasks/{id}/comments", 200, 200, 200, aTask, ""},
	{"POST /tasks/{id}/comments", 201, 201, 201, aTask, `{"body": "Text"}`},
	{"GET /comments/{id}", 200, 200, 200, aComment, ""},
	{"PATCH /comments/{id}", 403, 200, 403, aComment, `{"body": "Changed"}`},
	{"DELETE /comments/{id}", 403, 204, 403, aComment, ""},
	{"GET /tasks/{id}/attachments", 200, 200, 200, aTask, ""},
	{"POST /tasks/{id}/attachments", 201, 201, 201, aTask, apptest.Multipart("", "a.txt", "Text")},
	{"GET /attachments/{id}", 200, 200, 200, anAttachment, ""},
	{"GET /attachments/{id}/content", 200, 200, 200, anAttachment, ""},
	{"DELETE /attachments/{id}", 403, 204, 204, anAttachment, ""},

	{"GET /lists", 200, 200, 200, nil, ""},
	{"POST /lists", 201, 201, 201, nil, `{"name": "{name}"}`},
	{"GET /lists/{id}", 200, 200, 200, aList, ""},
	{"GET /lists/{id}/people", 200, 200, 200, aList, ""},
	{"GET /lists/{id}/events", 200, 200, 200, aList, ""},
	{"PATCH /lists/{id}", 403, 200, 200, aList, `{"name": "{name}"}`},

	{"DELETE /lists/{id}", 403, 204, 204, aList, ""},
	{"DELETE /lists/{id}/membership", 204, 204, 204, aListOfEveryone, ""},
	{"GET /lists/{id}/sections", 200, 200, 200, aList, ""},
	{"POST /lists/{id}/sections", 201, 201, 201, aList, `{"name": "{name}"}`},
	{"GET /sections/{id}", 200, 200, 200, aSection, ""},
	{"PATCH /sections/{id}", 200, 200, 200, aSection, `{"name": "{name}"}`},
	{"DELETE /sections/{id}", 204, 204, 204, aSection, ""},
	{"GET /views", 200, 200, 200, nil, ""},
	{"POST /views", 201, 201, 201, nil, `{"name": "{name}", "address": "/tasks"}`},
	{"GET /views/{id}", 404, 404, 200, aView, ""},
	{"PATCH /views/{id}", 404, 404, 200, aView, `{"name": "{name}"}`},
	{"DELETE /views/{id}", 404, 404, 204, aView, ""},
	{"GET /labels", 200, 200, 200, nil, ""},
	{"GET /labels/{name}", 200, 200, 200, aLabel, ""},
	{"PATCH /labels/{name}", 200, 200, 200, aLabel, `{"color": "teal"}`},

	{"PATCH /labels/{name}", 200, 200, 200, aLabel, `{"name": "{name}"}`},
	{"DELETE /labels/{name}", 204, 204, 204, aLabel, ""},
	{"GET /webhooks", 200, 200, 200, nil, ""},
	{"POST /webhooks", 403, 403, 201, nil, `{"url": "https://hooks.invalid/", "paused": true}`},
	{"GET /webhooks/{id}", 404, 200, 200, aWebhook, ""},
	{"PATCH /webhooks/{id}", 404, 200, 200, aWebhook, `{"paused": false, "format": "slack"}`},
	{"DELETE /webhooks/{id}", 404, 204, 204, aWebhook, ""},
	{"POST /webhooks/{id}/secret", 404, 200, 200, aWebhook, ""},
	{"POST /webhooks/{id}/test", 404, 202, 202, aWebhook, ""},
	{"GET /webhooks/{id}/deliveries", 404, 200, 200, aWebhook, ""},
	{"GET /deliveries/{id}", 404, 200, 200, aDelivery, ""},
	{"POST /deliveries/{id}/resend", 404, 202, 202, aDelivery, ""},
	{"POST /deliveries/{id}/skip", 404, 200, 200, aDelivery, ""},
	{"GET /users/me", 200, 200, 200, nil, ""},
	{"GET /users", 403, 403, 200, nil, ""},
	{"POST /users", 403, 403, 201, nil, `{"username": "{name}", "email": "{name}@example.org"}`},
	{"GET /users/{id}", 403, 403, 200, aUser, ""},
	{"PATCH /users/{id}", 403, 403, 200, aUser, `{"role": "ROLE_ADMIN"}`},
	{"DELETE /users/{id}", 403, 403, 204, aUser, ""},
	{"POST /users/{id}/password-link", 403, 403, 200, aUser, ""},
}

func aTask(s *team) any { return s.AddTask(s.owner, "Subject") }

func aTaskAfter(operation domain.Operation) func(*team) any {
	return func(s *team) any {
		id := s.AddTask(s.owner, "Subject")
		s.Apply(s.owner, id, operation)
		return id
	}
}

func aComment(s *team) any {
	return apptest.Must(s.Tasks.AddComment(s.t.Context(), tasks.Caller{User: s.owner}, s.AddTask(s.owner, "Subject"), "Text"))(s.t).ID
}

func anAttachment(s *team) any {
	return s.Attach(s.owner, s.AddTask(s.owner, "Subject"), "a.txt", "Text")
}

func aList(s *team) any {
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), s.owner, 0, domain.ListSettings{Name: s.newName()}))(s.t).ID
}

// aListOfEveryone has the three accounts as members, and another as its creator.
func aListOfEveryone(s *team) any {
	settings := domain.ListSettings{Name: s.newName(), MembersOnly: true, Members: []int64{s.admin.ID, s.owner.ID, s.member.ID}}
	return apptest.Must(s.Tasks.SaveList(s.t.Context(), s.AddUser(s.newName(), domain.RoleUser), 0, settings))(s.t).ID
}

func aSection(s *team) any {
	return apptest.Must(s.Tasks.SaveSection(s.t.Context(), s.owner, domain.Section{ListID: aList(s).(int64), Name: "Subject"}, 0))(s.t).ID
}

// aView is the administrator's, and to others does not exist.
func aView(s *team) any {
	return apptest.Must(s.Tasks.SaveView(s.t.Context(), s.admin, domain.SavedView{Name: "Subject", Address: "/tasks"}))(s.t).ID
}

func aWebhook(s *team) any { return s.AddIdleWebhook(s.owner, aList(s).(int64)) }

func aDelivery(s *team) any { return aWebhook(s).(int64) + 1000 }

func aLabel(s *team) any {
	name := s.newName()
	s.AddTask(s.owner, "Subject", domain.TaskInput{domain.FieldLabels: name})
	return name
}

func aUser(s *team) any { return s.AddUser(s.newName(), domain.RoleUser).ID }

// at returns a request on that subject.
func (row accessRow) at(s *team, subject any) (method, path, body string) {
	method, path, _ = strings.Cut(row.operation, " ")
	path = strings.NewReplacer("{id}", fmt.Sprint(subject), "{name}", fmt.Sprint(subject)).Replace(path)
	return method, path, strings.ReplaceAll(row.body, "{name}", s.newName())
}

// prepare returns a request on a new subject.
func (row accessRow) prepare(s *team) (method, path, body string) {
	if row.subject == nil {
		return row.at(s, nil)
	}
	return row.at(s, row.subject(s))
}

// allowed is a user who may do the operation, and the status that they get.
func (row accessRow) allowed(owner, admin client) (client, int) {
	if row.admin == http.StatusForbidden {
		return owner, row.owner
	}
	return admin, row.admin
}

func TestEveryOperationHasARowInTheAccessMatrix(t *testing.T) {
	s := newTeam(t)
	document := decode[struct {
		Paths map[string]map[string]json.RawMessage
	}](client{s.Client(), t}.get("/openapi.json").is(http.StatusOK))
	var operations []string
	for path, methods := range document.Paths {
		for method := range methods {
			operations = append(operations, strings.ToUpper(method)+" "+path)
		}
	}
	for _, row := range accessMatrix {
		equal(t, row.operation+" is in the document", slices.Contains(operations, row.operation), true)
	}
	for _, operation := range operations {
		equal(t, operation+" has a row", slices.ContainsFunc(accessMatrix, func(row accessRow) bool { return row.operation == operation }), true)
	}
}

func TestEachUserGetsWhatTheAccessMatrixSays(t *testing.T) {
	s := newTeam(t)
	clients := []client{s.as(s.member), s.as(s.owner), s.as(s.admin)}
	for _, row := range accessMatrix {
		for i, want := range []int{row.member, row.owner, row.admin} {
			method, path, body := row.prepare(s)
			if want != http.StatusForbidden {
				clients[i].send(method, path, body).is(want)
				continue
			}
			before := s.stored()
			clients[i].send(method, path, body).is(want)
			equal(t, "refused, "+row.operation+" changes something", s.stored() != before, false)
		}
	}
}

func TestOnlyAWorkingAPITokenOpensAnOperation(t *testing.T) {
	s := newTeam(t)
	expired, revoked := s.token(s.admin, domain.TokenInput{Expires: "1m"}), s.token(s.admin, domain.TokenInput{})
	s.bearing(expired).get("/users/me").is(http.StatusOK)
	s.bearing(revoked).get("/users/me").is(http.StatusOK)
	s.Clock.Advance(time.Minute)
	apptest.Check(t, s.Accounts.RevokeToken(t.Context(), s.admin, 2))
	gone := s.AddUser("gone", domain.RoleAdmin)
	orphan := s.as(gone)
	apptest.Check(t, s.Accounts.DeleteUser(t.Context(), s.admin, gone.ID))
	good := s.token(s.admin, domain.TokenInput{})
	refused := map[string]client{
		"no token": {s.Client(), t}, "a session's cookie": {s.SignIn("admin"), t}, "a bad token": s.bearing(good + "A"),
		"an empty token": s.bearing(""), "another scheme": {s.Client().With("Authorization", "Basic "+good), t},
		"an expired token": s.bearing(expired), "a revoked token": s.bearing(revoked), "a deleted user's token": orphan,
		"a feed's token": s.bearing(apptest.Must(s.Accounts.ReplaceFeed(t.Context(), s.admin))(t)),
	}
	readOnly := s.bearing(s.token(s.admin, domain.TokenInput{ReadOnly: true}))

	for _, row := range accessMatrix {
		method, path, body := row.prepare(s)
		before := s.stored()
		for name, c := range refused {
			r := c.send(method, path, body)
			equal(t, row.operation+" with "+name, r.Status, http.StatusUnauthorized)
			equal(t, "the challenge", strings.HasPrefix(r.Header.Get("WWW-Authenticate"), "Bearer"), true)
		}
		if method == http.MethodGet {
			readOnly.get(path).is(http.StatusOK)
			equal(t, "the body of HEAD", readOnly.send(http.MethodHead, path, "").is(http.StatusOK).Body, "")
		} else {
			equal(t, row.operation+" with a read-only token", readOnly.send(method, path, body).is(http.StatusForbidden).faults(), "read_only")
		}
		equal(t, row.operation+" changes something", s.stored() != before, false)
	}
	equal(t, "with a token, a page leads to", s.bearing(good).http.Get("/tasks").Location(), "/login")
}

func TestUnknownAndMalformedSubjectsAreNotFound(t *testing.T) {
	s := newTeam(t)
	aComment(s)
	admin := s.as(s.admin)
	for _, row := range accessMatrix {
		for _, id := range []string{"987654", "0", "-1", "01", "+1", "1.0", "abc", "%00", "%ff", "9223372036854775807", "9223372036854775808"} {
			if row.subject != nil {
				admin.send(row.at(s, id)).is(http.StatusNotFound)
			}
		}
	}
}

func TestAMembersOnlyListLeavesNoTraceForAnOutsider(t *testing.T) {
	const marker = "xylophone"
	s := newTeam(t)
	owner, outsider := s.as(s.owner), s.as(s.member)
	s.AddTask(s.member, "In sight", domain.TaskInput{domain.FieldLabels: "shared"})
	reads := []string{"/lists", "/labels", "/labels/shared", "/users/me", "/tasks?view=today", "/tasks?view=upcoming", "/tasks?view=mine"}
	for _, state := range []string{"open", "done", "all", "trash"} {
		for _, filter := range []string{"", "q=" + marker, "search_in=all&q=" + marker, "sort=completed", "list=2&sort=manual", "section=1", "label=shared," + marker, "label=" + marker, "label=shared", "owner=owner", "assignee=owner", "sort=due", "sort=priority", "limit=1", "list=2"} {
			reads = append(reads, "/tasks?state="+state+"&"+filter)
		}
	}
	look := func(c client) (all string) {
		for _, path := range reads {
			r := c.get(path)
			all += fmt.Sprintln(path, r.Status, r.etag(), r.Body)
		}
		return all
	}
	probe := func(subjects map[string]any) (all string) {
		for _, row := range accessMatrix {
			if kind, _, _ := strings.Cut(strings.SplitN(row.operation, "/", 2)[1], "/"); row.subject != nil && subjects[kind] != nil {
				for _, c := range []client{outsider, outsider.with("If-Match", `"stale"`), outsider.with("If-None-Match", "*")} {
					all += c.send(row.at(s, subjects[kind])).is(http.StatusNotFound).Body
				}
			}
		}
		for _, body := range []string{`{"title": "Title", "section": 1}`, `{"title": "Title", "parent": 2}`} {
			all += outsider.post("/tasks", body).is(http.StatusUnprocessableEntity).Body
			all += outsider.patch("/tasks/1", body).is(http.StatusUnprocessableEntity).Body
		}
		all += outsider.post("/tasks/1/move", `{"section": 1, "after": 2}`).is(http.StatusUnprocessableEntity).Body
		return all + outsider.post("/tasks", `{"title": "Title", "list": 2}`).is(http.StatusUnprocessableEntity).Body
	}
	hidden := map[string]any{"tasks": 2, "comments": 1, "attachments": 1, "lists": 2, "sections": 1, "labels": marker}
	seenBefore, probedBefore := look(outsider), probe(hidden)

	owner.create("/lists", `{"name": "`+marker+`", "members_only": true}`)
	owner.create("/lists/2/sections", `{"name": "`+marker+`"}`)
	fields := strings.ReplaceAll(`{"section": 1, "title": "@", "content": "@", "labels": ["@", "shared"], "checklist": [{"text": "@"}],
		"list": 2, "due": "2027-03-10", "priority": "high", "assignees": ["owner"]}`, "@", marker)
	open := owner.create("/tasks", fields)
	equal(t, "the hidden task", open, "/tasks/2")
	equal(t, "the hidden comment", owner.create(open+"/comments", `{"body": "@member `+marker+`"}`), "/comments/1")
	equal(t, "the hidden file", owner.create(open+"/attachments", apptest.Multipart("", marker, marker)), "/attachments/1")
	owner.post(owner.create("/tasks", fields)+"/complete", "").is(http.StatusOK)
	owner.send(http.MethodDelete, owner.create("/tasks", fields), "").is(http.StatusNoContent)

	equal(t, "the owner sees the marker", strings.Contains(look(owner), `"title":"`+marker), true)
	equal(t, "an administrator sees the marker", strings.Contains(look(s.as(s.admin)), `"title":"`+marker), true)
	stored := s.stored()
	equal(t, "the outsider reads what they read before it existed", look(outsider), seenBefore)
	for _, hidden["tasks"] = range []int{2, 3, 4} {
		equal(t, "the outsider is refused as before it existed", probe(hidden), probedBefore)
	}
	equal(t, "the outsider has changed something", s.stored() != stored, false)
	outsider.post("/tasks/quick", `{"text": "Try +`+marker+`"}`).has(`{"list": 1, "title": "Try +` + marker + `"}`)
	outsider.post("/lists", `{"name": "`+marker+`"}`).is(http.StatusCreated)

	owner.patch("/lists/2", `{"members": ["member"]}`).is(http.StatusOK)
	outsider.get(open).is(http.StatusOK)
	owner.patch("/lists/2", `{"members": null}`).is(http.StatusOK)
	outsider.get(open).is(http.StatusNotFound)
}
