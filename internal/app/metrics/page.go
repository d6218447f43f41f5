package metrics

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	vm "github.com/VictoriaMetrics/metrics"

	"todolist/handlers"
	"todolist/internal/accounts/throttle"
	"todolist/internal/store"
)

const (
	// databaseTimeout lets a scrape succeed while the database is away.
	databaseTimeout = 2 * time.Second
	transferTimeout = 10 * time.Second
)

// Page is everything that a scrape reads.
type Page struct {
	Requests *Requests
	Store    *store.Store
	Logins   *throttle.Counts
	Load     func() handlers.Load
	// Listening reports whether live updates work.
	Listening func() bool
}

// Serve answers GET /metrics until ctx ends.
func (p Page) Serve(ctx context.Context, listener net.Listener) error {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /metrics", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
		p.write(r.Context(), w)
	})
	server := &http.Server{Handler: mux, ReadTimeout: transferTimeout, WriteTimeout: transferTimeout, MaxHeaderBytes: 8 << 10}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); ctx.Err() == nil {
		return fmt.Errorf("serving the metrics: %w", err)
	}
	return nil
}

func (p Page) write(ctx context.Context, w io.Writer) {
	gauge := func(name string, value int) { vm.WriteGaugeFloat64(w, "todolist_"+name, float64(value)) }
	counter := func(name string, value uint64) { vm.WriteCounterUint64(w, "todolist_"+name, value) }
	p.Requests.set.WritePrometheus(w)

	load := p.Load()
	gauge("connections", load.Connections)
	counter("connections_refused_total", load.RefusedConnections)
	gauge("large_requests", load.LargeRequests)
	gauge("streams", load.Streams)
	gauge("uploads", load.Uploads)
	gauge("downloads", load.Downloads)
	gauge("live_up", oneIf(p.Listening()))

	counter(`login_attempts_total{result="admitted"}`, p.Logins.Admitted.Load())
	counter(`login_attempts_total{result="blocked"}`, p.Logins.Blocked.Load())
	counter(`login_attempts_total{result="busy"}`, p.Logins.Busy.Load())
	counter("login_failures_total", p.Logins.Failed.Load())

	pool := p.Store.PoolStats()
	gauge(`pool_connections{state="in_use"}`, pool.InUse)
	gauge(`pool_connections{state="idle"}`, pool.Idle)
	gauge("pool_max_connections", pool.MaxOpenConnections)
	vm.WriteCounterFloat64(w, "todolist_pool_waits_total", float64(pool.WaitCount))
	vm.WriteCounterFloat64(w, "todolist_pool_wait_seconds_total", pool.WaitDuration.Seconds())

	ctx, cancel := context.WithTimeout(ctx, databaseTimeout)
	defer cancel()
	waiting, failing, err := p.Store.MailBacklog(ctx)
	gauge("database_up", oneIf(err == nil))
	if err == nil {
		vm.WriteGaugeUint64(w, "todolist_outbox_messages", waiting)
		vm.WriteGaugeUint64(w, "todolist_outbox_failing_messages", failing)
	}
	if pushes, devices, err := p.Store.PushBacklog(ctx); err == nil {
		vm.WriteGaugeUint64(w, "todolist_outbox_pushes", pushes)
		vm.WriteGaugeUint64(w, "todolist_push_failing_devices", devices)
	}
	vm.WriteProcessMetrics(w)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
