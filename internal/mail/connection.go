package mail

import (
	"context"
	"fmt"
	"net"
	"time"
)

// The time-outs of RFC 5321, section 4.5.3.2. A client that waits less sends again what the server has accepted.
const (
	// commandTimeout is the RFC's for the greeting, MAIL and RCPT, and serves the commands that it leaves out.
	commandTimeout   = 5 * time.Minute
	dataStartTimeout = 2 * time.Minute
	dataBlockTimeout = 3 * time.Minute
	dataEndTimeout   = 10 * time.Minute
)

const (
	connectTimeout = 30 * time.Second
	// partingTimeout is the wait for the answer to QUIT, and for the one to the final dot once the caller has cancelled.
	partingTimeout = 2 * time.Second
)

// timer is a [time.Timer], or a test's.
type timer interface {
	Reset(time.Duration) bool
	Stop() bool
}

func startTimer(after time.Duration, expire func()) timer { return time.AfterFunc(after, expire) }

// connection closes when the server takes longer than the present step allows. Each write starts the wait anew.
type connection struct {
	net.Conn
	timer   timer
	timeout time.Duration
	// ended is done once the connection is closed, and its cause says why.
	ended context.Context
	end   context.CancelCauseFunc
}

func (s *SMTP) connect(ctx context.Context) (*connection, error) {
	conn, err := (&net.Dialer{Timeout: connectTimeout}).DialContext(ctx, "tcp", s.address)
	if err != nil {
		return nil, err
	}
	c := &connection{Conn: conn, timeout: commandTimeout}
	c.ended, c.end = context.WithCancelCause(context.Background())
	c.timer = s.startTimer(c.timeout, func() { c.hangUp(context.DeadlineExceeded) })
	return c, nil
}

// allow sets the time-out of the steps that follow.
func (c *connection) allow(timeout time.Duration) { c.timeout = timeout }

func (c *connection) Write(p []byte) (int, error) {
	c.timer.Reset(c.timeout)
	return c.Conn.Write(p)
}

// SetDeadline ignores go-mail's one deadline for the whole conversation.
func (c *connection) SetDeadline(time.Time) error { return nil }

// hangUp may be called at any time, from any goroutine.
func (c *connection) hangUp(cause error) {
	c.end(cause)
	_ = c.Close()
}

func (c *connection) release() {
	c.timer.Stop()
	c.hangUp(nil)
}

// explain replaces the error of a connection that was hung up with the reason for it.
func (c *connection) explain(err error) error {
	if cause := context.Cause(c.ended); cause != nil && !answered(err) {
		return fmt.Errorf("gave up waiting for an answer: %w", cause)
	}
	return err
}
