package password

import (
	"context"
	"errors"
	"sync"
	"time"
)

// ErrBusy means that too many hashes are already waiting. The password was not looked at.
var ErrBusy = errors.New("too many passwords are being checked at once")

const (
	maxRunning = 2
	maxWaiting = 128
	// idleDelay is how long after the last hash its memory goes back to the operating system.
	idleDelay = time.Second
)

// workersFor returns how many hashes may run at once, leaving a core for other requests where there is more than one.
func workersFor(cores int) int {
	return max(1, min(maxRunning, cores-1))
}

// gate bounds the hashes that run and those that wait, and calls onIdle once a burst of them is over. Left alone,
// the Go runtime keeps argon2's memory resident for minutes.
type gate struct {
	workers chan struct{}
	onIdle  func()

	mu     sync.Mutex
	inside int // running or waiting
	idle   *time.Timer
}

func newGate(workers int, onIdle func()) *gate {
	return &gate{workers: make(chan struct{}, workers), onIdle: onIdle}
}

// run calls work when a worker is free. Work that has started is not interrupted.
func (g *gate) run(ctx context.Context, work func()) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if !g.enter() {
		return ErrBusy
	}
	defer g.leave()

	select {
	case g.workers <- struct{}{}:
		defer func() { <-g.workers }()
		work()
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (g *gate) enter() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.inside == cap(g.workers)+maxWaiting {
		return false
	}
	g.inside++
	if g.idle != nil {
		g.idle.Stop()
	}
	return true
}

func (g *gate) leave() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.inside--
	if g.inside == 0 {
		g.idle = time.AfterFunc(idleDelay, g.onIdle)
	}
}
