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
	"todolist/internal/service"
	"todolist/views/locales"
)

type userCommand struct {
	Create   userCreateCommand   `cmd:"" help:"Create an account."`
	Password userPasswordCommand `cmd:"" help:"Set an account's password, which signs it out everywhere."`
}

type namedWithPassword struct {
	Name          string `arg:"" help:"The username."`
	PasswordStdin bool   `required:"" help:"Read the password from standard input."`
}

type userCreateCommand struct {
	namedWithPassword
	Email string `required:"" help:"The e-mail address."`
	Admin bool   `help:"Make the account an administrator's."`
}

func (c *userCreateCommand) Run(ctx context.Context, s *settings) error {
	password, err := readPassword()
	if err != nil {
		return err
	}
	profile := domain.Profile{Username: c.Name, Email: c.Email, Role: domain.RoleUser}
	if c.Admin {
		profile.Role = domain.RoleAdmin
	}
	return s.withService(ctx, func(svc *service.Service) error {
		user, err := svc.CreateUser(ctx, profile, password)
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
	password, err := readPassword()
	if err != nil {
		return err
	}
	return s.withService(ctx, func(svc *service.Service) error {
		err := svc.SetPassword(ctx, c.Name, password)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("there is no user named %q", c.Name)
		}
		if err == nil {
			fmt.Printf("Set the password of %s.\n", c.Name)
		}
		return err
	})
}

// readPassword takes the first line of standard input, spaces included.
func readPassword() (string, error) {
	// Anything cut by this limit is still too long, and is refused.
	line, err := bufio.NewReader(io.LimitReader(os.Stdin, 8*domain.MaxPassword)).ReadString('\n')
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
