package faults

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"todolist/internal/store"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

var running = regexp.MustCompile(`is running at`)

func migrationNames(t testing.TB) []string {
	return apptest.Must(fs.Glob(migrations.Files, "*.sql"))(t)
}

// migrateTo applies the first migrations only.
func (db *database) migrateTo(version int) {
	files := fstest.MapFS{}
	for _, name := range migrationNames(db.t)[:version] {
		files[name] = &fstest.MapFile{Data: apptest.Must(migrations.Files.ReadFile(name))(db.t)}
	}
	s := apptest.Must(store.Open(db.t.Context(), db.url))(db.t)
	defer func() { _ = s.Close() }()
	apptest.Check(db.t, s.Migrate(db.t.Context(), files))
}

// state is every row, column, constraint, trigger and function. Sequences are left out: no rollback takes them back.
func (db *database) state() map[string]string {
	state := map[string]string{}
	for _, table := range db.tables() {
		state[table] = strings.Join(column[string](db, "SELECT to_jsonb(t)::text FROM "+table+" t ORDER BY 1"), "\n")
	}
	state["the schema"] = strings.Join(column[string](db, `
		SELECT concat(table_name, '.', column_name) FROM information_schema.columns WHERE table_schema = 'public'
		UNION ALL SELECT conname FROM pg_constraint WHERE connamespace = 'public'::regnamespace
		UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
		UNION ALL SELECT concat(tgname, ' ', tgenabled) FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1`), "\n")
	return state
}

// killHalfway runs a command until it has written something and waits for the script's lock. It then kills it,
// and checks that nothing has changed.
func (db *database) killHalfway(host *bintest.Host, script string, args ...string) {
	db.t.Helper()
	before := db.state()
	release := db.hold(script)
	process := host.Start(nil, args...)
	db.awaitBlocked(1)
	blocked := column[int](db, "SELECT pid FROM "+otherSessions+" AND wait_event_type = 'Lock' AND backend_xid IS NOT NULL")
	if len(blocked) != 1 {
		db.t.Fatalf("todolist %q was stopped before it had written anything", args)
	}
	process.Kill()
	release()
	apptest.Eventually(db.t, "its session ends", func() bool { return db.count(fmt.Sprint(otherSessions, " AND pid = ", blocked[0])) == 0 })
	after := db.state()
	equal(db.t, "tables", len(after), len(before))
	for name := range before {
		equal(db.t, name+" is as it was", after[name] == before[name], true)
	}
}

func TestAKilledMigrationLeavesTheSchemaAsItWas(t *testing.T) {
	t.Parallel()
	for name, lock := range map[string]string{
		// The second migration has made the lists by the time it makes the labels.
		"within its script":               "CREATE TABLE labels ()",
		"between its script and its mark": "LOCK schema_migrations IN SHARE MODE",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			db := connect(t, pgtest.URL(t))
			db.migrateTo(1)
			host := db.host()
			db.killHalfway(host, lock, "serve")
			host.Serve()
			equal(t, "migrations", db.count("schema_migrations"), len(migrationNames(t)))
		})
	}
}

func TestServersStartingAtOnceMigrateOnce(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	release := db.hold("CREATE TABLE users ()")
	servers := []*bintest.Process{db.host().Start(nil), db.host().Start(nil)}
	db.awaitBlocked(len(servers))
	release()
	for _, server := range servers {
		server.Await(running)
	}
	equal(t, "migrations", db.count("schema_migrations"), len(migrationNames(t)))
	equal(t, "default lists", db.count("lists"), 1)
}

// pauseAt returns a lock that stops whoever stores a task of that title. It is a constraint, since a restore turns triggers off.
func (db *database) pauseAt(title string) (lock string) {
	db.exec(`CREATE FUNCTION pause() RETURNS boolean LANGUAGE sql AS 'SELECT pg_advisory_xact_lock(1); SELECT true';
		ALTER TABLE tasks ADD CHECK (CASE title WHEN '` + title + `' THEN pause() ELSE true END)`)
	return "SELECT pg_advisory_xact_lock(1)"
}

func TestAKilledImportBringsNothingAndCanBeRunAgain(t *testing.T) {
	t.Parallel()
	const tasks = 1200 // The last is in the third batch.
	db := connect(t, pgtest.URL(t))
	host := db.host()
	host.AddUser("owner")
	var lines strings.Builder
	for n := 1; n <= tasks; n++ {
		fmt.Fprintf(&lines, "Task %d,List %d,label%d\n", n, n%3, n%5)
	}
	file := filepath.Join(t.TempDir(), "tasks.csv")
	apptest.Check(t, os.WriteFile(file, []byte("Title,List,Labels\n"+lines.String()), 0o600))

	command := []string{"import", file, "--owner", "owner"}
	db.killHalfway(host, db.pauseAt(fmt.Sprint("Task ", tasks)), command...)
	host.Run("", command...).Succeeded()
	equal(t, "tasks", db.count("tasks"), tasks)
	equal(t, "lists", db.count("lists"), 4)
	db.expectTallies()
}

func TestAKilledRestoreLeavesTheFormerData(t *testing.T) {
	t.Parallel()
	db := connect(t, pgtest.URL(t))
	host := db.host()
	host.AddUser("owner")
	db.exec("INSERT INTO tasks (title, owner_id) VALUES ('Saved', 1)")
	file := filepath.Join(t.TempDir(), "backup")
	host.Run("", "backup", file).Succeeded()
	db.exec("UPDATE tasks SET title = 'Changed since'")

	db.killHalfway(host, db.pauseAt("Saved"), "restore", file, "--force")
	host.Run("", "restore", file, "--force").Succeeded()
	equal(t, "titles", strings.Join(column[string](db, "SELECT title FROM tasks"), ", "), "Saved")
	db.expectTallies()
}
