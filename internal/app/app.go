// Package app puts the parts together, the same way for the command and for the tests.
package app

import (
	"context"
	"log/slog"
	"net"
	"net/url"
	"sync"
	"time"

	"todolist/handlers"
	"todolist/internal/accounts/password"
	"todolist/internal/accounts/sign"
	"todolist/internal/app/metrics"
	"todolist/internal/clock"
	"todolist/internal/live"
	"todolist/internal/mail"
	"todolist/internal/service"
	"todolist/internal/store"
	"todolist/views"
)

// shutdownTimeout is how long requests under way get to finish.
const shutdownTimeout = 20 * time.Second

// Config is all that a server needs. The store must be migrated.
type Config struct {
	Store  *store.Store
	Clock  clock.Clock
	Hasher *password.Hasher
	Log    *slog.Logger
	// Metrics, if set, is where Run serves them.
	Metrics net.Listener
	Proxies handlers.Proxies
	Limits  handlers.Limits
	Sender  mail.Sender
	// ShowLinks is set when Sender reaches no one. It goes without saying for one that discards.
	ShowLinks bool
	Secret    string
	// BaseURL is the public address, without a trailing slash.
	BaseURL *url.URL
	// SessionLimit is how long any session lasts at most. Zero means the default.
	SessionLimit time.Duration
}

// App is one server.
type App struct {
	Service *service.Service
	Hub     *live.Hub
	HTTP    *handlers.Server

	// serveMetrics is nil if there are none.
	serveMetrics func(context.Context) error
}

// New wires a server without starting it.
func New(cfg Config) *App {
	svc := service.New(service.Config{
		Store: cfg.Store, Clock: cfg.Clock, Hasher: cfg.Hasher, Log: cfg.Log,
		Secret: cfg.Secret, BaseURL: cfg.BaseURL, SessionLimit: cfg.SessionLimit,
		Sender: cfg.Sender, Compose: views.Mailer{BaseURL: cfg.BaseURL.String(), Host: cfg.BaseURL.Hostname()}.Compose,
		ShowLinks: cfg.ShowLinks || mail.Discards(cfg.Sender),
	})
	hub := live.NewHub(cfg.Store.Listen, cfg.Clock, cfg.Log)
	server := handlers.New(handlers.Config{
		Service: svc, Hub: hub, Signer: sign.New(cfg.Secret), BaseURL: cfg.BaseURL, Log: cfg.Log, Proxies: cfg.Proxies, Limits: cfg.Limits,
	})
	a := &App{Service: svc, Hub: hub, HTTP: server}
	if cfg.Metrics != nil {
		page := metrics.Page{Requests: metrics.NewRequests(), Store: cfg.Store, Logins: svc.LoginCounts(), Load: server.Load, Listening: hub.Online}
		server.Measure = page.Requests.Measure
		a.serveMetrics = func(ctx context.Context) error { return page.Serve(ctx, cfg.Metrics) }
	}
	return a
}

// Run serves until ctx ends, then closes the streams and finishes the requests under way.
func (a *App) Run(ctx context.Context, listener net.Listener) error {
	ctx, stop := context.WithCancel(ctx)
	var parts sync.WaitGroup
	defer parts.Wait()
	defer stop()
	parts.Go(func() { a.Hub.Run(ctx) })
	parts.Go(func() { a.Service.RunBackground(ctx) })

	if a.serveMetrics != nil {
		parts.Go(func() {
			if err := a.serveMetrics(ctx); err != nil {
				a.HTTP.Log.Error("the metrics have stopped", "error", err)
			}
		})
	}

	failed := make(chan error, 1)
	parts.Go(func() { failed <- a.HTTP.Serve(listener) })
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	deadline, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	err := a.HTTP.Shutdown(deadline)
	_ = listener.Close() // Shutdown has closed it, unless it came before Serve had begun.
	return err
}
