// Package app puts the parts together, the same way for the command and for the tests.
package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/url"
	"sync"
	"time"

	"todolist/domain"
	"todolist/handlers"
	"todolist/handlers/api"
	"todolist/internal/accounts"
	"todolist/internal/accounts/password"
	"todolist/internal/accounts/seal"
	"todolist/internal/accounts/sign"
	"todolist/internal/app/metrics"
	"todolist/internal/clock"
	"todolist/internal/job"
	"todolist/internal/live"
	"todolist/internal/mail"
	"todolist/internal/mail/outbox"
	"todolist/internal/outbound"
	"todolist/internal/push"
	"todolist/internal/store"
	"todolist/internal/tasks"
	"todolist/internal/webhooks"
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
	SignIn       accounts.SignInConfig
	// FileLimits are the defaults if they are zero.
	FileLimits domain.FileLimits
	// Outbound guards the requests to addresses that users have given.
	Outbound outbound.Config
}

// UseCases are all that can be done, by a server or by a command.
type UseCases struct {
	Accounts *accounts.Service
	Tasks    *tasks.Service
	Outbox   *outbox.Outbox
	Webhooks *webhooks.Service
}

// NewUseCases wires the use cases. A command, which signs no one in and sends no mail, needs only the first four settings.
func NewUseCases(cfg Config) *UseCases {
	base := cmp.Or(cfg.BaseURL, &url.URL{})
	cfg.SessionLimit = cmp.Or(cfg.SessionLimit, domain.DefaultSessionLimit)
	u := &UseCases{Tasks: tasks.New(cfg.Store, cfg.Clock, cfg.Log)}
	u.Tasks.FileLimits = cmp.Or(cfg.FileLimits, u.Tasks.FileLimits)
	client := outbound.New(cfg.Outbound)
	u.Outbox = outbox.New(outbox.Config{
		Store: cfg.Store, Tasks: u.Tasks, Clock: cfg.Clock, Log: cfg.Log, Signer: sign.New(cfg.Secret), Sender: cfg.Sender,
		Compose: views.Mailer{BaseURL: base.String(), Host: base.Hostname(), NoPasswords: cfg.SignIn.NoPasswords}.Compose, ShowLinks: cfg.ShowLinks || mail.Discards(cfg.Sender),
		Pusher: push.Sender{Client: client, Clock: cfg.Clock, BaseURL: base}, ComposePush: views.PushWriter{Base: base.Path}.Compose,
		Sealer: seal.New(cfg.Secret), SessionLimit: cfg.SessionLimit,
	})
	u.Accounts = accounts.New(accounts.Config{
		Store: cfg.Store, Outbox: u.Outbox, Clock: cfg.Clock, Hasher: cfg.Hasher, Log: cfg.Log,
		Secret: cfg.Secret, BaseURL: cfg.BaseURL, SessionLimit: cfg.SessionLimit, SignIn: cfg.SignIn,
	})
	u.Webhooks = webhooks.New(webhooks.Config{
		Store: cfg.Store, Clock: cfg.Clock, Log: cfg.Log, Sealer: seal.New(cfg.Secret), Client: client, Audit: u.Accounts.Record,
		Writers: map[domain.WebhookFormat]func(domain.WebhookContent) ([]byte, error){
			domain.WebhookJSON: api.WebhookWriter(base.String()), domain.WebhookSlack: views.SlackWriter(base.String()),
		},
	})
	return u
}

// Purge removes what has expired.
func (u *UseCases) Purge(ctx context.Context) error {
	return errors.Join(u.Accounts.Purge(ctx), u.Tasks.Purge(ctx))
}

// App is one server.
type App struct {
	*UseCases
	Hub  *live.Hub
	HTTP *handlers.Server
	// serveMetrics is nil if there are none.
	serveMetrics func(context.Context) error
}

// New wires a server without starting it.
func New(cfg Config) *App {
	u := NewUseCases(cfg)
	hub := live.NewHub(cfg.Store.Listen, cfg.Clock, cfg.Log)
	server := handlers.New(handlers.Config{
		Accounts: u.Accounts, Tasks: u.Tasks, Outbox: u.Outbox, Webhooks: u.Webhooks, Store: cfg.Store, Clock: cfg.Clock, Hub: hub,
		Signer: sign.New(cfg.Secret), BaseURL: cfg.BaseURL, Log: cfg.Log, Proxies: cfg.Proxies, Limits: cfg.Limits,
	})
	a := &App{UseCases: u, Hub: hub, HTTP: server}
	if cfg.Metrics != nil {
		page := metrics.Page{Requests: metrics.NewRequests(), Store: cfg.Store, Logins: u.Accounts.LoginCounts(), Load: server.Load, Listening: hub.Online}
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
	parts.Go(func() { a.Outbox.Run(ctx) })
	parts.Go(func() { a.Tasks.Run(ctx) })
	parts.Go(func() { a.Webhooks.Run(ctx) })
	parts.Go(func() { job.Repeat(ctx, a.HTTP.Log, "purging", time.Hour, nil, a.Purge) })
	parts.Go(func() {
		job.Repeat(ctx, a.HTTP.Log, "following the directory", domain.LDAPInterval, nil, a.Accounts.FollowLDAP)
	})

	if a.serveMetrics != nil {
		parts.Go(func() {
			if err := a.serveMetrics(ctx); err != nil {
				a.HTTP.Log.Error("the metrics have stopped", "error", err)
			}
		})
	}

	<-a.Hub.Started() // Until then, the stream of the first page would be refused.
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
