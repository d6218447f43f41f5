package store

import (
	"context"
	"database/sql"
)

// PoolStats describes this server's connections.
func (s *Store) PoolStats() sql.DBStats {
	return s.pool.Stats()
}

// MailBacklog counts the messages that wait, and those among them that have failed to go.
// One that was given up no longer waits.
func (s *Store) MailBacklog(ctx context.Context) (waiting, failing uint64, err error) {
	err = s.db.NewSelect().Table("outbox").ColumnExpr("count(*), count(*) FILTER (WHERE attempts > 0)").
		Where("given_up = ''").Scan(ctx, &waiting, &failing)
	return waiting, failing, wrapReadError("the outbox", err)
}
