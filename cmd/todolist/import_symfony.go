package main

import (
	"context"
	"fmt"
	"os"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/clock"
	"todolist/internal/transfer/symfony"
)

type importSymfonyCommand struct {
	From     string `required:"" env:"TODOLIST_IMPORT_FROM" placeholder:"URL" help:"The application's DATABASE_URL: mysql://user:password@host:3306/database."`
	Timezone string `default:"UTC" placeholder:"ZONE" help:"The zone that its times are in (PHP's date.timezone), such as Europe/Paris. Unset: UTC."`
	DryRun   bool   `help:"Report what would be imported, and change nothing."`
}

// progressEvery is the number of tasks between two lines of progress.
const progressEvery = 10_000

func (c *importSymfonyCommand) Run(ctx context.Context, s *settings) error {
	zone := domain.Zone(c.Timezone)
	if zone == nil {
		return fmt.Errorf("%q is not a time zone such as Europe/Paris", c.Timezone)
	}
	var from countedSource
	var err error
	// The source comes first, so that a bad address creates no cluster.
	from.Source, err = symfony.Open(ctx, c.From, symfony.Options{Zone: zone, Now: clock.System{}.Now(), Report: func(note symfony.Note) {
		from.notes++
		fmt.Println(note)
	}})
	if err != nil {
		return orInterrupted(ctx, err)
	}
	defer from.Close()
	if c.DryRun {
		err = rehearse(ctx, s, &from)
	} else {
		err = s.withUseCases(ctx, func(u *app.UseCases) error { return u.Accounts.ImportLegacy(ctx, &from) })
	}
	if err == nil {
		c.summarise(&from)
	}
	return err
}

func rehearse(ctx context.Context, s *settings, from *countedSource) error {
	if _, lacks := s.lacksCluster(false); !lacks {
		if err := s.withUseCases(ctx, func(u *app.UseCases) error { return u.Accounts.CanImportLegacy(ctx) }); err != nil {
			return err
		}
	}
	return orInterrupted(ctx, from.Read(ctx, func([]*domain.User) error { return nil }, func([]*domain.Task) error { return nil }))
}

func (c *importSymfonyCommand) summarise(from *countedSource) {
	verb := "Imported"
	if c.DryRun {
		verb = "Nothing was changed. Would import"
	}
	fmt.Printf("%s %s and %s (%d anonymous) from the Symfony %s schema, with %s.\n", verb,
		numbered(from.users, "user"), numbered(from.tasks, "task"), from.anonymous, from.Schema(), numbered(from.notes, "note"))
	fmt.Printf("Its times carry no zone, and were read in %s (--timezone).\n", c.Timezone)
	switch {
	case from.users == 0:
		fmt.Println("There is no account. After the import, start todolist: it prints a link that creates the first administrator.")
	case from.admins == 0:
		fmt.Println("There is no administrator. After the import, make one of the users one, with the same --data-dir or DATABASE_URL:\n" +
			"  todolist user promote NAME")
	}
}

func numbered(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// countedSource counts what is read, and shows the progress.
type countedSource struct {
	*symfony.Source
	users, admins, tasks, anonymous, notes int
}

func (c *countedSource) Read(ctx context.Context, users func([]*domain.User) error, tasks func([]*domain.Task) error) error {
	*c = countedSource{Source: c.Source} // A transaction may be run again.
	return c.Source.Read(ctx, func(all []*domain.User) error {
		c.users = len(all)
		for _, user := range all {
			if user.Has(domain.RoleAdmin) {
				c.admins++
			}
		}
		return users(all)
	}, func(batch []*domain.Task) error {
		for _, task := range batch {
			if task.Owner == nil {
				c.anonymous++
			}
			if c.tasks++; c.tasks%progressEvery == 0 {
				fmt.Fprintf(os.Stderr, "Read %d of %d tasks.\n", c.tasks, c.TaskCount())
			}
		}
		return tasks(batch)
	})
}
