package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/uptrace/bun"
)

// ErrHoldsData refuses a restore that was not told to overwrite.
var ErrHoldsData = errors.New("the database already holds data")

var errLayout = errors.New("the backup's tables are not those of its schema version")

// Terms say how a restore treats what is there.
type Terms struct {
	// Overwrite allows it to replace data.
	Overwrite bool
	// Secret is the one for servers to share afterwards, whatever the dump holds. It may be empty.
	Secret string
}

// Rows is the content of a dump.
type Rows interface {
	// Next returns the rows of the layout's next table, in COPY's text format.
	Next() io.Reader
	// Verify is called after the last table with the number of rows stored. Its error undoes the restore.
	Verify(stored int64) error
}

// CheckMigrations refuses a layout whose schema those migrations cannot build.
func (l Layout) CheckMigrations(migrations fs.FS) error {
	names, err := fs.Glob(migrations, "*.sql")
	switch version := len(l.Migrations); {
	case err != nil:
		return err
	case version > len(names):
		return fmt.Errorf("the backup has schema version %d and this todolist only knows %d; run a newer todolist", version, len(names))
	case version == 0 || !slices.Equal(l.Migrations, names[:version]):
		return errors.New("the backup was made by a todolist with other migrations than this one's")
	}
	return nil
}

// Restore replaces the database's content with a dump's, then migrates it, in one transaction. It needs only to own
// the tables. The layout's names are compared with the catalogue's, and no SQL is ever built from anything else.
func (s *Store) Restore(ctx context.Context, migrations fs.FS, layout Layout, rows Rows, terms Terms) error {
	if err := layout.CheckMigrations(migrations); err != nil {
		return err
	}
	return s.inSession(ctx, migrations, func(tx *session) error {
		if err := tx.exec(ctx, "BEGIN ISOLATION LEVEL READ COMMITTED"); err != nil {
			return err
		}
		current, err := tx.takeOver(ctx, terms.Overwrite)
		if err != nil {
			return err
		}
		revision, err := tx.notifyReplacement(ctx, current)
		if err != nil {
			return err
		}
		version := len(layout.Migrations)
		if err := tx.moveSchema(ctx, current, version); err != nil {
			return err
		}
		if err := tx.load(ctx, layout, rows); err != nil {
			return err
		}
		if err := tx.moveSchema(ctx, version, len(tx.names)); err != nil {
			return err
		}
		if err := tx.replaceSecret(ctx, terms.Secret); err != nil {
			return err
		}
		// Pages ignore a lower revision, and servers keep what they have read for as long as the stamp holds.
		if err := tx.advanceSequence(ctx, "revision_numbers", revision+1); err != nil {
			return err
		}
		return tx.exec(ctx, "UPDATE team SET stamp = gen_random_uuid(); SELECT announce('all'); COMMIT")
	})
}

// takeOver shuts everyone else out of the tables, and returns the schema's version.
func (s *session) takeOver(ctx context.Context, overwrite bool) (version int, err error) {
	if _, err := s.lockSchema(ctx); err != nil {
		return 0, err
	}
	if version, err = s.version(ctx); err != nil {
		return 0, err
	}
	tables, _, err := s.tables(ctx, version)
	if err != nil {
		return 0, err
	}
	if err := s.lockTables(ctx, tables); err != nil || overwrite || version == 0 {
		return version, err
	}
	holds, err := s.HoldsData(ctx)
	if holds {
		return 0, ErrHoldsData
	}
	return version, err
}

const lockPatience = time.Minute

// lockTables lets go and begins again well before PostgreSQL looks for a deadlock, which a request could lose.
func (s *session) lockTables(ctx context.Context, tables []Table) error {
	for deadline := time.Now().Add(lockPatience); time.Now().Before(deadline); {
		err := s.exec(ctx, "SAVEPOINT locking; SET LOCAL lock_timeout = '200ms'; LOCK ?; SET LOCAL lock_timeout = 0; RELEASE locking",
			tableList(tables))
		if state := sqlState(err); state != lockNotAvailable && state != deadlockDetected {
			return err
		}
		if err := s.exec(ctx, "ROLLBACK TO locking; RELEASE locking; SELECT pg_sleep(random() / 10)"); err != nil {
			return err
		}
	}
	return errors.New("another program, perhaps a backup, has kept the tables busy for a minute; try again when it has finished")
}

// notifyReplacement returns the revision that is about to be replaced, and has every stream check its session at the commit.
func (s *session) notifyReplacement(ctx context.Context, version int) (revision int64, err error) {
	if version < len(s.names) {
		return 0, nil // No server of this release is running.
	}
	if err := s.exec(ctx, "SELECT pg_notify('todolist', '0 account:' || id) FROM users"); err != nil {
		return 0, err
	}
	data, err := s.DataVersion(ctx)
	return data.Revision, err
}

