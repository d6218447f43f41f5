package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/views/locales"
)

type userCommand struct {
	Create   userCreateCommand   `cmd:"" help:"Create an account."`
	Password userPasswordCommand `cmd:"" help:"Set an account's password, which signs it out everywhere."`
	Promote  userPromoteCommand  `cmd:"" help:"Make an account an administrator's."`
	Recover  userRecoverCommand  `cmd:"" help:"Let a locked-out user in with their password alone: enable the account and remove its second step."`

	SignInLink userSignInLinkCommand `cmd:"" help:"Print a link that signs a user in once, even with passwords off."`
	Link       userLinkCommand       `cmd:"" help:"Link an account to an identity at the OpenID provider, or to an entry of the directory."`
	Unlink     userUnlinkCommand     `cmd:"" help:"Take away an account's identities."`
}

type namedWithPassword struct {
	Name          string `arg:"" help:"The username."`
	PasswordStdin bool   `required:"" help:"Read the password from standard input."`
}

type userCreateCommand struct {
	namedWithPassword
	Email string `required:"" placeholder:"ADDRESS" help:"The e-mail address."`
	Admin bool   `help:"Make the account an administrator's."`
}

func (c *userCreateCommand) Run(ctx context.Context, s *settings) error {
	password, err := readPassword(ctx, os.Stdin)
	if err != nil {
		return err
	}
	profile := domain.Profile{Username: c.Name, Email: c.Email, Role: domain.RoleUser}
	if c.Admin {
		profile.Role = domain.RoleAdmin
	}
	// The use case checks this too, but only once a cluster has been created for it.
	problems := profile.Clean().Problems()
	maps.Copy(problems, domain.NewPassword{First: password, Second: password}.ProblemsFor(profile.Clean()))
	if err := problems.Err(); err != nil {
		return explain(err)
	}
	return s.withUseCases(ctx, func(u *app.UseCases) error {
		user, err := u.Accounts.CreateUser(ctx, profile, password)
		if err == nil {
			fmt.Printf("Created %s, with %s.\n", user.Username, user.Role)
		}
		return err
	})
}

type userPasswordCommand struct {
	namedWithPassword
}

func (c *userPasswordCommand) Run(ctx context.Context, s *settings) error {
	if err := s.requireDatabase(); err != nil {
		return err
	}
	password, err := readPassword(ctx, os.Stdin)
	if err != nil {
		return err
	}
	return s.withAccount(ctx, c.Name, func(u *app.UseCases) error {
		err := u.Accounts.SetPassword(ctx, c.Name, password)
		if err == nil {
			fmt.Printf("Set the password of %s.\n", c.Name)
		}
		return err
	})
}

// readPassword takes the first line of the input, spaces included.
func readPassword(ctx context.Context, input io.Reader) (string, error) {
	var line string
	var err error
	read := make(chan struct{})
	go func() {
		defer close(read)
		// Anything cut by this limit is still too long, and is refused.
		line, err = bufio.NewReader(io.LimitReader(input, 8*domain.MaxPassword)).ReadString('\n')
	}()
	select {
	case <-ctx.Done(): // A read cannot be cancelled, and Ctrl-C must not wait for it.
		return "", errInterrupted
	case <-read:
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return "", fmt.Errorf("cannot read the password: %w", err)
	}
	return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r"), nil
}

// explain puts invalid input in the words that the pages use.
func explain(err error) error {
	problems, invalid := errors.AsType[domain.Invalid](err)
	if !invalid {
		return err
	}
	var sentences []string
	for _, field := range slices.Sorted(maps.Keys(problems)) {
		sentences = append(sentences, string(field)+": "+locales.For("en", "").Problem(problems[field]))
	}
	return errors.New(strings.Join(sentences, " "))
}
