package mail

import (
	"context"
	"errors"
	"io"
	"net"
	"net/textproto"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/internal/mailtest"
)

type demands = []mailtest.Option

func newSMTP(t *testing.T, dsn string) *SMTP {
	t.Helper()
	s, err := NewSMTP(dsn, sender)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// serveOnce runs talk on the first connection to the address it returns.
func serveOnce(t *testing.T, talk func(net.Conn)) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		if conn, err := listener.Accept(); err == nil {
			talk(conn)
			_ = conn.Close()
		}
	}()
	return listener.Addr().String()
}

func TestAMessageArrivesIntact(t *testing.T) {
	plain, login := mailtest.Auth("PLAIN", "me@example.org", "p@ss/w:rd é"), mailtest.Auth("LOGIN", "me", "s3cret")
	tests := []struct {
		name    string
		demands demands
		query   string
	}{
		{"plain", nil, ""},
		{"STARTTLS", demands{mailtest.StartTLS()}, ""},
		{"STARTTLS required", demands{mailtest.StartTLS()}, "&require_tls=true"},
		{"implicit TLS", demands{mailtest.ImplicitTLS()}, ""},
		{"implicit TLS satisfies require_tls", demands{mailtest.ImplicitTLS()}, "&require_tls=true"},
		{"AUTH PLAIN on loopback", demands{plain}, ""},
		{"AUTH PLAIN after STARTTLS", demands{mailtest.StartTLS(), plain}, ""},
		{"AUTH LOGIN over implicit TLS", demands{mailtest.ImplicitTLS(), login}, ""},
		{"local_domain", demands{mailtest.Hello("tasks.example.org")}, "?local_domain=tasks.example.org"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			server := mailtest.Start(t, tt.demands...)
			if err := newSMTP(t, server.DSN()+tt.query).Send(t.Context(), sample()); err != nil {
				t.Fatal(err)
			}
			if got := server.Wait(t, 1); !slices.Equal(got, []mailtest.Received{asReceived(sample())}) {
				t.Errorf("received %+v", got)
			}
		})
	}
}

func TestARefusedDeliverySaysWhy(t *testing.T) {
	tests := []struct {
		name      string
		demands   demands
		dsn, want string
	}{
		{"untrusted certificate after STARTTLS", demands{mailtest.StartTLS()}, "smtp://ADDR", "certificate"},
		{"untrusted certificate with implicit TLS", demands{mailtest.ImplicitTLS()}, "smtps://ADDR", "certificate"},
		{"TLS required but not offered", nil, "smtp://ADDR?require_tls=true", "does not support STARTTLS"},
		{"TLS turned off", demands{mailtest.StartTLS()}, "smtp://ADDR?auto_tls=false", "Must issue STARTTLS"},
		{"wrong password", demands{mailtest.Auth("PLAIN", "me", "other")}, "smtp://me:s3cret@ADDR", "535"},
		{"no password", demands{mailtest.Auth("PLAIN", "me", "other")}, "smtp://ADDR", "authenticate"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			server := mailtest.Start(t, tt.demands...)
			err := newSMTP(t, strings.Replace(tt.dsn, "ADDR", server.Addr(), 1)).Send(t.Context(), sample())
			if err == nil || !strings.Contains(err.Error(), tt.want) || strings.Contains(err.Error(), "s3cret") {
				t.Errorf("error = %v, want one with %q and no password", err, tt.want)
			}
			if got := server.Messages(); len(got) != 0 {
				t.Errorf("received %+v", got)
			}
		})
	}
}

func TestThePasswordLeavesTheMachineInClearOnlyOnRequest(t *testing.T) {
	tests := []struct {
		name    string
		demands demands
		query   string
		refused bool
	}{
		{"no TLS", nil, "", true},
		{"auto_tls=false", nil, "?auto_tls=false", false},
		{"STARTTLS", demands{mailtest.StartTLS()}, "", false},
		{"implicit TLS", demands{mailtest.ImplicitTLS()}, "", false},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			server := mailtest.Start(t, append(tt.demands, mailtest.Auth("PLAIN", "me", "s3cret"))...)
			s := newSMTP(t, server.DSN()+tt.query)
			s.host = "mail.example.org" // Only the name changes: the address dialled is still the test server's.

			err := s.Send(t.Context(), sample())
			if tt.refused != (err != nil) || tt.refused && !strings.Contains(err.Error(), "auto_tls=false") {
				t.Errorf("error = %v, want refused = %v", err, tt.refused)
			}
		})
	}
}

func TestSendingWorksAgainAfterAnOutage(t *testing.T) {
	server := mailtest.Start(t)
	s := newSMTP(t, server.DSN())

	server.Stop()
	if err := s.Send(t.Context(), sample()); err == nil {
		t.Error("no error during the outage")
	}
	server.Resume()
	if err := s.Send(t.Context(), sample()); err != nil || len(server.Messages()) != 1 {
		t.Errorf("error %v with %d delivered after the outage", err, len(server.Messages()))
	}
}

func TestASilentServerIsGivenUpOn(t *testing.T) {
	for _, scheme := range []string{"smtp://", "smtps://"} {
		t.Run(scheme+" after the timeout", func(t *testing.T) {
			s := newSMTP(t, scheme+serveOnce(t, func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) }))
			s.timeout = 20 * time.Millisecond
			if err := s.Send(t.Context(), sample()); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("error = %v, want a timeout", err)
			}
		})
		t.Run(scheme+" when the caller cancels", func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			s := newSMTP(t, scheme+serveOnce(t, func(conn net.Conn) { cancel(); _, _ = io.Copy(io.Discard, conn) }))
			s.timeout = time.Hour
			if err := s.Send(ctx, sample()); !errors.Is(err, context.Canceled) {
				t.Errorf("error = %v, want the context's", err)
			}
		})
	}
}

func TestAnAcceptedMessageIsSentEvenIfTheServerHangsUp(t *testing.T) {
	addr := serveOnce(t, func(conn net.Conn) {
		text := textproto.NewConn(conn)
		for _, reply := range []string{"220 ready", "250 hello", "250 sender", "250 recipient"} {
			_ = text.PrintfLine("%s", reply)
			_, _ = text.ReadLine()
		}
		_ = text.PrintfLine("354 go on")
		_, _ = text.ReadDotBytes()
		_ = text.PrintfLine("250 queued")
	})
	if err := newSMTP(t, "smtp://"+addr).Send(t.Context(), sample()); err != nil {
		t.Errorf("error = %v, which would cause a second delivery", err)
	}
}
