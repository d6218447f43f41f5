package api

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
)

func FuzzCursor(f *testing.F) {
	valid := *writeBinaryCursor("due", &domain.SortCursor{Rank: [3]int64{0, -1804669200000000, -7}, ZoneOffset: 3600})
	for _, seed := range []string{valid, valid + "=", valid[:len(valid)-1], valid[:8] + "\n" + valid[8:], *writeCursor("newest", "x"), "\x00", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cursor string) {
		position, err := readBinaryCursor[domain.SortCursor](cursor, "due")
		if err == nil && cursor != "" && *writeBinaryCursor("due", position) != cursor {
			t.Errorf("%q is accepted, but is not what %v is written as", cursor, position)
		}
	})
}

func TestAPositionIsReadBackInItsOwnOrderOnly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		position := rapid.Make[domain.SortCursor]().Draw(t, "position")
		cursor := *writeBinaryCursor("due", &position)
		if got, err := readBinaryCursor[domain.SortCursor](cursor, "due"); err != nil || *got != position {
			t.Errorf("read back as %v, %v", got, err)
		}
		if _, err := readBinaryCursor[domain.SortCursor](cursor, "newest"); err == nil {
			t.Error("accepted in another order")
		}
	})
}

func TestLimitsForgetTheTokenIdleLongest(t *testing.T) {
	l, now := newLimits(3), time.Now()
	for range Burst {
		l.take(1, now)
	}
	for token := int64(2); token < 100; token++ {
		if l.take(token, now) != 0 || l.take(1, now) == 0 {
			t.Fatalf("token %d: it is refused, or the busy token has been forgotten", token)
		}
	}
	if len(l.byToken) != 3 || l.recent.Len() != 3 {
		t.Errorf("the table holds %d and %d limiters, want 3", len(l.byToken), l.recent.Len())
	}
}
