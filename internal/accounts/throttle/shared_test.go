package throttle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/internal/clock"
)

// shardMap is a Ledger for one goroutine.
type shardMap map[int]string

func (m shardMap) UpdateLoginShard(_ context.Context, shard int, change func(string) (string, error)) (err error) {
	m[shard], err = change(cmp.Or(m[shard], "{}"))
	return err
}

var (
	sharedStart  = time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC)
	sharedClient = netip.MustParseAddr("192.0.2.1")
)

func TestSeveralServersAdmitWhatOneWould(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		now, ledger := clock.NewFake(sharedStart), shardMap{}
		alone, servers := New(now), []*Logins{NewShared(now, ledger), NewShared(now, ledger), NewShared(now, ledger)}
		for range 80 {
			now.Advance(rapid.SampledFrom([]time.Duration{0, 0, 0, 0, 300 * time.Millisecond, time.Second, 7 * time.Second}).Draw(t, "wait"))
			name, fails := fmt.Sprint(rapid.IntRange(0, 7).Draw(t, "name")), rapid.IntRange(0, 5).Draw(t, "fails") > 0
			try := func(l *Logins) (blockedFor time.Duration) {
				attempt, err := l.Begin(context.Background(), name, sharedClient)
				if err != nil {
					return err.(*Blocked).RetryAfter //nolint:errorlint // Any other error should fail the test.
				}
				attempt.end(fails)
				return 0
			}
			// A server that knows of one block does not ask whether the attempt's other key has a longer one.
			if got, want := try(servers[rapid.IntRange(0, 2).Draw(t, "server")]), try(alone); (got == 0) != (want == 0) || got > want {
				t.Fatalf("blocked for %v, want %v", got, want)
			}
		}
	})
}

func TestThePlacesOfADeadServerLapse(t *testing.T) {
	t.Parallel()
	var s shard
	keys := keysFor("member", sharedClient)
	for i := range failuresPerUsername + 1 {
		if claimed, blockedFor := s.claim(fmt.Sprint(i), keys, sharedStart); claimed != (i < failuresPerUsername) || blockedFor != 0 {
			t.Fatalf("attempt %d: claimed %t, blocked for %s", i, claimed, blockedFor)
		}
	}
	s.expire(sharedStart.Add(lease))
	if claimed, _ := s.claim("later", keys, sharedStart.Add(lease)); !claimed {
		t.Error("the places are still held")
	}
}

func TestAServerWhoseClockIsBehindKeepsTheBlock(t *testing.T) {
	t.Parallel()
	ledger := shardMap{}
	ahead, behind := NewShared(clock.NewFake(sharedStart), ledger), NewShared(clock.NewFake(sharedStart.Add(-2*time.Second)), ledger)
	for range failuresPerUsername {
		attempt, err := ahead.Begin(t.Context(), "member", sharedClient)
		if err != nil {
			t.Fatal(err)
		}
		attempt.Failed()
	}
	_, err := behind.Begin(t.Context(), "member", sharedClient)
	if _, ok := errors.AsType[*Blocked](err); !ok {
		t.Errorf("got %v, want a block", err)
	}
}

func TestAFullShardKeepsItsBlocks(t *testing.T) {
	t.Parallel()
	var s shard
	blockedKey := keysFor("member", sharedClient)[1]
	for range failuresPerUsername {
		s.countFailure(blockedKey, sharedStart)
	}
	for i := range 3 * maxShared {
		s.countFailure(keysFor(fmt.Sprint(i), sharedClient)[1], sharedStart)
	}
	if len(s.Windows) != maxShared || s.window(blockedKey) == nil {
		t.Errorf("%d windows, of which the block is %v", len(s.Windows), s.window(blockedKey))
	}
}
