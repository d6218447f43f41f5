package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// sessionSettings replace the defaults of the server, the database and the role, wherever our SQL depends on one.
// They are sent as statements, because a pooler refuses most of them in a connection's first message.
const sessionSettings = `
	-- bun writes arguments into the SQL itself, and its quoting is only safe with these two.
	SET standard_conforming_strings = on;
	SET client_encoding = 'UTF8';
	-- Values are read and written in these forms. GMT is UTC under the one name that needs no zone file.
	SET timezone = 'GMT';
	SET datestyle = 'ISO, YMD';
	SET intervalstyle = postgres;
	SET bytea_output = hex;
	SET extra_float_digits = 3;
	SET array_nulls = on;
	-- Writers wait for each other's locks, then read what the other has committed.
	SET default_transaction_isolation = 'read committed';
	SET lock_timeout = 0;
	-- The pool closes its own idle connections.
	SET idle_session_timeout = 0;
	-- A search finds every match, and a comparison with NULL is never true.
	SET gin_fuzzy_search_limit = 0;
	SET transform_null_equals = off;
	-- Compiling a query takes longer than running any of ours.
	SET jit = off;
	-- The triggers' statements are never planned again for their values.
	SET plan_cache_mode = force_generic_plan`

// liftTimeLimits is for migrations, backups and restores. Its argument says whether it ends with the transaction.
const liftTimeLimits = `SELECT set_config(name, '0', ?) FROM pg_settings
	WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout')`

// applySettings prepares a new connection. An empty search path leaves the role's.
func applySettings(searchPath string, timeout time.Duration) pgconn.AfterConnectFunc {
	return func(ctx context.Context, conn *pgconn.PgConn) error {
		ctx, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		if err := conn.Exec(ctx, sessionSettings).Close(); err != nil || searchPath == "" {
			return err
		}
		return conn.ExecParams(ctx, "SELECT set_config('search_path', $1, false)", [][]byte{[]byte(searchPath)}, nil, nil, nil).Read().Err
	}
}
