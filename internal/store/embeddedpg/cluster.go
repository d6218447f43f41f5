// Package embeddedpg runs a private, durable PostgreSQL cluster below the
// product's data folder. docs/running/database.md is its manual.
package embeddedpg

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
)

// ErrInUse reports that a server already owns the data folder.
var ErrInUse = errors.New("another todolist server is already using the data folder")

// Cluster is a PostgreSQL cluster that accepts connections.
type Cluster struct {
	url      string
	done     chan struct{}
	diskFull func() bool
	undo     []func() error // what Stop has to release, in order of acquisition
	stop     sync.Once
	stopErr  error
}

// Start runs the cluster for a server, which owns the folder until Stop. It
// waits for a command that is using the folder, and returns an error wrapping
// ErrInUse if another server is. The context bounds the start only.
//
// Start and Join remove the PG* variables from this process's environment.
func Start(ctx context.Context, o Options) (*Cluster, error) {
	return open(ctx, o, (*Cluster).serve)
}

// Join gives a command the running server's cluster, or else runs the cluster
// until Stop. Without a server, commands take turns.
func Join(ctx context.Context, o Options) (*Cluster, error) {
	return open(ctx, o, (*Cluster).join)
}

// URL is the pgx connection string of the database "todolist". It holds the
// password, and is valid until Stop.
func (c *Cluster) URL() string { return c.url }

// Done is closed if PostgreSQL exits by itself, unless for lack of room: it is
// then started again once there is some. Stop does not close it, and it stays
// open for a cluster that another process runs.
func (c *Cluster) Done() <-chan struct{} { return c.done }

// Stop shuts PostgreSQL down cleanly, ending open sessions, and frees the
// folder. It leaves a server's cluster running when called by a command that
// joined it. Further calls return the first result.
func (c *Cluster) Stop() error {
	c.stop.Do(func() {
		for _, undo := range slices.Backward(c.undo) {
			c.stopErr = errors.Join(c.stopErr, undo())
		}
	})
	return c.stopErr
}

func (c *Cluster) onStop(undo func() error) { c.undo = append(c.undo, undo) }

func open(ctx context.Context, o Options, enter func(*Cluster, context.Context, folder, Options) error) (*Cluster, error) {
	forgetPGVariables()
	f, err := openFolder(o.DataDir)
	if err != nil {
		return nil, err
	}
	c := &Cluster{done: make(chan struct{}), diskFull: func() bool { return o.diskFull(f) }}
	if err := enter(c, ctx, f, o); err != nil {
		_ = c.Stop() // The failure to start is the one to report.
		if ctx.Err() != nil {
			return nil, fmt.Errorf("the database was still starting: %w", ctx.Err())
		}
		return nil, err
	}
	return c, nil
}

func (c *Cluster) serve(ctx context.Context, f folder, o Options) error {
	first, err := c.tryLock(f.serverLock())
	if err != nil {
		return err
	}
	if !first {
		return fmt.Errorf("%w %s; stop it first, or choose another folder with --data-dir", ErrInUse, f.dataDir)
	}
	err = poll(ctx, o.once("Waiting for a todolist command to finish with the database..."),
		func() (bool, error) { return c.tryLock(f.ownerLock()) })
	if err != nil {
		return err
	}
	if err := c.run(ctx, f, o); err != nil {
		return err
	}
	return poll(ctx, nil, func() (bool, error) { return c.tryLock(f.readyLock()) })
}

func (c *Cluster) join(ctx context.Context, f folder, o Options) error {
	var owner bool
	err := poll(ctx, o.once("Waiting for another todolist process that is using the database..."), func() (ok bool, err error) {
		if owner, err = c.tryLock(f.ownerLock()); owner || err != nil {
			return owner, err
		}
		return isLocked(f.readyLock())
	})
	if err != nil {
		return err
	}
	if owner {
		return c.run(ctx, f, o)
	}
	port, err := runningPort(f)
	if err != nil && c.DiskFull() {
		return fmt.Errorf("the database has stopped, because the disk that holds %s is full; %s", f.dataDir, makeRoom)
	}
	if err != nil {
		return err
	}
	return c.locate(f, port)
}

// run takes the folder from whatever state it was left in to a cluster that
// accepts connections. The caller holds the owner lock.
func (c *Cluster) run(ctx context.Context, f folder, o Options) error {
	r, err := c.newRunner(ctx, f, o)
	if err != nil {
		return err
	}
	if err := r.prepare(ctx); err != nil {
		return err
	}
	port, err := choosePort(ctx)
	if err != nil {
		return err
	}
	if err := c.locate(f, port); err != nil {
		return err
	}
	return c.startPostmaster(ctx, r, port)
}
