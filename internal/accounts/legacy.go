package accounts

import (
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
)

// ErrNotEmpty refuses to mix another application's ids with those already given here.
var ErrNotEmpty = errors.New("this installation already holds data, and the import needs an empty one; " +
	"name a new --data-dir or an empty DATABASE_URL")

// LegacySource is the application that an installation takes over from; see symfony.Source.
type LegacySource interface {
	Read(ctx context.Context, users func([]*domain.User) error, tasks func([]*domain.Task) error) error
	NextIDs() (user, task int64)
}

// CanImportLegacy fails with [ErrNotEmpty] if ImportLegacy would.
func (s *Service) CanImportLegacy(ctx context.Context) error {
	return requireEmpty(ctx, s.store)
}

// ImportLegacy fills an empty installation with all of a predecessor's accounts and tasks, under their own ids, or with none.
// It notifies no one, and asks no voter: it is for whoever runs the server.
func (s *Service) ImportLegacy(ctx context.Context, from LegacySource) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		if err := requireEmpty(ctx, tx); err != nil {
			return err
		}
		err := from.Read(ctx,
			func(users []*domain.User) error { return tx.InsertLegacyUsers(ctx, users) },
			func(tasks []*domain.Task) error { return tx.InsertLegacyTasks(ctx, tasks) })
		if err != nil {
			return err
		}
		if err := s.record(ctx, tx, happening{event: domain.UsersImported}); err != nil {
			return err
		}
		nextUser, nextTask := from.NextIDs()
		return tx.FinishLegacyImport(ctx, nextUser, nextTask)
	})
}

func requireEmpty(ctx context.Context, db *store.Store) error {
	holds, err := db.HoldsData(ctx)
	if holds {
		return ErrNotEmpty
	}
	return err
}
