package clock_test

import (
	"sync"
	"testing"
	"time"

	"todolist/internal/clock"
)

func TestSystemTimeIsUTCInWholeMicroseconds(t *testing.T) {
	now := clock.System{}.Now()
	if now.Location() != time.UTC || now.Nanosecond()%1000 != 0 {
		t.Errorf("Now() = %v", now)
	}
}

func TestFakeMovesOnlyWhenTold(t *testing.T) {
	start := time.Date(2031, 1, 2, 9, 0, 0, 0, time.UTC)
	tests := []struct {
		name string
		move func(*clock.Fake)
		want time.Duration
	}{
		{"left alone", func(*clock.Fake) {}, 0},
		{"advanced", func(f *clock.Fake) { f.Advance(time.Hour) }, time.Hour},
		{"set back", func(f *clock.Fake) { f.Set(start.Add(-time.Hour)) }, -time.Hour},
		{"advanced by many goroutines", func(f *clock.Fake) {
			var wg sync.WaitGroup
			for range 60 {
				wg.Go(func() { f.Advance(time.Second) })
			}
			wg.Wait()
		}, time.Minute},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			fake := clock.NewFake(start)
			tt.move(fake)
			if got := fake.Now().Sub(start); got != tt.want {
				t.Errorf("moved by %v, want %v", got, tt.want)
			}
		})
	}
}
