package throttle

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"todolist/internal/clock"
)

// Addresses are only map keys here: nothing is sent to them.
const here, elsewhere = "192.0.2.1", "192.0.2.2"

func newLogins() (*Logins, *clock.Fake) {
	fake := clock.NewFake(time.Date(2031, 1, 2, 9, 0, 30, 0, time.UTC))
	return New(fake), fake
}

func begin(t *testing.T, l *Logins, username, ip string) *Attempt {
	t.Helper()
	attempt, err := l.Begin(t.Context(), username, netip.MustParseAddr(ip))
	if err != nil {
		t.Fatalf("%.20s from %s: %v", username, ip, err)
	}
	return attempt
}

func fail(t *testing.T, l *Logins, username, ip string, times int) {
	t.Helper()
	for range times {
		attempt := begin(t, l, username, ip)
		attempt.Failed()
		attempt.Release()
	}
}

// blockedFor tries the right password, and returns 0 if it is admitted.
func blockedFor(t *testing.T, l *Logins, username, ip string) time.Duration {
	t.Helper()
	attempt, err := l.Begin(t.Context(), username, netip.MustParseAddr(ip))
	if blocked, ok := errors.AsType[*Blocked](err); ok {
		return blocked.RetryAfter
	}
	if err != nil {
		t.Fatal(err)
	}
	attempt.Release()
	return 0
}

func TestFiveFailuresBlockThatUsernameFromThatAddress(t *testing.T) {
	huge := strings.Repeat("a", 100_000)
	tests := []struct {
		name                 string
		failedAs, failedFrom string
		username, ip         string
		want                 time.Duration
	}{
		{"the same", "admin", here, "admin", here, time.Minute},
		{"another letter case", "Équipe", here, "éQUIPE", here, time.Minute},
		{"another username", "admin", here, "user", here, 0},
		{"an empty username", "", here, "user", here, 0},
		{"a huge username", huge, here, huge, here, time.Minute},
		{"huge usernames that differ at the end", huge + "a", here, huge + "b", here, 0},
		{"another address", "admin", here, "admin", elsewhere, 0},
		{"IPv4-mapped", "admin", here, "admin", "::ffff:" + here, time.Minute},
		{"another IPv4-mapped address", "admin", "::ffff:" + here, "admin", "::ffff:" + elsewhere, 0},
		{"the same /64", "admin", "2001:db8::1", "admin", "2001:db8::ffff:0:0:2%eth0", time.Minute},
		{"another /64", "admin", "2001:db8::1", "admin", "2001:db8:0:1::1", 0},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			l, _ := newLogins()
			fail(t, l, tt.failedAs, tt.failedFrom, 5)
			if got := blockedFor(t, l, tt.username, tt.ip); got != tt.want {
				t.Errorf("blocked for %v, want %v", got, tt.want)
			}
		})
	}
}

func TestTwentyFiveFailuresBlockTheAddress(t *testing.T) {
	l, _ := newLogins()
	for i := range 25 {
		fail(t, l, fmt.Sprint("user", i), here, 1)
	}
	if got := blockedFor(t, l, "admin", here); got != time.Minute {
		t.Errorf("blocked for %v, want a minute", got)
	}
	if got := blockedFor(t, l, "admin", elsewhere); got != 0 {
		t.Errorf("another address is blocked for %v", got)
	}
}

func TestAllFailuresComeBackAMinuteAfterTheFirst(t *testing.T) {
	l, fake := newLogins()
	for range 2 {
		fail(t, l, "admin", here, 1)
		fake.Advance(40 * time.Second)
		fail(t, l, "admin", here, 4)
		if got := blockedFor(t, l, "admin", here); got != 20*time.Second {
			t.Fatalf("blocked for %v, want 20s", got)
		}
		fake.Advance(20*time.Second - time.Nanosecond)
		if got := blockedFor(t, l, "admin", here); got != time.Second {
			t.Fatalf("at the last instant, blocked for %v, want 1s", got)
		}
		fake.Advance(time.Nanosecond)
	}
}

func TestSettingTheClockBackDoesNotStretchABlock(t *testing.T) {
	l, fake := newLogins()
	fail(t, l, "admin", here, 5)
	fake.Advance(-time.Hour)
	if got := blockedFor(t, l, "admin", here); got > time.Minute {
		t.Errorf("blocked for %v", got)
	}
}

func TestParallelAttemptsAreLimitedOnlyByFailures(t *testing.T) {
	tests := []struct {
		name                string
		attempts, usernames int
		end                 func(*Attempt)
		wantAdmitted        int64
	}{
		{"right password", 30, 1, (*Attempt).Release, 30},
		{"right passwords of a whole office", 100, 100, (*Attempt).Release, 100},
		{"wrong password", 100, 1, (*Attempt).Failed, 5},
		{"wrong passwords for many usernames", 100, 100, (*Attempt).Failed, 25},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				l, _ := newLogins()
				var admitted atomic.Int64
				var wg sync.WaitGroup
				for i := range tt.attempts {
					wg.Go(func() {
						attempt, err := l.Begin(t.Context(), fmt.Sprint("user", i%tt.usernames), netip.MustParseAddr(here))
						if err == nil {
							admitted.Add(1)
							time.Sleep(time.Millisecond) // In a bubble this lasts until all the others have asked.
							tt.end(attempt)
						}
					})
				}
				wg.Wait()
				if got := admitted.Load(); got != tt.wantAdmitted {
					t.Errorf("%d admitted, want %d", got, tt.wantAdmitted)
				}
			})
		})
	}
}

func TestWaitingEndsWithTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, _ := newLogins()
		for range 5 {
			defer begin(t, l, "admin", here).Release()
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := l.Begin(ctx, "admin", netip.MustParseAddr(here)); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("error = %v, want the context's", err)
		}
	})
}
