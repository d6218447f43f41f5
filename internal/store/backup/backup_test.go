package backup_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/store/backup"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

func TestEveryTableComesBackEqualWithoutASuperuser(t *testing.T) {
	t.Parallel()
	source, target := inUse(t), unprivileged(t)
	path, want := source.save(migrations.Files), source.content()
	apptest.Check(t, target.restore(path, migrations.Files, false))
	target.expectContent(want, renewed...)

	target.exec("INSERT INTO tasks (title) VALUES ('Later'); DELETE FROM users WHERE id = 2")
	changed := target.content()
	if changed["tallies"] == want["tallies"] {
		t.Error("the triggers no longer count")
	}
	if err := target.restore(path, migrations.Files, false); !errors.Is(err, store.ErrHoldsData) {
		t.Errorf("without overwrite: got %v", err)
	}
	target.expectContent(changed)
	apptest.Check(t, target.restore(path, migrations.Files, true))
	target.expectContent(want, renewed...)
}

func TestATableThatAMigrationAddsNeedsNoCode(t *testing.T) {
	t.Parallel()
	version := len(migrationNames(t))
	files := firstMigrations(t, version)
	files[fmt.Sprintf("%04d_more.sql", version+1)] = &fstest.MapFile{Data: []byte(`
		CREATE TYPE mood AS ENUM ('calm');
		CREATE SEQUENCE tickets;
		CREATE TABLE extras (id serial, "order" float8, span interval, mood mood, twice int GENERATED ALWAYS AS (id * 2) STORED);
		CREATE VIEW calm_extras AS SELECT * FROM extras`)}
	source, target := unprivileged(t), unprivileged(t)
	apptest.Check(t, source.store.Migrate(t.Context(), firstMigrations(t, version)))
	older, before := source.save(files), source.content()
	apptest.Check(t, source.store.Migrate(t.Context(), files))
	source.exec("INSERT INTO extras VALUES (DEFAULT, nextval('tickets') / 3.0, '-1 day 2 hours', 'calm')")
	newer := source.save(files)

	apptest.Check(t, target.restore(newer, files, false))
	target.expectContent(source.content(), renewed...)
	apptest.Check(t, target.restore(older, files, false))
	if got := target.content(); got["extras"] != "" || got["schedule"] != before["schedule"] {
		t.Errorf("after the older backup: extras %q, schedule %q", got["extras"], got["schedule"])
	}
	if _, err := backup.Open(t.Context(), newer, migrations.Files); err == nil || !strings.Contains(err.Error(), "run a newer todolist") {
		t.Errorf("a newer schema's backup: got %v", err)
	}
	if err := target.restore(older, migrations.Files, true); err == nil || !strings.Contains(err.Error(), "run a newer todolist") {
		t.Errorf("a newer schema's database: got %v", err)
	}
}

func TestAnOlderBackupIsRestoredAtItsVersionThenMigrated(t *testing.T) {
	t.Parallel()
	target := unprivileged(t)
	// The first version, the last before the tallies were rebuilt, the first released, and the one before the present.
	for _, version := range []int{1, 9, 11, len(migrationNames(t)) - 1} {
		source := connect(t, pgtest.URL(t))
		apptest.Check(t, source.store.Migrate(t.Context(), firstMigrations(t, version)))
		source.exec(fmt.Sprintf(`INSERT INTO users (username, email, username_key, email_key, role) VALUES ('v%d', 'a', 'a', 'a', 'ROLE_ADMIN')`, version))
		if version > 1 {
			source.exec("INSERT INTO tasks (title, owner_id) VALUES ('Old', 1)")
		}
		apptest.Check(t, target.restore(source.save(migrations.Files), migrations.Files, true))
		apptest.Check(t, source.store.Migrate(t.Context(), migrations.Files))
		// Two tables hold the time at which they were migrated, and a migration draws the installation's id.
		for _, db := range []*database{source, target} {
			db.exec("UPDATE settings SET value = '' WHERE name = 'installation'")
		}
		target.expectContent(source.content(), append([]string{"schedule", "schema_migrations"}, renewed...)...)
		const applied = "SELECT name FROM schema_migrations ORDER BY version"
		if got := target.texts(applied); !slices.Equal(got, migrationNames(t)) {
			t.Errorf("from version %d, the schema has %q", version, got)
		}
	}
}

func TestAWordInAMigrationsCommentNamesNoTable(t *testing.T) {
	t.Parallel()
	db, files := unprivileged(t), fstest.MapFS{}
	for _, name := range migrationNames(t) {
		files[name] = &fstest.MapFile{Data: append(apptest.Must(migrations.Files.ReadFile(name))(t), "-- This table holds nothing.\n"...)}
	}
	apptest.Check(t, db.store.Migrate(t.Context(), files))
	db.exec("CREATE TABLE holds (id integer)")
	if saved := apptest.Must(backup.Save(t.Context(), db.store, files, t.TempDir()+"/backup", "", apptest.Start))(t); !slices.Equal(saved.Others, []string{"holds"}) {
		t.Errorf("left out %q", saved.Others)
	}
}

