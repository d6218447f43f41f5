package tasks

import (
	"context"
	"time"

	"todolist/internal/store"
)

// logLifetime is how long a position in the log can be followed from.
const logLifetime = 30 * 24 * time.Hour

// Events reads what has changed in a list since a position, and the position to go on from. With nil it gives only
// the present position. It fails with [store.ErrLogExpired] when it cannot tell.
func (r *Reader) Events(ctx context.Context, listID int64, after *store.LogPosition, limit int) ([]store.Event, store.LogPosition, error) {
	if _, err := r.List(listID); err != nil {
		return nil, store.LogPosition{}, err
	}
	if after == nil {
		end, err := r.store.LogEnd(ctx)
		return nil, end, err
	}
	return r.store.Events(ctx, listID, *after, limit)
}
