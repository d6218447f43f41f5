package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"todolist/internal/backup"
	"todolist/internal/clock"
	"todolist/internal/embeddedpg"
	"todolist/internal/store"
	"todolist/migrations"
)

type backupCommand struct {
	File string `arg:"" help:"The file to write. An earlier backup of that name is replaced."`
}

func (c *backupCommand) Run(ctx context.Context, s *settings) error {
	if c.File == "-" {
		return errors.New("a backup cannot go to the standard output; name a file")
	}
	if dataDir, lacks := s.lacksCluster(false); lacks {
		return fmt.Errorf("there is no database in %s; give the server's --data-dir or DATABASE_URL", dataDir)
	}
	secret, err := s.keptSecret()
	if err != nil {
		return err
	}
	return s.withUnmigrated(ctx, func(db *store.Store) error {
		saved, err := backup.Save(ctx, db, migrations.Files, c.File, secret, clock.System{}.Now())
		if err != nil {
			return err
		}
		for _, table := range saved.Others {
			fmt.Printf("Left out the table %q, which is not todolist's.\n", table)
		}
		fmt.Printf("Saved %s to %s.\n", holdings(saved.Rows), c.File)
		return nil
	})
}

type restoreCommand struct {
	File  string `arg:"" help:"A file written by todolist backup."`
	Force bool   `help:"Replace the data that the database holds."`
}

func (c *restoreCommand) Run(ctx context.Context, s *settings) error {
	// The file comes first, so that a bad one creates no cluster and holds up no server.
	file, err := backup.Open(ctx, c.File, migrations.Files)
	if err != nil {
		return orInterrupted(ctx, err)
	}
	defer file.Close()
	err = s.withUnmigrated(ctx, func(db *store.Store) error { return file.Restore(ctx, db, c.Force) })
	if errors.Is(err, store.ErrHoldsData) {
		return fmt.Errorf("%w; back it up if it matters, then add --force to replace it", err)
	} else if err != nil {
		return err
	}
	fmt.Printf("Restored %s, as they were at %s.\n", holdings(file.Rows), file.Created.Format(time.RFC3339))
	if err := s.restoreSecret(file.Secret); err != nil {
		fmt.Fprintf(os.Stderr, "Warning: the secret was not restored, so everyone must sign in again: %v\n", err)
	}
	return nil
}

func holdings(rows map[string]int64) string {
	return numbered(int(rows["users"]), "user") + " and " + numbered(int(rows["tasks"]), "task")
}

// withUnmigrated runs a command on the database as it is, so that a backup made before an upgrade suits the old version.
func (s *settings) withUnmigrated(ctx context.Context, command func(*store.Store) error) error {
	db, err := s.connect(ctx, false, embeddedpg.Join)
	if err != nil {
		return err
	}
	return errors.Join(orInterrupted(ctx, command(db.store)), db.close())
}

// keptSecret is the data folder's secret, or empty. Unlike loadSecret, it makes none.
func (s *settings) keptSecret() (string, error) {
	dataDir, err := s.dataDir(false)
	if err != nil {
		return "", nil // With no data folder there is no secret in it.
	}
	content, err := os.ReadFile(filepath.Join(dataDir, "secret")) //nolint:gosec // The folder is the operator's own choice.
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read the data folder's secret: %w", err)
	}
	return strings.TrimSpace(string(content)), nil
}

// restoreSecret never replaces a secret in use, which a running server would go on signing with.
func (s *settings) restoreSecret(secret string) (err error) {
	inUse := s.AppSecret
	if inUse == "" {
		if inUse, err = s.keptSecret(); err != nil {
			return err
		}
	}
	switch {
	case secret == "":
		fmt.Println("The backup holds no secret: its sessions go on only under the APP_SECRET that they began with.")
	case inUse == "":
		dataDir, err := s.makeDataDir(false)
		if err != nil {
			return err
		}
		return createSecret(filepath.Join(dataDir, "secret"), secret)
	case inUse != secret:
		fmt.Println("This installation keeps its own secret, so everyone must sign in again.")
	}
	return nil
}
