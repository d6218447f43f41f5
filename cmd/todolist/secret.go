package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"todolist/internal/store"
)

// shortSecret is the length under which APP_SECRET gets a warning.
const shortSecret = 32

func newSecret() string { return rand.Text() + rand.Text() }

// sharesSecret reports whether the secret is kept in the database, where other servers find it.
func (s *settings) sharesSecret() bool {
	return s.AppSecret == "" && s.DatabaseURL != ""
}

// ownSecret is the secret to sign with or, if it is shared, the one to offer to a database that has none yet.
func (s *settings) ownSecret(demo bool) (string, error) {
	switch {
	case s.AppSecret != "":
		return s.AppSecret, nil
	case s.sharesSecret():
		secret, err := s.folderSecret(demo)
		return cmp.Or(secret, newSecret()), err
	}
	dataDir, err := s.makeDataDir(demo)
	if err != nil {
		return "", err
	}
	return loadSecret(dataDir)
}

// keptSecret is the one that a server would use without APP_SECRET, or empty. It makes none.
func (s *settings) keptSecret(ctx context.Context, db *store.Store) (string, error) {
	if s.DatabaseURL != "" {
		if secret, err := db.Secret(ctx); err != nil || secret != "" {
			return secret, err
		}
	}
	return s.folderSecret(false)
}

// folderSecret is the data folder's secret, or empty.
func (s *settings) folderSecret(demo bool) (string, error) {
	dataDir, err := s.dataDir(demo)
	if err != nil {
		return "", nil // With no data folder there is no secret in it.
	}
	content, err := os.ReadFile(filepath.Join(dataDir, "secret")) //nolint:gosec // The folder is the operator's own choice.
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read the data folder's secret: %w", err)
	}
	return strings.TrimSpace(string(content)), nil
}

// loadSecret reads the secret kept in the data folder, making it on the first start.
func loadSecret(dataDir string) (string, error) {
	path := filepath.Join(dataDir, "secret")
	_, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		err = createSecret(path, newSecret())
	}
	var content []byte
	if err == nil {
		content, err = os.ReadFile(path) //nolint:gosec // The folder is the operator's own choice.
	}
	if err != nil {
		return "", fmt.Errorf("cannot keep a secret in the data folder (%w); set APP_SECRET or --data-dir", err)
	}
	secret := strings.TrimSpace(string(content))
	if secret == "" {
		return "", fmt.Errorf("%s is empty; delete it to make a new secret, which signs everyone out", path)
	}
	// A copy or a restore may have opened it to others. A read-only mount cannot be mended, and still serves.
	if info, err := os.Stat(path); err == nil && info.Mode().Perm()&0o077 != 0 {
		_ = os.Chmod(path, info.Mode().Perm()&0o700)
	}
	return secret, nil
}

// createSecret makes the file appear whole, readable by its owner only, and never over another's.
func createSecret(path, secret string) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".secret-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	_, err = file.WriteString(secret + "\n")
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Link(file.Name(), path); err != nil && !errors.Is(err, fs.ErrExist) {
		return os.Rename(file.Name(), path) // Some file systems have no hard links.
	}
	return nil
}
