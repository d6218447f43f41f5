package mail

import (
	"context"
	"errors"
	"fmt"
	"io"
	netmail "net/mail"
	"os"
	"path/filepath"
)

const (
	// Messages carry links that open accounts, so only the owner may read them.
	folderMode = 0o700
	// nameLayout has a fixed width, so that names sort by date, and no colon, which Windows forbids.
	nameLayout = "20060102T150405.000000Z"
)

// Folder writes each message to an .eml file. It is safe for concurrent use.
type Folder struct {
	dir  string
	from *netmail.Address
}

// NewFolder creates dir if need be and makes it private.
func NewFolder(dir, from string) (*Folder, error) {
	sender, err := parseFrom(from)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, folderMode); err != nil {
		return nil, fmt.Errorf("cannot create the mail folder: %w", err)
	}
	if err := os.Chmod(dir, folderMode); err != nil {
		return nil, fmt.Errorf("cannot make the mail folder private: %w", err)
	}
	return &Folder{dir: dir, from: sender}, nil
}

// Send writes m to a file that appears whole or not at all. A retry with the same ID and Date replaces that file.
func (f *Folder) Send(ctx context.Context, m Message) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	m = m.normalized()
	msg, err := compose(f.from, m)
	if err != nil {
		return err
	}
	if err := f.write(m.Date.UTC().Format(nameLayout)+"-"+m.ID+".eml", msg); err != nil {
		return fmt.Errorf("cannot write to the mail folder: %w", err)
	}
	return nil
}

func (f *Folder) write(name string, content io.WriterTo) error {
	// Deleting the folder is a natural way to empty it.
	if err := os.MkdirAll(f.dir, folderMode); err != nil {
		return err
	}
	file, err := os.CreateTemp(f.dir, ".*.tmp") // with mode 0600
	if err != nil {
		return err
	}
	_, err = content.WriteTo(file)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), filepath.Join(f.dir, name))
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}
