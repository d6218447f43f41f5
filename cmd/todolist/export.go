package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"os"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/internal/transfer/exporter"
	"todolist/views/locales"
)

type exportCommand struct {
	Format   string `enum:"json,csv,ics,todotxt,zip" default:"json" help:"json (everything about the tasks), zip (that, with their files), csv, ics or todotxt."`
	User     string `placeholder:"NAME" help:"Only what this user can see. Unset: every list."`
	State    string `enum:"all,open,done,trash" default:"all" help:"all (open and done), open, done or trash."`
	Timezone string `placeholder:"ZONE" help:"The zone of times in csv and todotxt. Unset: the user's, or else UTC."`
	Lang     string `enum:",en,fr" default:"" placeholder:"en|fr" help:"The language of csv's headers, which also chooses its separator. Unset: the user's."`
}

func (c *exportCommand) Run(ctx context.Context, s *settings) error {
	if err := checkZone(c.Timezone); err != nil {
		return err
	}
	format, _ := exporter.Named(c.Format) // The flag takes only their names.
	return s.withExisting(ctx, func(u *app.UseCases) error {
		reader, user, err := readAs(ctx, u, c.User, c.Timezone)
		if err != nil {
			return err
		}
		records, err := reader.Export(ctx, domain.TaskQuery{View: domain.View(c.State)}, format.Comments)
		if err != nil {
			return err
		}
		locale, out := locales.For(cmp.Or(c.Lang, user.MailLanguage()), ""), bufio.NewWriter(os.Stdout)
		err = format.Write(out, records(ctx), exporter.Options{Now: reader.Now, Language: locale.Code, Title: locale.T("app.name")})
		if err != nil {
			return err
		}
		return out.Flush()
	})
}

// readAs begins a reading for the named user, or with no name for someone who sees every list.
func readAs(ctx context.Context, u *app.UseCases, name, zone string) (*tasks.Reader, *domain.User, error) {
	by := tasks.Caller{User: tasks.Everyone(), Zone: domain.Zone(zone)}
	reader, err := u.Tasks.Read(ctx, by, nil)
	if err != nil || name == "" {
		return reader, by.User, err
	}
	if by.User = reader.Team.UserNamed(name); by.User == nil {
		return nil, nil, fmt.Errorf("there is no user named %q", name)
	}
	reader, err = u.Tasks.Read(ctx, by, nil)
	return reader, by.User, err
}

// checkZone accepts a zone's name, or nothing.
func checkZone(name string) error {
	if name != "" && domain.Zone(name) == nil {
		return fmt.Errorf("%q is not a time zone, such as Europe/Paris", name)
	}
	return nil
}
