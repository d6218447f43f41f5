package live_test

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"todolist/internal/clock"
	"todolist/internal/live"
)

// rig is a running hub whose database is two channels.
type rig struct {
	*live.Hub
	t       *testing.T
	commits chan string
	breaks  chan struct{}
}

// withHub runs the test on virtual time, which begins at the start of a minute.
func withHub(t *testing.T, test func(t *testing.T, r rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := rig{t: t, commits: make(chan string), breaks: make(chan struct{})}
		r.Hub = live.NewHub(r.listen, clock.System{}, slog.New(slog.DiscardHandler))
		go r.Run(t.Context())
		synctest.Wait()
		test(t, r)
	})
}

func (r rig) listen(ctx context.Context, ready func(), changed func(int64, []string)) error {
	ready()
	for revision := int64(1); ; revision++ {
		select {
		case topic := <-r.commits:
			changed(revision, []string{topic})
		case <-r.breaks:
			return errors.New("the connection broke")
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// subscribe returns a subscription that has made its first read.
func (r rig) subscribe(userID int64) *live.Subscription {
	r.t.Helper()
	sub, err := r.Subscribe(userID)
	if err != nil {
		r.t.Fatal(err)
	}
	if woken := isReady(sub.Woken()); !woken {
		r.t.Error("a new subscription is not woken")
	}
	if round, _ := read(sub); !round.Changed("anything") {
		r.t.Error("a new subscription is not told to read everything")
	}
	return sub
}

func isReady(c <-chan struct{}) bool {
	synctest.Wait()
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// read follows two topics, and reports whether the second has changed.
func read(sub *live.Subscription) (round live.Round, changed bool) {
	_ = sub.Read(func(r live.Round) ([][]string, error) {
		round, changed = r, r.Changed("followed")
		return [][]string{{live.All}, {"followed"}}, nil
	})
	return round, changed
}

func TestAChangeWakesEveryoneToOneNewRound(t *testing.T) {
	withHub(t, func(t *testing.T, r rig) {
		first, second, gone := r.subscribe(1), r.subscribe(2), r.subscribe(3)
		gone.Cancel()
		before, _ := read(first)
		r.commits <- live.All
		if !isReady(first.Woken()) || !isReady(second.Woken()) || isReady(gone.Woken()) {
			t.Error("the change did not wake exactly those subscribed")
		}
		one, _ := read(first)
		if other, _ := read(second); one.Memo != other.Memo || one.Memo == before.Memo {
			t.Error("the subscriptions do not share a new round")
		}
	})
}

func TestABurstCostsTwoRoundsAndItsLastChangeIsNotLost(t *testing.T) {
	withHub(t, func(t *testing.T, r rig) {
		sub, asleep, rounds := r.subscribe(1), r.subscribe(2), 0
		for range 1000 {
			r.commits <- live.All
			if isReady(sub.Woken()) {
				rounds++
			}
		}
		time.Sleep(time.Second)
		if !isReady(sub.Woken()) || rounds != 1 {
			t.Errorf("got %d rounds during the burst, want 1 and another after it", rounds)
		}
		if !isReady(asleep.Woken()) || isReady(asleep.Woken()) {
			t.Error("a subscription that slept through it is not woken exactly once")
		}
	})
}

func TestOnlyAFollowedTopicWakes(t *testing.T) {
	withHub(t, func(t *testing.T, r rig) {
		sub := r.subscribe(1)
		r.commits <- "another"
		if time.Sleep(time.Second); isReady(sub.Woken()) {
			t.Error("woken by a topic that it does not follow")
		}
		r.commits <- "followed"
		if !isReady(sub.Woken()) {
			t.Error("not woken by a topic that it follows")
		}
		round, first := read(sub)
		if _, second := read(sub); !first || second || round.Revision != 2 {
			t.Errorf("told of the change: %v, then %v, at revision %d", first, second, round.Revision)
		}
	})
}

func TestAChangeDuringAReadIsNotLostEvenInATopicThatItBeginsToFollow(t *testing.T) {
	withHub(t, func(t *testing.T, r rig) {
		sub := r.subscribe(1)
		_ = sub.Read(func(live.Round) ([][]string, error) {
			r.commits <- "new"
			synctest.Wait()
			return [][]string{{"new"}}, nil
		})
		if !isReady(sub.Woken()) {
			t.Error("not woken")
		}
	})
}

func TestAQuietHubWakesOnlyWhenTheMinuteTurns(t *testing.T) {
	withHub(t, func(t *testing.T, r rig) {
		sub := r.subscribe(1)
		time.Sleep(59 * time.Second)
		early := isReady(sub.Woken())
		time.Sleep(2 * time.Second)
		if late := isReady(sub.Woken()); early || !late {
			t.Errorf("woken before the minute: %v, after it: %v", early, late)
		}
	})
}

func TestNoSubscriptionOutlivesTheConnection(t *testing.T) {
	withHub(t, func(t *testing.T, r rig) {
		sub := r.subscribe(1)
		before, _ := read(sub)
		r.breaks <- struct{}{}
		if !isReady(sub.Closed()) {
			t.Error("the subscription is still open")
		}
		if _, err := r.Subscribe(1); !errors.Is(err, live.ErrOffline) {
			t.Errorf("subscribing while offline: %v", err)
		}
		time.Sleep(time.Second)
		if after, _ := read(r.subscribe(1)); after.Memo == before.Memo {
			t.Error("what was read before the outage is still shared")
		}
	})
}
