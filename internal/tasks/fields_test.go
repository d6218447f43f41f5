package tasks_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/handlers/api"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/exporter"
	"todolist/internal/transfer/importer"
)

// everyField gives each field a value that is not its zero.
func everyField(list *domain.List, user *domain.User, sectionID, parentID int64) domain.TaskState {
	due := domain.DueAt(apptest.Start.Add(time.Hour))
	return domain.TaskState{
		Title: "Title", Content: "Notes", Plain: true, Due: due, Repeat: domain.Repeat{Rule: "FREQ=DAILY"}.Anchored(due, time.UTC),
		Priority: domain.PriorityHigh, Labels: []string{"label"}, Assignees: []int64{user.ID}, Checklist: domain.Checklist{{Text: "Item"}},
		Start: domain.DateOf(apptest.Start), SectionID: sectionID, ParentID: parentID, Position: 12345,
		Reminder: "30", ListID: list.ID, Done: true, DoneAt: apptest.Start, DeletedAt: apptest.Start,
	}
}

// fieldTest is an installation whose one task has every field set.
type fieldTest struct {
	*apptest.Server
	t     *testing.T
	admin *domain.User
	state domain.TaskState
	id    int64
}

// Each place that a field must reach takes the task there and back, and returns what has survived.
var fieldPlaces = []struct {
	name string
	// except are the fields that it has no room for.
	except []string
	trip   func(f fieldTest) domain.TaskState
}{
	{"everyField, in this file", nil, func(f fieldTest) domain.TaskState { return f.state }},
	{"taskFields, in domain/task_field.go", nil, func(f fieldTest) domain.TaskState {
		return domain.Diff(0, &domain.TaskState{}, &f.state).After
	}},
	{"the history, which needs its JSON name in domain/task.go", nil, func(f fieldTest) (state domain.TaskState) {
		apptest.Check(f.t, json.Unmarshal(apptest.Must(json.Marshal(f.state))(f.t), &state))
		return state
	}},
	{"the store's columns, in internal/store/task_row.go", nil, func(f fieldTest) domain.TaskState {
		task := &domain.Task{ID: f.AddTask(f.admin, "Empty"), TaskState: f.state}
		apptest.Check(f.t, f.Store.UpdateTask(f.t.Context(), task, domain.TaskState{}))
		return f.Task(task.ID).TaskState
	}},
	{"the form, in views/task_fields.templ", []string{"Done", "DoneAt", "DeletedAt", "ParentID", "Position"}, func(f fieldTest) domain.TaskState {
		c, path := f.SignIn("admin"), fmt.Sprint("/tasks/", f.id, "/edit")
		c.Do(http.MethodPost, "/tasks/create", c.Get(path).Form(path).Values).Expect(http.StatusFound)
		return f.Task(f.id + 1).TaskState
	}},
	{"the API, in handlers/api/task.go", []string{"DeletedAt", "Position"}, func(f fieldTest) domain.TaskState {
		secret := apptest.Must(f.Accounts.CreateToken(f.t.Context(), f.admin, time.UTC, domain.TokenInput{Name: "Test"}))(f.t)
		c := f.Client().With("Authorization", "Bearer "+secret)
		var read map[string]any
		apptest.Check(f.t, json.Unmarshal([]byte(c.Get(fmt.Sprint("/api/v1/tasks/", f.id)).Body), &read))
		written := map[string]any{}
		for field := range reflect.TypeFor[api.TaskFields]().Fields() {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); read[name] != nil {
				written[name] = read[name]
			}
		}
		c.Send(c.NewRequest(http.MethodPost, "/api/v1/tasks", "application/json", string(apptest.Must(json.Marshal(written))(f.t)))).
			Expect(http.StatusCreated)
		return f.Task(f.id + 1).TaskState
	}},
	{"the JSON export, in internal/transfer: taskfile/json.go and importer/json.go", []string{"DeletedAt"}, through(exporter.JSON)},
	{"the CSV export, in internal/transfer: exporter/csv.go and importer/columns.go", []string{"DeletedAt"}, through(exporter.CSV)},
}

func through(write func(io.Writer, exporter.Records, exporter.Options) error) func(fieldTest) domain.TaskState {
	return func(f fieldTest) domain.TaskState {
		ctx, file := f.t.Context(), &bytes.Buffer{}
		reader := apptest.Must(f.Tasks.Read(ctx, tasks.Caller{User: f.admin}, nil))(f.t)
		records := apptest.Must(reader.Export(ctx, domain.TaskQuery{View: domain.ViewAll}, true))(f.t)
		apptest.Check(f.t, write(file, records(ctx), exporter.Options{Now: apptest.Start, Language: "en"}))
		f.Exec("DELETE FROM tasks")
		apptest.Must(f.Tasks.Import(ctx, tasks.Import{File: fileOf(file.String()), Owner: f.admin, Trusted: true}))(f.t)
		state := f.Task(f.id + 2).TaskState
		if state.ParentID == f.id+1 { // The parent has a new id too.
			state.ParentID = f.state.ParentID
		}
		return state
	}
}

func fileOf(text string) importer.File {
	return importer.File{ReaderAt: strings.NewReader(text), Size: int64(len(text))}
}

func TestEveryFieldOfATaskReachesEveryPlace(t *testing.T) {
	t.Parallel()
	for _, place := range fieldPlaces {
		t.Run(strings.Split(place.name, ",")[0], func(t *testing.T) {
			f := fieldTest{Server: apptest.New(t), t: t}
			f.admin = f.AddUser("admin", domain.RoleAdmin)
			apptest.Check(t, f.Accounts.SetPreferences(t.Context(), f.admin, domain.Preferences{Zone: "UTC"}))
			list := apptest.Must(f.Tasks.SaveList(t.Context(), f.admin, 0, domain.ListSettings{Name: "List"}))(t)
			section := apptest.Must(f.Tasks.SaveSection(t.Context(), f.admin, domain.Section{ListID: list.ID, Name: "Section"}, 0))(t)
			f.state = everyField(list, f.admin, section.ID, f.AddTask(f.admin, "Parent", domain.TaskInput{domain.FieldList: fmt.Sprint(list.ID)}))
			task := &domain.Task{Owner: f.admin.Person(), TaskState: f.state, CreatedAt: apptest.Start, UpdatedAt: apptest.Start}
			task.DeletedAt = time.Time{}
			apptest.Check(t, f.Store.InsertTask(t.Context(), task))
			f.id = task.ID

			got, want := reflect.ValueOf(place.trip(f)), reflect.ValueOf(f.state)
			for field := range want.Type().Fields() {
				survived, sent := got.FieldByIndex(field.Index), want.FieldByIndex(field.Index)
				if !slices.Contains(place.except, field.Name) && (survived.IsZero() || !sameJSON(t, survived.Interface(), sent.Interface())) {
					t.Errorf("%s is missing from %s: got %v, want %v", field.Name, place.name, survived, sent)
				}
			}
		})
	}
}

func sameJSON(t *testing.T, a, b any) bool {
	return bytes.Equal(apptest.Must(json.Marshal(a))(t), apptest.Must(json.Marshal(b))(t))
}
