// Package live tells open pages when to look at the data again.
//
// The hub queues nothing. It gathers the topics that have changed into a round, and wakes the subscriptions that follow
// one. Each then reads the present data through a memo shared with the others. So a burst of changes, or a client too
// slow to keep up, costs one wake-up, and equal views cost one query.
package live

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"todolist/internal/clock"
	"todolist/internal/job"
	"todolist/internal/live/memo"
)

const (
	// coalesceFor is the least time between two rounds of updates.
	coalesceFor = 40 * time.Millisecond
	// tickEvery is how often the clock is read and an idle round is let go.
	tickEvery = 500 * time.Millisecond
	// relistenAfter is the wait before listening again to a database that went away.
	relistenAfter = 500 * time.Millisecond
	// maxReaders is how many subscriptions read at once, which leaves connections for requests.
	maxReaders = 4
)

// ErrOffline refuses a subscription while changes could go unnoticed.
var ErrOffline = errors.New("not listening for changes")

// Listen reports commits until it fails; see store.Store.Listen.
type Listen func(ctx context.Context, ready func(), changed func(revision int64, topics []string)) error

// Hub wakes subscriptions when something has changed.
type Hub struct {
	listen  Listen
	clock   clock.Clock
	log     *slog.Logger
	changed job.Signal
	readers chan struct{}
	started chan struct{}

	mu     sync.Mutex
	online bool
	subs   map[*Subscription]struct{}
	round  Round
	// changedIn holds the number of the last round in which each topic changed.
	changedIn map[string]int64
	// pending are the topics announced since the round began, up to the revision announced.
	pending   map[string]bool
	announced int64
}

// NewHub returns a hub that is offline until Run has begun to listen.
func NewHub(listen Listen, c clock.Clock, log *slog.Logger) *Hub {
	return &Hub{
		listen: listen, clock: c, log: log,
		changed: job.NewSignal(), readers: make(chan struct{}, maxReaders), started: make(chan struct{}),
		subs: map[*Subscription]struct{}{}, changedIn: map[string]int64{}, pending: map[string]bool{},
	}
}

// Run works until ctx ends. Whenever it stops listening it closes every subscription:
// notifications are lost meanwhile, and a page that connects again reads everything afresh.
func (h *Hub) Run(ctx context.Context) {
	var waker sync.WaitGroup
	waker.Go(func() { h.wakeOnChange(ctx) })
	defer waker.Wait()

	start := sync.OnceFunc(func() { close(h.started) })
	defer start()
	for ctx.Err() == nil {
		err := h.listen(ctx, func() { h.setOnline(true); start() }, h.note)
		start()
		if wasOnline := h.setOnline(false); wasOnline && ctx.Err() == nil {
			h.log.Warn("live updates are paused until the database answers", "error", err)
		}
		sleep(ctx, relistenAfter)
	}
}

// Started is closed once Run's first attempt to listen has succeeded or failed.
func (h *Hub) Started() <-chan struct{} {
	return h.started
}

// Online reports whether the hub is listening.
func (h *Hub) Online() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.online
}

// Users lists, once each, the ids of the users who have a subscription.
func (h *Hub) Users() []int64 {
	h.mu.Lock()
	defer h.mu.Unlock()
	ids := make([]int64, 0, len(h.subs))
	for sub := range h.subs {
		ids = append(ids, sub.userID)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (h *Hub) setOnline(online bool) (was bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	was, h.online = h.online, online
	h.round, h.announced = Round{Memo: &memo.Memo{}, number: h.round.number}, 0
	for sub := range h.subs {
		close(sub.closed)
	}
	clear(h.subs)
	return was
}

func (h *Hub) note(revision int64, topics []string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.announced = max(h.announced, revision)
	for _, topic := range topics {
		h.pending[topic] = true
	}
	h.changed.Send()
}

// wakeOnChange also wakes everyone when the minute turns, since what a page shows depends on the time.
func (h *Hub) wakeOnChange(ctx context.Context) {
	ticker := time.NewTicker(tickEvery)
	defer ticker.Stop()
	minute := h.clock.Now().Truncate(time.Minute)
	for {
		select {
		case <-ctx.Done():
			return
		case <-h.changed:
			h.beginRound()
			sleep(ctx, coalesceFor)
		case <-ticker.C:
			if now := h.clock.Now().Truncate(time.Minute); !now.Equal(minute) {
				minute = now
				h.note(0, []string{All})
			}
			h.beginRound()
		}
	}
}

func (h *Hub) beginRound() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.round = Round{Memo: &memo.Memo{}, Revision: h.announced, number: h.round.number + 1}
	if len(h.pending) == 0 {
		return
	}
	for topic := range h.pending {
		h.changedIn[topic] = h.round.number
	}
	clear(h.pending)
	for sub := range h.subs {
		sub.wakeIfChanged()
	}
}

// changedSince needs the lock.
func (h *Hub) changedSince(round int64, topics []string) bool {
	return slices.ContainsFunc(topics, func(topic string) bool { return h.changedIn[topic] > round })
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
