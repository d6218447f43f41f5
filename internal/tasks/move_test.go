package tasks_test

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/transfer/exporter"
)

// arranging is an installation with an administrator and a member, and two sections in the team's list.
type arranging struct {
	*apptest.Server
	t             *testing.T
	admin, member tasks.Caller
}

func newArranging(t *testing.T) arranging {
	t.Parallel()
	s := apptest.New(t)
	a := arranging{s, t, tasks.Caller{User: s.AddUser("admin", domain.RoleAdmin)}, tasks.Caller{User: s.AddUser("member", domain.RoleUser)}}
	for _, name := range []string{"First", "Second"} {
		apptest.Must(s.Tasks.SaveSection(t.Context(), a.member.User, domain.Section{ListID: 1, Name: name}, 0))(t)
	}
	return a
}

// addMany makes the tasks 1 to n, so much apart in time. The last is the first in the list.
func (a arranging) addMany(n int, apart string) {
	a.Exec("INSERT INTO tasks (title, created_at) SELECT i::text, $2::timestamptz - ($1::int - i) * $3::text::interval FROM generate_series(1, $1::int) i",
		n, apptest.Start.Add(-time.Hour), apart)
}

func (a arranging) inOrder() []*domain.Task {
	reader := apptest.Must(a.Tasks.Read(a.t.Context(), a.admin, nil))(a.t)
	all, _, err := reader.TasksAfter(a.t.Context(), domain.TaskQuery{View: domain.ViewOpen, ListID: 1}, nil, 5000)
	apptest.Check(a.t, err)
	return all
}

