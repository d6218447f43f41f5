package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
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
	if err := s.requireDatabase(); err != nil {
		return err
	}
	return s.withUnmigrated(ctx, func(db *store.Store) error {
		secret, err := s.keptSecret(ctx, db)
		if err != nil {
			return err
		}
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
	err = s.withUnmigrated(ctx, func(db *store.Store) error {
		kept, err := s.keptSecret(ctx, db)
		if err != nil {
			return err
		}
		if err := file.Restore(ctx, db, c.Force); err != nil {
			return err
		}
		fmt.Printf("Restored %s, as they were at %s.\n", holdings(file.Rows), file.Created.Format(time.RFC3339))
		if err := s.restoreSecret(context.WithoutCancel(ctx), db, kept, file.Secret); err != nil {
			fmt.Fprintf(os.Stderr, "Warning: the secret was not restored, so everyone must sign in again: %v\n", err)
		}
		return nil
	})
	if errors.Is(err, store.ErrHoldsData) {
		return fmt.Errorf("%w; back it up if it matters, then add --force to replace it", err)
	}
	return err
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

// restoreSecret never replaces a secret in use, which a running server would go on signing with.
// Kept is the installation's secret from before the restore, and saved the backup's.
func (s *settings) restoreSecret(ctx context.Context, db *store.Store, kept, saved string) error {
	inUse := cmp.Or(s.AppSecret, kept)
	switch {
	case saved == "":
		fmt.Println("The backup holds no secret: its sessions go on only under the APP_SECRET that they began with.")
	case inUse != "" && inUse != saved:
		fmt.Println("This installation keeps its own secret, so everyone must sign in again.")
	}
	// The restored tables may hold the secret that the backup's servers shared.
	shared := ""
	if s.sharesSecret() {
		shared = cmp.Or(kept, saved)
	}
	if err := db.ReplaceSecret(ctx, shared); err != nil || s.sharesSecret() || inUse != "" || saved == "" {
		return err
	}
	dataDir, err := s.makeDataDir(false)
	if err != nil {
		return err
	}
	return createSecret(filepath.Join(dataDir, "secret"), saved)
}
