package embeddedpg

import (
	"context"
	"time"

	"github.com/gofrs/flock"
)

const (
	pollInterval = 20 * time.Millisecond
	// quietWait is how long a wait may last before it needs an explanation.
	quietWait = 2 * time.Second
)

// tryLock takes a lock until Stop, if it is free. The system frees the locks of
// a killed process, so none can go stale.
func (c *Cluster) tryLock(path string) (bool, error) {
	lock := flock.New(path)
	ok, err := lock.TryLock()
	if ok {
		c.onStop(lock.Unlock)
	}
	return ok, unusable(err)
}

// isLocked asks with a shared lock, so that two who ask do not see each other.
func isLocked(path string) (bool, error) {
	lock := flock.New(path)
	free, err := lock.TryRLock()
	if err != nil {
		return false, unusable(err)
	}
	return !free, lock.Unlock()
}

// poll calls try until it succeeds or fails. While the wait is long it also
// calls slow, which may be nil.
func poll(ctx context.Context, slow func(), try func() (bool, error)) error {
	for began := time.Now(); ; {
		if ok, err := try(); ok || err != nil {
			return err
		}
		if slow != nil && time.Since(began) > quietWait {
			slow()
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}
