package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/jackc/pgx/v5/pgconn"
)

// Snapshot is the whole database at one instant.
type Snapshot struct {
	Layout
	// Others are the tables that no migration made, which are left out.
	Others []string

	session *session
}

// Dump gives write a snapshot, while others go on reading and writing. It migrates nothing.
func (s *Store) Dump(ctx context.Context, migrations fs.FS, write func(*Snapshot) error) error {
	return s.inSession(ctx, migrations, func(tx *session) error {
		// A snapshot does not survive a migration or a restore. The schema's lock keeps them out
		// from before it is taken until the tables' own locks do.
		const schemaLock = "(hashtextextended('todolist schema', 0))"
		if err := tx.exec(ctx, "SELECT pg_advisory_lock"+schemaLock); err != nil {
			return err
		}
		if err := tx.exec(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"); err != nil {
			return err
		}
		snapshot, err := tx.snapshot(ctx)
		if err != nil {
			return err
		}
		err = tx.exec(ctx, "LOCK ? IN ACCESS SHARE MODE; SELECT pg_advisory_unlock"+schemaLock, tableList(snapshot.Tables))
		if err != nil {
			return err
		}
		return write(snapshot)
	})
}

func (s *session) snapshot(ctx context.Context) (*Snapshot, error) {
	version, err := s.version(ctx)
	if err != nil {
		return nil, err
	}
	if version == 0 {
		return nil, errors.New("todolist has never run on this database; give the server's --data-dir or DATABASE_URL")
	}
	snapshot := &Snapshot{session: s, Layout: Layout{Migrations: s.names[:version], Sequences: map[string]int64{}}}
	if snapshot.Tables, snapshot.Others, err = s.tables(ctx, version); err != nil {
		return nil, err
	}
	sequences, err := s.sequences(ctx, version)
	if err != nil {
		return nil, err
	}
	// Sequences ignore snapshots, but they only rise: read afterwards, each is past every id in it.
	for _, name := range sequences {
		if snapshot.Sequences[name], err = s.nextValue(ctx, name); err != nil {
			return nil, err
		}
	}
	return snapshot, nil
}

// Copy writes a table's rows, one a line, in COPY's text format, and returns their number.
func (s *Snapshot) Copy(ctx context.Context, table Table, w io.Writer) (int64, error) {
	rows, err := s.session.copying(func(conn *pgconn.PgConn) (pgconn.CommandTag, error) {
		return conn.CopyTo(ctx, w, "COPY "+table.copyTarget()+" TO STDOUT")
	})
	if err != nil {
		return 0, fmt.Errorf("cannot save the table %s: %w", table.Name, err)
	}
	return rows, nil
}
