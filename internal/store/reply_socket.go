package store

import (
	"context"
	"net"
	"os"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
)

// replySocket is a connection that gives up unless the server says something within the URL's connect_timeout.
type replySocket struct {
	net.Conn
	timer            *time.Timer
	replied, expired atomic.Bool
}

// slowConnectTimeout bounds a connection to a server that is known to be there.
const slowConnectTimeout = time.Minute

// boundFirstReply returns a configuration in which connect_timeout bounds the server's first reply alone. While its
// disk stalls, PostgreSQL takes a password and then may not finish the connection.
func boundFirstReply(config *pgx.ConnConfig) *pgx.ConnConfig {
	patient := config.Copy()
	patient.ConnectTimeout = 0
	patient.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		s, err := dialForReply(ctx, config, network, address)
		if err != nil {
			return nil, err
		}
		return s, nil
	}
	return patient
}

// connectSlowly connects with a configuration from boundFirstReply.
func connectSlowly(ctx context.Context, config *pgx.ConnConfig) (*pgx.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, slowConnectTimeout)
	defer cancel()
	return pgx.ConnectConfig(ctx, config)
}

func dialForReply(ctx context.Context, config *pgx.ConnConfig, network, address string) (*replySocket, error) {
	deadline := time.Now().Add(config.ConnectTimeout)
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	conn, err := config.DialFunc(ctx, network, address)
	if err != nil {
		return nil, err
	}
	s := &replySocket{Conn: conn}
	// The driver sets and clears the socket's own deadline.
	s.timer = time.AfterFunc(time.Until(deadline), func() {
		s.expired.Store(true)
		_ = conn.Close()
	})
	return s, nil
}

func (s *replySocket) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	if n > 0 && !s.replied.Swap(true) {
		s.timer.Stop()
	}
	if err != nil && s.expired.Load() {
		err = os.ErrDeadlineExceeded
	}
	return n, err
}
