package store

import (
	"context"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// quietLimit is how long the listener waits in silence before it checks that its connection is alive.
const quietLimit = 15 * time.Second

// Listen holds a connection of its own and calls changed after each commit that the triggers announce,
// with the id of the user whose account or sessions changed, -1 for anyone's sessions and the audit log, or 0.
// It calls ready once it is listening, and returns when the connection breaks or ctx ends.
// Commits made before ready are not reported.
func (s *Store) Listen(ctx context.Context, ready func(), changed func(userID int64)) error {
	// Waiting is all that this connection does, so its waits are no sign of trouble.
	conn, err := pgx.ConnectConfig(ctx, s.watch.watched(new(atomic.Int64)))
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	defer s.watch.noteLoss() // The driver may take its time to close a broken connection.
	if _, err := conn.Exec(ctx, "LISTEN todolist"); err != nil {
		return err
	}
	ready()
	for {
		waitCtx, cancel := context.WithTimeout(ctx, quietLimit)
		notification, err := conn.WaitForNotification(waitCtx)
		cancel()
		if notification != nil {
			userID, _ := strconv.ParseInt(notification.Payload, 10, 64) // An empty payload names no user.
			changed(userID)
		}
		if pgconn.Timeout(err) && ctx.Err() == nil {
			pingCtx, cancel := context.WithTimeout(ctx, connectTimeout)
			err = conn.Ping(pingCtx)
			cancel()
		}
		if err != nil {
			return err
		}
	}
}
