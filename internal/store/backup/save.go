// Package backup saves a whole installation to one file, and restores it.
package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"todolist/internal/store"
)

// Saved is the outcome of a backup.
type Saved struct {
	Manifest
	// Rows has the number of each table's.
	Rows map[string]int64
	// Others are the tables that are not todolist's, and were left out.
	Others []string
}

// Save writes the database, as it is at one instant, and the secret, which may be empty. The file appears whole
// or not at all, and only its owner can read it. It replaces an earlier backup, and nothing else.
func Save(ctx context.Context, db *store.Store, migrations fs.FS, path, secret string, now time.Time) (*Saved, error) {
	saved := &Saved{Rows: map[string]int64{}}
	err := writeWhole(path, func(file io.Writer) error {
		return db.Dump(ctx, migrations, func(snapshot *store.Snapshot) error {
			saved.Manifest = Manifest{Created: now.UTC().Truncate(time.Second), Secret: secret, Layout: snapshot.Layout}
			saved.Others = snapshot.Others
			return encode(file, saved.Manifest, func(table store.Table, w io.Writer) (err error) {
				saved.Rows[table.Name], err = snapshot.Copy(ctx, table, w)
				return err
			})
		})
	})
	if err != nil {
		return nil, fmt.Errorf("cannot back up to %s: %w", path, err)
	}
	return saved, nil
}

func writeWhole(path string, write func(io.Writer) error) error {
	if err := checkReplaceable(path); err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".todolist-backup-*") // Its mode is 0600.
	if err != nil {
		return unlessUnreadable(err, err)
	}
	defer func() { _ = os.Remove(file.Name()) }()
	if err = write(file); err == nil {
		err = file.Sync()
	}
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return err
	}
	// This makes the new name outlast a power cut, on the systems that can sync a folder.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

func checkReplaceable(path string) error {
	file, size, err := openRegular(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if size > 0 && !signed(file) {
		return errors.New("it exists and is not a todolist backup; choose another name")
	}
	return nil
}

// openRegular looks before it opens, since opening a pipe would wait.
func openRegular(path string) (file *os.File, size int64, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, 0, unlessUnreadable(err, err)
	}
	if !info.Mode().IsRegular() {
		return nil, 0, errors.New("it is not an ordinary file")
	}
	file, err = os.Open(path) //nolint:gosec // The path is the operator's own choice.
	return file, info.Size(), unlessUnreadable(err, err)
}
