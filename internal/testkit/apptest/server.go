// Package apptest runs the whole application for a test: on loopback, on a database of its own,
// with a real SMTP server and a clock that the test moves. A package that uses it calls pgtest.Main.
package apptest

import (
	"cmp"
	"context"
	"log/slog"
	"net"
	"net/url"
	"testing"
	"time"

	"todolist/internal/accounts/password"
	"todolist/internal/app"
	"todolist/internal/clock"
	"todolist/internal/mail"
	"todolist/internal/store"
	"todolist/internal/testkit/mailtest"
)

// Start is the clock's first reading: a Wednesday, 10:00 in Paris.
var Start = time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)

// Options change the server that New starts. The zero value suits most tests.
type Options struct {
	// Beside makes this a second server on another's database, clock and mail server.
	Beside *Server
	// DatabaseURL replaces the new empty database.
	DatabaseURL string
	// BaseURL replaces the address listened on. Its path, if any, is added to URL.
	BaseURL string
	// Configure has the last word.
	Configure func(*app.Config)
}

// Server is a running application.
type Server struct {
	*app.App
	// URL is where the server listens, with the base path.
	URL         string
	DatabaseURL string
	Store       *store.Store
	Clock       *clock.Fake
	Hasher      *password.Hasher
	Mail        *mailtest.Server
	Log         *Log

	t      testing.TB
	config app.Config
	addr   string
	stop   func()
	db     *database
}

// New starts a server with no account, and stops it when the test ends.
func New(t testing.TB, options ...Options) *Server {
	t.Helper()
	var o Options
	if len(options) > 0 {
		o = options[0]
	}
	s := &Server{t: t, Hasher: password.NewHasher(password.Fast), Log: newLog(t), DatabaseURL: o.DatabaseURL}
	if o.Beside != nil {
		s.DatabaseURL, s.Clock, s.Mail = cmp.Or(o.DatabaseURL, o.Beside.DatabaseURL), o.Beside.Clock, o.Beside.Mail
	} else {
		s.Clock, s.Mail = clock.NewFake(Start), mailtest.Start(t)
	}
	if s.DatabaseURL == "" {
		s.db = takeDatabase(t)
	} else {
		s.db = openDatabase(t, s.DatabaseURL)
	}
	s.DatabaseURL, s.Store = s.db.url, s.db.store

	listener := Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	s.addr = listener.Addr().String()
	base := Must(url.Parse(cmp.Or(o.BaseURL, "http://"+s.addr)))(t)
	s.URL = "http://" + s.addr + base.Path
	s.config = app.Config{
		Store: s.Store, Clock: s.Clock, Hasher: s.Hasher, Log: slog.New(slog.NewTextHandler(s.Log, nil)),
		Sender: Must(mail.NewSMTP(s.Mail.DSN(), "todolist@example.org"))(t), Secret: "a secret for tests", BaseURL: base,
	}
	if o.Configure != nil {
		o.Configure(&s.config)
	}
	s.run(listener)
	t.Cleanup(s.Stop)
	return s
}

func (s *Server) run(listener net.Listener) {
	s.App = app.New(s.config)
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan error)
	go func(running *app.App) { stopped <- running.Run(ctx, listener) }(s.App)
	s.stop = func() {
		cancel()
		Check(s.t, <-stopped)
	}

}

// Stop shuts the server down, if it is running.
func (s *Server) Stop() {
	if stop := s.stop; stop != nil {
		s.stop = nil
		stop()
	}
}

// Restart starts a new process's worth of state on the same address and database.
func (s *Server) Restart() {
	s.Stop()
	s.run(Must(net.Listen("tcp", s.addr))(s.t))
}
