// Package metrics counts what a server does, and serves the counts to Prometheus.
package metrics

import (
	"fmt"
	"sync"
	"time"

	vm "github.com/VictoriaMetrics/metrics"
)

// durationBounds are in seconds. The last is the time that a handler is given.
var durationBounds = []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 15}

// Requests counts and times answers. Its labels must come from fixed sets.
type Requests struct {
	set *vm.Set

	mu     sync.RWMutex
	series map[labels]series
}

type labels struct {
	method, route string
	status        int
}

type series struct {
	count    *vm.Counter
	duration *vm.PrometheusHistogram
}

// NewRequests returns a Requests that has counted nothing.
func NewRequests() *Requests {
	return &Requests{set: vm.NewSet(), series: map[labels]series{}}
}

// Measure records one answer. It allocates only for the first of its kind.
func (r *Requests) Measure(method, route string, status int, took time.Duration) {
	key := labels{method, route, status}
	r.mu.RLock()
	s, known := r.series[key]
	r.mu.RUnlock()
	if !known {
		s = series{
			r.set.GetOrCreateCounter(fmt.Sprintf(`todolist_requests_total{method=%q,route=%q,status="%d"}`, method, route, status)),
			r.set.GetOrCreatePrometheusHistogramExt(fmt.Sprintf(`todolist_request_duration_seconds{route=%q}`, route), durationBounds),
		}
		r.mu.Lock()
		r.series[key] = s
		r.mu.Unlock()
	}
	s.count.Inc()
	s.duration.Update(took.Seconds())
}
