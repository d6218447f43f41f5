package store

import (
	"context"
	"database/sql/driver"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// Action is one user's change to tasks.
type Action struct {
	ActorID int64
	ID      string
	At      time.Time
	// Repeatable is set when the same ID may come again. The second then waits for the first.
	Repeatable bool
}

// InAction is InTx for the commonest writes: it runs work, then records the changes that it returns.
//
// It sends several statements at a time, since a round trip costs more than most of them. And it notifies the
// servers just after its commit, in the same message: PostgreSQL commits the transactions that notify one by one,
// each waiting for the disk, where others share that wait.
func (s *Store) InAction(ctx context.Context, action Action, work func(tx *Store) ([]domain.Change, error)) error {
	run := func(tx *Store, opening, closing string) error {
		if action.Repeatable {
			opening += lockStatement
		}
		if err := tx.script(ctx, opening, lockPrefix+"action "+action.ID); err != nil {
			return err
		}
		changes, err := work(tx)
		if err != nil {
			return err
		}
		if len(changes) > 0 {
			closing = "?; " + closing
		}
		return tx.script(ctx, closing, tx.insertChanges(action, changes))
	}
	if s.inTx {
		return run(s, "", "")
	}
	return retryDeadlocks(func() error {
		return s.onConnection(ctx, func(tx *Store) error {
			return run(tx, "BEGIN; SET LOCAL todolist.notifies_later = on; ", "COMMIT; NOTIFY todolist")
		})
	})
}

// script sends statements, if there are any, with the argument if they take one.
func (s *Store) script(ctx context.Context, statements string, arg any) error {
	switch {
	case statements == "":
		return nil
	case strings.Contains(statements, "?"):
		return s.exec(ctx, statements, arg)
	}
	return s.exec(ctx, statements)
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
