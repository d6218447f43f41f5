package tasks_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

// world is four users, four lists and a few hundred tasks of every kind.
type world struct {
	*apptest.Server
	t     *testing.T
	users []*domain.User
	ids   []int64
}

func newWorld(t *testing.T) *world {
	t.Parallel()
	w := &world{Server: apptest.New(t), t: t}
	w.users = []*domain.User{w.AddUser("admin", domain.RoleAdmin)}
	for _, name := range []string{"owner", "member", "outsider"} {
		w.users = append(w.users, w.AddUser(name, domain.RoleUser))
	}
	w.Exec(`INSERT INTO lists (name, creator_id, members_only) VALUES ('a', 2, true), ('b', 3, false), ('c', NULL, true);
		INSERT INTO sections (list_id, name, place) VALUES (1, 'x', 2), (1, 'y', 1);
		INSERT INTO list_members VALUES (2, 3); INSERT INTO labels VALUES ('été', 'Été'); UPDATE schedule SET reminded_until = '2999-01-01'`)
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The cases must repeat.
	for range 300 {
		task := randomTask(random)
		apptest.Check(t, w.Store.InsertTask(t.Context(), task))
		w.ids = append(w.ids, task.ID)
	}
	return w
}

func randomTask(random *rand.Rand) *domain.Task {
	hours := func(from, to int) time.Time {
		return apptest.Start.Add(time.Duration(from+random.IntN(to-from)) * time.Hour)
	}
	words := []string{"Échéance", "œuvre 100%", "echo"}
	task := &domain.Task{CreatedAt: hours(-50, 0), UpdatedAt: apptest.Start, TaskState: domain.TaskState{
		Title: words[random.IntN(3)], Content: words[random.IntN(3)], ListID: 1 + random.Int64N(4),
		Priority: domain.Priority(random.IntN(4)), Done: random.IntN(4) == 0,
		Labels:    [][]string{nil, {"Été"}, {"sales"}, {"sales", "Été"}}[random.IntN(4)],
		Assignees: [][]int64{nil, nil, {2}, {2, 3}, {1, 4}}[random.IntN(5)],
		Due:       []domain.Due{{}, domain.DueOn(domain.DateOf(hours(-72, 240))), domain.DueAt(hours(-24, 48)), domain.DueAt(hours(130, 190))}[random.IntN(4)],
	}}
	if id := random.Int64N(5); id != 0 {
		task.Owner = &domain.Person{ID: id}
	}
	if task.ListID == 1 {
		task.SectionID = random.Int64N(3)
	}
	if random.IntN(3) == 0 {
		task.Start, task.Position = domain.DateOf(hours(-48, 72)), domain.PositionAt(hours(-50, 0))
	}
	if task.Done && random.IntN(5) > 0 {
		task.DoneAt = hours(-20, 0)
	}
	if random.IntN(5) == 0 {
		task.DeletedAt = hours(-800, 0)
	}
	return task
}

// look draws a viewer and a zone. None of these zones changes its clocks while the tasks are due.
func (w *world) look(t *rapid.T) (*tasks.Reader, viewModel) {
	user := rapid.SampledFrom(w.users).Draw(t, "user")
	zone := domain.Zone(rapid.SampledFrom([]string{"Europe/Paris", "Pacific/Kiritimati", "Pacific/Pago_Pago", "Asia/Kathmandu"}).Draw(t, "zone"))
	reader := apptest.Must(w.Tasks.Read(w.t.Context(), tasks.Caller{User: user, Zone: zone}, nil))(w.t)
	model := viewModel{apptest.Must(w.Store.Tasks(w.t.Context(), w.ids))(w.t), reader.Team, user, w.Clock.Now().In(zone)}
	for _, task := range model.tasks {
		reader.Team.Attach(task)
	}
	return reader, model
}

