package tasks_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/store/backup"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

// follower keeps a copy of one list. It reads a row only when an event names it.
type follower struct {
	listID   int64
	position store.LogPosition
	// rows holds each task under {id, 0}, and each of its comments under {id, comment's id}.
	rows  map[[2]int64]string
	kinds map[string]bool
}

// rowsOf reads a list's rows. A task's id narrows them, unless it is -1, and so does a comment's.
func rowsOf(t *testing.T, s *apptest.Server, listID, taskID, commentID int64) map[[2]int64]string {
	rows := map[[2]int64]string{}
	for _, text := range apptest.Query[[]string](s, `SELECT ARRAY(
		SELECT concat_ws(' ', t.id, part.id, part.text) FROM tasks t, LATERAL (
			SELECT 0, to_jsonb(t) UNION ALL SELECT c.id, to_jsonb(c) FROM comments c WHERE c.task_id = t.id) part (id, text)
		WHERE t.list_id = $1 AND t.deleted_at IS NULL AND $2::bigint IN (-1, t.id) AND $3::bigint IN (-1, part.id))`, listID, taskID, commentID) {
		var key [2]int64
		apptest.Must(fmt.Sscan(text, &key[0], &key[1]))(t)
		rows[key] = text
	}
	return rows
}

// catchUp reads until there is no event left.
func (f *follower) catchUp(t *testing.T, s *apptest.Server) error {
	for {
		events, next, err := s.Store.Events(t.Context(), f.listID, f.position, 7)
		if err != nil {
			return err
		}
		for _, e := range events {
			f.kinds[e.Kind] = true
			switch e.Kind {
			case "trashed", "moved_out", "purged":
				maps.DeleteFunc(f.rows, func(key [2]int64, _ string) bool { return key[0] == e.TaskID })
			case "comment_deleted":
				delete(f.rows, [2]int64{e.TaskID, e.CommentID})
			case "moved_in", "restored":
				maps.Copy(f.rows, rowsOf(t, s, f.listID, e.TaskID, -1))
			default:
				maps.Copy(f.rows, rowsOf(t, s, f.listID, e.TaskID, e.CommentID))
			}
		}
		if f.position = next; len(events) == 0 {
			return nil
		}
	}
}

// writer makes random changes, by every way in. Most are refused now and then, since the others race it.
type writer struct {
	*apptest.Server
	t      *testing.T
	by     tasks.Caller
	member *domain.User
	random *rand.Rand
	psql   *pgx.Conn
	last   tasks.Outcome
}

func (w *writer) any(table string) (id int64) {
	apptest.Check(w.t, w.psql.QueryRow(w.t.Context(),
		"SELECT coalesce((array_agg(id ORDER BY id))[1 + $1::int % nullif(count(*), 0)], 0) FROM "+table, w.random.Int32()).Scan(&id))
	return id
}

func (w *writer) write() (err error) {
	ctx, id, text, listID := w.t.Context(), w.any("tasks"), fmt.Sprint("Text ", w.random.Int()), 1+w.random.Int64N(2)
	apply := func(operation domain.Operation) { w.last, err = w.Tasks.Apply(ctx, w.by, id, operation) }
	run := func(sql string) {
		_, err = w.psql.Exec(ctx, strings.NewReplacer("$id", fmt.Sprint(id), "$text", text).Replace(sql))
	}
	writes := []func(){
		func() {
			w.last, err = w.Tasks.CreateTask(ctx, w.by, domain.TaskInput{"title": text, "list": fmt.Sprint(listID), "repeat": "FREQ=DAILY"})
		},
		func() {
			w.last, err = w.Tasks.QuickAdd(ctx, w.by, []string{text + " @member", text}, tasks.Quick{Language: "en"})
		},
		func() {
			w.last, err = w.Tasks.EditTask(ctx, w.by, id, tasks.Edit{Input: domain.TaskInput{"content": text}})
		},
		func() { apply(domain.Complete) },
		func() { apply(domain.Reopen) },
		func() { apply(domain.Delete) },
		func() { apply(domain.Delete); apply(domain.Restore) },
		func() { apply(domain.SetAssignee(w.member.ID, true)) },
		func() { w.last, err = w.Tasks.Bulk(ctx, w.by, []int64{id, w.any("tasks")}, domain.MoveTo(listID)) },
		func() { _, err = w.Tasks.Undo(ctx, w.by, w.last.Action) },
		func() { _, err = w.Tasks.AddComment(ctx, w.by, id, text) },
		func() { _, err = w.Tasks.AddComment(ctx, w.by, id, text) },
		func() { _, err = w.Tasks.EditComment(ctx, w.by, w.any("comments"), text) },
		func() { _, err = w.Tasks.DeleteComment(ctx, w.by, w.any("comments")) },
		func() {
			file := fmt.Sprintf(`{"format": "todolist", "version": 1, "tasks": [{"uid": %[1]q, "title": "Imported", "comments": [{"body": %[1]q}]}]}`, text)
			_, err = w.Tasks.Import(ctx, tasks.Import{File: fileOf(file), Owner: w.by.User, Settings: domain.ImportSettings{ListID: listID}})
		},
		func() { // Hiding the list unassigns the member.
			_, err = w.Tasks.SaveList(ctx, w.by.User, 2, domain.ListSettings{Name: "Second", MembersOnly: listID == 1})
		},
		func() { // Deleting an account makes its tasks and comments anonymous.
			gone := w.AddUser(fmt.Sprint("user", w.random.Int32()), domain.RoleUser)
			_, _ = w.Tasks.AddComment(ctx, tasks.Caller{User: gone}, w.AddTask(gone, text), text)
			err = w.Accounts.DeleteUser(ctx, w.by.User, gone.ID)
		},
		func() { err = w.Store.PurgeTrash(ctx, w.Clock.Now()) },
		// These begin before others and commit after them.
		func() { run("BEGIN; UPDATE tasks SET title = '$text' WHERE id = $id; SELECT pg_sleep(0.03); COMMIT") },
		func() {
			run("BEGIN; UPDATE comments SET body = '$text' WHERE task_id = $id; SELECT pg_sleep(0.03); COMMIT")
		},
		func() { run("BEGIN; DELETE FROM tasks WHERE id = $id; ROLLBACK") },
	}
	writes[w.random.IntN(len(writes))]()
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok && pgErr.Code == "40P01" {
		run("ROLLBACK") // Hand-written SQL takes its locks in any order, so a deadlock is no fault here.
	}
	if _, invalid := errors.AsType[domain.Invalid](err); invalid || errors.Is(err, domain.ErrNotFound) || errors.Is(err, domain.ErrForbidden) {
		return nil
	}
	return err
}

