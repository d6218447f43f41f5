package handlers

import (
	"cmp"
	"errors"
	"math"
	"net/netip"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"
)

// largeRequest is the size, headers included, past which a request needs one of the places for large ones.
const largeRequest = 128 << 10

var (
	// errFull refuses work that the server has no place left for.
	errFull = errors.New("the server is at one of its limits")
	// errTooMany refuses a user or a client that has its share of those places.
	errTooMany = errors.New("the user or the client is at one of its limits")
)

// Limits bound what one server does at once. A zero field takes its default.
type Limits struct {
	Connections, LargeRequests  int
	Streams, Uploads, Downloads Share
	// Files are the attachments being sent to clients.
	Files Share
	// These are the most of the above that one address may have.
	ClientConnections, ClientLargeRequests, ClientStreams ClientShare
	// ReadTimeout bounds the reading of a request.
	ReadTimeout time.Duration
}

// Share is a number of places, and how many of them one user may have.
type Share struct {
	Total, PerUser int
}

// quotas count the places taken.
type quotas struct {
	large, streams, uploads, downloads, files quota
	// These two count again, by client, what is limited in all elsewhere.
	clientConnections, clientStreams quota
}

func (l Limits) withDefaults() Limits {
	return Limits{
		Connections:   cmp.Or(l.Connections, 10_000),
		LargeRequests: cmp.Or(l.LargeRequests, 16),
		// Streams leave connections for requests. A browser has one, for all its tabs.
		Streams: cmp.Or(l.Streams, Share{Total: 8000, PerUser: 64}),
		// An upload takes room in the temporary folder.
		Uploads:   cmp.Or(l.Uploads, Share{Total: 32, PerUser: 4}),
		Files:     cmp.Or(l.Files, Share{Total: 128, PerUser: 16}),
		Downloads: cmp.Or(l.Downloads, Share{Total: 16, PerUser: 4}),
		// An office of 300 fits, at six connections for each browser.
		ClientConnections:   cmp.Or(l.ClientConnections, ClientShare{Remote: 2000, Local: 7000}),
		ClientLargeRequests: cmp.Or(l.ClientLargeRequests, ClientShare{Remote: 8, Local: 12}),
		ClientStreams:       cmp.Or(l.ClientStreams, ClientShare{Remote: 1500, Local: 6000}),
		ReadTimeout:         cmp.Or(l.ReadTimeout, transferTimeout),
	}
}

func (l Limits) quotas() *quotas {
	return &quotas{
		large:   quota{Share: Share{Total: l.LargeRequests}},
		streams: quota{Share: l.Streams}, uploads: quota{Share: l.Uploads}, downloads: quota{Share: l.Downloads}, files: quota{Share: l.Files},
		clientConnections: quota{Share: Share{Total: math.MaxInt}}, clientStreams: quota{Share: Share{Total: math.MaxInt}},
	}
}

type quota struct {
	Share
	mu       sync.Mutex
	taken    int
	byHolder map[holder]int
}

// holder is a user or a client.
type holder struct {
	userID  int64
	address netip.Addr
}

// claim is one place in a quota, for a holder that may have so many.
type claim struct {
	quota  *quota
	holder holder
	share  int
}

// take never waits.
func (c claim) take() error {
	q := c.quota
	q.mu.Lock()
	defer q.mu.Unlock()
	switch {
	case q.byHolder[c.holder] >= c.share:
		return errTooMany
	case q.taken >= q.Total:
		return errFull
	case q.byHolder == nil:
		q.byHolder = map[holder]int{}
	}
	q.taken++
	q.byHolder[c.holder]++
	return nil
}

func (c claim) giveBack() {
	q := c.quota
	q.mu.Lock()
	defer q.mu.Unlock()
	q.taken--
	if q.byHolder[c.holder]--; q.byHolder[c.holder] == 0 {
		delete(q.byHolder, c.holder)
	}
}

func (q *quota) inUse() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.taken
}

// occupy takes one of a user's places.
func (r *request) occupy(q *quota, userID int64) error {
	return r.hold(claim{quota: q, holder: holder{userID: userID}, share: q.PerUser})
}

// hold takes a place until the answer has been sent or the connection has closed.
func (r *request) hold(place claim) error {
	err := connOf(r.c.Context()).occupy(place)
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
