package handlers

import (
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/valyala/fasthttp"
)

const (
	// lingerFor is how long a refused client gets to stop sending and read its answer.
	lingerFor = time.Second
	// maxLingering bounds the connections past the limit that are being told so. Any more are just closed.
	maxLingering = 128

	tooManyConnections = "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nRetry-After: 5\r\n" +
		"Content-Type: text/plain\r\nContent-Length: 37\r\n\r\nThe server has too many connections.\n"
)

// connections are those that a server has open, streams included.
type connections struct {
	limit     int
	large     *quota
	refused   atomic.Uint64
	lingering atomic.Int64

	mu   sync.Mutex
	open map[*conn]struct{}
}

func (cs *connections) count() int {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	return len(cs.open)
}

// admit returns nil at the limit.
func (cs *connections) admit(tcp *net.TCPConn) *conn {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	if len(cs.open) >= cs.limit {
		return nil
	}
	c := &conn{TCPConn: tcp, all: cs}
	cs.open[c] = struct{}{}
	return c
}

func (cs *connections) refuse(tcp *net.TCPConn) {
	defer func() { _ = tcp.Close() }()
	defer cs.lingering.Add(-1)
	cs.refused.Add(1)
	if cs.lingering.Add(1) <= maxLingering && send(tcp, []byte(tooManyConnections)) == nil {
		linger(tcp)
	}
}

// linger reads what the client is still sending. Closing on unread data resets the connection, answer and all.
func linger(tcp *net.TCPConn) {
	if tcp.CloseWrite() == nil && tcp.SetReadDeadline(time.Now().Add(lingerFor)) == nil {
		_, _ = io.Copy(io.Discard, tcp)
	}
}

// limitedListener accepts connections up to the limit.
type limitedListener struct {
	net.Listener
	conns *connections
}

func (l limitedListener) Accept() (net.Conn, error) {
	for {
		accepted, err := l.Listener.Accept()
		if err != nil {
			return nil, err
		}
		tcp, ok := accepted.(*net.TCPConn)
		if !ok {
			_ = accepted.Close()
			return nil, fmt.Errorf("cannot serve a %T", accepted)
		}
		if c := l.conns.admit(tcp); c != nil {
			return c, nil
		}
		go l.conns.refuse(tcp)
	}
}

// Close also ends the connections that have sent nothing. Browsers open those ahead of need,
// and a shutdown would wait for them as for a request.
func (l limitedListener) Close() error {
	err := l.Listener.Close()
	l.conns.mu.Lock()
	defer l.conns.mu.Unlock()
	for c := range l.conns.open {
		if !c.spoken.Load() {
			_ = c.CloseRead()
		}
	}
	return err
}

// conn is a client's connection, with the state of the one request that it is on.
type conn struct {
	*net.TCPConn
	all    *connections
	spoken atomic.Bool
	// unread is set when the request was refused before its end.
	unread atomic.Bool

	trace trace
	// received counts the request's bytes. crowdedOut says that it was large and found no place.
	received   int
	crowdedOut bool

	mu     sync.Mutex
	places []place
	closed bool
}

type place struct {
	quota  *quota
	userID int64
}

func connOf(ctx *fasthttp.RequestCtx) *conn {
	return ctx.Conn().(*conn)
}

// Read bounds the memory of requests, which are read whole before any handler can refuse them.
func (c *conn) Read(p []byte) (int, error) {
	if c.crowdedOut {
		return 0, errFull
	}
	n, err := c.TCPConn.Read(p)
	if n > 0 {
		c.spoken.Store(true)
	}
	before := c.received
	if c.received += n; before <= largeRequest && c.received > largeRequest && c.occupy(c.all.large, 0) != nil {
		c.crowdedOut = true
		return 0, errFull
	}
	return n, err
}

func (c *conn) occupy(q *quota, userID int64) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return errFull
	}
	err := q.take(userID)
	if err == nil {
		c.places = append(c.places, place{q, userID})
	}
	return err
}

func (c *conn) vacate(closing bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, p := range c.places {
		p.quota.giveBack(p.userID)
	}
	c.places, c.closed = nil, c.closed || closing
}

// endRequest is told each change of a connection's state. An idle one has sent its answer.
func endRequest(changed net.Conn, state fasthttp.ConnState) {
	if c, ok := changed.(*conn); ok && state == fasthttp.StateIdle {
		c.received = 0
		c.vacate(false)
	}
}

func (c *conn) Close() error {
	c.vacate(true)
	if c.unread.Swap(false) {
		linger(c.TCPConn)
	}
	c.all.mu.Lock()
	delete(c.all.open, c)
	c.all.mu.Unlock()
	return c.TCPConn.Close()
}
