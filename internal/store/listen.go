package store

import (
	"context"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// quietLimit is how long the listener goes without reading the revision. That shows that its connection is alive.
const quietLimit = 2 * time.Second

// Listen holds a connection of its own and calls changed after the commits that the triggers announce,
// with the id of the user whose account or sessions changed, -1 for anyone's sessions and the audit log,
// or 0 for a new revision. It calls ready once it is listening, and returns when the connection breaks or ctx ends.
// Commits made before ready are not reported.
func (s *Store) Listen(ctx context.Context, ready func(), changed func(userID int64)) error {
	// Waiting is nearly all that this connection does, so its waits are no sign of trouble.
	config := s.watch.watched(new(atomic.Int64))
	config.RuntimeParams["application_name"] = "todolist listener"
	conn, err := connectSlowly(ctx, config)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	defer s.watch.noteLoss() // The driver may take its time to close a broken connection.
	if _, err := conn.Exec(ctx, "SET lock_timeout = '1s'; LISTEN todolist"); err != nil {
		return err
	}
	reported, err := readRevision(ctx, conn, -1)
	if err != nil {
		return err
	}
	ready()
	for {
		if err := awaitRevision(ctx, conn, changed); err != nil {
			return err
		}
		revision, err := readRevision(ctx, conn, reported)
		if err != nil {
			return err
		}
		if revision != reported {
			reported = revision
			changed(0)
		}
	}
}

// awaitRevision returns when the revision is worth reading. Meanwhile it passes on the notifications that name a user.
func awaitRevision(ctx context.Context, conn *pgx.Conn, changed func(userID int64)) error {
	quiet, cancel := context.WithTimeout(ctx, quietLimit)
	defer cancel()
	for {
		notification, err := conn.WaitForNotification(quiet)
		if notification != nil {
			if userID, _ := strconv.ParseInt(notification.Payload, 10, 64); userID != 0 { // An empty payload names no user.
				changed(userID)
			} else {
				cancel() // One reading answers all that have come already, which pgx hands over even now.
			}
		}
		if pgconn.Timeout(err) {
			return ctx.Err()
		}
		if err != nil {
			return err
		}
	}
}

// readRevision returns the last one while the table is locked, as it is throughout a restore.
func readRevision(ctx context.Context, conn *pgx.Conn, last int64) (revision int64, err error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	err = conn.QueryRow(ctx, selectRevision, pgx.QueryExecModeCacheStatement).Scan(&revision)
	if sqlState(err) == lockNotAvailable {
		return last, nil
	}
	return revision, err
}
