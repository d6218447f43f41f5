package accounts

import (
	"context"
	"errors"
	"maps"
	"sync"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/throttle"
)

// attempt asks the throttle to let something be checked for that username.
func (s *Service) attempt(ctx context.Context, username string) (*throttle.Attempt, error) {
	// Throttling uses the key that the look-up uses, or each spelling of a name would get its own tries.
	attempt, err := s.logins.Begin(ctx, domain.FoldCase(username), originOf(ctx).IP)
	return attempt, s.recordBlock(ctx, username, err)
}

// recordBlock returns err. If that is a block, the first attempt that it refuses is recorded, and the others cost no query.
func (s *Service) recordBlock(ctx context.Context, username string, err error) error {
	blocked, ok := errors.AsType[*throttle.Blocked](err)
	if !ok || !s.blocks.first(originOf(ctx), s.now(), blocked.RetryAfter) {
		return err
	}
	user, failure := s.store.UserNamed(ctx, username)
	if failure == nil || errors.Is(failure, domain.ErrNotFound) {
		failure = s.recordFailure(ctx, s.store, domain.AttemptsBlocked, user)
	}
	if failure != nil {
		s.cfg.Log.Error("cannot record a block in the audit log", "error", failure)
	}
	return err
}

// recordedBlocks holds when the last block recorded for each client ends. While it is full, no more are recorded.
type recordedBlocks struct {
	mu   sync.Mutex
	ends map[string]time.Time
}

func (b *recordedBlocks) first(origin domain.Origin, now time.Time, left time.Duration) bool {
	const most = 1000
	client := origin.Address()
	if network, err := origin.IP.Prefix(64); err == nil && origin.IP.Is6() {
		client = network.String()
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if now.Before(b.ends[client]) {
		return false
	}
	maps.DeleteFunc(b.ends, func(_ string, end time.Time) bool { return !now.Before(end) })
	if len(b.ends) >= most {
		return false
	}
	if b.ends == nil {
		b.ends = map[string]time.Time{}
	}
	b.ends[client] = now.Add(left)
	return true
}
