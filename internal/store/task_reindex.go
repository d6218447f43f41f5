package store

import (
	"context"
	"strconv"

	"github.com/uptrace/bun/dialect/pgdialect"
)

const (
	// reindexFrom is the setting that a migration adds to have the tasks indexed again. It holds the lowest id
	// that is left to look at.
	reindexFrom = "reindex_from"
	// A batch looks at reindexSpan tasks at most, and reads the text of reindexRows at most.
	reindexSpan, reindexRows = 5000, 100
)

// mayBeOutdated picks the tasks with labels or a checklist, and the texts whose keys the folding of compatibility forms
// can change. Its first test of the text rules out ASCII cheaply.
// The last is for a hyphen and a slash that are folded too, and for forms newer than PostgreSQL 15.
const mayBeOutdated = `labels <> '{}' OR checklist IS NOT NULL OR octet_length(text) > length(text)
	AND (text IS NOT NFKC NORMALIZED OR text ~ '[\u2010\u2044\uA7F1\U0001CCD6-\U0001CCF9\U0001E030-\U0001E06D]')`

// ReindexBatch renews the search keys of the next few tasks that need it, and changes nothing else in them. The place
// reached is stored in the same transaction. It reports no more when all is done, or while another server is at work.
func (s *Store) ReindexBatch(ctx context.Context) (more bool, err error) {
	err = s.InTx(ctx, func(tx *Store) error {
		var from []int64
		err := tx.db.NewRaw("SELECT value::bigint FROM settings WHERE name = ? FOR UPDATE SKIP LOCKED", reindexFrom).Scan(ctx, &from)
		if more = len(from) > 0; !more || err != nil {
			return err
		}
		var last *int64
		err = tx.db.NewRaw("SELECT max(id) FROM (SELECT id FROM tasks WHERE id >= ? ORDER BY id LIMIT ?) span", from[0], reindexSpan).Scan(ctx, &last)
		if err != nil {
			return err
		}
		if more = last != nil; !more {
			return errorOf(tx.db.NewDelete().Table("settings").Where("name = ?", reindexFrom).Exec(ctx))
		}
		reached, err := tx.renewKeys(ctx, from[0], *last)
		if err != nil {
			return err
		}
		return tx.SetSetting(ctx, reindexFrom, strconv.FormatInt(reached+1, 10))
	})
	return more, wrapReadError("the tasks to index", err)
}

// renewKeys works on the tasks from one id to another, and returns the id that it got to.
// It locks those that it reads, so that an edit cannot be given the keys of the text before it.
func (s *Store) renewKeys(ctx context.Context, first, last int64) (reached int64, err error) {
	var rows []taskRow
	err = s.db.NewRaw(`SELECT id, title, content, labels, checklist FROM tasks, LATERAL (SELECT title || content AS text) whole
		WHERE id BETWEEN ? AND ? AND (`+mayBeOutdated+`) ORDER BY id LIMIT ? FOR NO KEY UPDATE OF tasks`,
		first, last, reindexRows).Scan(ctx, &rows)
	if len(rows) == 0 || err != nil {
		return last, err
	}
	if len(rows) == reindexRows {
		last = rows[len(rows)-1].ID
	}
	ids, vectors := convert(rows, func(r *taskRow) int64 { return r.ID }), convert(rows, func(r *taskRow) string { return searchVector(r.task()) })
	return last, s.exec(ctx, `UPDATE tasks t SET search = renewed.keys::tsvector FROM unnest(?::bigint[], ?::text[]) renewed (id, keys)
		WHERE t.id = renewed.id AND t.search <> renewed.keys::tsvector`, pgdialect.Array(ids), pgdialect.Array(vectors))
}

// IndexComments gives search keys to the next few comments that have none, and reports whether there were any.
func (s *Store) IndexComments(ctx context.Context) (more bool, err error) {
	var ids []int64
	var bodies []string
	err = s.db.NewSelect().Table("comments").Column("id", "body").Where("search IS NULL").Order("id").Limit(reindexRows).Scan(ctx, &ids, &bodies)
	if len(ids) == 0 || err != nil {
		return false, wrapReadError("the comments to index", err)
	}
	// One that has been edited meanwhile has its keys already.
	return true, s.InTx(ctx, func(tx *Store) error {
		return tx.exec(ctx, `UPDATE comments c SET search = new.keys::tsvector FROM unnest(?::bigint[], ?::text[]) new (id, keys)
			WHERE c.id = new.id AND c.search IS NULL`,
			pgdialect.Array(ids), pgdialect.Array(convert(bodies, func(body *string) string { return commentVector(*body) })))
	})
}
