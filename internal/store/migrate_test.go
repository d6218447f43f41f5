package store_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

func scripts(sql ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i, script := range sql {
		files[fmt.Sprintf("%04d_step.sql", i+1)] = &fstest.MapFile{Data: []byte(script)}
	}
	return files
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

func TestServersStartingTogetherApplyEachMigrationOnce(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	var servers sync.WaitGroup
	start := make(chan struct{})
	for range 4 {
		db := open(t, address)
		servers.Go(func() {
			<-start
			if err := db.Migrate(t.Context(), migrations.Files); err != nil {
				t.Error(err)
			}
		})
	}
	close(start)
	servers.Wait()
	var applied int
	apptest.Check(t, connect(t, address).QueryRow(t.Context(), "SELECT count(*) FROM schema_migrations").Scan(&applied))
	if want := len(apptest.Must(migrations.Files.ReadDir("."))(t)); applied != want {
		t.Errorf("%d migrations are marked, want %d", applied, want)
	}
}

func TestAnUpgradeIsAllOrNothingAndShowsItsSteps(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	db := open(t, address)
	const first, second = "CREATE TABLE notes (text text); INSERT INTO notes VALUES ('why?')", "INSERT INTO notes VALUES ('second')"
	var shown []string
	show := func(step, steps int, name string) { shown = append(shown, fmt.Sprintf("%d/%d %s", step, steps, name)) }
	apptest.Check(t, db.MigrateWithProgress(t.Context(), scripts(first), show))
	wantError(t, db.Migrate(t.Context(), scripts(first, second, "SELECT 1/0")), "0003_step.sql failed and was rolled back")
	apptest.Check(t, db.Migrate(t.Context(), scripts(first))) // The former release still opens it.
	for range 2 {
		apptest.Check(t, db.MigrateWithProgress(t.Context(), scripts(first, second, "SELECT 1"), show))
	}
	if got := strings.Join(shown, ", "); got != "1/2 0002_step.sql, 2/2 0003_step.sql" {
		t.Errorf("the steps shown are %q", got)
	}
	var notes string
	apptest.Check(t, connect(t, address).QueryRow(t.Context(), "SELECT string_agg(text, ' ' ORDER BY text) FROM notes").Scan(&notes))
	if notes != "second why?" {
		t.Errorf("the table holds %q", notes)
	}
}

func TestANewerSchemaOrAGapInTheFilesIsRefused(t *testing.T) {
	t.Parallel()
	db := open(t, pgtest.URL(t))
	files := scripts("SELECT 1", "SELECT 2", "SELECT 3")
	apptest.Check(t, db.Migrate(t.Context(), files))
	wantError(t, db.Migrate(t.Context(), scripts("SELECT 1")), "run a newer todolist")
	delete(files, "0002_step.sql")
	wantError(t, db.Migrate(t.Context(), files), "should be number 2")
}
