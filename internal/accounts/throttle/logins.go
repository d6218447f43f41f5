// Package throttle limits failed logins: 5 per username and address, and 25 per address, within a minute that starts
// at the first failure. All come back when that minute ends, and successes cost nothing.
package throttle

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"todolist/internal/clock"
)

// maxWaiting bounds the attempts that wait to be admitted.
const maxWaiting = 256

// ErrBusy refuses an attempt because too many others are waiting. It counts as no failure.
var ErrBusy = errors.New("too many logins are waiting")

// Blocked is the error for an attempt past a limit.
type Blocked struct {
	// RetryAfter is the time until the block ends, rounded up to a whole second.
	RetryAfter time.Duration
}

func (b *Blocked) Error() string {
	return fmt.Sprintf("too many failed logins, try again in %s", b.RetryAfter)
}

func blocked(left time.Duration) *Blocked {
	return &Blocked{RetryAfter: (left + time.Second - 1).Truncate(time.Second)}
}

// Counts are a server's attempts since it started. Those that failed are among those admitted.
type Counts struct {
	Admitted, Blocked, Busy, Failed atomic.Uint64
}

// Logins counts failed logins. It is safe for concurrent use.
type Logins struct {
	Counts Counts

	clock clock.Clock
	// ledger is nil in a Logins that counts alone.
	ledger  Ledger
	updates chan struct{}
	waiting atomic.Int64

	mu    sync.Mutex
	table *table
}

// New returns a Logins that counts for one process alone.
func New(c clock.Clock) *Logins {
	return &Logins{clock: c, table: newTable(maxWindows)}
}

// Begin asks to check a password. The caller must end the attempt with Failed or Release. The error is a *Blocked,
// ErrBusy, or that of ctx or of the ledger.
//
// Any attempt in flight may yet fail, so no more are admitted than there are failures left. The others wait for the
// outcome instead of being refused, since it may be a success.
func (l *Logins) Begin(ctx context.Context, username string, ip netip.Addr) (*Attempt, error) {
	defer l.waiting.Add(-1)
	if l.waiting.Add(1) > maxWaiting {
		l.Counts.Busy.Add(1)
		return nil, ErrBusy
	}
	attempt, err := l.await(ctx, keysFor(username, ip))
	if err == nil && l.ledger != nil {
		if err = attempt.claim(ctx); err != nil {
			attempt.Release()
		}
	}
	if err != nil {
		if _, ok := errors.AsType[*Blocked](err); ok {
			l.Counts.Blocked.Add(1)
		}
		return nil, err
	}
	l.Counts.Admitted.Add(1)
	return attempt, nil
}

// await waits until this server's limiters admit the attempt.
func (l *Logins) await(ctx context.Context, keys [2]key) (*Attempt, error) {
	for ctx.Err() == nil {
		attempt, finished, err := l.admit(keys)
		if finished == nil {
			return attempt, err
		}
		select {
		case <-finished:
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
	var finished <-chan struct{}
	for _, k := range keys {
		b := l.table.find(k, now)
		if b == nil {
			continue
		}
		if left := b.left(now); left == 0 {
			blockedFor = max(blockedFor, b.start.Add(window).Sub(now))
		} else if left <= b.inFlight {
			finished = b.nextOutcome()
		}
	}
	if blockedFor > 0 {
		return nil, nil, blocked(blockedFor)
	}
	if finished != nil {
		return nil, finished, nil
	}

	attempt := &Attempt{logins: l, keys: keys}
	for _, k := range keys {
		attempt.held = append(attempt.held, l.table.hold(k))
	}
	return attempt, nil, nil
}

// Attempt is a login whose password is being checked. Only the first call to Failed or Release counts.
type Attempt struct {
	logins *Logins
	keys   [2]key
	held   []*bucket
	// flight names its place in the ledger, while it has one.
	flight string
}

// Failed counts the attempt as a failure.
func (a *Attempt) Failed() { a.end(true) }

// Release ends the attempt at no cost, because it succeeded or was abandoned. It is meant to be deferred.
func (a *Attempt) Release() { a.end(false) }

func (a *Attempt) end(failed bool) {
	l, shared := a.logins, &shard{}
	if a.flight != "" {
		shared, a.flight = a.finish(failed), ""
	}
	if failed && a.held != nil {
		l.Counts.Failed.Add(1)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	now := l.clock.Now()
	for _, b := range a.held {
		if w := shared.window(b.key); w != nil {
			l.table.copyWindow(b, w, now)
		} else if failed {
			l.table.countFailure(b, now)
		}
		l.table.release(b)
	}
	a.held = nil
}
