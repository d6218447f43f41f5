package embeddedpg

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// stopTimeout bounds the wait for PostgreSQL to write its last checkpoint.
	stopTimeout = time.Minute
	// roomInterval is how often a full disk is measured again.
	roomInterval = 500 * time.Millisecond
)

// startPostmaster starts the PostgreSQL server, waits until it answers, and
// looks after it until Stop.
func (c *Cluster) startPostmaster(ctx context.Context, r *runner, port int) error {
	p, err := c.launch(ctx, r, port)
	if err != nil {
		return err
	}
	wanted, stop := context.WithCancel(context.WithoutCancel(ctx))
	stopped := make(chan error, 1)
	go func() { stopped <- c.supervise(wanted, r, port, p) }()
	c.onStop(func() error {
		stop()
		return <-stopped
	})
	return nil
}

// launch returns a server that answers, or else leaves none running.
func (c *Cluster) launch(ctx context.Context, r *runner, port int) (*process, error) {
	r.log.skip()
	cmd := r.command(context.WithoutCancel(ctx), r.bin, "postgres", r.options.arguments(listenSettings(port))...)
	p, err := r.spawn(cmd, r.folder.cluster())
	if err != nil {
		return nil, r.explain("start", err)
	}
	// Recovery takes as long as it takes: only the caller may give up on it.
	err = poll(ctx, r.options.once("Waiting for the database to start..."), func() (bool, error) {
		if p.hasExited() {
			return false, r.explain("start", errors.New(cmd.ProcessState.String()))
		}
		if !saysReady(r.folder.cluster(), p.pid) {
			return false, nil
		}
		return true, c.checkConnection(ctx, r.folder)
	})
	if err != nil {
		_ = r.shutDown(p) // The failure to start is the one to report.
		return nil, err
	}
	return p, nil
}

// supervise shuts the server down when ctx ends. Until then it replaces one that
// a full disk has stopped, and closes done if one exits for any other reason.
func (c *Cluster) supervise(ctx context.Context, r *runner, port int, p *process) error {
	for p != nil {
		select {
		case <-ctx.Done():
			return r.shutDown(p)
		case <-p.exited:
			p = c.relaunch(ctx, r, port)
		}
	}
	if ctx.Err() == nil {
		close(c.done)
	}
	return nil
}

// relaunch waits for room and starts the server again. It returns nil if ctx
// ends first, or if room is not what the server lacks.
func (c *Cluster) relaunch(ctx context.Context, r *runner, port int) *process {
	if !r.lacksRoom() {
		return nil
	}
	r.options.warn("the disk is full and PostgreSQL has stopped; it starts again when there is room")
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(roomInterval):
		}
		if c.DiskFull() {
			continue
		}
		if p, err := c.launch(ctx, r, port); err == nil {
			r.options.warn("there is room on the disk, and PostgreSQL has started again")
			return p
		}
		if !r.lacksRoom() {
			return nil
		}
	}
}

func (c *Cluster) checkConnection(ctx context.Context, f folder) error {
	conn, err := pgconn.Connect(ctx, c.url)
	if err == nil {
		return conn.Close(ctx)
	}
	const invalidPassword = "28P01"
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == invalidPassword {
		return fmt.Errorf("the database refused the password in %s; delete that file to have a new one made", f.password())
	}
	return fmt.Errorf("PostgreSQL started but could not be reached (%w); see %s for what to correct", err, f.log())
}

func (r *runner) shutDown(p *process) error {
	if p.hasExited() {
		return nil
	}
	if err := r.interrupt(p.pid); err != nil && !p.hasExited() {
		return fmt.Errorf("PostgreSQL could not be told to stop (%w); end process %d yourself", err, p.pid)
	}
	select {
	case <-p.exited:
		if p.err != nil {
			return fmt.Errorf("PostgreSQL did not stop cleanly (%w) and will recover at the next start; see %s", p.err, r.folder.log())
		}
		return nil
	case <-time.After(stopTimeout):
		return fmt.Errorf("PostgreSQL (process %d) is still shutting down; see %s for the reason", p.pid, r.folder.log())
	}
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}
