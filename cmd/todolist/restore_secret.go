package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"todolist/internal/accounts"
	"todolist/internal/store"
	"todolist/internal/store/backup"
)

// secretPlan is what a restore does about the secret, settled before it changes anything.
type secretPlan struct {
	// kept is the installation's secret without APP_SECRET, and next the one in use afterwards. Either may be empty.
	kept, next string
	// harm says which authenticator apps the restore would stop, and how to keep them. It is empty if none.
	harm string
}

// planSecret takes the backup's secret where no account depends on another.
func (c *restoreCommand) planSecret(ctx context.Context, s *settings, db *store.Store, file *backup.File) (p secretPlan, err error) {
	if p.kept, err = s.keptSecret(ctx, db); err != nil {
		return p, err
	}
	inUse, err := db.HasAccounts(ctx)
	if err != nil {
		return p, err
	}
	if p.next = cmp.Or(s.AppSecret, file.Secret, p.kept); inUse && !c.TakeSecret {
		p.next = cmp.Or(s.AppSecret, p.kept, file.Secret)
	}

	lost := accounts.UnreadableKeys(p.next, file.SealedKeys)
	if lost == 0 {
		return p, nil
	}
	remedy := "add --take-secret"
	if accounts.UnreadableKeys(file.Secret, file.SealedKeys) >= lost {
		remedy = "set APP_SECRET to the one that they were set up under, which the backup does not hold"
	} else if s.AppSecret != "" {
		remedy = "unset APP_SECRET, here and for the server, and add --take-secret"
	}
	p.harm = fmt.Sprintf("the authenticator apps of %s will not work under this installation's secret (to keep them, %s)",
		numbered(lost, "user"), remedy)
	return p, nil
}

// announce says what the restore is about to end.
func (p secretPlan) announce(saved string) {
	switch {
	case saved == "":
		fmt.Println("The backup holds no secret: its sessions go on only under the APP_SECRET that they began with.")
	case p.next != saved:
		fmt.Println("This installation keeps its own secret, so everyone must sign in again.")
		fmt.Println("Any webhook will pause until its owner replaces its secret.")
	}
	if p.harm != "" {
		fmt.Printf("Warning: %s.\n", p.harm)
	}
}

// shared is the secret for the database to hold afterwards, or empty.
func (p secretPlan) shared(s *settings) string {
	if s.sharesSecret() {
		return p.next
	}
	return ""
}

// changesFile reports whether the data folder's secret is to be written.
func (p secretPlan) changesFile(s *settings) bool {
	return s.AppSecret == "" && !s.sharesSecret() && p.next != p.kept
}

// replaceFolderSecret writes over the file in place, so that a restore run with sudo leaves it to its owner.
func (s *settings) replaceFolderSecret(secret string) error {
	dataDir, err := s.makeDataDir(false)
	if err != nil {
		return err
	}
	root, err := os.OpenRoot(dataDir) // No link is followed out of a folder that may be another account's.
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	file, err := root.OpenFile("secret", os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return createSecret(filepath.Join(dataDir, "secret"), secret)
	}
	if err != nil {
		return err
	}
	size, err := file.WriteString(secret + "\n")
	if err == nil {
		err = file.Truncate(int64(size))
	}
	return errors.Join(err, file.Sync(), file.Close())
}
