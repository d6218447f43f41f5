package store

import (
	"context"
	"errors"
	"io/fs"

	"github.com/uptrace/bun"
)

// narrowSearchPath leaves only the installation's schema on the path, until the transaction ends. That is the path
// which a migration's function keeps with "SET search_path FROM CURRENT". Unless named, pg_temp would come first.
func (s *Store) narrowSearchPath(ctx context.Context) error {
	var narrowed []string
	err := s.db.NewRaw(`SELECT set_config('search_path', format('%I, pg_temp', current_schema()), true)
		WHERE current_schema() IS NOT NULL`).Scan(ctx, &narrowed)
	if err == nil && len(narrowed) == 0 {
		return errors.New("the search_path names no schema that exists and that this role may use; create one, or check DATABASE_URL")
	}
	return err
}

// followRenamedSchema gives the narrowed path to the functions that still keep their schema's former name.
func (s *Store) followRenamedSchema(ctx context.Context, files fs.FS, applied []string) error {
	names, err := ownNames(files, applied)
	if err != nil {
		return err
	}
	script, err := s.statements(ctx, `SELECT format('ALTER ROUTINE %s SET search_path FROM CURRENT', oid::regprocedure)
		FROM pg_proc, unnest(proconfig) setting WHERE pronamespace = `+inSchema+` AND proname IN (?)
		AND starts_with(setting, 'search_path=') AND setting <> 'search_path=' || current_setting('search_path')`, bun.List(names))
	if err != nil {
		return err
	}
	return s.exec(ctx, "?", script)
}
