package store

import (
	"context"
	"database/sql"
)

// PoolStats describes this server's connections.
func (s *Store) PoolStats() sql.DBStats {
	return s.pool.Stats()
}

// MailBacklog counts the mail that waits, and the messages among it that have failed to go.
// One that was given up no longer waits.
func (s *Store) MailBacklog(ctx context.Context) (waiting, failing uint64, err error) {
	err = s.db.NewSelect().Table("outbox").ColumnExpr("count(*), count(*) FILTER (WHERE attempts > 0)").
		Where("given_up = '' AND device_id IS NULL").Scan(ctx, &waiting, &failing)
	return waiting, failing, wrapReadError("the outbox", err)
}

// PushBacklog counts the pushes that wait, and the devices whose latest push failed.
func (s *Store) PushBacklog(ctx context.Context) (waiting, failingDevices uint64, err error) {
	err = s.db.NewRaw(`SELECT (SELECT count(*) FROM outbox WHERE device_id IS NOT NULL), (SELECT count(*) FROM devices WHERE failure <> '')`).
		Scan(ctx, &waiting, &failingDevices)
	return waiting, failingDevices, wrapReadError("the outbox", err)
}
