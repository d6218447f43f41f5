package store

import "context"

// Follows are who has taken an interest in a task, by user id.
type Follows struct {
	// Chosen and Muted have said so themselves. Commenters have written on it.
	Chosen     []int64 `bun:",array"`
	Muted      []int64 `bun:",array"`
	Commenters []int64 `bun:",array"`
}

// Follows reads them for one task.
func (s *Store) Follows(ctx context.Context, taskID int64) (follows Follows, err error) {
	err = s.db.NewRaw(`SELECT array_agg(user_id) FILTER (WHERE NOT muted) AS chosen, array_agg(user_id) FILTER (WHERE muted) AS muted,
		ARRAY(SELECT DISTINCT author_id FROM comments WHERE task_id = ?0 AND author_id IS NOT NULL) AS commenters
		FROM follows WHERE task_id = ?0`, taskID).Scan(ctx, &follows)
	return follows, wrapReadError("the followers", err)
}

// SetFollow stores a user's choice about a task.
func (s *Store) SetFollow(ctx context.Context, taskID, userID int64, muted bool) error {
	return s.exec(ctx, "INSERT INTO follows VALUES (?0, ?1, ?2) ON CONFLICT (task_id, user_id) DO UPDATE SET muted = ?2", taskID, userID, muted)
}
