package api

import (
	"container/list"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// Each token can make Burst requests in a row, and gets PerSecond of them back each second.
const (
	Burst     = 10_000
	PerSecond = 100
	// maxLimiters bounds the table to about 2 MB.
	maxLimiters = 10_000
)

// limits holds a limiter for each token in use. A full table forgets the one that has been idle longest.
type limits struct {
	mu       sync.Mutex
	capacity int
	byToken  map[int64]*list.Element
	// recent holds each *limiter, the last used first.
	recent list.List
}

type limiter struct {
	*rate.Limiter
	token int64
}

func newLimits(capacity int) *limits {
	return &limits{capacity: capacity, byToken: map[int64]*list.Element{}}
}

// take counts a request. If the token has none left, it counts nothing and returns the time until it has one.
func (l *limits) take(token int64, now time.Time) (wait time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	place, known := l.byToken[token]
	if !known {
		if l.recent.Len() == l.capacity {
			delete(l.byToken, l.recent.Remove(l.recent.Back()).(*limiter).token)
		}
		place = l.recent.PushFront(&limiter{rate.NewLimiter(PerSecond, Burst), token})
		l.byToken[token] = place
	}
	l.recent.MoveToFront(place)
	if place.Value.(*limiter).AllowN(now, 1) {
		return 0
	}
	return time.Second / PerSecond
}

// Wait counts a request that a token makes through CalDAV, which shares its rate.
func (a *API) Wait(tokenID int64) time.Duration {
	return a.limits.take(tokenID, a.cfg.Clock.Now())
}
