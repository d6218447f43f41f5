// Package faults breaks what the product stands on, and checks what docs/running/faults.md promises. It has only tests.
package faults

import (
	"context"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

const titleField = "task[title]"

func TestMain(m *testing.M) { os.Exit(bintest.Main(m)) }

func equal[V comparable](t testing.TB, what string, got, want V) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// createByAPI asks for the task "Scripted", always under the same key.
func createByAPI(t testing.TB, base, token string) (status int, body string) {
	t.Helper()
	request := apptest.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, base+"/api/v1/tasks", strings.NewReader(`{"title": "Scripted"}`)))(t)
	request.Header = http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {"application/json"}, "Idempotency-Key": {"Scripted"}}
	request.Close = true
	response, err := (&http.Client{Timeout: impatience}).Do(request)
	apptest.Check(t, err)
	defer func() { _ = response.Body.Close() }()
	return response.StatusCode, string(apptest.Must(io.ReadAll(response.Body))(t))
}

// database is a connection of the test's own.
type database struct {
	t    testing.TB
	url  string
	conn *pgx.Conn
}

func connect(t testing.TB, url string) *database {
	t.Helper()
	db := &database{t: t, url: url, conn: apptest.Must(pgx.Connect(t.Context(), url))(t)}
	t.Cleanup(func() { _ = db.conn.Close(context.Background()) })
	return db
}

// host runs the binary on this database.
func (db *database) host() *bintest.Host {
	return bintest.New(db.t, "DATABASE_URL="+db.url)
}

func (db *database) exec(script string) {
	db.t.Helper()
	apptest.Must(db.conn.Exec(db.t.Context(), script))(db.t)
}

func column[V any](db *database, query string, args ...any) []V {
	db.t.Helper()
	rows, _ := db.conn.Query(db.t.Context(), query, append([]any{pgx.QueryExecModeSimpleProtocol}, args...)...)
	return apptest.Must(pgx.CollectRows(rows, pgx.RowTo[V]))(db.t)
}

func (db *database) count(from string) int {
	db.t.Helper()
	return column[int](db, "SELECT count(*) FROM "+from)[0]
}

func (db *database) tables() []string {
	db.t.Helper()
	return column[string](db, "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1")
}

// hold runs a script in a transaction that keeps its locks until release is called, and then leaves no trace.
func (db *database) hold(script string) (release func()) {
	db.t.Helper()
	holder := connect(db.t, db.url)
	holder.exec("BEGIN; " + script)
	return func() { holder.exec("ROLLBACK") }
}

const otherSessions = "pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"

// awaitBlocked waits until that many sessions wait for a lock.
func (db *database) awaitBlocked(n int) {
	db.t.Helper()
	apptest.Eventually(db.t, "the lock is reached", func() bool { return db.count(otherSessions+" AND wait_event_type = 'Lock'") == n })
}

// expectTallies compares all that the triggers keep with a count of the rows themselves.
func (db *database) expectTallies() {
	db.t.Helper()
	equal(db.t, "wrong tallies", db.count(`(SELECT FROM (
			SELECT tag, list_id, open, done FROM tallies
			UNION ALL SELECT tag, list_id, done::int - 1, -done::int FROM tasks,
				unnest(ARRAY['', '/' || section_id] || tags) tag WHERE deleted_at IS NULL AND tag IS NOT NULL
		) both_sides GROUP BY tag, list_id HAVING sum(open) <> 0 OR sum(done) <> 0) wrong`), 0)
	equal(db.t, "tagged rows", db.count("tagged"), db.count("tasks, unnest(tags) WHERE deleted_at IS NULL"))
	equal(db.t, "wrong counts of comments", db.count("tasks t WHERE comments <> (SELECT count(*) FROM comments WHERE task_id = t.id)"), 0)
}
