package mail

import (
	"context"
	"errors"
	"maps"
	"net"
	"net/textproto"
	"slices"
	"strings"
	"sync"
	"testing"

	"todolist/internal/testkit/mailtest"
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

func TestNullDiscardsMessages(t *testing.T) {
	null := newSMTP(t, "null://null")
	if err := null.Send(t.Context(), sample()); err != nil || !Discards(null) {
		t.Errorf("error = %v, Discards = %v", err, Discards(null))
	}
	if Discards(newSMTP(t, "smtp://localhost")) || Discards(newFolder(t)) {
		t.Error("a real sender passes for one that discards")
	}
}

// given sends m, and returns what the server was given at each stage.
func given(t *testing.T, server *mailtest.Server, s *SMTP, m Message) (map[mailtest.Stage]string, error) {
	t.Helper()
	var mu sync.Mutex
	steps := map[mailtest.Stage]string{}
	server.AnswerWith(func(stage mailtest.Stage, text string) error {
		mu.Lock()
		defer mu.Unlock()
		steps[stage] = text
		return nil
	})
	err := s.Send(t.Context(), m)
	mu.Lock()
	defer mu.Unlock()
	return maps.Clone(steps), err
}

func TestTheClientIntroducesItselfByADomainOrAnAddress(t *testing.T) {
	server := mailtest.Start(t)
	for _, tt := range []struct{ site, query, want string }{
		{"tasks.example.org", "", "tasks.example.org"},
		{"tasks.example.org.", "", "tasks.example.org"},
		{"tâches.example", "", "xn--tches-3qa.example"},
		{"", "", "[127.0.0.1]"},
		{"localhost", "", "[127.0.0.1]"},
		{"todo.localhost", "", "[127.0.0.1]"},
		{"intranet", "", "[127.0.0.1]"},
		{"192.0.2.1", "", "[127.0.0.1]"},
		{"tasks.example.org", "?local_domain=out.example.org", "out.example.org"},
		{"tasks.example.org", "?local_domain=192.0.2.1", "[192.0.2.1]"},
		{"tasks.example.org", "?local_domain=2001:db8::1", "[IPv6:2001:db8::1]"},
	} {
		m := sample()
		m.Site = tt.site
		if steps, err := given(t, server, newSMTP(t, server.DSN()+tt.query), m); err != nil || steps[mailtest.AtHello] != tt.want {
			t.Errorf("%q%s: EHLO %s, %v; want %s", tt.site, tt.query, steps[mailtest.AtHello], err, tt.want)
		}
	}
}

func TestInternationalAddresses(t *testing.T) {
	modern, old := mailtest.Start(t), mailtest.Start(t, mailtest.ASCIIOnly())
	const plain = "me@example.org"
	for _, tt := range []struct {
		server                  *mailtest.Server
		from, to                string
		wantSender, wantAddress string
		wantErr                 error
	}{
		{modern, plain, plain, plain, plain, nil},
		{modern, plain, "zoe@bücher.example", plain, "zoe@xn--bcher-kva.example", nil},
		{old, "me@BÜCHER.example", "Zoe@bücher.example", "me@xn--bcher-kva.example", "Zoe@xn--bcher-kva.example", nil},
		{modern, plain, "zoé@example.org", plain + " SMTPUTF8", "zoé@example.org", nil},
		{modern, plain, "用户@例子.example", plain + " SMTPUTF8", "用户@xn--fsqu00a.example", nil},
		{modern, "tâches@example.org", plain, "tâches@example.org SMTPUTF8", plain, nil},
		{old, plain, "zoé@example.org", "", "", ErrMessageRefused},
		{old, "tâches@example.org", plain, "", "", ErrSettingsRefused},
		{modern, plain, "zoe@-é.example", "", "", ErrMessageRefused},
	} {
		s, err := NewSMTP(tt.server.DSN(), tt.from)
		if err != nil {
			t.Fatal(err)
		}
		m := sample()
		m.To = tt.to
		steps, err := given(t, tt.server, s, m)
		if !errors.Is(err, tt.wantErr) || steps[mailtest.AtSender] != tt.wantSender || steps[mailtest.AtMessage] != tt.wantAddress {
			t.Errorf("from %s to %s: %q, %v", tt.from, tt.to, steps, err)
		}
	}
}

func TestOnlyA5xxIsFinalAndItSaysWhatIsRefused(t *testing.T) {
	server := mailtest.Start(t, mailtest.Auth("PLAIN", "me", "s3cret"))
	for _, tt := range []struct {
		stage mailtest.Stage
		code  int
		want  error
	}{
		{mailtest.AtHello, 550, ErrSettingsRefused}, {mailtest.AtHello, 421, nil},
		{mailtest.AtAuth, 535, ErrSettingsRefused}, {mailtest.AtAuth, 454, nil},
		{mailtest.AtSender, 553, ErrSettingsRefused}, {mailtest.AtSender, 451, nil},
		{mailtest.AtRecipient, 550, ErrMessageRefused}, {mailtest.AtRecipient, 450, nil}, {mailtest.AtRecipient, 530, ErrMessageRefused},
		{mailtest.AtMessage, 554, ErrMessageRefused}, {mailtest.AtMessage, 451, nil},
	} {
		server.AnswerWith(func(stage mailtest.Stage, _ string) error {
			if stage == tt.stage {
				return mailtest.Reply(tt.code, "Not today")
			}
			return nil
		})
		err := newSMTP(t, server.DSN()).Send(t.Context(), sample())
		if err == nil || !strings.Contains(err.Error(), "Not today") || !errors.Is(kindOf(err), tt.want) {
			t.Errorf("%d at %s: %v, of kind %v; want %v", tt.code, tt.stage, err, kindOf(err), tt.want)
		}
	}
	for greeting, want := range map[string]error{"554 No service": ErrSettingsRefused, "421 Busy": nil} {
		addr := serveOnce(t, func(conn net.Conn) { _ = textproto.NewConn(conn).PrintfLine("%s", greeting) })
		if err := newSMTP(t, "smtp://"+addr).Send(t.Context(), sample()); err == nil || !errors.Is(kindOf(err), want) {
			t.Errorf("greeted with %s: %v, of kind %v; want %v", greeting, err, kindOf(err), want)
		}
	}
}

func kindOf(err error) error {
	f, _ := errors.AsType[failure](err)
	return f.kind
}

func TestMicrosoftsRefusalOfAPasswordComesWithAdvice(t *testing.T) {
	server := mailtest.Start(t, mailtest.Auth("LOGIN", "me", "s3cret"))
	server.AnswerWith(func(stage mailtest.Stage, _ string) error {
		if stage == mailtest.AtAuth {
			return mailtest.Reply(535, "5.7.139 No basic authentication")
		}
		return nil
	})
	err := newSMTP(t, server.DSN()).Send(t.Context(), sample())
	if !errors.Is(err, ErrSettingsRefused) || !strings.Contains(err.Error(), "connector") {
		t.Errorf("error = %v", err)
	}
}

func TestAFailureToConnectWithoutAPortNamesSymfonysDefault(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel() // So nothing is dialled.
	for dsn, want := range map[string]bool{
		"smtp://127.0.0.1": true, "smtp://127.0.0.1:25": false, "smtps://127.0.0.1": false, "smtp://127.0.0.1?auto_tls=false": false,
	} {
		if err := newSMTP(t, dsn).Send(ctx, sample()); err == nil || strings.Contains(err.Error(), "smtps://") != want {
			t.Errorf("%s: %v", dsn, err)
		}
	}
}
