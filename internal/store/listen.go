package store

import (
	"context"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// quietLimit is how long the listener waits in silence before it checks that its connection is alive.
const quietLimit = 2 * time.Second

// Listen holds a connection of its own, and calls changed for each commit that the triggers announce, in their
// order. The revision is 0 for one that has none. It calls ready once it is listening, and returns when the
// connection breaks or ctx ends. Commits made before ready are not reported.
func (s *Store) Listen(ctx context.Context, ready func(), changed func(revision int64, topics []string)) error {
	// Waiting is nearly all that this connection does, so its waits are no sign of trouble.
	config := s.watch.watched(new(atomic.Int64))
	config.RuntimeParams["application_name"] = "todolist listener"
	conn, err := connectSlowly(ctx, config)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	defer s.watch.noteLoss() // The driver may take its time to close a broken connection.
	if _, err := conn.Exec(ctx, "LISTEN todolist"); err != nil {
		return err
	}
	ready()
	for err == nil {
		err = relayOrPing(ctx, conn, changed)
	}
	return err
}

func relayOrPing(ctx context.Context, conn *pgx.Conn, changed func(revision int64, topics []string)) error {
	quiet, cancel := context.WithTimeout(ctx, quietLimit)
	defer cancel()
	notification, err := conn.WaitForNotification(quiet)
	if notification != nil {
		number, topics, _ := strings.Cut(notification.Payload, " ")
		revision, _ := strconv.ParseInt(number, 10, 64) // Only another program would send anything else.
		changed(revision, strings.Fields(topics))
	}
	if !pgconn.Timeout(err) {
		return err
	}
	ctx, cancel = context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	return conn.Ping(ctx)
}
