package handlers

import (
	"cmp"
	"errors"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"
)

// largeRequest is the size, headers included, past which a request needs one of the places for large ones.
const largeRequest = 128 << 10

var (
	// errFull refuses work that the server has no place left for.
	errFull = errors.New("the server is at one of its limits")
	// errTooMany refuses a user who has their share of those places.
	errTooMany = errors.New("the user is at one of their limits")
)

// Limits bound what one server does at once. A zero field takes its default.
type Limits struct {
	Connections, LargeRequests  int
	Streams, Uploads, Downloads Share
	// ReadTimeout bounds the reading of a request.
	ReadTimeout time.Duration
}

// Share is a number of places, and how many of them one user may have.
type Share struct {
	Total, PerUser int
}

// quotas count the places taken.
type quotas struct {
	large, streams, uploads, downloads quota
}

func (l Limits) withDefaults() Limits {
	return Limits{
		Connections:   cmp.Or(l.Connections, 10_000),
		LargeRequests: cmp.Or(l.LargeRequests, 16),
		// Streams leave connections for requests. A browser has one, for all its tabs.
		Streams: cmp.Or(l.Streams, Share{Total: 8000, PerUser: 64}),
		// An upload holds a database connection while it is stored.
		Uploads:     cmp.Or(l.Uploads, Share{Total: 4, PerUser: 2}),
		Downloads:   cmp.Or(l.Downloads, Share{Total: 16, PerUser: 4}),
		ReadTimeout: cmp.Or(l.ReadTimeout, transferTimeout),
	}
}

func (l Limits) quotas() *quotas {
	return &quotas{
		large:   quota{Share: Share{Total: l.LargeRequests, PerUser: l.LargeRequests}},
		streams: quota{Share: l.Streams}, uploads: quota{Share: l.Uploads}, downloads: quota{Share: l.Downloads},
	}
}

type quota struct {
	Share
	mu     sync.Mutex
	taken  int
	byUser map[int64]int
}

// take never waits.
func (q *quota) take(userID int64) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	switch {
	case q.byUser[userID] >= q.PerUser:
		return errTooMany
	case q.taken >= q.Total:
		return errFull
	case q.byUser == nil:
		q.byUser = map[int64]int{}
	}
	q.taken++
	q.byUser[userID]++
	return nil
}

func (q *quota) giveBack(userID int64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.taken--
	if q.byUser[userID]--; q.byUser[userID] == 0 {
		delete(q.byUser, userID)
	}
}

func (q *quota) inUse() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.taken
}

// occupy takes a place until the answer has been sent or the connection has closed.
func (r *request) occupy(q *quota, userID int64) error {
	err := connOf(r.c.Context()).occupy(q, userID)
	if err != nil {
		r.c.Set(fiber.HeaderRetryAfter, "5")
	}
	return err
}

// Load is what a server is doing at one instant.
type Load struct {
	Connections, LargeRequests, Streams, Uploads, Downloads int
	// RefusedConnections counts since the start.
	RefusedConnections uint64
}

// Load measures the use of each of the [Limits].
func (s *Server) Load() Load {
	q := s.quotas
	return Load{
		Connections: s.conns.count(), RefusedConnections: s.conns.refused.Load(), LargeRequests: q.large.inUse(),
		Streams: q.streams.inUse(), Uploads: q.uploads.inUse(), Downloads: q.downloads.inUse(),
	}
}
