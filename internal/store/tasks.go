package store

import (
	"context"
	"slices"
	"time"

	"todolist/domain"
)

const selectTasks prepared = "SELECT " + taskColumns + ", t.content FROM tasks t WHERE "

var (
	taskData   = dataColumns[taskRow]()
	insertTask = taskData.insert("tasks") + " RETURNING id"
)

// Task reads one task, in the trash or not. Like every task from the store, it awaits [domain.Team.Attach].
func (s *Store) Task(ctx context.Context, id int64) (*domain.Task, error) {
	var row taskRow
	if err := s.query(ctx, &row, selectTasks+"t.id = $1", id); err != nil {
		return nil, found("a task", err)
	}
	return row.task(), nil
}

// Tasks reads those of the tasks that exist, in the order of their ids.
func (s *Store) Tasks(ctx context.Context, ids []int64) ([]*domain.Task, error) {
	return s.tasksByID(ctx, selectTasks+"t.id = ANY ($1) ORDER BY t.id", ids)
}

// LockTasks is Tasks, and holds them until the transaction ends. Their order keeps two bulk actions from deadlocking.
func (s *Store) LockTasks(ctx context.Context, ids []int64) ([]*domain.Task, error) {
	return s.tasksByID(ctx, selectTasks+"t.id = ANY ($1) ORDER BY t.id FOR NO KEY UPDATE", ids)
}

func (s *Store) tasksByID(ctx context.Context, statement prepared, ids []int64) ([]*domain.Task, error) {
	var rows []taskRow
	err := s.query(ctx, &rows, statement, ids)
	return convert(rows, (*taskRow).task), found("tasks", err)
}

// InsertTask stores a new task and sets its ID.
func (s *Store) InsertTask(ctx context.Context, task *domain.Task) error {
	row := newTaskRow(task)
	row.Search = searchVector(task)
	return s.query(ctx, &task.ID, insertTask, taskData.of(row)...)
}

// UpdateTask stores the given fields of a task, and its successor's id.
func (s *Store) UpdateTask(ctx context.Context, task *domain.Task, fields []domain.Field) error {
	names := []string{"updated_at", "next_id"}
	for _, field := range fields {
		names = append(names, columnsOf[field]...)
	}
	slices.Sort(names)
	row := newTaskRow(task)
	if slices.Contains(names, "search") {
		row.Search = searchVector(task)
	}
	changed := columnsNamed[taskRow](slices.Compact(names)...)
	return s.write(ctx, changed.update("tasks"), append(changed.of(row), task.ID)...)
}

// DeleteTask removes a task for good.
func (s *Store) DeleteTask(ctx context.Context, id int64) error {
	return s.exec(ctx, "DELETE FROM tasks WHERE id = ?", id)
}

// Unassign takes a user off every task outside the scope.
func (s *Store) Unassign(ctx context.Context, userID int64, keep domain.Scope) error {
	return s.exec(ctx, `UPDATE tasks SET assignees = array_remove(assignees, ?0)
		WHERE ?0 = ANY (assignees) AND NOT list_id = ANY (?2) AND id IN (
			SELECT id FROM tagged WHERE tag = ?1 AND NOT list_id = ANY (?2)
			UNION ALL SELECT id FROM tasks WHERE deleted_at IS NOT NULL)`, userID, userTag(userID), scopeArray(keep))
}

// PurgeTrash removes for good the tasks deleted before the given time.
func (s *Store) PurgeTrash(ctx context.Context, before time.Time) error {
	return s.exec(ctx, "DELETE FROM tasks WHERE deleted_at <= ?", before)
}
