package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"

	"github.com/jackc/pgx/v5/pgconn"

	"todolist/domain"
)

// The SQLSTATE codes that the store acts on.
const (
	uniqueViolation  = "23505"
	deadlockDetected = "40P01"
	lockNotAvailable = "55P03"
	invalidPassword  = "28P01"
	unknownDatabase  = "3D000"
	diskFull         = "53100"
	tempFileLimit    = "53400"
	// A standby gives this for any write.
	readOnly = "25006"
	// The server's own limits on a transaction's pauses and length give these.
	idleTimeout        = "25P03"
	transactionTimeout = "25P04"
)

func sqlState(err error) string {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return pgErr.Code
	}
	return ""
}

// Unavailable reports whether err means that the database is away or too slow, not that the program is wrong.
func Unavailable(err error) bool {
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	_, network := errors.AsType[net.Error](err)
	state := sqlState(err)
	// Class 08 is a broken connection, 53 exhausted resources, 57 a shutdown or a cancelled statement.
	refused := state != "" && (state[:2] == "08" || state[:2] == "53" || state[:2] == "57") ||
		state == readOnly || state == idleTimeout || state == transactionTimeout
	// A transaction is found done when its deadline has passed between two statements.
	lost := slices.ContainsFunc([]error{
		context.DeadlineExceeded, sql.ErrTxDone, driver.ErrBadConn, pgconn.ErrConnClosed, io.ErrUnexpectedEOF,
	}, func(cause error) bool { return errors.Is(err, cause) })
	return connecting || network || refused || lost
}

// wrapReadError turns "no rows" into [domain.ErrNotFound].
func wrapReadError(what string, err error) error {
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return domain.ErrNotFound
	case err != nil:
		return fmt.Errorf("reading %s: %w", what, err)
	}
	return nil
}
