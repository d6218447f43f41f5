//go:build linux || darwin || freebsd

package embeddedpg

import (
	"errors"
	"syscall"
)

// freeBytes leaves out the blocks kept for root, which PostgreSQL never runs as.
func freeBytes(dir string) (uint64, error) {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(dir, &disk); err != nil {
		return 0, err
	}
	if disk.Blocks == 0 {
		return 0, errors.ErrUnsupported // The file system gives no size.
	}
	if disk.Files > 0 && disk.Ffree == 0 {
		return 0, nil
	}
	return uint64(max(disk.Bavail, 0)) * uint64(disk.Bsize), nil //nolint:gosec // Neither is negative.
}
