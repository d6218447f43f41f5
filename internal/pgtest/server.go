package pgtest

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"todolist/internal/embeddedpg"
)

const (
	folderPattern = "todolist-pgtest-*"
	// lockName is the file that a test binary holds while it uses its folder.
	lockName = "pgtest.lock"
)

// server is a cluster in a temporary folder.
type server struct {
	dir     string
	lock    *flock.Flock
	cluster *embeddedpg.Cluster
}

func startServer() (*server, error) {
	removeAbandoned(os.TempDir())
	dir, err := os.MkdirTemp("", folderPattern)
	if err != nil {
		return nil, err
	}
	s := &server{dir: dir, lock: flock.New(filepath.Join(dir, lockName))}
	if err := s.lock.Lock(); err != nil {
		return nil, errors.Join(err, s.close())
	}
	s.cluster, err = embeddedpg.Start(context.Background(), embeddedpg.Options{
		DataDir:  dir,
		Download: embeddedpg.Download{Offline: true}, // Tests stay off the network.
		Settings: map[string]string{
			"fsync":            "off",
			"full_page_writes": "off",
			"max_connections":  "300",
			"wal_level":        "minimal",
			"max_wal_senders":  "0",
		},
	})
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *server) close() error {
	var err error
	if s.cluster != nil {
		err = s.cluster.Stop()
	}
	return errors.Join(err, s.lock.Unlock(), os.RemoveAll(s.dir))
}

// removeAbandoned deletes the folders of test binaries that panicked or were
// killed. It spares a new lock file, whose owner may be about to take it.
func removeAbandoned(parent string) {
	locks, _ := filepath.Glob(filepath.Join(parent, folderPattern, lockName))
	for _, path := range locks {
		if info, err := os.Stat(path); err != nil || time.Since(info.ModTime()) < time.Minute {
			continue
		}
		lock := flock.New(path)
		if free, _ := lock.TryLock(); free {
			_ = lock.Unlock()
			_ = os.RemoveAll(filepath.Dir(path))
		}
	}
}
