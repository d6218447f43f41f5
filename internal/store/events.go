package store

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"
)

// ErrLogExpired means that the log no longer holds a position: it was purged, or a restore has undone it.
var ErrLogExpired = errors.New("the log no longer reaches back to that position")

// LogPosition is a place in the log of events.
type LogPosition struct {
	// At, in microseconds, tells the revision from one that got the same number after a restore.
	Revision, At int64
	// Event is the last one read within the revision.
	Event int64
}

// Event is one change to a task or to one of its comments. The triggers write them.
type Event struct {
	LogPosition
	Kind              string
	TaskID, CommentID int64
}

const revisionMicros = "(extract(epoch FROM r.at) * 1000000)::bigint"

// LogEnd is the position after every event committed so far.
func (s *Store) LogEnd(ctx context.Context) (LogPosition, error) {
	end := LogPosition{Event: math.MaxInt64}
	err := s.db.NewSelect().TableExpr("revisions r").ColumnExpr("number, "+revisionMicros).
		Where("number = ("+selectRevision+")").Scan(ctx, &end.Revision, &end.At)
	return end, wrapReadError("the log", err)
}

// Events reads a list's first events after a position, in the order of their commits, and the position to go on from.
func (s *Store) Events(ctx context.Context, listID int64, after LogPosition, limit int) (events []Event, next LogPosition, err error) {
	if next, err = s.LogEnd(ctx); err != nil {
		return nil, next, err
	}
	err = s.db.NewRaw(`SELECT r.number AS revision, `+revisionMicros+` AS at, e.* FROM revisions r, LATERAL (
			SELECT id AS event, kind, task_id, comment_id FROM events
			WHERE revision_id = r.id AND list_id = ?0 AND id > CASE r.number WHEN ?1 THEN ?2 ELSE 0 END ORDER BY id LIMIT ?4) e
		WHERE r.number BETWEEN ?1 AND ?3 ORDER BY r.number, e.event LIMIT ?4`,
		listID, after.Revision, after.Event, next.Revision, limit).Scan(ctx, &events)
	if err != nil {
		return nil, next, wrapReadError("the log", err)
	}
	// This comes last. A purge removes the oldest first, so if the position is still there, so was all that follows.
	kept, err := s.db.NewSelect().TableExpr("revisions r").Where("number = ? AND "+revisionMicros+" = ?", after.Revision, after.At).Exists(ctx)
	if !kept {
		return nil, next, cmp.Or(err, ErrLogExpired)
	}
	if len(events) == limit {
		next = events[limit-1].LogPosition
	}
	return events, next, nil
}

// PurgeEvents keeps what is needed to answer for any position that was the log's end within the lifetime.
// The triggers date revisions, so it goes by the database's clock.
func (s *Store) PurgeEvents(ctx context.Context, lifetime time.Duration) error {
	return s.exec(ctx, `WITH purged AS (
			DELETE FROM revisions WHERE number < (SELECT max(number) FROM revisions WHERE at <= now() - make_interval(secs => ?)) RETURNING *),
		lost AS (DELETE FROM events e USING purged r WHERE e.revision_id = r.id RETURNING e.list_id, e.comment_id, r.number, r.at)
		UPDATE list_positions p SET number = last.number, at = last.at
		FROM (SELECT DISTINCT ON (list_id) * FROM lost WHERE comment_id IS NULL ORDER BY list_id, number DESC) last
		WHERE p.list_id = last.list_id AND NOT p.latest AND p.number < last.number`, lifetime.Seconds())
}
