package backup

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"todolist/internal/store"
)

// File is a backup that has been read through and found whole.
type File struct {
	Manifest
	// Rows has the number of each table's.
	Rows map[string]int64
	// SealedKeys are those of the authenticator apps, by user id.
	SealedKeys map[int64]string

	file       *os.File
	migrations fs.FS
}

// Open checks a backup from end to end, with no database. It refuses one whose schema the migrations cannot build.
func Open(ctx context.Context, path string, migrations fs.FS) (*File, error) {
	file, _, err := openRegular(path)
	if err == nil {
		f := &File{file: file, migrations: migrations, Rows: map[string]int64{}, SealedKeys: map[int64]string{}}
		if err = f.check(ctx); err == nil {
			return f, nil
		}
		f.Close()
	}
	return nil, fmt.Errorf("cannot restore %s: %w", path, err)
}

func (f *File) check(ctx context.Context) error {
	defer context.AfterFunc(ctx, f.Close)() // Closing the file ends the reading.
	d, err := newDecoder(f.file)
	if err != nil {
		return err
	}
	for _, table := range d.Tables {
		before, rows := d.rows, d.Next()
		if table.Name == authenticators {
			f.readKeys(table, rows)
		}
		if _, err := io.Copy(io.Discard, rows); err != nil {
			return err
		}
		f.Rows[table.Name] = d.rows - before
	}
	if err := d.Verify(d.rows); err != nil {
		return err
	}
	f.Manifest = d.Manifest
	return f.CheckMigrations(f.migrations)
}

// Restore replaces the database's content and migrates it, or changes nothing.
// Unless told to overwrite, it fails with [store.ErrHoldsData] on a database in use.
func (f *File) Restore(ctx context.Context, db *store.Store, terms store.Terms) error {
	if _, err := f.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	// The checksum is checked again before the commit, in case the file has changed since.
	d, err := newDecoder(f.file)
	if err != nil {
		return err
	}
	return db.Restore(ctx, f.migrations, d.Layout, d, terms)
}

// Close releases the file.
func (f *File) Close() { _ = f.file.Close() }
