// Package memo lets many callers share the result of one piece of work.
package memo

import (
	"errors"
	"sync"
)

// Memo remembers one value per key. Its zero value is ready for use.
type Memo struct {
	mu      sync.Mutex
	entries map[any]*entry
}

type entry struct {
	done  chan struct{}
	value any
	err   error
}

var errPanicked = errors.New("the shared work panicked")

// Do returns the value for a comparable key, calling load only if no one has yet. Callers that arrive
// meanwhile wait for it. An error reaches those callers but is not remembered.
func Do[V any](m *Memo, key any, load func() (V, error)) (V, error) {
	m.mu.Lock()
	e, started := m.entries[key]
	if !started {
		e = &entry{done: make(chan struct{}), err: errPanicked}
		if m.entries == nil {
			m.entries = map[any]*entry{}
		}
		m.entries[key] = e
	}
	m.mu.Unlock()

	if !started {
		func() {
			defer m.finish(key, e)
			e.value, e.err = load()
		}()
	}
	<-e.done
	value, _ := e.value.(V)
	return value, e.err
}

func (m *Memo) finish(key any, e *entry) {
	if e.err != nil {
		m.mu.Lock()
		delete(m.entries, key)
		m.mu.Unlock()
	}
	close(e.done)
}
