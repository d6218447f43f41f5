package password

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestHashingLeavesACoreForOtherRequests(t *testing.T) {
	for cores, want := range map[int]int{1: 1, 2: 1, 3: 2, 64: 2} {
		if got := workersFor(cores); got != want {
			t.Errorf("%d cores: %d workers, want %d", cores, got, want)
		}
	}
}

func TestGateRunsAFewQueuesSomeAndRefusesTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const workers, extra = 2, 7
		g := newGate(workers, func() {})
		finish := make(chan struct{})
		var started, refused atomic.Int64
		for range workers + maxWaiting + extra {
			go func() {
				if err := g.run(t.Context(), func() { started.Add(1); <-finish }); errors.Is(err, ErrBusy) {
					refused.Add(1)
				}
			}()
		}
		synctest.Wait()
		if started.Load() != workers || refused.Load() != extra {
			t.Errorf("%d running and %d refused, want %d and %d", started.Load(), refused.Load(), workers, extra)
		}

		close(finish)
		synctest.Wait()
		if started.Load() != workers+maxWaiting {
			t.Errorf("%d ran in the end, want %d", started.Load(), workers+maxWaiting)
		}
	})
}

func TestWaitingAtTheGateEndsWithTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := newGate(1, func() {})
		g.workers <- struct{}{}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()

		err := g.run(ctx, func() { t.Error("ran without a worker") })
		if !errors.Is(err, context.DeadlineExceeded) || g.inside != 0 {
			t.Errorf("error %v with %d still queued", err, g.inside)
		}
	})
}

func TestMemoryIsReturnedOnceAfterEachBurst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var returned atomic.Int64
		g := newGate(1, func() { returned.Add(1) })
		for burst := range int64(2) {
			for range 5 {
				if err := g.run(t.Context(), func() { time.Sleep(2 * idleDelay) }); err != nil {
					t.Fatal(err)
				}
				time.Sleep(idleDelay / 2)
			}
			during := returned.Load()
			time.Sleep(10 * idleDelay)
			if after := returned.Load(); during != burst || after != burst+1 {
				t.Errorf("burst %d: returned %d times by its end and %d times once idle", burst, during, after)
			}
		}
	})
}
