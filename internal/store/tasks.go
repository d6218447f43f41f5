package store

import (
	"context"
	"errors"
	"reflect"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/uptrace/bun"

	"todolist/domain"
)

// selectTasks reads whole tasks into a row, or a slice of rows.
func (s *Store) selectTasks(into any) *bun.SelectQuery {
	return s.db.NewSelect().Model(into).ColumnExpr(taskColumns + ", t.content, " + relativeColumns)
}

// Task reads one task, in the trash or not. Like every task from the store, it awaits [domain.Team.Attach].
func (s *Store) Task(ctx context.Context, id int64) (*domain.Task, error) {
	var row taskRow
	if err := s.selectTasks(&row).Where("t.id = ?", id).Scan(ctx); err != nil {
		return nil, wrapReadError("a task", err)
	}
	return row.task(), nil
}

// Tasks reads those of the tasks that exist, in the order of their ids.
func (s *Store) Tasks(ctx context.Context, ids []int64) ([]*domain.Task, error) {
	return s.tasksByID(ctx, ids, false)
}

// LockTasks is Tasks, and holds them until the transaction ends. Their order keeps two bulk actions from deadlocking.
func (s *Store) LockTasks(ctx context.Context, ids []int64) ([]*domain.Task, error) {
	return s.tasksByID(ctx, ids, true)
}

func (s *Store) tasksByID(ctx context.Context, ids []int64, lock bool) ([]*domain.Task, error) {
	var rows []taskRow
	q := s.selectTasks(&rows).Where("t.id = ANY ($1)").Order("t.id")
	if lock {
		q.ColumnExpr("EXISTS (SELECT FROM follows WHERE task_id = t.id) AS followed").For("NO KEY UPDATE OF t")
	}
	err := s.scanPrepared(ctx, q, &rows, ids)
	return convert(rows, (*taskRow).task), wrapReadError("tasks", err)
}

// InsertTask stores a new task and sets its ID.
func (s *Store) InsertTask(ctx context.Context, task *domain.Task) error {
	row := newTaskRow(task)
	row.Search = searchVector(task)
	return lostReference(s.db.NewInsert().Model(row).Returning("id").Scan(ctx, &task.ID))
}

// UpdateTask stores the columns in which a locked task differs from its state before, and its successor's id.
func (s *Store) UpdateTask(ctx context.Context, task *domain.Task, before domain.TaskState) error {
	was := *task
	was.TaskState = before
	old, row := newTaskRow(&was), newTaskRow(task)
	if task.Title != before.Title || task.Content != before.Content || otherText(&task.TaskState) != otherText(&before) {
		old.Search, row.Search = "stale", searchVector(task)
	}
	q := s.db.NewUpdate().Model(row).Column("updated_at", "next_id").WherePK()
	for _, column := range taskTable.DataFields {
		if !reflect.DeepEqual(column.Value(reflect.ValueOf(old).Elem()).Interface(), column.Value(reflect.ValueOf(row).Elem()).Interface()) {
			q.Column(column.Name)
		}
	}
	return lostReference(errorOf(q.Exec(ctx)))
}

// lostReference turns the error for a section or a parent that has just gone into a [domain.Invalid].
func lostReference(err error) error {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch pgErr.ConstraintName {
		case "tasks_section":
			return domain.Invalid{domain.FieldSection: {Code: domain.NoSuchSection}}
		case "tasks_parent":
			return domain.Invalid{domain.FieldParent: {Code: domain.NoSuchParent}}
		}
	}
	return err
}

// UpdateListed stores what a change to a whole label or list can alter in locked tasks, in one statement.
func (s *Store) UpdateListed(ctx context.Context, tasks []*domain.Task) error {
	if len(tasks) == 0 {
		return nil
	}
	rows := convert(tasks, func(task **domain.Task) *taskRow {
		row := newTaskRow(*task)
		row.Search = searchVector(*task)
		return row
	})
	columns := []string{"list_id", "section_id", "labels", "assignees", "deleted_at", "updated_at", "search"}
	q := s.db.NewUpdate().With("changed", s.db.NewValues(&rows).Column(append(columns, "id")...)).
		TableExpr("tasks t").Table("changed").Where("t.id = changed.id")
	for _, column := range columns {
		q.Set("?0 = changed.?0", bun.Ident(column))
	}
	return errorOf(q.Exec(ctx))
}

// TaskIDs returns the ids of the first tasks that pass a filter.
func (s *Store) TaskIDs(ctx context.Context, f TaskFilter, limit int) (ids []int64, err error) {
	err = s.scanWindow(ctx, f, Window{}, s.db.NewRaw("?", s.windowIDs(f, Window{Limit: limit})), &ids)
	return ids, wrapReadError("a list", err)
}

// DeleteTasks removes tasks for good.
func (s *Store) DeleteTasks(ctx context.Context, ids []int64) error {
	return errorOf(s.db.NewDelete().Table("tasks").Where("id IN (?)", bun.List(ids)).Exec(ctx))
}

// UnassignFromHidden takes a user off the tasks that they can no longer see: all of them, if the account is gone.
func (s *Store) UnassignFromHidden(ctx context.Context, userID int64) error {
	team, err := s.Team(ctx)
	if err != nil {
		return err
	}
	return s.exec(ctx, `UPDATE tasks SET assignees = array_remove(assignees, ?0)
		WHERE ?0 = ANY (assignees) AND NOT list_id = ANY (?2) AND id IN (
			SELECT id FROM tagged WHERE tag = ?1 AND NOT list_id = ANY (?2)
			UNION ALL SELECT id FROM tasks WHERE deleted_at IS NOT NULL)`, userID, userTag(userID), scopeArray(team.Scope(team.User(userID))))
}

// PurgeTrash removes for good the tasks deleted before the given time.
func (s *Store) PurgeTrash(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("tasks").Where("deleted_at <= ?", before).Exec(ctx))
}
