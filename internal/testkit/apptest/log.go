package apptest

import (
	"strings"
	"sync"
	"testing"
)

// Log collects what a server logs, and shows it if the test fails.
type Log struct {
	mu   sync.Mutex
	text strings.Builder
}

func newLog(t testing.TB) *Log {
	log := &Log{}
	t.Cleanup(func() {
		if t.Failed() && log.String() != "" {
			t.Log("the server logged:\n" + log.String())
		}
	})
	return log
}

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}
