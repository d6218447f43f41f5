package browser

import (
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"todolist/assets"
	"todolist/internal/testkit/apptest"
	"todolist/views/route"
)

// Proxy stands between the browsers and the server, and holds up or breaks requests until [Proxy.Resume].
// It lets assets and the live stream through unless it is disconnected, and answers 502 while the server is stopped.
type Proxy struct {
	URL    string
	t      testing.TB
	server *httptest.Server

	mu      sync.Mutex
	fault   fault
	resumed chan struct{}
	held    int
	delay   atomic.Int64
	release atomic.Pointer[string]
}

type fault int

const (
	none fault = iota
	holding
	cutting
	losingAnswers
	disconnected
)

func newProxy(t testing.TB) *Proxy {
	server := httptest.NewUnstartedServer(nil)
	return &Proxy{URL: "http://" + server.Listener.Addr().String(), t: t, server: server, resumed: make(chan struct{})}
}

func (p *Proxy) start(target *url.URL) {
	forward := &httputil.ReverseProxy{
		Rewrite:       func(r *httputil.ProxyRequest) { r.SetURL(target); r.Out.Host = r.In.Host },
		Transport:     &http.Transport{DisableKeepAlives: true},
		FlushInterval: -1,
		ErrorLog:      log.New(io.Discard, "", 0),
	}
	// Most requests are for assets. Any other gets its own connection, or the transport might send it twice.
	forAssets := *forward
	forAssets.Transport = &http.Transport{MaxIdleConnsPerHost: 8, IdleConnTimeout: time.Second}
	p.server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(time.Duration(p.delay.Load()))
		if version := p.release.Load(); version != nil {
			r.Header.Del("Accept-Encoding")
			r.URL.Path = strings.Replace(r.URL.Path, *version, assets.Version(), 1)
			w = &renaming{ResponseWriter: w, Replacer: strings.NewReplacer(assets.Version(), *version)}
		}
		switch fault, resumed := p.admit(r.URL.Path); fault {
		case holding:
			<-resumed
		case losingAnswers:
			forward.ServeHTTP(httptest.NewRecorder(), r)
			fallthrough
		case cutting, disconnected:
			panic(http.ErrAbortHandler)
		}
		if strings.HasPrefix(r.URL.Path, "/assets/") {
			forAssets.ServeHTTP(w, r)
		} else {
			forward.ServeHTTP(w, r)
		}
	})
	p.server.Start()
	p.t.Cleanup(func() {
		p.Resume()
		// The test server's own Close would wait for the streams.
		_ = p.server.Config.Close()
	})
}

func (p *Proxy) admit(path string) (fault, <-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.fault != disconnected && (path == route.Live.Path() || strings.HasPrefix(path, "/assets/")) {
		return none, nil
	}
	if p.fault == holding {
		p.held++
	}
	return p.fault, p.resumed
}

func (p *Proxy) set(f fault) {
	p.mu.Lock()
	defer p.mu.Unlock()
	close(p.resumed)
	p.fault, p.resumed, p.held = f, make(chan struct{}), 0
}

// Release makes the server look like another release, whose assets have this fingerprint of ten characters.
func (p *Proxy) Release(version string) { p.release.Store(&version) }

// renaming replaces the fingerprint in an answer. It holds back all but a stream, since one may straddle two writes.
type renaming struct {
	http.ResponseWriter
	*strings.Replacer
	body []byte
}

func (w *renaming) WriteHeader(status int) {
	for _, values := range w.Header() {
		values[0] = w.Replace(values[0])
	}
	w.ResponseWriter.WriteHeader(status)
}

func (w *renaming) Write(part []byte) (int, error) {
	w.body = append(w.body, part...)
	if length, err := strconv.Atoi(w.Header().Get("Content-Length")); err == nil && len(w.body) < length {
		return len(part), nil
	}
	_, err := w.WriteString(w.ResponseWriter, string(w.body))
	w.body = nil
	return len(part), err
}

func (w *renaming) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// Hold keeps requests from the server for now.
func (p *Proxy) Hold() { p.set(holding) }

// Cut drops requests before the server sees them.
func (p *Proxy) Cut() { p.set(cutting) }

// LoseAnswers lets the server do what is asked, and drops its answers.
func (p *Proxy) LoseAnswers() { p.set(losingAnswers) }

// Disconnect drops every new request. A stream that is open stays so, as it does when a cable is pulled.
func (p *Proxy) Disconnect() { p.set(disconnected) }

// Resume ends the fault, and sends on the requests that were held.
func (p *Proxy) Resume() { p.set(none) }

// AwaitHeld waits until a request is being held.
func (p *Proxy) AwaitHeld() {
	p.t.Helper()
	apptest.Eventually(p.t, "a request is held", func() bool {
		p.mu.Lock()
		defer p.mu.Unlock()
		return p.held > 0
	})
}

// Delay makes every request from now on that much slower.
func (p *Proxy) Delay(by time.Duration) { p.delay.Store(int64(by)) }
