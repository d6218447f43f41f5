package tasks_test

import (
	"context"
	"fmt"
	"slices"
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

// importedOutline imports a file, and gives the codes of its notes, and each task as "parent > title".
func importedOutline(t *testing.T, s *apptest.Server, owner *domain.User, file string) (codes []domain.NoteCode, outline []string) {
	t.Helper()
	report := apptest.Must(s.Tasks.Import(t.Context(), tasks.Import{File: fileOf(file), Owner: owner}))(t)
	for _, note := range report.Notes {
		codes = append(codes, note.Code)
	}
	for id := range int64(report.Added) {
		task := s.Task(id + 1)
		if task.ParentID != 0 {
			outline = append(outline, s.Task(task.ParentID).Title+" > "+task.Title)
		}
	}
	return codes, outline
}

func TestImportedSubtasksAndSectionsAreFittedToTheLimits(t *testing.T) {
	t.Parallel()
	raised := domain.NoteSubtaskRaised
	for name, c := range map[string]struct {
		file    string
		codes   []domain.NoteCode
		outline []string
	}{
		"too deep, the deepest first": {
			"Title,Parent task\ng,f\nf,e\ne,d\nd,c\nc,b\nb,a\na,",
			[]domain.NoteCode{raised, raised},
			[]string{"d > g", "d > f", "d > e", "c > d", "b > c", "a > b"},
		},
		"a section's long name": {"Title,Section\na," + strings.Repeat("x", 61), []domain.NoteCode{domain.NoteSectionCut}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			s := apptest.New(t)
			codes, outline := importedOutline(t, s, s.AddUser("admin", domain.RoleAdmin), c.file)
			if !slices.Equal(codes, c.codes) || !slices.Equal(outline, c.outline) {
				t.Errorf("got %q and %q", codes, outline)
			}
		})
	}
}

func TestASubtaskIsKnownOnlyIfItWasImported(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	owner := s.AddUser("admin", domain.RoleAdmin)
	const header = "List Name,Title,Content,Is Check list,Created Time,taskId,parentId\n"
	const task, step, other = ",Task,▫Step,Y,2020-01-01,1,\n", ",Step,,,2020-01-02,2,1\n", ",Other,,,2020-01-03,3,1\n"
	// The rows between them put the task and its subtask in different batches.
	between := strings.Repeat(",Between,,,2020-01-04,,\n", 600)
	for _, c := range []struct {
		name, file string
		want       int
	}{
		{"a subtask that has the text of an item", header + step + task + between, 602},
		{"the same again", header + step + task + between, 0},
		{"a subtask that is new", header + task + step + other, 1},
	} {
		if got := apptest.Must(s.Tasks.Import(t.Context(), tasks.Import{File: fileOf(c.file), Owner: owner}))(t).Added; got != c.want {
			t.Errorf("%s: %d tasks are added, want %d", c.name, got, c.want)
		}
	}
}
