package outbound

import (
	"context"
	"crypto/x509"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// server is on loopback, and counts the connections made to it.
type server struct {
	*httptest.Server
	connections atomic.Int32
}

func newServer(t *testing.T, handler http.HandlerFunc) *server {
	s := &server{Server: httptest.NewUnstartedServer(handler)}
	s.Config.ErrorLog = log.New(io.Discard, "", 0)
	s.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			s.connections.Add(1)
		}
	}
	t.Cleanup(s.Close)
	return s
}

func serve(t *testing.T, handler http.HandlerFunc) *server {
	s := newServer(t, handler)
	s.Start()
	return s
}

func hello(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "hello") }

func get(t *testing.T, cfg Config, address string) (status int, body string, err error) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
	if err != nil {
		t.Fatal(err)
	}
	response, err := New(cfg).Do(request)
	if err != nil {
		return 0, "", err
	}
	content, err := io.ReadAll(response.Body)
	return response.StatusCode, string(content), errors.Join(err, response.Body.Close())
}

func loopback(t *testing.T) Config { return Config{Allowed: ranges(t, "127.0.0.1")} }

func TestLoopbackIsReachedOnlyWhenAllowedHoweverItIsNamed(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "localhost", "[::ffff:127.0.0.1]"} {
		s := serve(t, hello)
		address := strings.Replace(s.URL, "127.0.0.1", host, 1) + "/a-secret"
		_, _, err := get(t, Config{}, address)
		if !errors.Is(err, ErrNotPublic) || strings.Contains(err.Error(), "a-secret") {
			t.Errorf("%s gives %v", host, err)
		}
		if _, body, err := get(t, loopback(t), address); err != nil || body != "hello" {
			t.Errorf("%s, allowed, gives %q, %v", host, body, err)
		}
		if n := s.connections.Load(); n != 1 {
			t.Errorf("%s got %d connections, want only the allowed one", host, n)
		}
	}
}

func TestARedirectIsReturnedAndNotFollowed(t *testing.T) {
	target := serve(t, hello)
	s := serve(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, target.URL, http.StatusTemporaryRedirect)
	})
	if status, _, err := get(t, loopback(t), s.URL); err != nil || status != http.StatusTemporaryRedirect || target.connections.Load() != 0 {
		t.Errorf("status %d, error %v, and %d connections to the target", status, err, target.connections.Load())
	}
}

// Go never sends loopback requests through a proxy, so no request could show this.
func TestProxyVariablesAreNotRead(t *testing.T) {
	if New(Config{}).http.Transport.(*http.Transport).Proxy != nil {
		t.Error("the transport asks for a proxy")
	}
}

func TestAnEndlessBodyIsCutAndHugeHeadersAreRefused(t *testing.T) {
	endless := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		for err := error(nil); err == nil; {
			_, err = w.Write(make([]byte, 4096))
		}
	})
	if _, body, err := get(t, loopback(t), endless.URL); err != nil || len(body) != maxBody {
		t.Errorf("read %d bytes, with the error %v", len(body), err)
	}
	wordy := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Long", strings.Repeat("x", 2*maxHeaders))
	})
	if _, _, err := get(t, loopback(t), wordy.URL); err == nil || !strings.Contains(err.Error(), "headers exceeded") {
		t.Errorf("huge headers give %v", err)
	}
}

func TestAServerThatStallsIsGivenUp(t *testing.T) {
	for name, begin := range map[string]func(http.ResponseWriter){
		"before its headers": func(http.ResponseWriter) {},
		"within its body":    func(w http.ResponseWriter) { w.(http.Flusher).Flush() },
	} {
		s := serve(t, func(w http.ResponseWriter, r *http.Request) {
			begin(w)
			<-r.Context().Done()
		})
		cfg := loopback(t)
		cfg.Timeout = 100 * time.Millisecond
		_, _, err := get(t, cfg, s.URL)
		if timeout, ok := errors.AsType[net.Error](err); !errors.Is(err, context.DeadlineExceeded) && (!ok || !timeout.Timeout()) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestACertificateMustBeTrusted(t *testing.T) {
	s, cfg := newServer(t, hello), loopback(t)
	s.StartTLS()
	cfg.Roots = x509.NewCertPool()
	if _, _, err := get(t, cfg, s.URL); err == nil || !strings.Contains(err.Error(), "certificate") {
		t.Errorf("an unknown certificate gives %v", err)
	}
	cfg.Roots.AddCert(s.Certificate())
	if _, body, err := get(t, cfg, s.URL); err != nil || body != "hello" {
		t.Errorf("a trusted one gives %q, %v", body, err)
	}
}
