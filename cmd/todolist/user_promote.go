package main

import (
	"context"
	"fmt"

	"todolist/internal/app"
)

type userPromoteCommand struct {
	Name string `arg:"" help:"The username."`
}

func (c *userPromoteCommand) Run(ctx context.Context, s *settings) error {
	return s.withAccount(ctx, c.Name, func(u *app.UseCases) error {
		switch changed, err := u.Accounts.Promote(ctx, c.Name); {
		case err != nil:
			return err
		case changed:
			fmt.Printf("%s is now an administrator, and must sign in again.\n", c.Name)
		default:
			fmt.Printf("%s is already an administrator.\n", c.Name)
		}
		return nil
	})
}
