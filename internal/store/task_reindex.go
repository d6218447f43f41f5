package store

import (
	"context"
	"strconv"

	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

const (
	// reindexFrom is the setting that a migration adds to have the tasks indexed again. It holds the lowest id
	// that is left to look at.
	reindexFrom = "reindex_from"
	// A batch looks at reindexSpan tasks at most, and reads the text of reindexRows at most.
	reindexSpan, reindexRows = 5000, 100
)

// mayBeOutdated picks the texts whose keys the folding of compatibility forms can change. The first test rules out
// ASCII cheaply. The last is for a hyphen and a slash that are folded too, and for forms newer than PostgreSQL 15.
const mayBeOutdated = `octet_length(text) > length(text)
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
	var (
		ids              []int64
		titles, contents []string
	)
	err = s.db.NewRaw(`SELECT id, title, content FROM tasks, LATERAL (SELECT title || content AS text) whole
		WHERE id BETWEEN ? AND ? AND `+mayBeOutdated+` ORDER BY id LIMIT ? FOR NO KEY UPDATE OF tasks`,
		first, last, reindexRows).Scan(ctx, &ids, &titles, &contents)
	if len(ids) == 0 || err != nil {
		return last, err
	}
	if len(ids) == reindexRows {
		last = ids[len(ids)-1]
	}
	vectors := make([]string, len(ids))
	for i := range ids {
		vectors[i] = searchVector(&domain.Task{TaskState: domain.TaskState{Title: titles[i], Content: contents[i]}})
	}
	return last, s.exec(ctx, `UPDATE tasks t SET search = renewed.keys::tsvector FROM unnest(?::bigint[], ?::text[]) renewed (id, keys)
		WHERE t.id = renewed.id AND t.search <> renewed.keys::tsvector`, pgdialect.Array(ids), pgdialect.Array(vectors))
}
