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
	"todolist/internal/app"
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
func (h tokenHolder) run(ctx context.Context, s *settings, command func(*app.UseCases, *domain.User) error) error {
	return s.withExisting(ctx, func(u *app.UseCases) error {
		user, err := u.Accounts.TokenHolder(ctx, h.User)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("there is no user named %q", h.User)
		}
		if err != nil {
			return err
		}
		return command(u, user)
	})
}

type tokenCreateCommand struct {
	tokenHolder
	Name     string `default:"Command line" help:"What the token is for."`
	ReadOnly bool   `help:"Let it change nothing."`
	Expires  string `placeholder:"WHEN" help:"Its last day (2031-04-15), an RFC 3339 instant, or a span (30d, 12h). By default, never."`
}

func (c *tokenCreateCommand) Run(ctx context.Context, s *settings) error {
	return c.run(ctx, s, func(u *app.UseCases, user *domain.User) error {
		secret, err := u.Accounts.CreateToken(ctx, user, user.HomeZone(), domain.TokenInput{Name: c.Name, ReadOnly: c.ReadOnly, Expires: c.Expires})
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
	return c.run(ctx, s, func(u *app.UseCases, user *domain.User) error {
		tokens, err := u.Accounts.Tokens(ctx, user)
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
	return c.run(ctx, s, func(u *app.UseCases, user *domain.User) error {
		err := u.Accounts.RevokeToken(ctx, user, c.ID)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("%s has no token %d", user.Username, c.ID)
		}
		if err == nil {
			fmt.Printf("Revoked token %d.\n", c.ID)
		}
		return err
	})
}
