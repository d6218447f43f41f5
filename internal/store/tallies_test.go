package store_test

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

func TestTalliesEqualCountsAfterAnyStatementsFromManyWriters(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, checker := migrated(t, address), connect(t, address)
	apptest.Must(checker.Exec(t.Context(), "INSERT INTO lists (name) VALUES ('Second')"))(t)
	// Each writer keeps to the tasks with its own title, so that none can deadlock with another.
	statements := []string{
		"INSERT INTO tasks (title) SELECT '%[1]d' FROM generate_series(1, %[2]d)",
		"INSERT INTO tasks (title, done, deleted_at) VALUES ('%[1]d', true, CASE WHEN %[2]d > 3 THEN now() END)",
		"UPDATE tasks SET done = NOT done WHERE title = '%[1]d' AND id %% %[2]d = 0",
		"UPDATE tasks SET deleted_at = CASE WHEN deleted_at IS NULL THEN now() END WHERE title = '%[1]d' AND id %% %[2]d = 1",
		"UPDATE tasks SET labels = ARRAY['a', 'b%[2]d'], assignees = '{%[2]d}' WHERE title = '%[1]d' AND id %% %[2]d = 1",
		"UPDATE tasks SET list_id = 1 + %[2]d %% 2, done = %[2]d > 2 WHERE title = '%[1]d' AND id %% 3 = 0",
		"UPDATE tasks SET created_at = created_at - interval '1 day' WHERE title = '%[1]d' AND id %% %[2]d = 0",
		"UPDATE tasks SET content = 'no tally changes' WHERE title = '%[1]d' AND id %% %[2]d = 0",
		"DELETE FROM tasks WHERE title = '%[1]d' AND id %% 11 = %[2]d",
		"BEGIN; INSERT INTO tasks (title, content) VALUES ('%[1]d', '%[2]d'); ROLLBACK",
		"INSERT INTO tasks (id, title) VALUES (-10 * %[1]d - %[2]d, '%[1]d') ON CONFLICT (id) DO UPDATE SET done = NOT tasks.done",
	}
	var revision int64
	check := func(when string) {
		var open, done int
		apptest.Check(t, checker.QueryRow(t.Context(),
			"SELECT count(*) FILTER (WHERE NOT done), count(*) FILTER (WHERE done) FROM tasks WHERE deleted_at IS NULL").Scan(&open, &done))
		counts, state := apptest.Must(db.Tallies(t.Context(), store.TaskFilter{}))(t), apptest.Must(db.DataVersion(t.Context()))(t)
		if counts.Total("1,2", domain.ViewOpen) != open || counts.Total("1,2", domain.ViewDone) != done || state.Revision <= revision {
			t.Fatalf("%s: got %+v at %d, want %d open, %d done and a revision above %d", when, counts, state.Revision, open, done, revision)
		}
		revision = state.Revision
		var astray int
		apptest.Check(t, checker.QueryRow(t.Context(), `
			WITH want AS (SELECT unnest(tags) AS tag, done, created_at, id, list_id FROM tasks WHERE deleted_at IS NULL)
			SELECT (SELECT count(*) FROM ((TABLE want EXCEPT TABLE tagged) UNION (TABLE tagged EXCEPT TABLE want)) d) +
				(SELECT count(*) FROM (SELECT FROM (SELECT tag, list_id, open, done FROM tallies WHERE tag <> ''
					UNION ALL SELECT tag, list_id, done::int - 1, -done::int FROM want) u
					GROUP BY tag, list_id HAVING sum(open) <> 0 OR sum(done) <> 0) d)`).Scan(&astray))
		if astray != 0 {
			t.Fatalf("%s: %d tags or their tallies differ from the tasks'", when, astray)
		}
	}
	for round := range uint64(3) {
		var writers sync.WaitGroup
		for writer := range uint64(4) {
			conn, random := connect(t, address), rand.New(rand.NewPCG(round, writer)) //nolint:gosec // The cases must repeat.
			writers.Go(func() {
				for range 80 {
					sql := fmt.Sprintf(statements[random.IntN(len(statements))], writer, 1+random.IntN(5))
					if _, err := conn.Exec(t.Context(), sql); err != nil {
						t.Errorf("%s: %v", sql, err)
					}
				}
			})
		}
		writers.Wait()
		check("after the writers")
		apptest.Must(checker.Exec(t.Context(), "TRUNCATE tasks CASCADE"))(t)
		check("after TRUNCATE")
	}
}

func TestALongTransactionHoldsUpNoOtherWriter(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db, long := migrated(t, address), connect(t, address)
	apptest.Must(long.Exec(t.Context(), "INSERT INTO tasks (title) VALUES ('Before')"))(t)
	apptest.Must(long.Exec(t.Context(), "BEGIN; INSERT INTO tasks (title) VALUES ('Imported')"))(t)
	apptest.Must(connect(t, address).Exec(t.Context(), "SET lock_timeout = '1ms'; INSERT INTO tasks (title) VALUES ('Meanwhile')"))(t)
	apptest.Must(long.Exec(t.Context(), "COMMIT"))(t)
	if got := apptest.Must(db.Tallies(t.Context(), store.TaskFilter{}))(t).Total("1", domain.ViewOpen); got != 3 {
		t.Errorf("got %d tasks, want 3", got)
	}
}
