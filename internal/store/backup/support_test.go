package backup_test

import (
	"context"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/jackc/pgx/v5"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/store/backup"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

func TestMain(m *testing.M) { os.Exit(bintest.Main(m)) }

// database is reached both as the product does and as another program would.
type database struct {
	store *store.Store
	conn  *pgx.Conn
	t     testing.TB
}

func connect(t testing.TB, address string) *database {
	db := &database{store: apptest.Must(store.Open(t.Context(), address))(t), conn: apptest.Must(pgx.Connect(t.Context(), address))(t), t: t}
	t.Cleanup(func() { _, _ = db.store.Close(), db.conn.Close(context.Background()) })
	return db
}

// unprivileged is an empty database, reached as a role that may do no more than create tables in it.
func unprivileged(t testing.TB) *database {
	address := apptest.Must(url.Parse(pgtest.URL(t)))(t)
	role := "owner_" + address.Path[1:]
	connect(t, address.String()).exec("CREATE ROLE " + role + " LOGIN PASSWORD 'password'; GRANT CREATE ON SCHEMA public TO " + role)
	address.User = url.UserPassword(role, "password")
	return connect(t, address.String())
}

func (db *database) exec(script string) {
	db.t.Helper()
	apptest.Must(db.conn.Exec(db.t.Context(), script))(db.t)
}

func (db *database) texts(query string) []string {
	db.t.Helper()
	rows, _ := db.conn.Query(db.t.Context(), query, pgx.QueryExecModeSimpleProtocol)
	return apptest.Must(pgx.CollectRows(rows, pgx.RowTo[string]))(db.t)
}

// content is every row of every table and every sequence, with the rules that hold between them.
func (db *database) content() map[string]string {
	content := map[string]string{}
	for _, table := range db.texts("SELECT tablename FROM pg_tables WHERE schemaname = 'public'") {
		content[table] = strings.Join(db.texts("SELECT to_jsonb(t)::text FROM "+table+" t ORDER BY 1"), "\n")
	}
	for _, sequence := range db.texts("SELECT sequencename FROM pg_sequences") {
		content[sequence] = db.texts("SELECT (last_value + is_called::int)::text FROM " + sequence)[0]
	}
	content["rules"] = strings.Join(db.texts(`
		SELECT concat(conname, ' ', pg_get_constraintdef(oid)) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
		UNION ALL SELECT concat(tgname, ' ', tgenabled) FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1`), "\n")
	return content
}

// renewed is what a restore changes on purpose.
var renewed = []string{"team", "revisions", "revisions_id_seq", "revision_numbers"}

func (db *database) expectContent(want map[string]string, except ...string) {
	db.t.Helper()
	got := db.content()
	if len(got) != len(want) {
		db.t.Errorf("there are %d tables and sequences, want %d", len(got), len(want))
	}
	for name := range want {
		if got[name] != want[name] && !slices.Contains(except, name) {
			db.t.Errorf("%s:\n got %.600s\nwant %.600s", name, got[name], want[name])
		}
	}
}

func (db *database) save(files fs.FS) string {
	db.t.Helper()
	path := filepath.Join(db.t.TempDir(), "backup")
	apptest.Must(backup.Save(db.t.Context(), db.store, files, path, "", apptest.Start))(db.t)
	return path
}

func (db *database) restore(path string, files fs.FS, overwrite bool) error {
	file, err := backup.Open(db.t.Context(), path, files)
	if err != nil {
		return err
	}
	defer file.Close()
	return file.Restore(db.t.Context(), db.store, store.Terms{Overwrite: overwrite})
}

func firstMigrations(t testing.TB, n int) fstest.MapFS {
	files := fstest.MapFS{}
	for _, name := range migrationNames(t)[:n] {
		files[name] = &fstest.MapFile{Data: apptest.Must(migrations.Files.ReadFile(name))(t)}
	}
	return files
}

func migrationNames(t testing.TB) []string {
	return apptest.Must(fs.Glob(migrations.Files, "*.sql"))(t)
}

// inUse is a stopped installation with something of every kind, and text that COPY has to escape.
func inUse(t *testing.T) *database {
	s := apptest.New(t)
	admin, member := s.AddUser("admin", domain.RoleAdmin), s.AddUser("member", domain.RoleUser)
	s.SignIn("member")
	s.AddTask(admin, `\.`, domain.TaskInput{domain.FieldContent: "a\tb\n\\.\n\\N '); DROP TABLE users; -- 🌞"})
	s.Apply(member, s.AddTask(member, "Done"), domain.Complete)
	s.Apply(member, s.AddTask(member, "Trashed"), domain.Delete)
	s.Stop()
	db := connect(t, s.DatabaseURL)
	db.exec(`INSERT INTO lists (name, creator_id, members_only) VALUES ('Private', 1, true);
		INSERT INTO list_members VALUES (2, 2);
		INSERT INTO labels VALUES ('a "b"', 'A "b"', 'red');
		INSERT INTO tasks (title, list_id, labels, assignees, checklist, due_day)
			VALUES ('Next', 2, ARRAY['A "b"'], '{2}', '[{"text": "\\ \" é"}]', '2031-04-15'), ('Gone', 1, '{}', '{}', NULL, NULL);
		DELETE FROM tasks WHERE title = 'Gone';
		UPDATE tasks SET next_id = 4 WHERE id = 2;
		UPDATE tasks SET next_id = 2 WHERE id = 4;
		INSERT INTO comments (task_id, author_id, body, created_at) VALUES (1, 2, repeat('long\', 300000), now());
		INSERT INTO notifications (user_id, topic, task_id, comment_id, at) VALUES (1, 'comment', 1, 1, now());
		INSERT INTO outbox (kind, user_id, language, created_at, next_attempt_at, notification_id) VALUES ('notification', 1, 'fr', now(), now(), 1);
		INSERT INTO devices (user_id, session_id, endpoint, public_key, auth_secret, topics, created_at)
			SELECT user_id, id, 'an address', 'a key', 'a secret', '{assigned,due}', now() FROM sessions;
		INSERT INTO outbox (kind, user_id, language, created_at, next_attempt_at, notification_id, device_id) VALUES ('push', 2, '', now(), now(), 1, 1);
		INSERT INTO password_links VALUES ('\x00ff0a5c2e0a', 2, now());
		INSERT INTO settings VALUES ('a name', '')`)
	return db
}
