package live

import "todolist/internal/live/memo"

// Subscription is one stream's place in the hub.
type Subscription struct {
	hub    *Hub
	userID int64
	woken  chan struct{}
	closed chan struct{}
	// These are guarded by the hub's lock.
	accountChanged, followsAccounts bool
}

// Subscribe returns a subscription that is already woken, and told that its account may have changed,
// which covers whatever happened before it was made.
func (h *Hub) Subscribe(userID int64) (*Subscription, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.online {
		return nil, ErrOffline
	}
	sub := &Subscription{hub: h, userID: userID, woken: make(chan struct{}, 1), closed: make(chan struct{}), accountChanged: true}
	signal(sub.woken)
	h.subs[sub] = struct{}{}
	return sub, nil
}

// FollowAccounts makes a change to anyone's sessions, or to the audit log, count as one to the user's own account.
// Other subscriptions sleep through those.
func (s *Subscription) FollowAccounts() {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	s.followsAccounts = true
}

// Woken is ready when there may be something new to read.
func (s *Subscription) Woken() <-chan struct{} {
	return s.woken
}

// Closed is ready once the hub has dropped the subscription.
func (s *Subscription) Closed() <-chan struct{} {
	return s.closed
}

// Read calls read with the memo of the current round, and says whether the user's account or sessions
// have changed since the last call. Few reads run at once, so read must not wait for a client.
func (s *Subscription) Read(read func(round *memo.Memo, accountChanged bool) error) error {
	h := s.hub
	h.readers <- struct{}{}
	defer func() { <-h.readers }()

	h.mu.Lock()
	round, accountChanged := h.round, s.accountChanged
	s.accountChanged = false
	h.mu.Unlock()
	return read(round, accountChanged)
}

// Cancel leaves the hub.
func (s *Subscription) Cancel() {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	delete(s.hub.subs, s)
}
