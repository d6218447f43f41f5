package store

import (
	"context"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// HoldsData reports whether anyone has put anything in the installation. Every other row hangs on one of these.
func (s *Store) HoldsData(ctx context.Context) (bool, error) {
	for table, condition := range map[string]string{"users": "true", "tasks": "true", "labels": "true", "lists": "name <> ''"} {
		holds, err := s.hasTable(ctx, table)
		if holds {
			err = s.db.NewRaw("SELECT EXISTS (SELECT FROM ? WHERE ?)", bun.Ident(table), bun.Safe(condition)).Scan(ctx, &holds)
		}
		if holds || err != nil {
			return holds, wrapReadError("the "+table, err)
		}
	}
	return false, nil
}

// hasTable is for what also runs on an older schema, or on none.
func (s *Store) hasTable(ctx context.Context, name string) (exists bool, err error) {
	err = s.db.NewRaw("SELECT EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = ?)", name).Scan(ctx, &exists)
	return exists, err
}

// InsertLegacyUsers stores accounts under the ids that they have. [Store.FinishLegacyImport] must follow.
func (s *Store) InsertLegacyUsers(ctx context.Context, users []*domain.User) error {
	return insertAll(ctx, s, convert(users, func(user **domain.User) *userRow { return newUserRow(*user) }))
}

// InsertLegacyTasks stores tasks under the ids that they have, with no history. [Store.FinishLegacyImport] must follow.
func (s *Store) InsertLegacyTasks(ctx context.Context, tasks []*domain.Task) error {
	return insertAll(ctx, s, convert(tasks, func(task **domain.Task) *taskRow {
		row := newTaskRow(*task)
		row.Search = searchVector(*task)
		return row
	}))
}

func insertAll[R any](ctx context.Context, s *Store, rows []*R) error {
	if len(rows) == 0 {
		return nil
	}
	return errorOf(s.db.NewInsert().Model(&rows).Returning("NULL").Exec(ctx))
}

// FinishLegacyImport makes new accounts and tasks take at least those ids, and tells the planner of the new rows.
func (s *Store) FinishLegacyImport(ctx context.Context, nextUser, nextTask int64) error {
	for name, next := range map[string]int64{"users_id_seq": nextUser, "tasks_id_seq": nextTask} {
		if err := s.advanceSequence(ctx, name, next); err != nil {
			return err
		}
	}
	if err := s.NoteCause(ctx, 0, CauseImport); err != nil {
		return err
	}
	return s.exec(ctx, "ANALYZE users, tasks, tagged")
}

func (s *Store) nextValue(ctx context.Context, sequence string) (next int64, err error) {
	err = s.db.NewRaw("SELECT last_value + is_called::int FROM ?", bun.Name(sequence)).Scan(ctx, &next)
	return next, err
}

// advanceSequence makes a sequence's next value at least that one.
func (s *Store) advanceSequence(ctx context.Context, sequence string, least int64) error {
	next, err := s.nextValue(ctx, sequence)
	if err != nil {
		return err
	}
	return s.restartSequence(ctx, sequence, max(next, least))
}

// restartSequence is undone by a rollback, which setval is not.
func (s *Store) restartSequence(ctx context.Context, sequence string, next int64) error {
	return s.exec(ctx, "ALTER SEQUENCE ? RESTART WITH ?", bun.Name(sequence), next)
}
