//go:build unix

package embeddedpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

// aliveLock is inherited by every PostgreSQL process, so it is free
// only once the last of them has gone.
func (f folder) aliveLock() string { return f.file("alive.lock") }

// clearOrphans stops and outwaits whatever a killed owner left running, then
// takes the alive lock for the programs of this run to inherit.
func (c *Cluster) clearOrphans(ctx context.Context, r *runner) (err error) {
	f := r.folder
	if r.alive, err = os.OpenFile(f.aliveLock(), os.O_RDWR|os.O_CREATE, 0o600); err != nil {
		return unusable(err)
	}
	// Closed but never unlocked: unlocking would free it for the heirs too.
	c.onStop(r.alive.Close)

	// The recorded number is trusted only while the lock shows that something of
	// this cluster lives. Otherwise it may be another cluster's by now.
	var asked bool
	stopOrphan := func() {
		if pid := recordedPID(f.cluster()); !asked && pid > 0 && isPostgres(ctx, pid) {
			asked = r.interrupt(pid) == nil
		}
	}
	ctx, cancel := context.WithTimeout(ctx, stopTimeout)
	defer cancel()
	err = poll(ctx, r.options.once("Waiting for PostgreSQL from an earlier run to stop..."), func() (bool, error) {
		err := syscall.Flock(int(r.alive.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if errors.Is(err, syscall.EWOULDBLOCK) {
			stopOrphan()
			return false, nil
		}
		return true, unusable(err)
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("PostgreSQL from an earlier run is still using %s; end the processes that have %s open and try again", f.cluster(), f.aliveLock())
	}
	if err != nil {
		return err
	}
	return unusable(removeStaleLocks(f.cluster()))
}

// removeStaleLocks removes what PostgreSQL would not get past by itself: the
// socket's lock, and a postmaster.pid that a power cut left empty or garbled.
func removeStaleLocks(dir string) error {
	if recordedPID(dir) == 0 {
		if err := removeIfPresent(pidFile(dir)); err != nil {
			return err
		}
	}
	return removeIfPresent(filepath.Join(dir, socketName+".lock"))
}
