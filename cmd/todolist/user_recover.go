package main

import (
	"context"
	"errors"
	"fmt"

	"todolist/domain"
	"todolist/internal/app"
)

type userRecoverCommand struct {
	Name string `arg:"" help:"The username."`
}

func (c *userRecoverCommand) Run(ctx context.Context, s *settings) error {
	return s.withExisting(ctx, func(u *app.UseCases) error {
		was, err := u.Accounts.RecoverAccount(ctx, c.Name)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("there is no user named %q", c.Name)
		}
		if err != nil {
			return err
		}
		if was.Disabled {
			fmt.Printf("Enabled the account of %s.\n", was.Username)
		}
		if was.TwoStep {
			fmt.Printf("Removed the authenticator, passkeys and recovery codes of %s.\n", was.Username)
		}
		fmt.Printf("%s can sign in with their password alone. If it is lost too, run: todolist user password\n", was.Username)
		return nil
	})
}
