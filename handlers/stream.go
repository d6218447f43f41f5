package handlers

import (
	"bytes"
	"errors"
	"io"
	"net"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"todolist/assets"
	"todolist/domain"
	"todolist/internal/live"
	"todolist/internal/store"
)

const (
	// maxWatched is how many regions one stream keeps up to date: a browser's tabs share a stream.
	maxWatched = 48
	// heartbeatEvery keeps proxies from closing a quiet stream, and lets the page notice a dead one.
	heartbeatEvery = 15 * time.Second
)

// stream sends, as server-sent events, the regions named by the "watch" parameters: all of them at first,
// then what changes in them. It ends with the session, and whenever changes could go unnoticed.
//
// It takes over the connection, because Fiber's own streams cannot see a client leave and copy every byte.
func stream(r *request) error {
	keys := r.queryValues("watch")
	if len(keys) > maxWatched {
		return fiber.ErrRequestEntityTooLarge
	}
	r.c.Set(fiber.HeaderContentType, "text/event-stream")
	r.c.Set("X-Accel-Buffering", "no")
	if r.c.Method() == fiber.MethodHead {
		return nil
	}
	if err := r.hold(r.Limits.ClientStreams.claim(&r.quotas.clientStreams, r.clientIP())); err != nil {
		return err
	}
	if err := r.occupy(&r.quotas.streams, r.user().ID); err != nil {
		return err
	}
	w := &watcher{
		Server: r.Server, token: r.cookie(sessionCookie), session: r.session, browser: r.browser(),
		keys: slices.Compact(slices.Sorted(slices.Values(keys))), sent: map[string]*outline{},
	}
	// The stream is fetched by a worker, whose Accept-Language need not be the page's.
	w.browser.languages = r.c.Query("lang", w.browser.languages)
	script := r.c.Get(fiber.HeaderReferer)
	w.wholeRegions = strings.HasSuffix(script, "/worker.js") && !strings.HasSuffix(script, assets.Path("js/worker.js"))
	head, conn, id := responseHead(r.c), connOf(r.c.Context()), r.requestID()
	r.c.Context().HijackSetNoResponse(true)
	// Returning at once gives back the request and its buffers, which would double what an open page costs.
	r.c.Context().Hijack(func(net.Conn) {
		go func() {
			defer func() { _ = conn.Close() }()
			w.serve(conn.TCPConn, head, id)
		}()
	})
	return nil
}

// responseHead opens a response whose body ends with the connection.
func responseHead(c *fiber.Ctx) []byte {
	head := bytes.NewBufferString("HTTP/1.1 200 OK\r\nConnection: close\r\n")
	for name, value := range c.Response().Header.All() {
		if !slices.Contains([]string{fiber.HeaderContentLength, fiber.HeaderConnection}, string(name)) {
			head.WriteString(string(name) + ": " + string(value) + "\r\n")
		}
	}
	head.WriteString("\r\n")
	return head.Bytes()
}

func (w *watcher) serve(conn net.Conn, head []byte, requestID string) {
	defer func() {
		if cause := recover(); cause != nil {
			w.Log.Error("stream failed", "request_id", requestID, "panic", cause, "stack", string(debug.Stack()))
		}
	}()
	if send(conn, head) != nil {
		return
	}
	sub, err := w.Hub.Subscribe(w.session.User.ID)
	if err != nil {
		return // The page sees a stream end at once, says that it is offline, and tries again.
	}
	defer sub.Cancel()
	err = w.relay(conn, sub)
	if _, network := errors.AsType[net.Error](err); err != nil && !network && !errors.Is(err, domain.ErrNotFound) && !store.Unavailable(err) {
		w.Log.Error("stream failed", "request_id", requestID, "error", err)
	}
}

func (w *watcher) relay(conn net.Conn, sub *live.Subscription) error {
	left := make(chan struct{})
	go func() {
		defer close(left)
		_, _ = io.ReadFull(conn, make([]byte, 1)) // A client sends nothing more, so this returns when it leaves.
	}()
	heartbeat := time.NewTicker(heartbeatEvery)
	defer heartbeat.Stop()
	for {
		var beat []byte
		select {
		case <-left:
			return nil
		case <-sub.Closed():
			return nil
		case <-heartbeat.C:
			beat = []byte(":\n\n")
		case <-sub.Woken():
		}
		events, err := w.update(sub)
		if err == nil {
			err = send(conn, append(events, beat)...)
		}
		if err != nil {
			return err
		}
	}
}

// send drops a client that does not take its events in time. Until then it holds up only its own stream.
func send(conn net.Conn, chunks ...[]byte) error {
	if err := conn.SetWriteDeadline(time.Now().Add(transferTimeout)); err != nil {
		return err
	}
	_, err := (*net.Buffers)(&chunks).WriteTo(conn)
	return err
}
