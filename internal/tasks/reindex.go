package tasks

import (
	"context"
	"time"
)

// reindexTurn is how long indexing may keep the next reminders waiting.
const reindexTurn = 3 * time.Second

// reindex renews outdated search keys, batch after batch, until none is left or its turn is over.
func (s *Service) reindex(ctx context.Context) error {
	for began := s.clock.Now(); s.clock.Now().Sub(began) < reindexTurn; {
		more, err := s.store.ReindexBatch(ctx)
		if !more && err == nil {
			more, err = s.store.IndexComments(ctx)
		}
		if !more || err != nil {
			return err
		}
	}
	return nil
}
