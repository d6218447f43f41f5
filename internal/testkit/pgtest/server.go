package pgtest

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	_ "github.com/jackc/pgx/v5/stdlib" // It registers the driver.

	"todolist/internal/store/embeddedpg"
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
	admin      *sql.DB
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
			"autovacuum":       "off",
			"fsync":            "off",
			"full_page_writes": "off",
			"max_connections":  "300",
			"wal_level":        "minimal",
			"max_wal_senders":  "0",
		},
	})
	if err == nil {
		s.admin, err = sql.Open("pgx", s.cluster.URL())
	}
	if err == nil {
		err = s.admin.QueryRow("SELECT setting FROM pg_config WHERE name = 'BINDIR'").Scan(&s.programDir)
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *server) execute(statement string) error {
	_, err := s.admin.Exec(statement)
	return err
}

// create copies a database's files, which costs a third of the default way.
func (s *server) create(template string) (name string, err error) {
	name = fmt.Sprintf("test_%d", s.databases.Add(1))
	return name, s.execute("CREATE DATABASE " + name + " TEMPLATE " + template + " STRATEGY FILE_COPY")
}

func (s *server) urlOf(database string) string {
	address, _ := url.Parse(s.cluster.URL()) // The cluster has written it.
	address.Path = "/" + database
	return address.String()
}

func (s *server) close() error {
	var err error
	if s.admin != nil {
		err = s.admin.Close()
	}
	if s.cluster != nil {
		err = errors.Join(err, s.cluster.Stop())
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
