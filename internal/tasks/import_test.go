package tasks_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

func TestALongImportHoldsUpNoOnesWrites(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	admin, member := s.AddUser("admin", domain.RoleAdmin), s.AddUser("member", domain.RoleUser)
	list := apptest.Must(s.Tasks.SaveList(t.Context(), admin, 0, domain.ListSettings{Name: "Project"}))(t)
	position := apptest.Must(s.Store.LogEnd(t.Context()))(t)
	// Each write is made from within the import, so one that waited for it would never end.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	expectEvents := func(want int) {
		events, next, err := s.Store.Events(ctx, list.ID, position, 1000)
		if position = next; err != nil || len(events) != want {
			t.Errorf("the log gives %d events and %v, want %d", len(events), err, want)
		}
	}
	meanwhile := sync.OnceFunc(func() {
		by := tasks.Caller{User: member}
		id := apptest.Must(s.Tasks.CreateTask(ctx, by, domain.TaskInput{"title": "Meanwhile", "labels": "fresh", "list": fmt.Sprint(list.ID)}))(t).Changed[0]
		apptest.Must(s.Tasks.AddComment(ctx, by, id, "For @admin"))(t)
		apptest.Check(t, s.Tasks.SetLabelColor(ctx, by, "fresh", "teal"))
		apptest.Must(s.Tasks.SaveList(ctx, admin, list.ID, domain.ListSettings{Name: "Renamed"}))(t)
		apptest.Check(t, s.Accounts.EditUser(ctx, admin, member.ID, domain.Profile{Username: "renamed", Email: "new@example.org", Role: domain.RoleUser}))
		apptest.Must(s.Accounts.SignIn(ctx, "renamed", apptest.Password))(t)
		expectEvents(3)
	})
	file := "Title,Labels,List,Owner\nFirst,,New,member\n" + strings.Repeat("Imported,fresh,Project,member\n", 600)
	apptest.Must(s.Tasks.Import(ctx, tasks.Import{File: fileOf(file), Owner: admin, Trusted: true, Progress: func(int) { meanwhile() }}))(t)
	expectEvents(600) // The import began first, yet its events follow those that were read meanwhile.
}
