// Package store holds all the SQL. It reads and writes domain types through bun and decides nothing.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
)

const (
	maxConnections = 16
	maxTxAttempts  = 3
)

// Store is the database, or one transaction on it.
type Store struct {
	db       bun.IDB
	inTx     bool
	order    *orderLocks
	pool     *bun.DB
	config   *pgx.ConnConfig
	queries  *queryCounter
	team     *teamCache
	watch    *watchdog
	diskFull func() bool
}

// Open connects to PostgreSQL. Its errors are single sentences that never show the password.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	if err := probe(ctx, config); err != nil {
		return nil, err
	}
	watch := startWatchdog(config)
	conns := sql.OpenDB(stdlib.GetConnector(*watch.watched(&watch.waiting), stdlib.OptionShouldPing(watch.stale)))
	conns.SetMaxOpenConns(maxConnections)
	conns.SetMaxIdleConns(maxConnections)
	conns.SetConnMaxIdleTime(5 * time.Minute)
	pool := bun.NewDB(conns, dialect{pgdialect.New()})
	queries := &queryCounter{}
	pool = pool.WithQueryHook(queries).WithQueryHook(watch)
	return &Store{
		db: pool, pool: pool, config: config, queries: queries, team: &teamCache{}, watch: watch,
		diskFull: func() bool { return false },
	}, nil
}

// Close releases the connections.
func (s *Store) Close() error {
	s.watch.stop()
	return s.pool.Close()
}

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error {
	return s.exec(ctx, "SELECT 1")
}

// Queries is the number of statements sent so far.
func (s *Store) Queries() int64 {
	return s.queries.Load()
}

// InTx runs work in one transaction. If PostgreSQL ends it to break a deadlock, or [Store.LockOrder] does to avoid one,
// work runs again.
// Within a transaction, work is a part of that one.
func (s *Store) InTx(ctx context.Context, work func(tx *Store) error) error {
	if s.inTx {
		return work(s)
	}
	order := &orderLocks{}
	for deadlocks := 0; ; {
		order.held = false
		err := s.pool.RunInTx(ctx, nil, func(_ context.Context, tx bun.Tx) error {
			inner := s.within(tx)
			inner.order = order
			return work(inner)
		})
		if errors.Is(err, errOrderBusy) {
			continue
		}
		if deadlocks++; sqlState(err) != deadlockDetected || deadlocks == maxTxAttempts {
			return err
		}
	}
}

// within is the store as a transaction on db sees it.
func (s *Store) within(db bun.IDB) *Store {
	inner := *s
	inner.db, inner.inTx = db, true
	return &inner
}

// InTransaction reports whether the store is a transaction.
func (s *Store) InTransaction() bool {
	return s.inTx
}

const lockPrefix = "todolist "

// Lock waits for the lock of that name and holds it until the transaction ends.
func (s *Store) Lock(ctx context.Context, name string) error {
	return s.exec(ctx, "SELECT pg_advisory_xact_lock(hashtextextended(?, 0))", lockPrefix+name)
}

// TryLock is Lock, but gives up at once if another transaction holds the lock.
func (s *Store) TryLock(ctx context.Context, name string) (locked bool, err error) {
	err = s.db.NewRaw("SELECT pg_try_advisory_xact_lock(hashtextextended(?, 0))", lockPrefix+name).Scan(ctx, &locked)
	return locked, err
}

// exec runs raw SQL that has no result.
func (s *Store) exec(ctx context.Context, query string, args ...any) error {
	return errorOf(s.db.NewRaw(query, args...).Exec(ctx))
}

// scanPrepared is for a read that comes again and again in the same words, and takes longer to plan than to run.
// Its parameters, if any, are $1, $2 and so on. Each connection keeps the plans of the latest few.
func (s *Store) scanPrepared(ctx context.Context, q fmt.Stringer, rows any, args ...any) error {
	query := s.pool.DB.QueryContext
	if tx, inTx := s.db.(bun.Tx); inTx {
		query = tx.Tx.QueryContext
	}
	s.queries.Add(1)
	result, err := query(s.watch.BeforeQuery(ctx, &bun.QueryEvent{}), q.String(), append([]any{pgx.QueryExecModeCacheStatement}, args...)...)
	if err != nil {
		return err
	}
	return s.pool.ScanRows(ctx, result, rows)
}

// errorOf is for a write whose result is of no use.
func errorOf(_ sql.Result, err error) error {
	return err
}

// changedARow is for a write that may find nothing to do.
func changedARow(result sql.Result, err error) (bool, error) {
	n, err := countChanged(result, err)
	return n > 0, err
}

func countChanged(result sql.Result, err error) (int, error) {
	if err != nil {
		return 0, err
	}
	n, err := result.RowsAffected()
	return int(n), err
}

// convert maps rows to their domain values.
func convert[R, D any](rows []R, toDomain func(*R) D) []D {
	values := make([]D, len(rows))
	for i := range rows {
		values[i] = toDomain(&rows[i])
	}
	return values
}

type queryCounter struct{ atomic.Int64 }

func (c *queryCounter) BeforeQuery(ctx context.Context, _ *bun.QueryEvent) context.Context {
	c.Add(1)
	return ctx
}

func (*queryCounter) AfterQuery(context.Context, *bun.QueryEvent) {}
