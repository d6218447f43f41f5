package handlers

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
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

	serverIsFull = "The server has too many connections.\n"
	clientIsFull = "Your address has too many connections.\n"
)

// connections are those that a server has open, streams included.
type connections struct {
	limits    Limits
	quotas    *quotas
	proxies   Proxies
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

func (cs *connections) clientClaim(client netip.Addr) claim {
	return cs.limits.ClientConnections.claim(&cs.quotas.clientConnections, client)
}

// admit fails with errFull or errTooMany. A trusted proxy has no share: its clients have theirs.
func (cs *connections) admit(tcp *net.TCPConn) (*conn, error) {
	c := &conn{TCPConn: tcp, all: cs, peer: peerOf(tcp)}
	c.proxied = cs.proxies.trust(c.peer)
	cs.mu.Lock()
	defer cs.mu.Unlock()
	if len(cs.open) >= cs.limits.Connections {
		return nil, errFull
	}
	if !c.proxied {
		if err := cs.clientClaim(c.peer).take(); err != nil {
			return nil, err
		}
	}
	cs.open[c] = struct{}{}
	return c, nil
}

// forget frees a connection's place, once however often it is closed.
func (cs *connections) forget(c *conn) {
	cs.mu.Lock()
	defer cs.mu.Unlock()
	if _, open := cs.open[c]; open && !c.proxied {
		cs.clientClaim(c.peer).giveBack()
	}
	delete(cs.open, c)
}

func (cs *connections) refuse(tcp *net.TCPConn, why error) {
	defer func() { _ = tcp.Close() }()
	defer cs.lingering.Add(-1)
	cs.refused.Add(1)
	status, text := http.StatusServiceUnavailable, serverIsFull
	if errors.Is(why, errTooMany) {
		status, text = http.StatusTooManyRequests, clientIsFull
	}
	answer := fmt.Appendf(nil, "HTTP/1.1 %d %s\r\nConnection: close\r\nRetry-After: 5\r\nContent-Type: text/plain\r\nContent-Length: %d\r\n\r\n%s",
		status, http.StatusText(status), len(text), text)
	if cs.lingering.Add(1) <= maxLingering && send(tcp, answer) == nil {
		linger(tcp)
	}
}

// linger reads what the client is still sending. Closing on unread data resets the connection, answer and all.
func linger(tcp *net.TCPConn) {
	if tcp.CloseWrite() == nil && tcp.SetReadDeadline(time.Now().Add(lingerFor)) == nil {
		_, _ = io.Copy(io.Discard, tcp)
	}
}

// limitedListener accepts connections up to the limits.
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
		c, err := l.conns.admit(tcp)
		if err == nil {
			return c, nil
		}
		go l.conns.refuse(tcp, err)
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
	all  *connections
	peer netip.Addr
	// proxied is set when the peer is a trusted proxy.
	proxied bool
	spoken  atomic.Bool
	// unread is set when the request was refused before its end.
	unread atomic.Bool

	trace trace
	// received counts the request's bytes. crowdedOut says that it was large and found no place.
	received   int
	crowdedOut bool
	// spooling is set while a body goes to temporary files, and so takes no memory.
	spooling bool

	mu     sync.Mutex
	places []claim
	closed bool
}

func connOf(ctx *fasthttp.RequestCtx) *conn {
	return ctx.Conn().(*conn)
}

// Read bounds the memory of requests, most of which are read whole before any handler can refuse them.
func (c *conn) Read(p []byte) (int, error) {
	if c.crowdedOut {
		return 0, errFull
	}
	n, err := c.TCPConn.Read(p)
	if n > 0 {
		c.spoken.Store(true)
	}
	before := c.received
	if c.received += n; before <= largeRequest && c.received > largeRequest && !c.spooling && c.occupy(c.largeClaim()) != nil {
		c.crowdedOut = true
		return 0, errFull
	}
	return n, err
}

// largeClaim lets a trusted proxy have every place, since the request has not yet said whose it is.
func (c *conn) largeClaim() claim {
	place := c.all.limits.ClientLargeRequests.claim(&c.all.quotas.large, c.peer)
	if c.proxied {
		place.share = place.quota.Total
	}
	return place
}

func (c *conn) occupy(place claim) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return errFull
	}
	err := place.take()
	if err == nil {
		c.places = append(c.places, place)
	}
	return err
}

func (c *conn) vacate(closing bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, place := range c.places {
		place.giveBack()
	}
	c.places, c.closed = nil, c.closed || closing
}

// endRequest is told each change of a connection's state. An idle one has sent its answer.
func endRequest(changed net.Conn, state fasthttp.ConnState) {
	if c, ok := changed.(*conn); ok && state == fasthttp.StateIdle {
		c.received, c.spooling = 0, false
		c.vacate(false)
	}
}

func (c *conn) Close() error {
	c.vacate(true)
	if c.unread.Swap(false) {
		linger(c.TCPConn)
	}
	c.all.forget(c)
	return c.TCPConn.Close()
}
