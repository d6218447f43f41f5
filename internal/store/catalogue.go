package store

import (
	"context"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
)

// Layout is what a dump holds besides its rows.
type Layout struct {
	// Migrations are the names of those applied, in order. Their number is the schema's version.
	Migrations []string `json:"migrations"`
	Tables     []Table  `json:"tables"`
	// Sequences has the next value of each.
	Sequences map[string]int64 `json:"sequences"`
}

// Table is a table and its columns, without the generated ones.
type Table struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns" bun:",array"`
}

// copyTarget is the table as COPY names it.
func (t Table) copyTarget() string {
	return quoteNames(t.Name) + " (" + quoteNames(t.Columns...) + ")"
}

func quoteNames(names ...string) string {
	return strings.Join(convert(names, func(name *string) string { return pgx.Identifier{*name}.Sanitize() }), ", ")
}

func tableList(tables []Table) bun.Safe {
	return bun.Safe(quoteNames(convert(tables, func(t *Table) string { return t.Name })...))
}

// session is a connection of its own, for work that needs COPY. Closing it rolls back what is not committed.
type session struct {
	*Store
	conn bun.Conn
	// files are the migrations, and names their names in order.
	files fs.FS
	names []string
}

func (s *Store) inSession(ctx context.Context, files fs.FS, work func(*session) error) error {
	names, err := fs.Glob(files, "*.sql")
	if err != nil {
		return err
	}
	pool := bun.NewDB(stdlib.OpenDB(*s.config), dialect{pgdialect.New()})
	defer func() { _ = pool.Close() }()
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	inner := *s
	inner.db = conn
	// Rows that a policy hides are an error, and the server's time limits do not cut the work short.
	err = inner.exec(ctx, "SET row_security = off; "+liftTimeLimits, false)
	if err != nil {
		return err
	}
	return work(&session{Store: &inner, conn: conn, files: files, names: names})
}

// copying runs one COPY and returns its number of rows.
func (s *session) copying(run func(*pgconn.PgConn) (pgconn.CommandTag, error)) (rows int64, err error) {
	err = s.conn.Raw(func(conn any) error {
		tag, err := run(conn.(*stdlib.Conn).Conn().PgConn())
		rows = tag.RowsAffected()
		return err
	})
	return rows, err
}

// version is that of the database's schema, or 0 if it has none. One newer than the files is refused.
func (s *session) version(ctx context.Context) (version int, err error) {
	migrated, err := s.hasTable(ctx, "schema_migrations")
	if migrated {
		err = s.db.NewRaw("SELECT coalesce(max(version), 0) FROM schema_migrations").Scan(ctx, &version)
	}
	if version > len(s.names) {
		return 0, fmt.Errorf("the database has schema version %d and this todolist only knows %d; run a newer todolist", version, len(s.names))
	}
	return version, err
}

var creation = regexp.MustCompile(`(?i)\b(?:TABLE|VIEW|SEQUENCE|FUNCTION|PROCEDURE|TYPE|DOMAIN|RENAME\s+TO)\s+(?:IF\s+NOT\s+EXISTS\s+)?"?(\w+)`)

var sqlComment = regexp.MustCompile(`--.*`)

// ownNames are those that the applied migrations give to anything. The database may also hold another program's
// tables, which a backup must not take and a restore must not touch.
func ownNames(files fs.FS, applied []string) ([]string, error) {
	names := []string{"schema_migrations"}
	for _, file := range applied {
		script, err := fs.ReadFile(files, file)
		if err != nil {
			return nil, err
		}
		for _, match := range creation.FindAllSubmatch(sqlComment.ReplaceAll(script, nil), -1) {
			names = append(names, strings.ToLower(string(match[1])))
		}
	}
	return names, nil
}

const inSchema = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema())"

// tables reads the catalogue, and returns the tables of that version and the names of any others.
func (s *session) tables(ctx context.Context, version int) (own []Table, others []string, err error) {
	names, err := ownNames(s.files, s.names[:version])
	if err != nil {
		return nil, nil, err
	}
	var all []Table
	err = s.db.NewRaw(`SELECT relname AS name, ARRAY(SELECT attname::text FROM pg_attribute
			WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
		FROM pg_class c WHERE relnamespace = `+inSchema+` AND relkind = 'r' ORDER BY relname`).Scan(ctx, &all)
	for _, table := range all {
		if slices.Contains(names, table.Name) {
			own = append(own, table)
		} else {
			others = append(others, table.Name)
		}
	}
	return own, others, wrapReadError("the catalogue", err)
}

// sequences names those of that version: its tables', and those that stand alone.
func (s *session) sequences(ctx context.Context, version int) (sequences []string, err error) {
	names, err := ownNames(s.files, s.names[:version])
	if err != nil {
		return nil, err
	}
	err = s.db.NewRaw(`SELECT relname FROM pg_class c WHERE relnamespace = `+inSchema+` AND relkind = 'S'
		AND (relname IN (?0) OR EXISTS (SELECT FROM pg_depend JOIN pg_class t ON t.oid = refobjid
			WHERE classid = 'pg_class'::regclass AND refclassid = classid AND objid = c.oid AND t.relname IN (?0)))
		ORDER BY relname`, bun.List(names)).Scan(ctx, &sequences)
	return sequences, wrapReadError("the sequences", err)
}

// statements runs a query on the catalogue that writes SQL, and returns that SQL as one script.
func (s *Store) statements(ctx context.Context, query string, args ...any) (bun.Safe, error) {
	var statements []string
	err := s.db.NewRaw(query, args...).Scan(ctx, &statements)
	return bun.Safe(strings.Join(append(statements, "SELECT"), ";\n")), wrapReadError("the catalogue", err)
}
