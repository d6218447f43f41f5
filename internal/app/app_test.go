package app_test

import (
	"context"
	"log/slog"
	"net"
	"net/url"
	"os"
	"sync"
	"testing"
	"time"

	"todolist/internal/app"
	"todolist/internal/live"
	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

type watchedListener struct {
	net.Listener
	accepting func()
}

func (l watchedListener) Accept() (net.Conn, error) {
	l.accepting()
	return l.Listener.Accept()
}

func TestNoRequestIsTakenBeforeChangesAreListenedFor(t *testing.T) {
	var config app.Config
	s := apptest.New(t, apptest.Options{Configure: func(c *app.Config) { config = *c }})
	config.BaseURL = &url.URL{Scheme: "http", Host: "todo.test"}
	a := app.New(config)
	a.Hub = live.NewHub(func(ctx context.Context, ready func(), changed func(int64, []string)) error {
		time.Sleep(200 * time.Millisecond) // The database is slow to take the connection.
		return s.Store.Listen(ctx, ready, changed)
	}, s.Clock, slog.New(slog.DiscardHandler))

	ctx, stop := context.WithCancel(t.Context())
	var online bool
	listener := watchedListener{apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t), sync.OnceFunc(func() {
		online = a.Hub.Online()
		stop()
	})}
	apptest.Check(t, a.Run(ctx, listener))
	if !online {
		t.Error("connections were accepted while a stream would still have been refused")
	}
}
