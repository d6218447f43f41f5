package store

import (
	"context"
	"database/sql"
	"time"
)

// notifyEvery is the least time between two of a server's notifications. Pages are updated no more often.
const notifyEvery = 40 * time.Millisecond

// notifier tells the servers of this one's actions, after their commits. An action that notified by itself would
// cost more, since PostgreSQL commits the transactions that notify one by one, each waiting for the disk.
type notifier struct {
	due  chan struct{}
	stop context.CancelFunc
}

func startNotifier(db *sql.DB) *notifier {
	ctx, stop := context.WithCancel(context.Background())
	n := &notifier{due: make(chan struct{}, 1), stop: stop}
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-n.due:
			}
			attempt, cancel := context.WithTimeout(ctx, connectTimeout)
			_, _ = db.ExecContext(attempt, "NOTIFY todolist") // Failing that, listeners find the change within quietLimit.
			cancel()
			time.Sleep(notifyEvery)
		}
	}()
	return n
}

// notify asks for a notification: at once, or shared with others if one has just been sent.
func (n *notifier) notify() {
	select {
	case n.due <- struct{}{}:
	default:
	}
}