func TestAnotherProgramsTablesAreLeftAlone(t *testing.T) {
	t.Parallel()
	db := unprivileged(t)
	apptest.Check(t, db.store.Migrate(t.Context(), firstMigrations(t, 1)))
	db.exec("CREATE TABLE invoices (id serial); INSERT INTO invoices DEFAULT VALUES")
	path := t.TempDir() + "/backup"
	if saved := apptest.Must(backup.Save(t.Context(), db.store, migrations.Files, path, "", apptest.Start))(t); !slices.Equal(saved.Others, []string{"invoices"}) {
		t.Errorf("left out %q", saved.Others)
	}
	apptest.Check(t, db.store.Migrate(t.Context(), migrations.Files))
	db.exec("INSERT INTO invoices DEFAULT VALUES; CREATE VIEW report AS SELECT title FROM tasks")
	before := db.content()
	if err := db.restore(path, migrations.Files, true); err == nil || !strings.Contains(err.Error(), "depend") {
		t.Errorf("with a view on the tasks: got %v", err)
	}
	db.expectContent(before)
	db.exec("DROP VIEW report")
	apptest.Check(t, db.restore(path, migrations.Files, true))
	if got := db.content(); got["invoices"] != before["invoices"] || got["invoices_id_seq"] != "3" {
		t.Errorf("the invoices are now %q, and the next is %s", got["invoices"], got["invoices_id_seq"])
	}
}

func TestWritersGoOnDuringABackupAndAreNotInIt(t *testing.T) {
	t.Parallel()
	db := inUse(t)
	apptest.Check(t, db.store.Dump(t.Context(), migrations.Files, func(snapshot *store.Snapshot) error {
		apptest.Check(t, db.store.Migrate(t.Context(), migrations.Files)) // A server can start.
		for _, table := range snapshot.Tables {
			db.exec("INSERT INTO tasks (title) VALUES ('Meanwhile'); DELETE FROM users")
			rows := apptest.Must(snapshot.Copy(t.Context(), table, io.Discard))(t)
			if want, counted := map[string]int64{"tasks": 4, "users": 2}[table.Name]; counted && rows != want {
				t.Errorf("%s has %d rows, want %d", table.Name, rows, want)
			}
		}
		return nil
	}))
}

func TestARunningServerShowsTheRestoredData(t *testing.T) {
	t.Parallel()
	s := apptest.New(t)
	db, owner := connect(t, s.DatabaseURL), s.AddUser("owner", domain.RoleAdmin)
	s.AddTask(owner, "Saved")
	c := s.SignIn("owner")
	path, saved := db.save(migrations.Files), apptest.Must(s.Store.DataVersion(t.Context()))(t)

	s.AddTask(s.AddUser("latecomer", domain.RoleUser), "Unsaved")
	keys := c.Get("/tasks").LiveKeys()
	stream, late := c.Watch(keys...), s.SignIn("latecomer").Watch(keys...)
	shows := func() bool {
		return slices.ContainsFunc(keys, func(key string) bool { return strings.Contains(stream.Region(key), "Unsaved") })
	}
	apptest.Eventually(t, "the page shows the later task", shows)
	before := apptest.Must(s.Store.DataVersion(t.Context()))(t)

	// A transaction that holds a table, then wants one that the restore has taken, must not lose a deadlock.
	writer := connect(t, s.DatabaseURL)
	writer.exec("BEGIN; SELECT FROM users")
	restored := make(chan error, 1)
	go func() { restored <- db.restore(path, migrations.Files, true) }()
	apptest.Eventually(t, "the restore waits", func() bool {
		return len(db.texts("SELECT mode FROM pg_locks WHERE NOT granted AND relation = 'users'::regclass AND mode = 'AccessExclusiveLock'")) > 0
	})
	writer.exec("SELECT FROM tasks; COMMIT")
	apptest.Check(t, <-restored)

	after := apptest.Must(s.Store.DataVersion(t.Context()))(t)
	if after.Revision <= before.Revision || after.TeamStamp == before.TeamStamp || after.TeamStamp == saved.TeamStamp {
		t.Errorf("saved %+v, then %+v, restored %+v", saved, before, after)
	}
	apptest.Eventually(t, "the page drops the later task", func() bool { return !shows() })
	apptest.Eventually(t, "the later account's stream ends", late.Ended)
	s.AddTask(owner, "New")
	if got := c.Get("/tasks").Titles(); !slices.Equal(got, []string{"New", "Saved"}) {
		t.Errorf("the list shows %q", got)
	}
	if users := c.Get("/users").Find("main").Text(); strings.Contains(users, "latecomer") || !strings.Contains(users, "owner") {
		t.Errorf("the users are %q", users)
	}
}

func Benchmark100000Tasks(b *testing.B) {
	db := unprivileged(b)
	apptest.Check(b, db.store.Migrate(b.Context(), migrations.Files))
	db.exec(`INSERT INTO tasks (title, content, done, search) SELECT 'Task ' || n, 'Call ' || md5(n::text) || ' about the delivery.', n % 2 = 0,
		to_tsvector('simple', 'Task Call about the delivery ' || n || ' ' || md5(n::text)) FROM generate_series(1, 100000) n`)
	path := db.save(migrations.Files)
	b.Run("backup", func(b *testing.B) {
		for b.Loop() {
			db.save(migrations.Files)
		}
		b.ReportMetric(float64(apptest.Must(os.Stat(path))(b).Size())/1e6, "MB")
	})
	b.Run("restore", func(b *testing.B) {
		for b.Loop() {
			apptest.Check(b, db.restore(path, migrations.Files, true))
		}
	})
}
