package store

import (
	"context"
	"errors"
	"fmt"
	"syscall"

	"todolist/domain"
)

// WatchDisk tells the store how to ask whether the database's disk is full, which a PostgreSQL that has stopped
// cannot say. It comes before any other use of the store.
func (s *Store) WatchDisk(full func() bool) {
	s.diskFull = full
}

// Diagnose adds [domain.ErrDiskFull] to an error that a full disk has caused.
func (s *Store) Diagnose(err error) error {
	if sqlState(err) == diskFull || errors.Is(err, syscall.ENOSPC) || (Unavailable(err) && s.diskFull()) {
		return fmt.Errorf("%w: %w", domain.ErrDiskFull, err)
	}
	return err
}

// CheckRoom fails with [domain.ErrDiskFull] if the database's disk has no room for a write.
func (s *Store) CheckRoom(ctx context.Context) error {
	if s.diskFull() {
		return domain.ErrDiskFull
	}
	// The 256 kB pass through a temporary file. A table would also fill the write-ahead log, which stops PostgreSQL.
	// The settings end with the message, whose statements are one transaction.
	err := s.exec(ctx, `SELECT set_config('work_mem', '64kB', true), set_config('temp_tablespaces', '', true);
		SELECT count(*) FROM unnest(array_fill(repeat('x', 1000), '{256}'))`)
	if sqlState(err) == tempFileLimit {
		return nil // The role may write no such file, which says nothing of the disk.
	}
	return s.Diagnose(err)
}
