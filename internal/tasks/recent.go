package tasks

import (
	"sync"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
)

// recentFor is how long results are kept for other readers. It bounds their memory, not their truth.
const recentFor = 2 * time.Second

// recent holds what has been read at the latest version of the database. Each reading first reads the version,
// and shares these results only if it is still the same. Every commit that could alter them changes it,
// so what is shared is exactly what a query would give.
type recent struct {
	mu      sync.Mutex
	version domain.DataVersion
	results *memo.Memo
	expiry  *time.Timer
}

// recentAt shares nothing within a transaction, whose version may never be committed.
func (s *Service) recentAt(version domain.DataVersion) *memo.Memo {
	if s.store.InTransaction() {
		return &memo.Memo{}
	}
	r := s.recent
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.results == nil || r.version != version {
		r.version, r.results = version, &memo.Memo{}
		if r.expiry == nil {
			r.expiry = time.AfterFunc(recentFor, r.forget)
		}
		r.expiry.Reset(recentFor)
	}
	return r.results
}

func (r *recent) forget() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.results = nil
}
