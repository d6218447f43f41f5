package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"todolist/domain"
	"todolist/internal/service"
)

type tokenCommand struct {
	Create tokenCreateCommand `cmd:"" help:"Create an API token, and print it alone."`
	List   tokenListCommand   `cmd:"" help:"List a user's API tokens and calendar feed."`
	Revoke tokenRevokeCommand `cmd:"" help:"Revoke a token, by the id that list shows."`
}

type tokenHolder struct {
	User string `required:"" placeholder:"NAME" help:"The user whom the token acts as."`
}

// run does the command as the user.
func (h tokenHolder) run(ctx context.Context, s *settings, command func(*service.Service, service.Caller) error) error {
	return s.withExisting(ctx, func(svc *service.Service) error {
		user, err := svc.TokenHolder(ctx, h.User)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("there is no user named %q", h.User)
		}
		if err != nil {
			return err
		}
		return command(svc, service.Caller{User: user})
	})
}

type tokenCreateCommand struct {
	tokenHolder
	Name     string `default:"Command line" help:"What the token is for."`
	ReadOnly bool   `help:"Let it change nothing."`
	Expires  string `placeholder:"WHEN" help:"Its last day (2031-04-15), an RFC 3339 instant, or a span (30d, 12h). By default, never."`
}

func (c *tokenCreateCommand) Run(ctx context.Context, s *settings) error {
	return c.run(ctx, s, func(svc *service.Service, by service.Caller) error {
		secret, err := svc.CreateToken(ctx, by, domain.TokenInput{Name: c.Name, ReadOnly: c.ReadOnly, Expires: c.Expires})
		if err == nil {
			_, err = fmt.Println(secret)
		}
		return err
	})
}

type tokenListCommand struct {
	tokenHolder
}

func (c *tokenListCommand) Run(ctx context.Context, s *settings) error {
	return c.run(ctx, s, func(svc *service.Service, by service.Caller) error {
		reader, err := svc.Read(ctx, by, nil)
		if err != nil {
			return err
		}
		tokens, err := reader.Tokens(ctx)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		_, _ = fmt.Fprintln(table, "ID\tKIND\tACCESS\tEXPIRES\tLAST USED\tNAME") // Flush reports a failure to write.
		for _, token := range tokens {
			access := "read-write"
			if token.ReadOnly {
				access = "read-only"
			}
			_, _ = fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\t%s\n",
				token.ID, token.Kind, access, instantOrNever(token.ExpiresAt), instantOrNever(token.LastUsedAt), withoutControls(token.Name))
		}
		return table.Flush()
	})
}

func instantOrNever(t time.Time) string {
	if t.IsZero() {
		return "never"
	}
	return t.UTC().Format(time.RFC3339)
}

// withoutControls keeps a user's text from giving orders to the terminal.
func withoutControls(text string) string {
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

type tokenRevokeCommand struct {
	tokenHolder
	ID int64 `arg:"" help:"The token's id."`
}

func (c *tokenRevokeCommand) Run(ctx context.Context, s *settings) error {
	return c.run(ctx, s, func(svc *service.Service, by service.Caller) error {
		err := svc.RevokeToken(ctx, by.User, c.ID)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("%s has no token %d", by.User.Username, c.ID)
		}
		if err == nil {
			fmt.Printf("Revoked token %d.\n", c.ID)
		}
		return err
	})
}
