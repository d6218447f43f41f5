// Package job runs work in the background.
package job

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"time"
)

// Signal wakes one waiter. Signals sent while no one waits count as one.
type Signal chan struct{}

// NewSignal returns a signal that has not been sent.
func NewSignal() Signal {
	return make(Signal, 1)
}

// Send never waits.
func (s Signal) Send() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// Repeat runs work now, then at each interval or signal, until ctx ends. It logs only the first of a run of failures.
func Repeat(ctx context.Context, log *slog.Logger, name string, every time.Duration, woken Signal, work func(context.Context) error) {
	for failing := false; ctx.Err() == nil; {
		err := CatchPanic(ctx, work)
		if err != nil && !failing && ctx.Err() == nil {
			log.Error("background work failed", "job", name, "error", err)
		}
		failing = err != nil
		select {
		case <-ctx.Done():
		case <-woken:
		case <-time.After(every):
		}
	}
}

// CatchPanic turns a panic into an error. Its cause is in the database, and would end the server at every start.
func CatchPanic(ctx context.Context, work func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work(ctx)
}
