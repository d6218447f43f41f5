package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/uptrace/bun"
)

// Migrate applies the files that the database lacks, in order. They run in one transaction, under a lock that a crash
// releases. So servers can start together, and after a kill or a failure the former release still opens the database.
// It refuses a schema that is newer than the files.
func (s *Store) Migrate(ctx context.Context, files fs.FS) error {
	return s.MigrateWithProgress(ctx, files, func(int, int, string) {})
}

// MigrateWithProgress is Migrate that announces each step of an upgrade, from 1. Filling a new database is none.
func (s *Store) MigrateWithProgress(ctx context.Context, files fs.FS, begin func(step, steps int, name string)) error {
	names, err := fs.Glob(files, "*.sql")
	if err != nil {
		return err
	}
	for i, name := range names {
		if !strings.HasPrefix(name, fmt.Sprintf("%04d_", i+1)) {
			return fmt.Errorf("migration %s should be number %d", name, i+1)
		}
	}
	return s.InTx(ctx, func(tx *Store) error {
		applied, err := tx.lockSchema(ctx)
		switch {
		case sqlState(err) == readOnly:
			return errors.New("the database is read-only: it is a standby, or default_transaction_read_only is on; check DATABASE_URL")
		case err != nil:
			return fmt.Errorf("cannot read the schema's version: %w", err)
		case applied > len(names):
			return fmt.Errorf("the database has schema version %d and this todolist only knows %d; run a newer todolist", applied, len(names))
		}
		for i, name := range names[applied:] {
			if applied > 0 {
				begin(i+1, len(names)-applied, name)
			}
			if err := tx.apply(ctx, files, applied+i+1, name); err != nil {
				return err
			}
		}
		return tx.followRenamedSchema(ctx, files, names)
	})
}

// lockSchema readies a transaction for migrations, takes their lock and returns the schema's version.
func (s *Store) lockSchema(ctx context.Context) (version int, err error) {
	if err := s.exec(ctx, liftTimeLimits, true); err != nil {
		return 0, err
	}
	// A table cannot be altered while a deferred trigger waits on it.
	if err := s.exec(ctx, "SET CONSTRAINTS ALL IMMEDIATE"); err != nil {
		return 0, err
	}
	if err := s.narrowSearchPath(ctx); err != nil {
		return 0, err
	}
	if err := s.Lock(ctx, "schema"); err != nil {
		return 0, err
	}
	err = s.exec(ctx, `CREATE TABLE IF NOT EXISTS schema_migrations (
		version integer PRIMARY KEY, name text NOT NULL, applied_at timestamptz NOT NULL DEFAULT now())`)
	if err != nil {
		return 0, err
	}
	err = s.db.NewRaw("SELECT coalesce(max(version), 0) FROM schema_migrations").Scan(ctx, &version)
	return version, err
}

func (s *Store) apply(ctx context.Context, files fs.FS, version int, name string) error {
	script, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	// Passed as an argument, the script keeps any "?" that bun would take for a placeholder.
	if err := s.exec(ctx, "?", bun.Safe(script)); err != nil {
		return fmt.Errorf("migration %s failed and was rolled back: %w", name, err)
	}
	return s.exec(ctx, "INSERT INTO schema_migrations (version, name) VALUES (?, ?)", version, name)
}
