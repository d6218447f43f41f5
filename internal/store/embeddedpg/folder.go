package embeddedpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// folder names the files of the embedded database. All but the cluster itself
// belong to the caller, so PostgreSQL's account cannot replace them.
type folder struct{ dataDir string }

func openFolder(dataDir string) (folder, error) {
	if dataDir == "" {
		return folder{}, errors.New("the database needs a data folder; name one with --data-dir")
	}
	abs, err := filepath.Abs(dataDir)
	if err != nil {
		return folder{}, unusable(err)
	}
	f := folder{dataDir: abs}
	return f, unusable(os.MkdirAll(f.dir(), 0o700))
}

func (f folder) dir() string             { return filepath.Join(f.dataDir, "postgres") }
func (f folder) file(name string) string { return filepath.Join(f.dir(), name) }

func (f folder) cluster() string  { return f.file("data") }
func (f folder) draft() string    { return f.file("data.new") }
func (f folder) password() string { return f.file("password") }
func (f folder) log() string      { return f.file("postgres.log") }

// serverLock is held by the one server, from before it waits for anything.
func (f folder) serverLock() string { return f.file("server.lock") }

// ownerLock is held by the server or command that runs PostgreSQL.
func (f folder) ownerLock() string { return f.file("owner.lock") }

// readyLock is held by the server while commands may join its cluster.
func (f folder) readyLock() string { return f.file("ready.lock") }

// major is the PostgreSQL version that made the cluster, or 0 if there is none.
func (f folder) major() (int, error) {
	if _, err := os.Lstat(f.cluster()); errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	text, err := os.ReadFile(filepath.Join(f.cluster(), "PG_VERSION"))
	if errors.Is(err, fs.ErrPermission) {
		return 0, unusable(err)
	}
	major, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	if major <= 0 {
		return 0, fmt.Errorf("the database in %s has no readable PG_VERSION file; restore the folder from a backup, or move it away to start afresh", f.cluster())
	}
	return major, nil
}

// unusable turns a failure to use the data folder into advice. It keeps nil.
func unusable(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, syscall.ENOSPC) {
		return fmt.Errorf("the data folder's disk is full (%w); %s", err, makeRoom)
	}
	return fmt.Errorf("the data folder cannot be used (%w); run todolist as the account that owns it, or choose another with --data-dir", err)
}

// writeSynced writes a file of dir through to the disk. It follows no link out
// of dir, which may belong to a less trusted account.
func writeSynced(dir, name, text string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Sync(), file.Close())
}

// publish renames finished work into place so that it survives a power cut.
func (f folder) publish(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	if runtime.GOOS == "windows" {
		return nil // Windows cannot sync a folder.
	}
	dir, err := os.Open(f.dir())
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

func removeIfPresent(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
