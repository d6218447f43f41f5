package throttle

import (
	"fmt"
	"testing"
	"time"
)

// flood fails from many networks, with each of the usernames.
func flood(t *testing.T, l *Logins, networks, usernames, failures int) {
	t.Helper()
	for n := range networks {
		for u := range usernames {
			fail(t, l, fmt.Sprint("user", u), fmt.Sprintf("2001:db8:1:%x::1", n), failures)
		}
	}
}

func TestAFloodNeitherFreesABlockedKeyNorLocksOthersOut(t *testing.T) {
	tests := []struct {
		name                          string
		capacity                      int
		networks, usernames, failures int
	}{
		{"of single failures", maxWindows, maxWindows, 1, 1},
		{"of blocked keys", 100, 100, 5, 5},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			l, fake := newLogins()
			l.table.capacity = tt.capacity
			fail(t, l, "admin", here, 5)
			flood(t, l, tt.networks, tt.usernames, tt.failures)

			if got := len(l.table.buckets); got > tt.capacity {
				t.Errorf("%d buckets, want at most %d", got, tt.capacity)
			}
			if got := blockedFor(t, l, "admin", here); got != time.Minute {
				t.Errorf("the blocked key is blocked for %v, want a minute", got)
			}
			if got := blockedFor(t, l, "admin", elsewhere); got != 0 {
				t.Errorf("a newcomer is blocked for %v", got)
			}

			fake.Advance(time.Minute)
			fail(t, l, "admin", elsewhere, 1)
			if got := len(l.table.buckets); got != 2 {
				t.Errorf("%d buckets a minute later, want only the 2 of the latest failure", got)
			}
		})
	}
}

func TestAFullTableStillCountsANewcomer(t *testing.T) {
	l, _ := newLogins()
	l.table.capacity = 100
	flood(t, l, 100, 1, 1)
	fail(t, l, "admin", here, 5)
	if got := blockedFor(t, l, "admin", here); got != time.Minute {
		t.Errorf("blocked for %v, want a minute", got)
	}
}

func TestSuccessesLeaveNothingBehind(t *testing.T) {
	l, _ := newLogins()
	for i := range 100 {
		begin(t, l, fmt.Sprint("user", i), here).Release()
	}
	if got := len(l.table.buckets); got != 0 {
		t.Errorf("%d buckets, want none", got)
	}
}
