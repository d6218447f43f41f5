package tasks_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

func (a arranging) addBeneath(by tasks.Caller, parent int64, more ...domain.TaskInput) int64 {
	return a.AddTask(by.User, "Subtask", append(more, domain.TaskInput{domain.FieldParent: fmt.Sprint(parent)})...)
}

// expectTasks compares a column of every task, in the order of their ids.
func (a arranging) expectTasks(what, column, want string) {
	a.t.Helper()
	if got := apptest.Query[string](a.Server, "SELECT string_agg(coalesce(("+column+")::text, '-'), ' ' ORDER BY id) FROM tasks"); got != want {
		a.t.Errorf("%s: %s is %s, want %s", what, column, got, want)
	}
}

func (a arranging) expectProblem(err error, want domain.ProblemCode) {
	a.t.Helper()
	if problems, _ := errors.AsType[domain.Invalid](err); problems[domain.FieldParent].Code != want {
		a.t.Errorf("got %v, want %s", err, want)
	}
}

const trashed = "(deleted_at IS NOT NULL)::int"

func TestSubtasksHaveLimitsAndNoCycle(t *testing.T) {
	a, ctx := newArranging(t), t.Context()
	id := a.AddTask(a.member.User, "Top")
	for range domain.MaxLevels - 1 {
		id = a.addBeneath(a.member, id)
	}
	other := a.AddTask(a.member.User, "Other")
	nest := func(id, parent int64) error {
		_, err := a.Tasks.Move(ctx, a.member, []int64{id}, tasks.Move{ParentID: &parent})
		return err
	}
	a.expectProblem(nest(other, id), domain.TooDeep)
	a.expectProblem(nest(1, other), domain.TooDeep)
	a.expectProblem(nest(1, id), domain.OwnAncestor)
	a.expectProblem(nest(2, 2), domain.OwnAncestor)
	a.expectProblem(nest(2, 999), domain.NoSuchParent)
	a.Exec("INSERT INTO tasks (title, parent_id) SELECT 'Many', $1 FROM generate_series(1, $2::int)", other, domain.MaxSubtasks-1)
	apptest.Check(t, nest(id, other))
	a.expectProblem(nest(id-1, other), domain.TooManySubtasks)
}

func TestNoRaceBreaksATree(t *testing.T) {
	const size = 8
	a, ctx := newArranging(t), t.Context()
	a.addMany(size, "1 second")
	apptest.Must(a.Tasks.SaveList(ctx, a.admin.User, 0, domain.ListSettings{Name: "Other"}))(t)
	var all sync.WaitGroup
	for writer := range uint64(4) {
		random := rand.New(rand.NewPCG(1, writer)) //nolint:gosec // The cases must repeat.
		all.Go(func() {
			var last tasks.Outcome
			for range 80 {
				id, other := 1+random.Int64N(size), random.Int64N(size+1)
				var err error
				switch operations := []domain.Operation{domain.Delete, domain.Restore, domain.Restore, domain.MoveTo(1), domain.MoveTo(1), domain.MoveTo(2)}; random.IntN(6) {
				case 0, 1:
					last, err = a.Tasks.Apply(ctx, a.admin, id, operations[random.IntN(len(operations))])
				case 2:
					last, err = a.Tasks.Undo(ctx, a.admin, last.Action)
				case 3:
					last, err = a.Tasks.EditTask(ctx, a.admin, id, tasks.Edit{Input: domain.TaskInput{domain.FieldParent: fmt.Sprint(max(other, 1))}})
				default:
					last, err = a.Tasks.Move(ctx, a.admin, []int64{id}, tasks.Move{ParentID: &other})
				}
				if _, invalid := errors.AsType[domain.Invalid](err); err != nil && !invalid && !errors.Is(err, domain.ErrNotFound) {
					t.Error(err)
				}
				if broken := apptest.Query[string](a.Server, `WITH RECURSIVE up (id, at, level) AS (SELECT id, parent_id, 1 FROM tasks WHERE deleted_at IS NULL
						UNION ALL SELECT up.id, parent_id, level + 1 FROM up JOIN tasks ON tasks.id = at WHERE level < 9)
					SELECT coalesce(string_agg(DISTINCT up.id::text, ' '), '') FROM up JOIN tasks t USING (id) JOIN tasks p ON p.id = at
					WHERE level >= 5 OR p.list_id <> t.list_id OR p.deleted_at IS NOT NULL`); broken != "" {
					t.Errorf("the tasks %s are too deep, or apart from an ancestor", broken)
					return
				}
			}
		})
	}
	all.Wait()
}

