package store

import (
	"context"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type taskRow struct {
	bun.BaseModel `bun:"table:tasks,alias:t"`

	ID        int64  `bun:",pk,autoincrement"`
	OwnerID   int64  `bun:",nullzero"`
	OwnerName string `bun:",scanonly"`
	Title     string
	Content   string
	Done      bool
	DoneAt    time.Time `bun:",nullzero"`
	DeletedAt time.Time `bun:",nullzero"`
	CreatedAt time.Time
	UpdatedAt time.Time
	Search    string
}

// taskColumns are those that every read takes. Content is added by each, whole or cut.
const taskColumns = `t.id, t.owner_id, t.title, t.done, t.done_at, t.deleted_at, t.created_at, t.updated_at,
	(SELECT username FROM users WHERE id = t.owner_id) AS owner_name`

func newTaskRow(t *domain.Task) *taskRow {
	row := &taskRow{
		ID: t.ID, Title: t.Title, Content: t.Content, Done: t.Done, DoneAt: t.DoneAt, DeletedAt: t.DeletedAt,
		CreatedAt: t.CreatedAt, UpdatedAt: t.UpdatedAt,
	}
	if t.Owner != nil {
		row.OwnerID = t.Owner.ID
	}
	return row
}

func (r *taskRow) task() *domain.Task {
	task := &domain.Task{
		ID:        r.ID,
		TaskState: domain.TaskState{Title: r.Title, Content: r.Content, Done: r.Done, DoneAt: r.DoneAt, DeletedAt: r.DeletedAt},
		CreatedAt: r.CreatedAt, UpdatedAt: r.UpdatedAt,
	}
	if r.OwnerID != 0 {
		task.Owner = &domain.Person{ID: r.OwnerID, Username: r.OwnerName}
	}
	return task
}

func (s *Store) selectTasks(into any) *bun.SelectQuery {
	return s.db.NewSelect().Model(into).ColumnExpr(taskColumns)
}

// Task reads one task, in the trash or not.
func (s *Store) Task(ctx context.Context, id int64) (*domain.Task, error) {
	var row taskRow
	if err := s.selectTasks(&row).Column("t.content").Where("t.id = ?", id).Scan(ctx); err != nil {
		return nil, found("a task", err)
	}
	return row.task(), nil
}

// LockTasks reads those of the tasks that exist and holds them until the transaction ends.
// They are locked in the order of their ids, so that two bulk actions cannot deadlock.
func (s *Store) LockTasks(ctx context.Context, ids []int64) ([]*domain.Task, error) {
	var rows []taskRow
	err := s.selectTasks(&rows).Column("t.content").Where("t.id IN (?)", bun.List(ids)).
		OrderExpr("t.id").For("NO KEY UPDATE OF t").Scan(ctx)
	return convert(rows, (*taskRow).task), found("tasks", err)
}

// InsertTask stores a new task and sets its ID.
func (s *Store) InsertTask(ctx context.Context, task *domain.Task) error {
	row := newTaskRow(task)
	row.Search = searchVector(task)
	_, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	task.ID = row.ID
	return err
}

// columnsOf lists the columns that hold, or derive from, each field.
var columnsOf = map[domain.Field][]string{
	domain.FieldTitle:   {"title", "search"},
	domain.FieldContent: {"content", "search"},
	domain.FieldDone:    {"done", "done_at"},
	domain.FieldDeleted: {"deleted_at"},
}

// UpdateTask stores the given fields of a task.
func (s *Store) UpdateTask(ctx context.Context, task *domain.Task, fields []domain.Field) error {
	columns := []string{"updated_at"}
	for _, field := range fields {
		columns = append(columns, columnsOf[field]...)
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	row := newTaskRow(task)
	if slices.Contains(columns, "search") {
		row.Search = searchVector(task)
	}
	_, err := s.db.NewUpdate().Model(row).Column(columns...).WherePK().Exec(ctx)
	return err
}

// PurgeTrash removes for good the tasks deleted before the given time.
func (s *Store) PurgeTrash(ctx context.Context, before time.Time) error {
	return s.exec(ctx, "DELETE FROM tasks WHERE deleted_at <= ?", before)
}
