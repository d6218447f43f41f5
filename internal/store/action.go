package store

import (
	"context"
	"database/sql/driver"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// Action is one user's change to tasks.
type Action struct {
	ActorID int64
	// ID is recorded once: a second action with the same actor and ID waits for the first, then fails.
	ID string
	At time.Time
}

// InAction is InTx for the commonest writes: it runs work, then records the changes that it returns.
// Statements with no result go with the next one, and the [notifier] stands in for the triggers' notifications.
func (s *Store) InAction(ctx context.Context, action Action, work func(tx *Store) ([]domain.Change, error)) error {
	run := func(tx *Store) error {
		changes, err := work(tx)
		if err != nil {
			return err
		}
		return tx.insertChanges(ctx, action, changes)
	}
	if s.inTx {
		return run(s)
	}
	defer s.notifier.notify() // A commit whose answer was lost may have succeeded.
	return retryDeadlocks(func() error {
		return s.onConnection(ctx, func(tx *Store) error {
			tx.inAction = true
			for _, opening := range []prepared{"BEGIN", "SET LOCAL todolist.action = on"} {
				if err := tx.write(ctx, opening); err != nil {
					return err
				}
			}
			if err := run(tx); err != nil {
				return err
			}
			return tx.exec(withCall(ctx, call{}), "COMMIT")
		})
	})
}

// onConnection gives work a connection on which it begins and commits a transaction itself.
// Unless work succeeds, the transaction is rolled back, or else the connection is dropped.
func (s *Store) onConnection(ctx context.Context, work func(tx *Store) error) error {
	conn, err := s.pool.Conn(ctx)
	if err != nil {
		return err
	}
	committed := false
	defer func() {
		if !committed {
			if _, err := conn.ExecContext(ctx, "ROLLBACK"); err != nil {
				_ = conn.Raw(func(any) error { return driver.ErrBadConn })
			}
		}
		_ = conn.Close() // It only gives the connection back.
	}()
	err = work(s.within(conn))
	committed = err == nil
	return err
}

// within is the store as a transaction on db sees it.
func (s *Store) within(db bun.IDB) *Store {
	inner := *s
	inner.db, inner.inTx = db, true
	return &inner
}

func retryDeadlocks(transaction func() error) error {
	for attempt := 1; ; attempt++ {
		if err := transaction(); sqlState(err) != deadlockDetected || attempt == maxTxAttempts {
			return err
		}
	}
}