// moveSchema goes from one version to another. Migrations only go up, so the way down is through nothing.
func (s *session) moveSchema(ctx context.Context, from, to int) error {
	if from > to {
		if err := s.dropSchema(ctx, from); err != nil {
			return fmt.Errorf("cannot take the schema back to version %d: %w", to, err)
		}
		from = 0
	}
	for i := from; i < to; i++ {
		if err := s.apply(ctx, s.files, i+1, s.names[i]); err != nil {
			return err
		}
	}
	return nil
}

// dropSchema does not cascade: it fails rather than take away what someone else has built on the tables.
func (s *session) dropSchema(ctx context.Context, version int) error {
	names, err := ownNames(s.files, s.names[:version])
	if err != nil {
		return err
	}
	drops, err := s.statements(ctx, `SELECT format('DROP %s %s', kind, string_agg(object, ', ')) FROM (
			SELECT strpos('vrS', relkind::text), CASE relkind WHEN 'v' THEN 'VIEW' WHEN 'r' THEN 'TABLE' ELSE 'SEQUENCE IF EXISTS' END,
				oid::regclass::text, relname FROM pg_class WHERE relnamespace = `+inSchema+` AND relkind IN ('v', 'r', 'S')
			UNION ALL SELECT 4, 'ROUTINE', oid::regprocedure::text, proname FROM pg_proc WHERE pronamespace = `+inSchema+`
			UNION ALL SELECT 5, 'TYPE', oid::regtype::text, typname FROM pg_type WHERE typnamespace = `+inSchema+` AND typtype IN ('d', 'e')
		) objects (rank, kind, object, name)
		WHERE name IN (?) AND name <> 'schema_migrations' GROUP BY rank, kind ORDER BY rank`, bun.List(names))
	if err != nil {
		return err
	}
	return s.exec(ctx, "?; DELETE FROM schema_migrations", drops)
}

// load replaces every row and sequence, in a schema that is at the layout's version.
func (s *session) load(ctx context.Context, layout Layout, rows Rows) error {
	version := len(layout.Migrations)
	tables, _, err := s.tables(ctx, version)
	if err != nil {
		return err
	}
	sequences, err := s.sequences(ctx, version)
	if err != nil {
		return err
	}
	for i, table := range tables {
		if i >= len(layout.Tables) || table.Name != layout.Tables[i].Name || !slices.Equal(table.Columns, layout.Tables[i].Columns) {
			return fmt.Errorf("%w here: %s differs", errLayout, table.Name)
		}
	}
	if len(tables) != len(layout.Tables) || !slices.Equal(sequences, slices.Sorted(maps.Keys(layout.Sequences))) {
		return errLayout
	}
	suspend, resume, err := s.rules(ctx, tables)
	if err != nil {
		return err
	}
	if err := s.exec(ctx, "?; TRUNCATE ?", suspend, tableList(tables)); err != nil {
		return fmt.Errorf("cannot empty the tables: %w", err)
	}
	if err := s.copyIn(ctx, tables, rows); err != nil {
		return err
	}
	for _, name := range sequences {
		if err := s.restartSequence(ctx, name, layout.Sequences[name]); err != nil {
			return err
		}
	}
	if loaded, err := s.version(ctx); err != nil || loaded != version {
		return errLayout
	}
	if err := s.exec(ctx, "?; ANALYZE ?", resume, tableList(tables)); err != nil {
		return fmt.Errorf("the backup's rows do not agree with each other: %w", err)
	}
	return nil
}

// rules returns the SQL that suspends the tables' triggers and foreign keys, and the SQL that brings them back.
// What the triggers keep is in the dump already. The keys are checked as they return, so rows may come in any order.
func (s *session) rules(ctx context.Context, tables []Table) (suspend, resume bun.Safe, err error) {
	const query = `WITH own AS (SELECT oid::regclass FROM pg_class WHERE relnamespace = ` + inSchema + ` AND relname IN (?0))
		SELECT format(?1, oid) FROM own UNION ALL
		SELECT format(?2, own.oid, conname, pg_get_constraintdef(k.oid)) FROM own JOIN pg_constraint k ON conrelid = own.oid AND contype = 'f'`
	names := bun.List(convert(tables, func(t *Table) string { return t.Name }))
	suspend, err = s.statements(ctx, query, names, "ALTER TABLE %s DISABLE TRIGGER USER", "ALTER TABLE %s DROP CONSTRAINT %I")
	if err == nil {
		resume, err = s.statements(ctx, query, names, "ALTER TABLE %s ENABLE TRIGGER USER", "ALTER TABLE %s ADD CONSTRAINT %I %s")
	}
	return suspend, resume, err
}

func (s *session) copyIn(ctx context.Context, tables []Table, rows Rows) error {
	var stored int64
	for _, table := range tables {
		n, err := s.copying(func(conn *pgconn.PgConn) (pgconn.CommandTag, error) {
			return conn.CopyFrom(ctx, rows.Next(), "COPY "+table.copyTarget()+" FROM STDIN")
		})
		if err != nil {
			return fmt.Errorf("cannot restore the table %s: %w", table.Name, err)
		}
		stored += n
	}
	return rows.Verify(stored)
}
