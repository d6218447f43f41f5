package store

import (
	"cmp"
	"context"

	"github.com/uptrace/bun/dialect/pgdialect"
)

// ListPositions returns, by list, the place in the log of its tasks' latest change. Other lists' changes leave it
// as it is. It is kept from the first time that it is asked for.
func (s *Store) ListPositions(ctx context.Context, listIDs []int64) (map[int64]LogPosition, error) {
	positions := map[int64]LogPosition{}
	read := func(db *Store) error {
		var rows []struct{ ListID, Number, At int64 }
		err := db.db.NewSelect().TableExpr("list_positions r").ColumnExpr("list_id, number, "+revisionMicros+" AS at").
			Where("latest AND list_id = ANY (?)", pgdialect.Array(notNil(listIDs))).Scan(ctx, &rows)
		for _, row := range rows {
			positions[row.ListID] = LogPosition{Revision: row.Number, At: row.At}
		}
		return wrapReadError("the log", err)
	}
	if err := read(s); err != nil || len(positions) == len(listIDs) {
		return positions, err
	}
	return positions, s.InTx(ctx, func(tx *Store) error {
		// This is the lock under which commits are numbered, so none can pass unnoted.
		if err := tx.exec(ctx, "SELECT pg_advisory_xact_lock(1953457263, -1)"); err != nil {
			return err
		}
		return cmp.Or(tx.exec(ctx, `INSERT INTO list_positions SELECT list_id, latest, number, at
			FROM revisions, unnest(?::bigint[]) list_id, unnest('{t,f}'::boolean[]) latest
			WHERE number = (`+selectRevision+`) ON CONFLICT DO NOTHING`, pgdialect.Array(listIDs)), read(tx))
	})
}

// ChangedTaskIDs returns, in order, the tasks that changed in a list, entered it or left it, after one of its
// positions and up to another. It fails with [ErrLogExpired] when it cannot tell.
func (s *Store) ChangedTaskIDs(ctx context.Context, listID int64, after, upTo LogPosition) (ids []int64, err error) {
	err = s.db.NewRaw(`SELECT DISTINCT task_id FROM revisions r,
			LATERAL (SELECT task_id FROM events WHERE revision_id = r.id AND list_id = ? AND comment_id IS NULL OFFSET 0) e
		WHERE r.number > ? AND r.number <= ? ORDER BY 1`, listID, after.Revision, upTo.Revision).Scan(ctx, &ids)
	if err != nil {
		return nil, wrapReadError("the log", err)
	}
	// This comes last, so that a purge meanwhile is noticed.
	const same = "number = ?1 AND " + revisionMicros + " = ?2"
	var known bool
	err = s.db.NewRaw(`SELECT EXISTS (SELECT FROM list_positions r WHERE list_id = ?0 AND NOT latest
			AND (`+same+` OR number < ?1 AND EXISTS (SELECT FROM revisions r WHERE `+same+`)))`,
		listID, after.Revision, after.At).Scan(ctx, &known)
	if err == nil && !known {
		return nil, ErrLogExpired
	}
	return ids, wrapReadError("the log", err)
}