func (a arranging) expectOrder(what string, want ...int64) {
	a.t.Helper()
	var got []int64
	for _, task := range a.inOrder() {
		got = append(got, task.ID)
	}
	if !slices.Equal(got, want) {
		a.t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func (a arranging) move(move tasks.Move, ids ...int64) tasks.Outcome {
	a.t.Helper()
	return apptest.Must(a.Tasks.Move(a.t.Context(), a.member, ids, move))(a.t)
}

// plainLists is the model: the ids in each section, from the top.
type plainLists [3][]int64

func (m *plainLists) move(ids []int64, move tasks.Move) {
	section := &m[*move.SectionID]
	at := 0
	if i := slices.Index(*section, move.AfterID); i >= 0 {
		at = i + 1
	} else if i := slices.Index(*section, move.BeforeID); i >= 0 {
		at = i
	} else if move.Last {
		at = len(*section)
	}
	const marker = -1
	*section = slices.Insert(*section, at, marker)
	for i := range m {
		m[i] = slices.DeleteFunc(m[i], func(id int64) bool { return slices.Contains(ids, id) })
	}
	at = slices.Index(*section, marker)
	*section = slices.Replace(*section, at, at+1, ids...)
}

func TestRandomConcurrentMovesEndAsTheyWouldInAPlainList(t *testing.T) {
	const size, movers, moves = 12, 4, 60
	// The tasks begin with equal positions, with the smallest gaps, or with wide ones.
	for seed, apart := range []string{"0", "1 microsecond", "1 hour"} {
		t.Run(apart, func(t *testing.T) {
			a := newArranging(t)
			a.addMany(size, apart)
			var done sync.Map
			var all sync.WaitGroup
			for mover := range uint64(movers) {
				random := rand.New(rand.NewPCG(uint64(seed), mover)) //nolint:gosec // The cases must repeat.
				all.Go(func() {
					for range moves {
						var ids []int64
						for _, i := range random.Perm(size)[:1+random.IntN(5)/3*2] {
							ids = append(ids, int64(i+1))
						}
						// A few neighbours are named much more often, so that their gaps run out. Some do not exist.
						move := tasks.Move{SectionID: new(random.Int64N(5) / 2), AfterID: random.Int64N(1 + random.Int64N(size+2)), Last: random.IntN(3) == 0}
						move.BeforeID = random.Int64N(size + 2)
						outcome, err := a.Tasks.Move(t.Context(), a.member, ids, move)
						if err != nil {
							t.Error(err)
						}
						done.Store(outcome.Action, func(m *plainLists) { m.move(ids, move) })
					}
				})
			}
			all.Wait()

			var model plainLists
			for id := int64(size); id > 0; id-- {
				model[0] = append(model[0], id)
			}
			// Changes are recorded under the list's lock, so their ids give the order in which the moves took effect.
			for _, action := range apptest.Query[[]string](a.Server, "SELECT ARRAY(SELECT action FROM task_changes GROUP BY action ORDER BY min(id))") {
				replay, _ := done.Load(action)
				replay.(func(*plainLists))(&model)
			}
			a.expectOrder("the list", slices.Concat(model[:]...)...)
			for _, task := range a.inOrder() {
				if !slices.Contains(model[task.SectionID], task.ID) {
					t.Errorf("task %d is in section %d", task.ID, task.SectionID)
				}
			}
		})
	}
}

func TestAnyNumberOfMovesFitIntoOneGapAndMostWriteOneTask(t *testing.T) {
	const size = 300
	a := newArranging(t)
	a.addMany(size, "1 second")
	want, single := []int64{size}, 0
	for id := int64(1); id < size; id++ {
		before := apptest.Query[int](a.Server, "SELECT count(*) FROM events")
		a.move(tasks.Move{AfterID: size}, id)
		if want = slices.Insert(want, 1, id); apptest.Query[int](a.Server, "SELECT count(*) FROM events") == before+1 {
			single++
		}
	}
	a.expectOrder("the list", want...)
	if single < size*8/10 {
		t.Errorf("only %d moves of %d wrote one task", single, size)
	}
}

func TestAMoveStaysRightWhenItsNeighbourHasGone(t *testing.T) {
	a := newArranging(t)
	a.addMany(6, "1 second")
	a.Apply(a.admin.User, 5, domain.Complete)
	a.Apply(a.admin.User, 3, domain.Delete)
	a.move(tasks.Move{AfterID: 5}, 1)
	a.expectOrder("after a done task", 6, 1, 4, 2)
	a.move(tasks.Move{AfterID: 3}, 6)
	a.expectOrder("after one in the trash", 1, 4, 6, 2)
	a.move(tasks.Move{SectionID: new(int64(1))}, 4)
	a.move(tasks.Move{SectionID: new(int64), AfterID: 4, BeforeID: 2}, 1)
	a.expectOrder("after one that is in another section now", 6, 1, 2, 4)
	a.move(tasks.Move{AfterID: 999}, 2)
	a.expectOrder("after one that does not exist", 2, 6, 1, 4)
}

func TestReorderingLeavesNoHistoryAndNoConflictAndIsUndone(t *testing.T) {
	a, ctx := newArranging(t), t.Context()
	a.addMany(3, "0")
	drawn := a.Task(1)
	a.Clock.Advance(time.Hour)
	moved := a.move(tasks.Move{AfterID: 3}, 1)
	if history := apptest.Must(a.Store.History(ctx, 1, 1))(t); len(history.Events) > 0 || !a.Task(1).UpdatedAt.Equal(drawn.UpdatedAt) {
		t.Errorf("it has the history %v, and was changed at %v", history.Events, a.Task(1).UpdatedAt)
	}
	input := drawn.Input()
	input[domain.FieldTitle] = "Edited"
	apptest.Must(a.Tasks.EditTask(ctx, a.admin, 1, tasks.Edit{Input: input, Base: drawn.Base()}))(t)
	a.expectOrder("once edited", 3, 1, 2)
	apptest.Must(a.Tasks.Undo(ctx, a.member, moved.Action))(t)
	a.expectOrder("undone", 3, 2, 1)
}

func TestEveryExportKeepsSectionsOrderSubtasksAndStarts(t *testing.T) {
	for _, format := range exporter.Formats {
		if format.Name == "todotxt" {
			continue
		}
		t.Run(format.Name, func(t *testing.T) {
			a, ctx, file := newArranging(t), t.Context(), &bytes.Buffer{}
			a.addMany(5, "1 second")
			a.move(tasks.Move{SectionID: new(int64(2))}, 1, 4)
			a.move(tasks.Move{ParentID: new(int64(4))}, 2)
			a.move(tasks.Move{SectionID: new(int64(1))}, 5)
			a.Exec("UPDATE tasks SET start_day = '2027-04-01' WHERE id = 3")
			describe := func() (all string) {
				team := apptest.Must(a.Store.Team(ctx))(t)
				for _, task := range a.inOrder() {
					task = a.Task(task.ID)
					all += fmt.Sprintln(task.Title, task.ParentTitle, task.Start, cmp.Or(team.Section(task.SectionID), &domain.Section{}).Name)
				}
				return all
			}
			want := describe()
			records := apptest.Must(apptest.Must(a.Tasks.Read(ctx, a.admin, nil))(t).Export(ctx, domain.TaskQuery{View: domain.ViewAll}, true))(t)
			apptest.Check(t, format.Write(file, records(ctx), exporter.Options{Now: apptest.Start, Language: "fr"}))
			a.Exec("DELETE FROM tasks")
			if format.Name == "json" { // Only it has the order of the sections themselves.
				a.Exec("DELETE FROM sections")
			}
			apptest.Must(a.Tasks.Import(ctx, tasks.Import{File: fileOf(file.String()), Owner: a.admin.User, Trusted: true}))(t)
			if got := describe(); got != want {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}
