package mail

import (
	"context"
	"errors"
	"io"
	"net"
	"net/textproto"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// manualTimer expires only when the test says so.
type manualTimer struct {
	timeout atomic.Int64
	expire  func()
	started chan struct{}
	// all is every time-out that it was given. Only the client may use it until Send returns.
	all []time.Duration
}

func (m *manualTimer) Reset(timeout time.Duration) bool {
	m.timeout.Store(int64(timeout))
	m.all = append(m.all, timeout)
	return true
}

func (m *manualTimer) Stop() bool { return true }

// sendTo sends a message of several blocks to a server that calls before ahead of each of its answers,
// and falls silent if that returns false.
func sendTo(ctx context.Context, t *testing.T, scheme string, before func(step string, clock *manualTimer) bool) (*manualTimer, error) {
	clock := &manualTimer{started: make(chan struct{})}
	s := newSMTP(t, scheme+serveOnce(t, func(conn net.Conn) {
		<-clock.started
		text := textproto.NewConn(conn)
		for _, step := range [][2]string{{"greeting", "220"}, {"EHLO", "250"}, {"MAIL", "250"}, {"RCPT", "250"}, {"DATA", "354"}, {"dot", "250"}, {"QUIT", "221"}} {
			if !before(step[0], clock) {
				_, _ = io.Copy(io.Discard, conn)
				return
			}
			_ = text.PrintfLine("%s go on", step[1])
			if step[0] == "DATA" {
				_, _ = text.ReadDotBytes()
			} else {
				_, _ = text.ReadLine()
			}
		}
	}))
	s.startTimer = func(timeout time.Duration, expire func()) timer {
		clock.expire = expire
		clock.Reset(timeout)
		close(clock.started)
		return clock
	}
	m := sample()
	m.Text = strings.Repeat("A long message.\n", 1000)
	return clock, s.Send(ctx, m)
}

func TestEachStepWaitsAsLongAsRFC5321Says(t *testing.T) {
	want := map[string]time.Duration{
		"greeting": 5 * time.Minute, "EHLO": 5 * time.Minute, "MAIL": 5 * time.Minute, "RCPT": 5 * time.Minute,
		"DATA": 2 * time.Minute, "dot": 10 * time.Minute, "QUIT": 2 * time.Second,
	}
	clock, err := sendTo(t.Context(), t, "smtp://", func(step string, clock *manualTimer) bool {
		if got := time.Duration(clock.timeout.Load()); got != want[step] {
			t.Errorf("the answer to %s is awaited for %v, want %v", step, got, want[step])
		}
		return true
	})
	if err != nil || !slices.Contains(clock.all, 3*time.Minute) {
		t.Errorf("error %v with the time-outs %v, want 3 minutes for a block of data", err, clock.all)
	}
}

func TestASilentServerIsLeftAtTheTimeoutOrWhenTheCallerCancels(t *testing.T) {
	for _, tt := range []struct {
		scheme, step string
		kind         error
	}{
		{"smtps://", "greeting", nil}, {"smtp://", "greeting", nil}, {"smtp://", "EHLO", nil}, {"smtp://", "MAIL", nil},
		{"smtp://", "RCPT", nil}, {"smtp://", "DATA", nil}, {"smtp://", "dot", ErrUnconfirmed},
	} {
		for _, cause := range []error{context.DeadlineExceeded, context.Canceled} {
			t.Run(tt.scheme+tt.step+" "+cause.Error(), func(t *testing.T) {
				t.Parallel()
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				_, err := sendTo(ctx, t, tt.scheme, func(step string, clock *manualTimer) bool {
					if step == tt.step && errors.Is(cause, context.Canceled) {
						cancel()
					} else if step == tt.step {
						clock.expire()
					}
					return step != tt.step
				})
				if !errors.Is(err, cause) || !errors.Is(kindOf(err), tt.kind) {
					t.Errorf("error = %v, of kind %v", err, kindOf(err))
				}
			})
		}
	}
}

func TestTheAnswerToTheFinalDotStillCountsJustAfterTheCallerCancels(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := sendTo(ctx, t, "smtp://", func(step string, clock *manualTimer) bool {
		switch step {
		case "dot":
			cancel()
		case "QUIT":
			clock.expire()
		}
		return step != "QUIT"
	})
	if err != nil {
		t.Errorf("error = %v, which would cause a second delivery", err)
	}
}
