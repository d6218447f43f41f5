package main

import (
	"context"
	"errors"
	"fmt"

	"todolist/domain"
	"todolist/internal/app"
)

type userPromoteCommand struct {
	Name string `arg:"" help:"The username."`
}

func (c *userPromoteCommand) Run(ctx context.Context, s *settings) error {
	return s.withExisting(ctx, func(u *app.UseCases) error {
		switch changed, err := u.Accounts.Promote(ctx, c.Name); {
		case errors.Is(err, domain.ErrNotFound):
			return fmt.Errorf("there is no user named %q", c.Name)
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
