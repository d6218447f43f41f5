package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// loadSecret reads the secret kept in the data folder, making it on the first start.
func loadSecret(dataDir string) (string, error) {
	path := filepath.Join(dataDir, "secret")
	_, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		err = createSecret(path, rand.Text()+rand.Text())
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
