// Package mailtest runs a real SMTP server on loopback for tests.
package mailtest

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/url"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
)

// waitLimit is reached only by a failing test, so it allows for a very busy machine.
const waitLimit = 20 * time.Second

// Server keeps the messages it receives. It is safe for concurrent use.
type Server struct {
	config
	listener *listener

	mu       sync.Mutex
	messages []Received
	arrived  chan struct{} // closed and replaced at each message
	answer   Answer
}

// Start runs a server until the test ends. Without options it speaks plain SMTP and asks for no password.
func Start(t testing.TB, options ...Option) *Server {
	t.Helper()
	tcp, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatalf("mailtest: %v", err)
	}
	s := &Server{listener: &listener{Listener: tcp}, arrived: make(chan struct{})}
	for _, option := range options {
		option(&s.config)
	}

	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		return &session{server: s, conn: conn}, s.ask(AtHello, conn.Hostname())
	}))
	server.Domain = "localhost"
	server.AllowInsecureAuth = true
	server.EnableSMTPUTF8 = !s.asciiOnly
	server.ErrorLog = log.New(io.Discard, "", 0)
	var accepting net.Listener = s.listener
	if s.startTLS {
		server.TLSConfig = selfSigned(t)
	}
	if s.implicitTLS {
		accepting = tls.NewListener(accepting, selfSigned(t))
	}

	var serving sync.WaitGroup
	serving.Go(func() { _ = server.Serve(accepting) })
	t.Cleanup(func() {
		s.Stop()
		_ = tcp.Close()
		serving.Wait()
	})
	return s
}

// Addr returns the server's host and port.
func (s *Server) Addr() string {
	return s.listener.Addr().String()
}

// DSN returns a MAILER_DSN that the server accepts.
func (s *Server) DSN() string {
	dsn := url.URL{Scheme: "smtp", Host: s.Addr()}
	if s.implicitTLS {
		dsn.Scheme = "smtps"
	}
	if s.implicitTLS || s.startTLS {
		dsn.RawQuery = "verify_peer=0"
	}
	if s.username != "" {
		dsn.User = url.UserPassword(s.username, s.password)
	}
	return dsn.String()
}

// Stop begins an outage: every connection, open or new, is dropped until Resume.
func (s *Server) Stop() { s.listener.setDown(true) }

// Resume ends an outage. The port and the messages received are the same as before.
func (s *Server) Resume() { s.listener.setDown(false) }

// Messages returns the messages received so far, oldest first.
func (s *Server) Messages() []Received {
	messages, _ := s.snapshot()
	return messages
}

// Wait returns all the messages once there are at least n, and fails the test if they do not come.
func (s *Server) Wait(t testing.TB, n int) []Received {
	t.Helper()
	limit := time.After(waitLimit)
	for {
		messages, arrived := s.snapshot()
		if len(messages) >= n {
			return messages
		}
		select {
		case <-arrived:
		case <-limit:
			t.Fatalf("mailtest: %d messages after %v, want %d", len(messages), waitLimit, n)
		}
	}
}

func (s *Server) snapshot() ([]Received, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.messages), s.arrived
}

func (s *Server) keep(m Received) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.messages = append(s.messages, m)
	close(s.arrived)
	s.arrived = make(chan struct{})
}
