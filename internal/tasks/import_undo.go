package tasks

import (
	"cmp"
	"context"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// How many past imports a user is shown, and how many spared tasks are named.
const (
	shownImports = 10
	namedSpared  = 200
)

type importsKey int64

// Imports reads the user's latest imports, which can still be undone unless they have been.
func (r *Reader) Imports(ctx context.Context) ([]*domain.PastImport, error) {
	return memo.Do(r.memo, importsKey(r.user.ID), func() ([]*domain.PastImport, error) {
		return r.store.Imports(ctx, r.user.ID, r.at.Add(-domain.TrashLifetime), shownImports)
	})
}

// ImportUndoing says what undoing an import would do, or for one that has been undone, what that spared.
func (r *Reader) ImportUndoing(ctx context.Context, id int64) (domain.ImportUndoing, error) {
	undoing, _, err := r.planUndoing(ctx, id)
	return undoing, err
}

func (r *Reader) planUndoing(ctx context.Context, id int64) (undoing domain.ImportUndoing, untouched []int64, err error) {
	if undoing.PastImport, err = r.store.Import(ctx, id); err != nil {
		return undoing, nil, err
	}
	if !domain.Can(r.user, domain.PastImportUndo, undoing.PastImport) || r.at.Sub(undoing.CreatedAt) >= domain.TrashLifetime {
		return undoing, nil, domain.ErrNotFound
	}
	untouched, spared, err := r.store.ImportedTasks(ctx, id, r.scope())
	if err != nil {
		return undoing, nil, err
	}
	if undoing.Undone {
		untouched, spared = nil, append(spared, untouched...)
	}
	undoing.Removed, undoing.Spared = len(untouched), len(spared)
	undoing.Named, err = r.Selection(ctx, spared[:min(len(spared), namedSpared)])
	return undoing, untouched, err
}

// UndoImport removes an import's tasks for good, so that its file can be imported again, with the lists and sections that
// it made and that are then empty. It spares each task that has been worked on since, and the tasks above it.
func (s *Service) UndoImport(ctx context.Context, user *domain.User, id int64) (undoing domain.ImportUndoing, err error) {
	err = s.store.InTx(ctx, func(tx *store.Store) error {
		reader, err := s.In(tx).Read(ctx, Caller{User: user}, nil)
		if err != nil {
			return err
		}
		if past, err := tx.Import(ctx, id); err != nil || !domain.Can(user, domain.PastImportUndo, past) {
			return cmp.Or(err, domain.ErrNotFound)
		}
		if err := tx.Lock(ctx, "import"); err != nil {
			return err
		}
		if err := tx.LockImportedTasks(ctx, id); err != nil {
			return err
		}
		var untouched []int64
		if undoing, untouched, err = reader.planUndoing(ctx, id); err != nil || undoing.Undone {
			return err
		}
		if len(untouched) > 0 {
			if err := tx.DeleteTasks(ctx, untouched); err != nil {
				return err
			}
		}
		if err := tx.LockTeam(ctx); err != nil {
			return err
		}
		if err := tx.NoteCause(ctx, user.ID, store.CauseImportUndone); err != nil {
			return err
		}
		return tx.EndImport(ctx, id)
	})
	if err != nil {
		return undoing, err
	}
	// The room that its files took is wanted at once, if it is to be imported again.
	return undoing, s.store.PurgeFiles(ctx, s.clock.Now().Add(-domain.TrashLifetime))
}
