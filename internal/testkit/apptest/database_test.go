package apptest

import (
	"os"
	"testing"

	"todolist/domain"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestATestFindsNothingOfTheOneBefore(t *testing.T) {
	var last string
	for _, c := range []struct {
		leaves string
		reused bool
	}{
		{"INSERT INTO lists (name) VALUES ('Left'); DELETE FROM login_shards", false},
		{"ALTER TABLE tasks ADD COLUMN extra text", true},
		{"ANALYZE tasks", false},
		{"DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET work_mem = 999', current_database()); END $$", false},
		{"SELECT", false},
	} {
		t.Run(c.leaves, func(t *testing.T) {
			s := New(t)
			if reused := s.DatabaseURL == last; last != "" && reused != c.reused {
				t.Errorf("the database is reused: %t", reused)
			}
			last = s.DatabaseURL
			user := s.AddUser("first", domain.RoleUser)
			const rows = `SELECT concat_ws(' ', (SELECT count(*) FROM lists), (SELECT count(*) FROM login_shards),
				(SELECT sum(open) FROM tallies WHERE tag = ''))`
			if id := s.AddTask(user, "First"); user.ID != 1 || id != 1 || Query[string](s, rows) != "1 256 1" {
				t.Errorf("user %d, task %d, and rows %s", user.ID, id, Query[string](s, rows))
			}
			s.Exec(c.leaves)
		})
	}
}
