package throttle

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"time"

	"todolist/internal/clock"
)

const (
	// maxUpdates is how many of the database's connections the throttle uses at once.
	maxUpdates = 2
	// askAgainAfter is the wait for the outcome of attempts on other servers.
	askAgainAfter = 25 * time.Millisecond
	finishTimeout = 5 * time.Second
)

// Ledger is 256 shards that several servers share.
type Ledger interface {
	// UpdateLoginShard replaces a shard's JSON, at first "{}", and keeps everyone else off it meanwhile.
	UpdateLoginShard(ctx context.Context, shard int, change func(state string) (string, error)) error
}

// NewShared returns a Logins whose limits hold over every server that has the ledger.
//
// An attempt that this server's limiters admit also claims a place in the ledger, and the limiters take on the failures
// found there. So a block, once known, costs no query, and nothing is held in the database while a password is checked.
func NewShared(c clock.Clock, ledger Ledger) *Logins {
	l := New(c)
	l.ledger, l.updates = ledger, make(chan struct{}, maxUpdates)
	return l
}

// claim waits for a place in the ledger.
func (a *Attempt) claim(ctx context.Context) error {
	id := rand.Text()
	for {
		var claimed bool
		var blockedFor time.Duration
		shared, err := a.update(ctx, func(s *shard, now time.Time) { claimed, blockedFor = s.claim(id, a.keys, now) })
		if err != nil {
			return err
		}
		a.learn(shared)
		if blockedFor > 0 {
			return blocked(blockedFor)
		}
		if claimed {
			a.flight = id
			return nil
		}
		select {
		case <-time.After(askAgainAfter):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// finish gives up the attempt's place, and returns the shard as that leaves it. If the database is away, the shard
// is empty and the place lapses with its lease.
func (a *Attempt) finish(failed bool) *shard {
	ctx, cancel := context.WithTimeout(context.Background(), finishTimeout)
	defer cancel()
	shared, err := a.update(ctx, func(s *shard, now time.Time) {
		s.land(a.flight)
		if failed {
			s.countFailure(a.keys[0], now)
			s.countFailure(a.keys[1], now)
		}
	})
	if err != nil {
		return &shard{}
	}
	return shared
}

func (a *Attempt) update(ctx context.Context, change func(s *shard, now time.Time)) (shared *shard, err error) {
	l := a.logins
	select {
	case l.updates <- struct{}{}:
		defer func() { <-l.updates }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	err = l.ledger.UpdateLoginShard(ctx, a.keys[0].shardNumber(), func(state string) (string, error) {
		shared = &shard{}
		if err := json.Unmarshal([]byte(state), shared); err != nil {
			return "", err
		}
		now := l.clock.Now()
		shared.expire(now)
		change(shared, now)
		encoded, err := json.Marshal(shared)
		return string(encoded), err
	})
	return shared, err
}

// learn brings the attempt's limiters up to date with the other servers' failures.
func (a *Attempt) learn(shared *shard) {
	l := a.logins
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, b := range a.held {
		if w := shared.window(b.key); w != nil {
			l.table.copyWindow(b, w, l.clock.Now())
		}
	}
}

// copyWindow gives a held bucket the shared window, which may have begun before this server saw a failure.
func (t *table) copyWindow(b *bucket, w *sharedWindow, now time.Time) {
	if now.Before(w.Start) || now.Sub(w.Start) >= window {
		return // The ledger goes on deciding alone.
	}
	if b.limiter != nil && !b.start.Equal(w.Start) {
		t.closeWindow(b)
	}
	for range b.left(now) - max(0, b.key.limit-w.Failures) {
		t.countFailure(b, now)
	}
	if b.limiter != nil {
		b.start = w.Start
	}
}
