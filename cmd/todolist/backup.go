package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"todolist/internal/clock"
	"todolist/internal/store"
	"todolist/internal/store/backup"
	"todolist/internal/store/embeddedpg"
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
	File       string `arg:"" help:"A file written by todolist backup."`
	Force      bool   `help:"Replace the data that the database holds, and go on even if authenticator apps will not work."`
	TakeSecret bool   `help:"Take the backup's secret even if the installation has accounts. One that has none always does."`
}

func (c *restoreCommand) Run(ctx context.Context, s *settings) error {
	// The file comes first, so that a bad one creates no cluster and holds up no server.
	file, err := backup.Open(ctx, c.File, migrations.Files)
	if err != nil {
		return orInterrupted(ctx, err)
	}
	defer file.Close()
	switch {
	case c.TakeSecret && file.Secret == "":
		return errors.New("the backup holds no secret to take; set APP_SECRET to that of the server it came from")
	case c.TakeSecret && s.AppSecret != "" && s.AppSecret != file.Secret:
		return errors.New("APP_SECRET outranks the backup's secret; to take that one, unset it here and for the server")
	}
	return s.withUnmigrated(ctx, func(db *store.Store) error { return c.restore(ctx, s, db, file) })
}

func (c *restoreCommand) restore(ctx context.Context, s *settings, db *store.Store, file *backup.File) error {
	plan, err := c.planSecret(ctx, s, db, file)
	if err != nil {
		return err
	}
	if !c.Force {
		if err := refuseLoss(ctx, db, plan.harm); err != nil {
			return err
		}
	}
	plan.announce(file.Secret)
	if err := file.Restore(ctx, db, store.Terms{Overwrite: c.Force, Secret: plan.shared(s)}); err != nil {
		return err
	}
	fmt.Printf("Restored %s, as they were at %s.\n", holdings(file.Rows), file.Created.Format(time.RFC3339))
	if plan.changesFile(s) {
		if err := s.replaceFolderSecret(plan.next); err != nil {
			return fmt.Errorf("the backup's secret, which its sessions and authenticator apps need, could not be written (%w); "+
				"correct that, then restore again with --force --take-secret", err)
		}
	}
	if s.AppSecret == "" && plan.kept != "" && plan.next != plan.kept {
		fmt.Println("This installation now has the backup's secret. A running server takes it by itself, unless it has APP_SECRET.")
	}
	return nil
}

// refuseLoss names all that --force would cost.
func refuseLoss(ctx context.Context, db *store.Store, harm string) error {
	holds, err := db.HoldsData(ctx)
	switch {
	case holds && harm != "":
		return fmt.Errorf("%w, and after a restore %s; back it up if it matters, then add --force to replace it", store.ErrHoldsData, harm)
	case holds:
		return fmt.Errorf("%w; back it up if it matters, then add --force to replace it", store.ErrHoldsData)
	case err == nil && harm != "":
		return fmt.Errorf("nothing was restored, because %s; add --force to restore without them", harm)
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
