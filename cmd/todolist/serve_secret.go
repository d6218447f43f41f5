package main

import (
	"context"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"todolist/internal/app"
)

// secretInterval is how often a server without APP_SECRET looks whether a restore has replaced its secret.
const secretInterval = time.Second

// runUnderKeptSecret serves until ctx ends. When the kept secret changes, it finishes the requests under way and
// goes on under the new one. Connections made meanwhile wait in the listener.
func (c *serveCommand) runUnderKeptSecret(ctx context.Context, s *settings, cfg app.Config, listener net.Listener) error {
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	metrics := cfg.Metrics
	for {
		if metrics != nil {
			cfg.Metrics = lend(metrics)
		}
		turn, endTurn := context.WithCancel(ctx)
		var watcher sync.WaitGroup
		var next string
		if s.AppSecret == "" {
			watcher.Go(func() {
				next = c.awaitOtherSecret(turn, s, cfg)
				endTurn()
			})
		}
		err := app.New(cfg).Run(turn, lend(listener))
		endTurn()
		if watcher.Wait(); next == "" || ctx.Err() != nil {
			return err
		}
		if err != nil {
			cfg.Log.Warn("a request was cut short", "error", err)
		}
		cfg.Secret = next
		cfg.Log.Info("the secret has been replaced, and the server goes on under the new one")
	}
}

// awaitOtherSecret returns the kept secret once it is not the server's, or nothing once ctx ends.
func (c *serveCommand) awaitOtherSecret(ctx context.Context, s *settings, cfg app.Config) string {
	for {
		select {
		case <-ctx.Done():
			return ""
		case <-time.After(secretInterval):
		}
		var kept string // One that cannot be read is looked for again.
		if s.sharesSecret() {
			kept, _ = cfg.Store.Setting(ctx, "secret")
		} else {
			kept, _ = s.folderSecret(c.Demo)
		}
		if kept != "" && kept != cfg.Secret {
			return kept
		}
	}
}

// lentListener is a listener that its borrower can close without freeing the address.
type lentListener struct {
	*net.TCPListener
	closed atomic.Bool
}

func lend(listener net.Listener) net.Listener {
	tcp := listener.(*net.TCPListener)
	_ = tcp.SetDeadline(time.Time{}) // If it is closed, Accept says so.
	return &lentListener{TCPListener: tcp}
}

func (l *lentListener) Accept() (net.Conn, error) {
	conn, err := l.TCPListener.Accept()
	if err != nil && l.closed.Load() {
		return nil, net.ErrClosed
	}
	return conn, err
}

// Close ends the wait in Accept.
func (l *lentListener) Close() error {
	if !l.closed.Swap(true) {
		_ = l.SetDeadline(time.Unix(1, 0)) // It fails only if the owner has closed it already.
	}
	return nil
}