// race runs four writers while the followers read, then checks that each copy equals its list.
func race(t *testing.T, s *apptest.Server, seed uint64, followers []*follower) {
	team := apptest.Must(s.Store.Team(t.Context()))(t)
	var writers, readers sync.WaitGroup
	var finished atomic.Bool
	for i := range uint64(4) {
		w := &writer{
			Server: s, t: t, by: tasks.Caller{User: team.UserNamed("admin")}, member: team.UserNamed("member"),
			random: rand.New(rand.NewPCG(seed, i)), psql: apptest.Must(pgx.Connect(t.Context(), s.DatabaseURL))(t), //nolint:gosec // The cases must repeat.
		}
		writers.Go(func() {
			defer func() { _ = w.psql.Close(t.Context()) }()
			for range 100 {
				if err := w.write(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	readers.Go(func() {
		for last := false; !last && !t.Failed(); {
			last = finished.Load()
			for _, f := range followers {
				if err := f.catchUp(t, s); err != nil {
					t.Error(err)
				}
			}
		}
	})
	writers.Wait()
	finished.Store(true)
	readers.Wait()
	for _, f := range followers {
		if want := rowsOf(t, s, f.listID, -1, -1); len(want) == 0 || !maps.Equal(f.rows, want) {
			t.Fatalf("the copy of list %d has %d rows, and differs from its %d", f.listID, len(f.rows), len(want))
		}
	}
}

func TestAFollowerEndsEqualToTheDatabase(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	s.AddUser("member", domain.RoleUser)
	apptest.Must(s.Tasks.SaveList(t.Context(), s.AddUser("admin", domain.RoleAdmin), 0, domain.ListSettings{Name: "Second"}))(t)
	follow := func(listID int64) *follower {
		end := apptest.Must(s.Store.LogEnd(t.Context()))(t)
		return &follower{listID: listID, position: end, rows: rowsOf(t, s, listID, -1, -1), kinds: map[string]bool{}}
	}
	first, second, absent := follow(1), follow(2), follow(1)
	race(t, s, 1, []*follower{first, second})

	// One follower goes on with the old database after its backup, and so gets ahead of the restored one.
	path := filepath.Join(t.TempDir(), "backup")
	apptest.Must(backup.Save(t.Context(), s.Store, migrations.Files, path, "", apptest.Start))(t)
	ahead := follow(1)
	s.AddTask(apptest.Must(s.Store.UserNamed(t.Context(), "admin"))(t), "After the backup")
	apptest.Check(t, ahead.catchUp(t, s))
	restored := apptest.New(t, apptest.Options{DatabaseURL: pgtest.URL(t)})
	file := apptest.Must(backup.Open(t.Context(), path, migrations.Files))(t)
	defer file.Close()
	apptest.Check(t, file.Restore(t.Context(), restored.Store, store.Terms{}))

	race(t, restored, 2, []*follower{first, second, absent})
	if err := ahead.catchUp(t, restored); !errors.Is(err, store.ErrLogExpired) {
		t.Errorf("a position that the restore has undone gives %v", err)
	}
	if maps.Copy(first.kinds, second.kinds); len(first.kinds) != 10 {
		t.Errorf("the writers caused only these kinds of event: %v", first.kinds)
	}
}
