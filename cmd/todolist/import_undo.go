package main

import (
	"context"
	"errors"
	"fmt"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/views/locales"
)

type importUndoCommand struct {
	ID int64 `arg:"" name:"number" help:"The import's number, which it printed."`
}

func (c *importUndoCommand) Run(ctx context.Context, s *settings) error {
	return s.withExisting(ctx, func(u *app.UseCases) error {
		undoing, err := u.Tasks.UndoImport(ctx, tasks.Everyone(), c.ID)
		if errors.Is(err, domain.ErrNotFound) {
			return fmt.Errorf("there is no import numbered %d in the last %.0f days", c.ID, domain.TrashLifetime.Hours()/24)
		}
		if err != nil {
			return err
		}
		english := locales.For("en", "")
		fmt.Println(english.N("flash.import_undone", undoing.Removed))
		if undoing.Spared > 0 {
			fmt.Println(english.N("imports.spared", undoing.Spared))
		}
		for _, task := range undoing.Named {
			fmt.Printf("  %d %s\n", task.ID, task.Title)
		}
		if more := undoing.Spared - len(undoing.Named); more > 0 {
			fmt.Println(english.N("imports.more_spared", more))
		}
		return nil
	})
}
