package throttle

import (
	"container/list"
	"time"

	"golang.org/x/time/rate"
)

// window is how long failures count, from the first of them.
const window = time.Minute

// bucket is the state of one key: its attempts in flight and, while a window is open, its failures.
type bucket struct {
	key      key
	inFlight int
	finished chan struct{} // nil while nobody waits

	// These are set only while a window is open.
	limiter *rate.Limiter
	start   time.Time
	place   *list.Element
}

// open starts a window. The limiter earns one token per window, so none comes back early, and it is dropped when the
// window ends, so all come back together.
func (b *bucket) open(now time.Time) {
	b.limiter = rate.NewLimiter(rate.Every(window), b.key.limit)
	b.start = now
}

// expired reports whether an open window is over. A clock that was set back ends it too, rather than stretch a block.
func (b *bucket) expired(now time.Time) bool {
	return b.limiter != nil && (now.Sub(b.start) >= window || now.Before(b.start))
}

// left returns how many more failures the key is allowed.
func (b *bucket) left(now time.Time) int {
	if b.limiter == nil {
		return b.key.limit
	}
	return int(b.limiter.TokensAt(now))
}

// nextOutcome returns a channel that is closed when an attempt in flight ends.
func (b *bucket) nextOutcome() <-chan struct{} {
	if b.finished == nil {
		b.finished = make(chan struct{})
	}
	return b.finished
}

func (b *bucket) wakeWaiters() {
	if b.finished != nil {
		close(b.finished)
		b.finished = nil
	}
}
