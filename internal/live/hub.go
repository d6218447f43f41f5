// Package live tells open pages when to look at the data again.
//
// The hub queues nothing. A change only wakes each subscription, which then reads the present state
// through a memo shared with all the others. A burst of changes, or a client too slow to keep up,
// therefore costs one wake-up, and equal views cost one query.
package live

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"todolist/internal/clock"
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
	// anyAccount stands for a user's id when someone's sessions or the audit log have changed.
	anyAccount = -1
)

// ErrOffline refuses a subscription while changes could go unnoticed.
var ErrOffline = errors.New("not listening for changes")

// Listen reports commits until it fails; see store.Store.Listen.
type Listen func(ctx context.Context, ready func(), changed func(userID int64)) error

// Hub wakes subscriptions when something has changed.
type Hub struct {
	listen  Listen
	clock   clock.Clock
	log     *slog.Logger
	changed chan struct{}
	readers chan struct{}

	mu     sync.Mutex
	online bool
	subs   map[*Subscription]struct{}
	round  *memo.Memo
}

// NewHub returns a hub that is offline until Run has begun to listen.
func NewHub(listen Listen, c clock.Clock, log *slog.Logger) *Hub {
	return &Hub{
		listen: listen, clock: c, log: log,
		changed: make(chan struct{}, 1), readers: make(chan struct{}, maxReaders),
		subs: map[*Subscription]struct{}{}, round: &memo.Memo{},
	}
}

// Run works until ctx ends. Whenever it stops listening it closes every subscription:
// notifications are lost meanwhile, and a page that connects again reads everything afresh.
func (h *Hub) Run(ctx context.Context) {
	var waker sync.WaitGroup
	waker.Go(func() { h.wakeOnChange(ctx) })
	defer waker.Wait()

	for ctx.Err() == nil {
		err := h.listen(ctx, func() { h.setOnline(true) }, h.note)
		if wasOnline := h.setOnline(false); wasOnline && ctx.Err() == nil {
			h.log.Warn("live updates are paused until the database answers", "error", err)
		}
		sleep(ctx, relistenAfter)
	}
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
	was, h.online, h.round = h.online, online, &memo.Memo{}
	for sub := range h.subs {
		close(sub.closed)
	}
	clear(h.subs)
	return was
}

func (h *Hub) note(userID int64) {
	if userID == 0 {
		signal(h.changed)
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for sub := range h.subs {
		if sub.userID == userID || (userID == anyAccount && sub.followsAccounts) {
			sub.accountChanged = true
			signal(sub.woken)
		}
	}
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
			h.beginRound(true)
			ticker.Reset(tickEvery)
			sleep(ctx, coalesceFor)
		case <-ticker.C:
			previous := minute
			minute = h.clock.Now().Truncate(time.Minute)
			h.beginRound(!minute.Equal(previous))
		}
	}
}

func (h *Hub) beginRound(wake bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.round = &memo.Memo{}
	if wake {
		for sub := range h.subs {
			signal(sub.woken)
		}
	}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
