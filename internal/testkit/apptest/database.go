package apptest

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"todolist/internal/store"
	"todolist/internal/testkit/pgtest"
	"todolist/migrations"
)

// database is a migrated database with its connections. Tests take turns with one, because a new connection's first
// statements cost more than most tests do. Each finds the rows that the migrations left, and nothing else.
type database struct {
	url    string
	store  *store.Store
	direct atomic.Pointer[pgx.Conn]
	drop   func() error
	// reset is the script that puts the first rows back, and shape what shapeQuery gave at first.
	reset, shape string
}

var idle struct {
	sync.Mutex
	databases []*database
}

var migrated = pgtest.Template{Prepare: func(url string) error {
	db, err := store.Open(context.Background(), url)
	if err != nil {
		return err
	}
	return errors.Join(db.Migrate(context.Background(), migrations.Files), db.Close())
}}

// shapeQuery gives something else once a test has changed what a reset leaves alone: the schema, the database's
// settings or the planner's statistics. It also does when the tables have grown large. PostgreSQL's own objects
// have ids below 16384.
const shapeQuery = `SELECT string_agg(xmin::text, ' ' ORDER BY xmin::text)
		|| (SELECT sum(pg_relation_size(oid)) > 3e6 FROM pg_class WHERE oid >= 16384)
	FROM (SELECT xmin FROM pg_class WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_attribute WHERE attrelid >= 16384
		UNION ALL SELECT xmin FROM pg_proc WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_trigger
		UNION ALL SELECT xmin FROM pg_constraint WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_statistic WHERE starelid >= 16384
		UNION ALL SELECT xmin FROM pg_database WHERE datname = current_database()
		UNION ALL SELECT s.xmin FROM pg_db_role_setting s JOIN pg_database d ON d.oid = s.setdatabase
			WHERE datname = current_database()) written`

// takeDatabase lends a database until the test ends.
func takeDatabase(t testing.TB) *database {
	t.Helper()
	var db *database
	idle.Lock()
	if n := len(idle.databases); n > 0 {
		db, idle.databases = idle.databases[n-1], idle.databases[:n-1]
	}
	idle.Unlock()
	if db == nil {
		url, drop := migrated.Copy(t)
		db = &database{url: url, store: Must(store.Open(t.Context(), url))(t), drop: drop}
		Check(t, db.connected(func(conn *pgx.Conn) error {
			db.reset = resetScript(t, conn)
			return conn.QueryRow(t.Context(), shapeQuery).Scan(&db.shape)
		}))
	}
	Check(t, db.connected(func(conn *pgx.Conn) error {
		_, err := conn.Exec(t.Context(), db.reset)
		return err
	}))
	t.Cleanup(func() { db.giveBack(t) })
	return db
}

func (db *database) giveBack(t testing.TB) {
	ctx := context.Background()
	var shape string
	err := db.connected(func(conn *pgx.Conn) error { return conn.QueryRow(ctx, shapeQuery).Scan(&shape) })
	if t.Failed() || err != nil || shape != db.shape || db.store.Ping(ctx) != nil {
		db.close()
		Check(t, db.drop())
		return
	}
	idle.Lock()
	defer idle.Unlock()
	idle.databases = append(idle.databases, db)
}

// resetScript reads the rows and the sequences as they are, and returns the SQL that brings them back.
func resetScript(t testing.TB, conn *pgx.Conn) string {
	texts := func(query string) []string {
		rows, _ := conn.Query(t.Context(), query) // Collecting the rows gives its error.
		return Must(pgx.CollectRows(rows, pgx.RowTo[string]))(t)
	}
	script := []string{"RESET ALL", "SELECT pg_advisory_unlock_all()", "SET LOCAL session_replication_role = replica"} // No trigger fires.
	for _, table := range texts("SELECT quote_ident(tablename) FROM pg_tables WHERE schemaname = current_schema()") {
		script = append(script, "DELETE FROM "+table)
		for _, rows := range texts("SELECT quote_literal(jsonb_agg(t)) FROM " + table + " t HAVING count(*) > 0") {
			script = append(script, fmt.Sprintf("INSERT INTO %[1]s SELECT * FROM jsonb_populate_recordset(NULL::%[1]s, %[2]s)", table, rows))
		}
	}
	script = append(script, texts(`SELECT format('SELECT setval(%L, %s, %L)', sequencename, coalesce(last_value, 1), last_value IS NOT NULL)
		FROM pg_sequences`)...)
	return strings.Join(append(script,
		"UPDATE team SET stamp = gen_random_uuid()", "UPDATE settings SET value = gen_random_uuid() WHERE name = 'installation'"), ";")
}

// openDatabase connects to a database of the test's own until the test ends, and migrates it.
func openDatabase(t testing.TB, url string) *database {
	t.Helper()
	db := &database{url: url, store: Must(store.Open(t.Context(), url))(t)}
	t.Cleanup(db.close)
	Check(t, db.store.Migrate(t.Context(), migrations.Files))
	return db
}

// connected gives a connection that stands for another program's, and keeps it for the next call. It is replaced
// if the test has ended it, and is never shared, so that a call can wait for a lock while another runs.
func (db *database) connected(use func(*pgx.Conn) error) error {
	conn := db.direct.Swap(nil)
	if conn == nil || conn.Ping(context.Background()) != nil {
		config, err := pgx.ParseConfig(db.url)
		if err != nil {
			return err
		}
		config.DefaultQueryExecMode = pgx.QueryExecModeDescribeExec // A test may change the schema.
		if conn, err = pgx.ConnectConfig(context.Background(), config); err != nil {
			return err
		}
	}
	defer func() {
		if conn.PgConn().TxStatus() == 'I' {
			conn = db.direct.Swap(conn)
		}
		closeConn(conn)
	}()
	return use(conn)
}

func (db *database) close() {
	_ = db.store.Close()
	closeConn(db.direct.Swap(nil))
}

func closeConn(conn *pgx.Conn) {
	if conn != nil {
		_ = conn.Close(context.Background())
	}
}
