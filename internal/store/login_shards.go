package store

import (
	"context"
	"database/sql"
	"errors"
)

// UpdateLoginShard replaces the state of one of the throttle's shards, under its row's lock.
func (s *Store) UpdateLoginShard(ctx context.Context, shard int, change func(state string) (string, error)) error {
	update := func(tx *Store) error {
		var before string
		if err := tx.db.NewSelect().Table("login_shards").Column("state").
			Where("shard = ?", shard).For("UPDATE").Scan(ctx, &before); err != nil {
			return err
		}
		after, err := change(before)
		if err != nil || after == before {
			return err
		}
		return errorOf(tx.db.NewUpdate().Table("login_shards").Set("state = ?", after).Where("shard = ?", shard).Exec(ctx))
	}
	if err := s.InTx(ctx, update); !errors.Is(err, sql.ErrNoRows) {
		return err
	}
	// A crash or a failover has emptied the table.
	if err := s.exec(ctx, "INSERT INTO login_shards (shard) SELECT generate_series(0, 255) ON CONFLICT DO NOTHING"); err != nil {
		return err
	}
	return s.InTx(ctx, update)
}
