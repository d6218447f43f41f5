// Package throttle limits failed logins: 5 per username and address, and 25 per address, within a minute that starts
// at the first failure. All come back when that minute ends, and successes cost nothing.
package throttle

import (
	"context"
	"fmt"
	"net/netip"
	"sync"
	"time"

	"todolist/internal/clock"
)

// Blocked is the error for an attempt past a limit.
type Blocked struct {
	// RetryAfter is the time until the block ends, rounded up to a whole second.
	RetryAfter time.Duration
}

func (b *Blocked) Error() string {
	return fmt.Sprintf("too many failed logins, try again in %s", b.RetryAfter)
}

// Logins counts the failed logins of one process. It is safe for concurrent use.
type Logins struct {
	clock clock.Clock

	mu    sync.Mutex
	table *table
}

// New returns a Logins with no failure counted.
func New(c clock.Clock) *Logins {
	return &Logins{clock: c, table: newTable(maxWindows)}
}

// Begin asks to check a password. The caller must end the attempt with Failed or Release. The error is a *Blocked
// or that of ctx.
//
// Any attempt in flight may yet fail, so no more are admitted than there are failures left. The others wait for the
// outcome instead of being refused, since it may be a success.
func (l *Logins) Begin(ctx context.Context, username string, ip netip.Addr) (*Attempt, error) {
	keys := keysFor(username, ip)
	for ctx.Err() == nil {
		attempt, settled, err := l.admit(keys)
		if settled == nil {
			return attempt, err
		}
		select {
		case <-settled:
		case <-ctx.Done():
		}
	}
	return nil, ctx.Err()
}

// admit returns one of: an attempt, a channel that is closed when it is worth asking again, or a *Blocked.
func (l *Logins) admit(keys [2]key) (*Attempt, <-chan struct{}, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := l.clock.Now()

	var blockedFor time.Duration
	var settled <-chan struct{}
	for _, k := range keys {
		b := l.table.find(k, now)
		if b == nil {
			continue
		}
		if left := b.left(now); left == 0 {
			blockedFor = max(blockedFor, b.start.Add(window).Sub(now))
		} else if left <= b.inFlight {
			settled = b.nextOutcome()
		}
	}
	if blockedFor > 0 {
		return nil, nil, &Blocked{RetryAfter: (blockedFor + time.Second - 1).Truncate(time.Second)}
	}
	if settled != nil {
		return nil, settled, nil
	}

	attempt := &Attempt{logins: l}
	for _, k := range keys {
		attempt.held = append(attempt.held, l.table.hold(k))
	}
	return attempt, nil, nil
}

// Attempt is a login whose password is being checked. Only the first call to Failed or Release counts.
type Attempt struct {
	logins *Logins
	held   []*bucket
}

// Failed counts the attempt as a failure.
func (a *Attempt) Failed() { a.end(true) }

// Release ends the attempt at no cost, because it succeeded or was abandoned. It is meant to be deferred.
func (a *Attempt) Release() { a.end(false) }

func (a *Attempt) end(failed bool) {
	l := a.logins
	l.mu.Lock()
	defer l.mu.Unlock()
	now := l.clock.Now()
	for _, b := range a.held {
		if failed {
			l.table.countFailure(b, now)
		}
		l.table.release(b)
	}
	a.held = nil
}
