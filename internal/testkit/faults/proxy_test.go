package faults

import (
	"fmt"
	"net"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"todolist/internal/testkit/apptest"
)

type mode int

const (
	passing mode = iota
	// refusing hangs up on every connection. It keeps its port, so that no other test can take it.
	refusing
	// silent accepts connections and loses what they send. One that has known silence never works again.
	silent
)

// proxy stands on loopback before a server that the test has started.
type proxy struct {
	addr string

	mu    sync.Mutex
	mode  mode
	links []*link
}

type link struct {
	client, server net.Conn
	lost           atomic.Bool
}

// intercept may answer what a client has sent, in place of the server.
type intercept func(sent []byte) (answer string)

func startProxy(t *testing.T, network, target string, answer intercept) *proxy {
	listener := apptest.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	p := &proxy{addr: listener.Addr().String()}
	t.Cleanup(func() {
		_ = listener.Close()
		p.set(refusing)
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			p.admit(client, network, target, answer)
		}
	}()
	return p
}

// proxyDatabase also returns the URL that goes through the proxy.
func proxyDatabase(t *testing.T, direct string) (*proxy, string) {
	config := apptest.Must(pgconn.ParseConfig(direct))(t)
	network, target := pgconn.NetworkAddress(config.Host, config.Port)
	p := startProxy(t, network, target, nil)
	return p, fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", url.UserPassword(config.User, config.Password), p.addr, config.Database)
}

func (p *proxy) admit(client net.Conn, network, target string, answer intercept) {
	p.mu.Lock()
	defer p.mu.Unlock()
	l := &link{client: client}
	p.links = append(p.links, l)
	if p.mode == passing {
		l.server, _ = net.Dial(network, target) // Without a server, the client is hung up on.
	}
	if l.server != nil {
		go l.relay(l.client, l.server, answer)
		go l.relay(l.server, l.client, nil)
	} else if p.mode != silent {
		_ = client.Close()
	}
}

func (l *link) relay(from, to net.Conn, answer intercept) {
	for buffer := make([]byte, 32<<10); ; {
		n, err := from.Read(buffer)
		if l.lost.Load() {
			return
		}
		if err != nil {
			_, _ = from.Close(), to.Close()
			return
		}
		if answer != nil && answer(buffer[:n]) != "" {
			_, _ = from.Write([]byte(answer(buffer[:n])))
		} else {
			_, _ = to.Write(buffer[:n])
		}
	}
}

func (p *proxy) set(m mode) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.mode = m; m == passing {
		return
	}
	for _, l := range p.links {
		l.lost.Store(true)
		if l.server != nil {
			_ = l.server.Close()
		}
		if m == refusing {
			_ = l.client.Close()
		}
	}
}
