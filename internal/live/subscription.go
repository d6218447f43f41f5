package live

import (
	"slices"

	"todolist/internal/job"
	"todolist/internal/live/memo"
)

// Subscription is one stream's place in the hub.
type Subscription struct {
	hub    *Hub
	userID int64
	woken  job.Signal
	closed chan struct{}

	// These are guarded by the hub's lock. lastRound is the number of the round last read.
	follows   [][]string
	lastRound int64
}

// Round is what the subscriptions that read at about the same time share.
type Round struct {
	Memo *memo.Memo
	// Revision is the latest whose topics have been announced.
	Revision int64
	// Changed reports whether any of the topics has changed since the subscription last read.
	Changed func(topics ...string) bool

	number int64
}

// Subscribe returns a subscription that is already woken, and for which every topic has changed.
func (h *Hub) Subscribe(userID int64) (*Subscription, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.online {
		return nil, ErrOffline
	}
	sub := &Subscription{hub: h, userID: userID, woken: job.NewSignal(), closed: make(chan struct{}), lastRound: -1}
	sub.woken.Send()
	h.subs[sub] = struct{}{}
	return sub, nil
}

// Woken is ready when there may be something new to read.
func (s *Subscription) Woken() <-chan struct{} {
	return s.woken
}

// Closed is ready once the hub has dropped the subscription.
func (s *Subscription) Closed() <-chan struct{} {
	return s.closed
}

// Read calls read with the current round, and from then on follows the topics that it returns.
// Few reads run at once, so read must not wait for a client.
func (s *Subscription) Read(read func(Round) (follows [][]string, err error)) error {
	h := s.hub
	h.readers <- struct{}{}
	defer func() { <-h.readers }()
	h.mu.Lock()
	round, last := h.round, s.lastRound
	s.follows = nil
	h.mu.Unlock()
	round.Changed = func(topics ...string) bool {
		h.mu.Lock()
		defer h.mu.Unlock()
		return h.changedSince(last, topics)
	}
	follows, err := read(round)

	h.mu.Lock()
	defer h.mu.Unlock()
	s.follows, s.lastRound = follows, round.number
	s.wakeIfChanged() // Another round may have begun meanwhile.
	return err
}

func (s *Subscription) wakeIfChanged() {
	if slices.ContainsFunc(s.follows, func(topics []string) bool { return s.hub.changedSince(s.lastRound, topics) }) {
		s.woken.Send()
	}
}

// Cancel leaves the hub.
func (s *Subscription) Cancel() {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	delete(s.hub.subs, s)
}
