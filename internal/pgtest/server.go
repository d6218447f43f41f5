package pgtest

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	"github.com/jackc/pgx/v5"

	"todolist/internal/embeddedpg"
)

const (
	folderPattern = "todolist-pgtest-*"
	// lockName is the file that a test binary holds while it uses its folder.
	lockName = "pgtest.lock"
)

// server is a cluster in a temporary folder.
type server struct {
	dir        string
	lock       *flock.Flock
	cluster    *embeddedpg.Cluster
	programDir string
	databases  atomic.Int64
}

// startServer gets PostgreSQL as the product does: the installed programs, or else a download that is kept.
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
		DataDir: dir,
		Settings: map[string]string{
			"fsync":            "off",
			"full_page_writes": "off",
			"max_connections":  "300",
			"wal_level":        "minimal",
			"max_wal_senders":  "0",
		},
	})
	if err == nil {
		s.programDir, err = programDirOf(s.cluster.URL())
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func programDirOf(address string) (dir string, err error) {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		return "", err
	}
	defer func() { _ = conn.Close(ctx) }()
	err = conn.QueryRow(ctx, "SELECT setting FROM pg_config WHERE name = 'BINDIR'").Scan(&dir)
	return dir, err
}

// create copies a database's files, which costs a third of the default way.
func (s *server) create(template string) (name string, err error) {
	name = fmt.Sprintf("test_%d", s.databases.Add(1))
	return name, execute(s.cluster.URL(), "CREATE DATABASE "+name+" TEMPLATE "+template+" STRATEGY FILE_COPY")
}

func (s *server) urlOf(database string) string {
	address, _ := url.Parse(s.cluster.URL()) // The cluster has written it.
	address.Path = "/" + database
	return address.String()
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
