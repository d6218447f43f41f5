package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
)

var errSharedSessions = errors.New("it is a pooler in transaction or statement mode, where live updates and a connection's settings " +
	"cannot work; use session mode (pool_mode = session in PgBouncer), or give DATABASE_URL PostgreSQL's own address")

// backend identifies the PostgreSQL process that answers a statement.
type backend struct {
	pid         uint32
	serverStart string
}

func backendOf(ctx context.Context, conn *pgx.Conn) (b backend, err error) {
	err = conn.QueryRow(ctx, "SELECT pg_backend_pid(), extract(epoch FROM pg_postmaster_start_time())::text").Scan(&b.pid, &b.serverStart)
	return b, err
}

// requireOwnSession refuses a pooler that moves a connection between processes, or lends one process to two
// connections. It can miss one that is busy with other clients, but never refuses one in session mode.
func requireOwnSession(ctx context.Context, conn *pgx.Conn) error {
	first, err := backendOf(ctx, conn)
	if err != nil || first.pid == conn.PgConn().PID() { // A pooler greets with a number of its own.
		return err
	}
	again, err := backendOf(ctx, conn)
	if err != nil {
		return err
	}
	other, err := pgx.ConnectConfig(ctx, conn.Config())
	if err != nil {
		return err
	}
	defer func() { _ = other.Close(ctx) }()
	others, err := backendOf(ctx, other)
	if err == nil && (again != first || others == first) {
		return errSharedSessions
	}
	return err
}
