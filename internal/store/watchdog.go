package store

import (
	"context"
	"errors"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
)

const (
	// suspectAfter is how long the database may keep every connection waiting before it is asked for a new one.
	suspectAfter = 500 * time.Millisecond
	// glanceTimeout is how long a silent database gets to show that it is back, before a statement is refused.
	glanceTimeout = 500 * time.Millisecond
	// A pooled connection is pinged before use if it has been idle for trustedIdle, and replaced after pingTimeout.
	trustedIdle = time.Second
	pingTimeout = 2 * time.Second
)

var errSilent = errors.New("the database does not answer")

// watchdog tells a database that has gone silent from one that is working on a slow statement: only the second
// answers a new connection. Silence ends every wait, and later statements fail quickly until there is an answer.
type watchdog struct {
	// config makes connections that are not watched.
	config *pgx.ConnConfig
	stop   context.CancelFunc
	// waiting counts the calls that are blocked on the database, and heard the reads that have brought something.
	waiting, heard atomic.Int64
	silent         atomic.Bool
	// lastLoss is when a connection last ended.
	lastLoss atomic.Pointer[time.Time]
	sockets  sync.Map

	mu sync.Mutex
	// glancing is closed when the glance under way ends. It is nil if there is none.
	glancing chan struct{}
}

func startWatchdog(config *pgx.ConnConfig) *watchdog {
	ctx, stop := context.WithCancel(context.Background())
	w := &watchdog{config: config, stop: stop}
	w.lastLoss.Store(&time.Time{})
	go w.run(ctx)
	return w
}

func (w *watchdog) run(ctx context.Context) {
	for {
		heard, waited := w.heard.Load(), w.waiting.Load() > 0
		select {
		case <-ctx.Done():
			return
		case <-time.After(suspectAfter):
		}
		suspect := w.silent.Load() || (waited && w.waiting.Load() > 0 && w.heard.Load() == heard)
		if !suspect || w.answers(ctx) || w.heard.Load() != heard {
			continue
		}
		w.silent.Store(true)
		for s := range w.sockets.Range {
			_ = s.(*socket).Close()
		}
	}
}

// answers tries a new connection, within the URL's connect_timeout. A refusal is an answer: it keeps no one waiting.
// So is a first reply; see [boundFirstReply].
func (w *watchdog) answers(ctx context.Context) bool {
	var last atomic.Pointer[replySocket]
	config := w.config.Config.Copy()
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		s, err := dialForReply(ctx, w.config, network, address)
		last.Store(s)
		if err != nil {
			return nil, err
		}
		return s, nil
	}
	conn, err := pgconn.ConnectConfig(ctx, config)
	replied := last.Load() != nil && last.Load().replied.Load()
	if !replied && (pgconn.Timeout(err) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, os.ErrDeadlineExceeded)) {
		return false
	}
	if err == nil {
		_ = conn.Close(ctx)
	}
	w.heard.Add(1)
	w.silent.Store(false)
	return true
}

// glance looks briefly for an answer. All who ask meanwhile share the attempt.
func (w *watchdog) glance() <-chan struct{} {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.glancing == nil {
		w.glancing = make(chan struct{})
		go func() {
			ctx, cancel := context.WithTimeout(context.Background(), glanceTimeout)
			defer cancel()
			w.answers(ctx)
			w.mu.Lock()
			defer w.mu.Unlock()
			close(w.glancing)
			w.glancing = nil
		}()
	}
	return w.glancing
}

// BeforeQuery refuses a statement to a silent database, by giving it a deadline that has passed.
// It glances twice, because the first glance may have begun before the database came back.
func (w *watchdog) BeforeQuery(ctx context.Context, event *bun.QueryEvent) context.Context {
	for glances := 0; w.silent.Load() && event.Query != "ROLLBACK"; glances++ {
		if glances == 2 {
			expired, cancel := context.WithDeadline(ctx, time.Time{})
			cancel()
			return expired
		}
		select {
		case <-w.glance():
		case <-ctx.Done():
			return ctx
		}
	}
	return ctx
}

func (*watchdog) AfterQuery(context.Context, *bun.QueryEvent) {}

// stale reports whether a pooled connection has died. The loss of any connection casts doubt on all the others.
// The driver's own ping, which follows only if this one fails, would wait for as long as the request may.
func (w *watchdog) stale(ctx context.Context, pooled stdlib.ShouldPingParams) bool {
	if pooled.IdleDuration < min(trustedIdle, time.Since(*w.lastLoss.Load())) {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, pingTimeout)
	defer cancel()
	return pooled.Conn.Ping(ctx) != nil
}

// watched returns a configuration whose connections are closed on silence. Their waits count in waiting.
func (w *watchdog) watched(waiting *atomic.Int64) *pgx.ConnConfig {
	config := boundFirstReply(w.config)
	dial := config.DialFunc
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		// Those who were queuing for the pool when silence fell would each wait for a connection in turn.
		if w.silent.Load() {
			return nil, errSilent
		}
		waiting.Add(1)
		defer waiting.Add(-1)
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		s := &socket{Conn: conn, watchdog: w, waiting: waiting}
		w.sockets.Store(s, nil)
		return s, nil
	}
	return config
}

// socket is a connection that reports to the watchdog.
type socket struct {
	net.Conn
	watchdog *watchdog
	waiting  *atomic.Int64
}

func (s *socket) Read(p []byte) (int, error) {
	s.waiting.Add(1)
	defer s.waiting.Add(-1)
	n, err := s.Conn.Read(p)
	if n > 0 {
		s.watchdog.heard.Add(1)
	}
	return n, err
}

func (s *socket) Write(p []byte) (int, error) {
	s.waiting.Add(1)
	defer s.waiting.Add(-1)
	return s.Conn.Write(p)
}

func (s *socket) Close() error {
	s.watchdog.sockets.Delete(s)
	s.watchdog.noteLoss()
	return s.Conn.Close()
}

func (w *watchdog) noteLoss() {
	w.lastLoss.Store(new(time.Now()))
}