// agree reads every page, by its number or by the cursor of the one before.
func (w *world) agree(t *rapid.T, reader *tasks.Reader, model viewModel, query domain.TaskQuery) {
	want, byCursor := model.list(query), rapid.Bool().Draw(t, "by cursor")
	var got []int64
	query.Extra = seldom(t, "extra pages", 1, 2, domain.MaxExtraPages)
	for query.Page = 1; ; query.Page += 1 + query.Extra {
		page, err := reader.Tasks(w.t.Context(), query)
		if query.ListID != 0 && !domain.Can(model.user, domain.ListView, model.team.List(query.ListID)) {
			if !errors.Is(err, domain.ErrNotFound) {
				t.Fatalf("%+v, a hidden list: %v", query, err)
			}
			return
		}
		if err != nil || page.Total != len(want) {
			t.Fatalf("%+v counts %d (%v), want %d", query, page.Total, err, len(want))
		}
		for _, task := range page.Tasks {
			got = append(got, task.ID)
		}
		if query.Page+query.Extra >= page.Pages {
			break
		}
		if byCursor {
			query.After = page.Next
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("%+v gives\n%v, want\n%v", query, got, want)
	}
}

// seldom leaves most filters out, or few queries would find anything.
func seldom[V any](t *rapid.T, label string, values ...V) (none V) {
	if rapid.IntRange(0, 4).Draw(t, "with "+label) < 4 {
		return none
	}
	return rapid.SampledFrom(values).Draw(t, label)
}

var allViews = []domain.View{
	domain.ViewOpen, domain.ViewAll, domain.ViewToday, domain.ViewUpcoming, domain.ViewMine, domain.ViewHome, domain.ViewDone, domain.ViewTrash,
}

func TestEveryViewFilterOrderAndPageAgreesWithTheModel(t *testing.T) {
	w := newWorld(t)
	rapid.Check(t, func(t *rapid.T) {
		w.Clock.Set(apptest.Start.Add(time.Duration(rapid.IntRange(0, 23).Draw(t, "hours")) * time.Hour))
		reader, model := w.look(t)
		names := []string{"owner", "MEMBER", domain.Nobody, "unknown", "admin,member", "-,outsider"}
		for _, view := range allViews {
			w.agree(t, reader, model, domain.TaskQuery{
				View: view, ListID: seldom[int64](t, "list", 1, 2, 3, 4, 5), Search: seldom(t, "search", "ech", "oeuvre échéa", "%", "sal ech"),
				TaskFilters: domain.TaskFilters{
					Label: seldom(t, "label", "sales", "ÉTÉ", "unknown", "-", "été,sales", "sales,-"), Section: seldom(t, "section", "1", "-"),
					Priority: seldom(t, "priority", "none", "high"),
					Due:      seldom(t, "due", domain.DueFilters...), Owner: seldom(t, "owner", names...), Assignee: seldom(t, "assignee", names...),
					Sort: rapid.SampledFrom(append([]domain.Sort{""}, domain.Sorts...)).Draw(t, "sort"),
				},
			})
		}
	})
}

func TestTheVoterAndSQLAgreeOnWhatIsVisible(t *testing.T) {
	w := newWorld(t)
	rapid.Check(t, func(t *rapid.T) {
		id := rapid.Int64Range(2, 4).Draw(t, "list")
		apptest.Must(w.Tasks.SaveList(w.t.Context(), w.users[0], id, domain.ListSettings{
			Name: fmt.Sprint(id), MembersOnly: rapid.Bool().Draw(t, "members only"), Archived: rapid.Bool().Draw(t, "archived"),
			Members: rapid.SliceOfN(rapid.Int64Range(1, 5), 0, 2).Draw(t, "members"),
		}))(w.t)
		reader, model := w.look(t)
		w.agree(t, reader, model, domain.TaskQuery{View: domain.ViewAll})
		w.agree(t, reader, model, domain.TaskQuery{View: domain.ViewTrash})

		size := func(view domain.View) int { return len(model.list(domain.TaskQuery{View: view})) }
		counts := apptest.Must(reader.Counts(w.t.Context()))(w.t)
		got := [4]int{counts.Open, counts.Done, counts.Mine, counts.Today}
		if want := [4]int{size(domain.ViewOpen), size(domain.ViewDone), size(domain.ViewMine), min(size(domain.ViewToday), 100)}; got != want {
			t.Fatalf("the menu counts %v, want %v", got, want)
		}
	})
}

func TestAListIsSavedWithItsActorsRightsAsTheyAreNow(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	demoted, deleted := s.AddUser("demoted", domain.RoleAdmin), s.AddUser("deleted", domain.RoleAdmin)
	s.Exec(`UPDATE users SET role = 'ROLE_USER'; DELETE FROM users WHERE username = 'deleted'; INSERT INTO lists (name) VALUES ('Board')`)
	for _, actor := range []*domain.User{demoted, deleted} {
		if _, err := s.Tasks.SaveList(t.Context(), actor, 2, domain.ListSettings{Name: "Taken over"}); !errors.Is(err, domain.ErrForbidden) {
			t.Errorf("%s: %v", actor.Username, err)
		}
	}
}
