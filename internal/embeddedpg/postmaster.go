package embeddedpg

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// stopTimeout bounds the wait for PostgreSQL to write its last checkpoint.
const stopTimeout = time.Minute

// startPostmaster starts the PostgreSQL server and waits until it answers.
func (c *Cluster) startPostmaster(ctx context.Context, r *runner, port int) error {
	cmd := r.command(context.WithoutCancel(ctx), r.bin, "postgres", r.options.arguments(listenSettings(port))...)
	p, err := r.spawn(cmd, r.folder.cluster())
	if err != nil {
		return r.log.explain("start", err)
	}

	var stopping atomic.Bool
	go func() {
		<-p.exited
		if !stopping.Load() {
			close(c.done)
		}
	}()
	c.onStop(func() error {
		if p.hasExited() {
			return nil
		}
		stopping.Store(true)
		return r.shutDown(p)
	})

	// Recovery takes as long as it takes: only the caller may give up on it.
	return poll(ctx, r.options.once("Waiting for the database to start..."), func() (bool, error) {
		if p.hasExited() {
			return false, r.log.explain("start", errors.New(cmd.ProcessState.String()))
		}
		if !saysReady(r.folder.cluster(), p.pid) {
			return false, nil
		}
		return true, c.checkConnection(ctx, r.folder)
	})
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
