package symfony

import (
	"context"
	"fmt"

	"todolist/domain"
)

// A batch of tasks ends at whichever of these it reaches first, which bounds the memory in use.
const (
	batchTasks = 1000
	batchBytes = 2 << 20
)

// Read gives all the accounts to users, then the tasks to tasks, in batches in the order of their ids.
// Everything that it gives is valid.
func (s *Source) Read(ctx context.Context, users func([]*domain.User) error, tasks func([]*domain.Task) error) error {
	s.noteSchema()
	var rows []userRow
	var row userRow
	query := fmt.Sprintf("SELECT id, username, password, email, %s, %s, %s FROM `user` ORDER BY id",
		s.users.column("roles"), s.users.column("created_at"), s.users.column("updated_at"))
	targets := []any{&row.id, &row.username, &row.password, &row.email, &row.roles, &row.createdAt, &row.updatedAt}
	err := s.each(ctx, query, targets, func() error {
		rows = append(rows, row)
		return nil
	})
	if err != nil {
		return fmt.Errorf("cannot read the users: %w", err)
	}
	accounts := s.fitUsers(rows)
	owners := map[int64]*domain.Person{}
	for i, account := range accounts {
		owners[rows[i].id] = account.Person()
	}
	if err := users(accounts); err != nil {
		return err
	}
	if err := s.readTasks(ctx, owners, tasks); err != nil {
		return fmt.Errorf("cannot copy the tasks: %w", err)
	}
	return nil
}

func (s *Source) readTasks(ctx context.Context, owners map[int64]*domain.Person, deliver func([]*domain.Task) error) error {
	var row taskRow
	// A longtext can hold 4 GB. Ten times the limit is enough to fill it, whatever the charset and the line ends.
	query := fmt.Sprintf(`SELECT id, title, left(content, %[1]d), coalesce(char_length(content) > %[1]d, 0),
		coalesce(is_done <> 0, 0), created_at, %s, %s, %s FROM task ORDER BY id`,
		10*domain.MaxContent, s.tasks.column("updated_at"), s.tasks.column("done_at"), s.tasks.column("owner_id"))
	targets := []any{&row.id, &row.title, &row.content, &row.cut, &row.done, &row.createdAt, &row.updatedAt, &row.doneAt, &row.owner}
	var batch []*domain.Task
	size := 0
	err := s.each(ctx, query, targets, func() error {
		batch, size = append(batch, s.fitTask(row, owners)), size+len(row.content.String)
		if len(batch) < batchTasks && size < batchBytes {
			return nil
		}
		full := batch
		batch, size = nil, 0
		return deliver(full)
	})
	if err != nil || len(batch) == 0 {
		return err
	}
	return deliver(batch)
}
