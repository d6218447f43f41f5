package store_test

import (
	"net/url"
	"testing"

	"github.com/jackc/pgx/v5"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

// inSchema is the address with a search path on which that schema comes first.
func inSchema(t *testing.T, address, schema string) string {
	return edited(t, address, func(u *url.URL) { u.RawQuery += "&search_path=" + url.PathEscape(schema+",public") })
}

func TestEveryFunctionKeepsItsOwnSearchPath(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	migrated(t, address)
	rows, _ := connect(t, address).Query(t.Context(), `SELECT proname::text FROM pg_proc
		WHERE pronamespace = 'public'::regnamespace AND 'search_path=public, pg_temp' <> ALL (coalesce(proconfig, '{}'))`)
	for _, name := range apptest.Must(pgx.CollectRows(rows, pgx.RowTo[string]))(t) {
		t.Errorf("the function %s needs SET search_path FROM CURRENT", name)
	}
}

func TestTriggersWorkUnderAnySearchPath(t *testing.T) {
	t.Parallel()
	address := pgtest.URL(t)
	conn := connect(t, address)
	exec := func(script string) {
		t.Helper()
		apptest.Must(conn.Exec(t.Context(), script))(t)
	}
	expectOpen := func(schema string, want int) {
		t.Helper()
		var got int
		apptest.Check(t, conn.QueryRow(t.Context(), "SELECT coalesce(sum(open), 0) FROM "+schema+".tallies WHERE tag = ''").Scan(&got))
		if got != want {
			t.Errorf("%s counts %d open tasks, want %d", schema, got, want)
		}
	}
	// The installation in public has tables of the same names, and must get none of the other's counts.
	const schema = `"To do?"`
	exec("CREATE SCHEMA " + schema + "; CREATE TEMPORARY TABLE tallies ()")
	migrated(t, address)
	migrated(t, inSchema(t, address, schema))
	for _, path := range []string{"''", "public"} {
		exec("SET search_path = " + path + "; TRUNCATE " + schema + ".tasks CASCADE")
		exec("INSERT INTO " + schema + ".tasks (title, labels) VALUES ('A task', '{label}'), ('Another', '{label}')")
		exec("INSERT INTO " + schema + ".comments (task_id, body, created_at) SELECT id, 'A comment', now() FROM " + schema + ".tasks")
		exec("UPDATE " + schema + ".comments SET body = 'Edited'; UPDATE " + schema + ".lists SET archived = false")
		expectOpen(schema, 2)
		expectOpen("public", 0)
	}

	exec("ALTER SCHEMA " + schema + " RENAME TO renamed")
	migrated(t, inSchema(t, address, "renamed"))
	exec("INSERT INTO renamed.tasks (title) VALUES ('Later')")
	expectOpen("renamed", 3)
}
