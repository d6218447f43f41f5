// Package hooktest is a receiver of webhooks that can refuse and stall.
package hooktest

import (
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"slices"
	"sync"
	"testing"

	"todolist/internal/app"
	"todolist/internal/testkit/apptest"
)

// AllowLoopback lets a server reach receivers.
func AllowLoopback(cfg *app.Config) {
	cfg.Outbound.Allowed = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
}

// Request is one that has arrived, however it was answered.
type Request struct {
	Header http.Header
	Body   []byte
}

// ID is the message's.
func (r Request) ID() string { return r.Header.Get("Webhook-Id") }

// Receiver answers 200 until it is told otherwise.
type Receiver struct {
	URL string

	t        testing.TB
	mu       sync.Mutex
	answer   http.HandlerFunc
	requests []Request
}

// Start runs a receiver until the test ends.
func Start(t testing.TB) *Receiver {
	r := &Receiver{t: t}
	r.Answer(http.StatusOK)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		body, err := io.ReadAll(request.Body)
		if err != nil {
			return
		}
		r.mu.Lock()
		r.requests = append(r.requests, Request{request.Header, body})
		answer := r.answer
		r.mu.Unlock()
		answer(w, request)
	}))
	t.Cleanup(func() { server.CloseClientConnections(); server.Close() })
	r.URL = server.URL + "/hooks/a-secret-path"
	return r
}

// AnswerWith sets how the next requests are answered.
func (r *Receiver) AnswerWith(answer http.HandlerFunc) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.answer = answer
}

// Answer gives the next requests a status.
func (r *Receiver) Answer(status int) {
	r.AnswerWith(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) })
}

// Stall answers none of the next requests.
func (r *Receiver) Stall() {
	r.AnswerWith(func(_ http.ResponseWriter, request *http.Request) { <-request.Context().Done() })
}

// Requests are all so far, in order.
func (r *Receiver) Requests() []Request {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.requests)
}

// Wait returns the requests once there are at least n.
func (r *Receiver) Wait(n int) []Request {
	r.t.Helper()
	apptest.Eventually(r.t, "the webhook's requests have come", func() bool { return len(r.Requests()) >= n })
	return r.Requests()
}
