package main

import (
	"context"
	"fmt"

	"todolist/internal/app"
)

type userRecoverCommand struct {
	Name string `arg:"" help:"The username."`
}

func (c *userRecoverCommand) Run(ctx context.Context, s *settings) error {
	return s.withAccount(ctx, c.Name, func(u *app.UseCases) error {
		was, err := u.Accounts.RecoverAccount(ctx, c.Name)
		if err != nil {
			return err
		}
		if was.Disabled {
			fmt.Printf("Enabled the account of %s.\n", was.Username)
		}
		if was.TwoStep {
			fmt.Printf("Removed the authenticator, passkeys and recovery codes of %s.\n", was.Username)
		}
		if was.LeftLDAP {
			fmt.Printf("It will be disabled again unless its entry returns to the directory, or you run: todolist user unlink\n")
		}
		if was.OnlyLinked() {
			fmt.Printf("%s has no password here. To let them in without their provider, run: todolist user sign-in-link\n", was.Username)
			return nil
		}
		fmt.Printf("%s can sign in with their password alone. If it is lost too, run: todolist user password\n", was.Username)
		return nil
	})
}
