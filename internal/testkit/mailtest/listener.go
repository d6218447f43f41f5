package mailtest

import (
	"net"
	"sync"
)

// listener plays an outage by dropping connections. It keeps its port meanwhile, so that no other test can take it.
type listener struct {
	net.Listener

	mu    sync.Mutex
	down  bool
	conns []net.Conn
}

func (l *listener) Accept() (net.Conn, error) {
	for {
		conn, err := l.Listener.Accept()
		if err != nil || l.admit(conn) {
			return conn, err
		}
		_ = conn.Close()
	}
}

func (l *listener) admit(conn net.Conn) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.down {
		l.conns = append(l.conns, conn)
	}
	return !l.down
}

func (l *listener) setDown(down bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.down = down
	if down {
		for _, conn := range l.conns {
			_ = conn.Close()
		}
		l.conns = nil
	}
}
