package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

type importRow struct {
	bun.BaseModel `bun:"table:imports,alias:i"`

	ID        int64 `bun:",pk,autoincrement"`
	UserID    int64
	Name      string
	CreatedAt time.Time
	Added     int
	Undone    bool
}

func (r *importRow) past() *domain.PastImport {
	return &domain.PastImport{ID: r.ID, UserID: r.UserID, Name: r.Name, CreatedAt: r.CreatedAt, Added: r.Added, Undone: r.Undone}
}

// Made are the ids of what an import has created.
type Made struct {
	Tasks, Lists, Sections []int64
}

// InsertImport ends an import's transaction with the record of what it made, and sets that record's ID.
func (s *Store) InsertImport(ctx context.Context, past *domain.PastImport, made Made) error {
	return s.db.NewRaw(`INSERT INTO imports (user_id, name, created_at, added, task_ids, list_ids, section_ids, last_comment, last_attachment)
		VALUES (?, ?, ?, ?, ?, ?, ?, (SELECT coalesce(max(id), 0) FROM comments), (SELECT coalesce(max(id), 0) FROM attachments)) RETURNING id`,
		past.UserID, past.Name, past.CreatedAt, past.Added,
		pgdialect.Array(notNil(made.Tasks)), pgdialect.Array(notNil(made.Lists)), pgdialect.Array(notNil(made.Sections))).Scan(ctx, &past.ID)
}

// Import reads a past import.
func (s *Store) Import(ctx context.Context, id int64) (*domain.PastImport, error) {
	var row importRow
	if err := s.db.NewSelect().Model(&row).Where("i.id = ?", id).Scan(ctx); err != nil {
		return nil, wrapReadError("an import", err)
	}
	return row.past(), nil
}

// Imports reads a user's latest imports since a time.
func (s *Store) Imports(ctx context.Context, userID int64, since time.Time, limit int) ([]*domain.PastImport, error) {
	var rows []importRow
	err := s.db.NewSelect().Model(&rows).Where("i.user_id = ? AND i.created_at > ?", userID, since).OrderExpr("i.id DESC").Limit(int64(limit)).Scan(ctx)
	return convert(rows, (*importRow).past), wrapReadError("the imports", err)
}

// LockImportedTasks holds an import's tasks until the transaction ends, even against a new comment or subtask.
func (s *Store) LockImportedTasks(ctx context.Context, id int64) error {
	return s.exec(ctx, "SELECT FROM tasks WHERE id IN (SELECT unnest(task_ids) FROM imports WHERE id = ?) ORDER BY id FOR UPDATE", id)
}

// ImportedTasks sorts what is left of an import's tasks. Spared are those that someone has worked on or that are outside
// the scope, with the tasks above them.
func (s *Store) ImportedTasks(ctx context.Context, id int64, scope domain.Scope) (untouched, spared []int64, err error) {
	var row struct {
		Untouched, Spared []int64 `bun:",array"`
	}
	err = s.db.NewRaw(`WITH RECURSIVE own AS (
			SELECT t.id, t.parent_id, t.list_id, i.created_at, last_comment, last_attachment
			FROM imports i, unnest(task_ids) made (id) JOIN tasks t USING (id) WHERE i.id = ?0),
		spared (id) AS (
			SELECT id FROM own WHERE list_id <> ALL (?1)
			UNION SELECT own.id FROM own JOIN task_changes c ON c.task_id = own.id WHERE c.fields <> '{position}'
			UNION SELECT own.id FROM own JOIN comments c ON c.task_id = own.id WHERE c.id > last_comment OR c.edited_at >= own.created_at
			UNION SELECT own.id FROM own JOIN attachments a ON a.task_id = own.id WHERE a.id > last_attachment OR a.deleted_at IS NOT NULL
			UNION SELECT own.id FROM own JOIN tasks t ON t.parent_id = own.id WHERE NOT EXISTS (SELECT FROM own other WHERE other.id = t.id)
			UNION SELECT parent_id FROM spared JOIN tasks USING (id) WHERE parent_id IS NOT NULL)
		SELECT ARRAY(SELECT id FROM own EXCEPT TABLE spared ORDER BY 1) AS untouched, ARRAY(SELECT id FROM own INTERSECT TABLE spared ORDER BY 1) AS spared`,
		id, scopeArray(scope)).Scan(ctx, &row)
	return row.Untouched, row.Spared, wrapReadError("an import's tasks", err)
}

// EndImport removes the sections and the lists that an import made and that hold no task, and marks it as undone.
func (s *Store) EndImport(ctx context.Context, id int64) error {
	return s.exec(ctx, `DELETE FROM sections WHERE id IN (SELECT unnest(section_ids) FROM imports WHERE id = ?0)
			AND NOT EXISTS (SELECT FROM tasks WHERE section_id = sections.id);
		UPDATE lists SET deleted = true WHERE id IN (SELECT unnest(list_ids) FROM imports WHERE id = ?0)
			AND NOT EXISTS (SELECT FROM tasks WHERE list_id = lists.id);
		UPDATE imports SET undone = true WHERE id = ?0`, id)
}

// PurgeImports forgets those made before the given time.
func (s *Store) PurgeImports(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("imports").Where("created_at <= ?", before).Exec(ctx))
}