func TestDeletingAParentAsksTheVoterForEachSubtask(t *testing.T) {
	a, ctx := newArranging(t), t.Context()
	top := a.AddTask(a.member.User, "Top")
	own := a.addBeneath(a.member, top)
	a.addBeneath(a.member, a.addBeneath(a.admin, own))
	deleted := apptest.Must(a.Tasks.Apply(ctx, a.member, top, domain.Delete))(t)
	a.expectTasks("deleted", trashed, "1 1 0 0")
	a.expectTasks("deleted", "parent_id", "- 1 - 3")
	apptest.Must(a.Tasks.Undo(ctx, a.member, deleted.Action))(t)
	a.expectTasks("undone", trashed, "0 0 0 0")
	a.expectTasks("undone", "parent_id", "- 1 2 3")

	a.Apply(a.admin.User, 4, domain.Delete)
	a.Clock.Advance(time.Second)
	a.Apply(a.admin.User, top, domain.Delete)
	a.Apply(a.admin.User, own, domain.Restore)
	a.expectTasks("a subtask restored alone", trashed, "1 0 0 1")
	a.expectTasks("a subtask restored alone", "parent_id", "- - 2 3")
}

func TestSubtasksMoveWithTheirParent(t *testing.T) {
	a, ctx := newArranging(t), t.Context()
	apptest.Must(a.Tasks.SaveList(ctx, a.member.User, 0, domain.ListSettings{Name: "Private", MembersOnly: true}))(t)
	top := a.AddTask(a.member.User, "Top")
	a.Apply(a.member.User, a.addBeneath(a.member, a.addBeneath(a.member, top)), domain.Complete)
	a.move(tasks.Move{SectionID: new(int64(2))}, top)
	a.expectTasks("to a section", "section_id", "2 2 2")
	moved := apptest.Must(a.Tasks.Bulk(ctx, a.member, []int64{1, 2}, domain.MoveTo(2)))(t)
	a.expectTasks("to a list", "list_id || '/' || coalesce(parent_id, 0) || '/' || coalesce(section_id, 0)", "2/0/0 2/1/0 2/2/0")
	apptest.Must(a.Tasks.Undo(ctx, a.member, moved.Action))(t)
	a.expectTasks("undone", "list_id || '/' || coalesce(parent_id, 0) || '/' || section_id", "1/0/2 1/1/2 1/2/2")
	a.Apply(a.member.User, 2, domain.MoveTo(2))
	a.expectTasks("without its parent", "list_id || '/' || coalesce(parent_id, 0)", "1/0 2/0 2/2")
}

func TestARepeatAndADuplicateCopySubtasks(t *testing.T) {
	a, ctx := newArranging(t), t.Context()
	top := a.AddTask(a.member.User, "Top", domain.TaskInput{"due": "2027-03-12", "start": "2027-03-11", "repeat": "FREQ=WEEKLY", "section": "2"})
	a.Apply(a.member.User, a.addBeneath(a.member, a.addBeneath(a.member, top, domain.TaskInput{"due": "2027-03-11"})), domain.Complete)
	if outcome := apptest.Must(a.Tasks.Apply(ctx, a.member, top, domain.Complete))(t); !slices.Equal(outcome.Unfinished, []int64{top}) {
		t.Errorf("it offers to finish %v", outcome.Unfinished)
	}
	a.expectTasks("repeated", "concat(parent_id, '/', section_id, '/', done::int)", "/2/1 1/2/0 2/2/1 /2/0 4/2/0 5/2/0")
	a.expectTasks("repeated", "concat(extract(day FROM start_day), '/', extract(day FROM due_day))", "11/12 /11 / 18/19 /18 /")
	a.Apply(a.member.User, top, domain.Reopen)
	a.expectTasks("reopened", "id", "1 2 3")

	a.Apply(a.member.User, top, domain.Complete)
	apptest.Must(a.Tasks.AddComment(ctx, a.member, 9, "Work on a copy"))(t)
	a.Apply(a.member.User, top, domain.Reopen)
	a.expectTasks("reopened once a copy has been worked on", "id", "1 2 3 7 8 9")

	copied := apptest.Must(a.Tasks.Duplicate(ctx, a.admin, 2))(t)
	a.expectTasks("duplicated", "concat(parent_id, '/', owner_id)", "/2 1/2 2/2 /2 7/2 8/2 1/1 10/1")
	apptest.Must(a.Tasks.Undo(ctx, a.admin, copied.Action))(t)
	a.expectTasks("undone", trashed, "0 0 0 0 0 0 1 1")
}

func TestAnImportLinksNoCycleAndNothingTooDeep(t *testing.T) {
	a := newArranging(t)
	var all []string
	for i, parent := range []int{0, 1, 2, 3, 4, 5, 8, 7, 9, 99} {
		all = append(all, fmt.Sprintf(`{"uid": "u%d", "title": "T", "parent_uid": "u%d"}`, i+1, parent))
	}
	file := fileOf(`{"format": "todolist", "version": 1, "tasks": [` + strings.Join(all, ",") + `]}`)
	report := apptest.Must(a.Tasks.Import(t.Context(), tasks.Import{File: file, Owner: a.admin.User}))(t)
	a.expectTasks("imported", "parent_id", "- 1 2 3 4 4 8 - - -")
	if report.NoteCount != 5 {
		t.Errorf("the notes are %v", report.Notes)
	}
}
