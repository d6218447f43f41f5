package store

import (
	"context"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// Subtask is a task in a tree.
type Subtask struct {
	ID, ParentID, SectionID int64
	// Level is 1 for a task's own subtasks.
	Level int
	// ParentFolders are the users who have folded its parent.
	ParentFolders []int64 `bun:",array"`
}

// Which says which subtasks [Store.Subtasks] follows.
type Which string

// The choices, each a condition in SQL.
const (
	LiveSubtasks    Which = "t.deleted_at IS NULL"
	OpenSubtasks    Which = "t.deleted_at IS NULL AND NOT t.done"
	TrashedSubtasks Which = "t.deleted_at IS NOT NULL"
)

// Subtasks reads what is beneath some tasks, level by level, and within a level by position.
// It goes one level further than is allowed, so that too many can be noticed, and no cycle holds it.
func (s *Store) Subtasks(ctx context.Context, ids []int64, which Which) (all []Subtask, err error) {
	err = s.scanPrepared(ctx, s.db.NewRaw(`WITH RECURSIVE tree (id, parent_id, section_id, position, level) AS (
			SELECT unnest($1::bigint[]), 0::bigint, 0::bigint, 0::bigint, 0
			UNION ALL SELECT below.*, level + 1 FROM tree, LATERAL (
				SELECT t.id, t.parent_id, coalesce(t.section_id, 0), `+positionOf+` FROM tasks t WHERE t.parent_id = tree.id AND ? OFFSET 0) below
			WHERE level < ?)
		SELECT id, parent_id, section_id, level, ARRAY(SELECT user_id FROM folds WHERE task_id = tree.parent_id) AS parent_folders
		FROM tree WHERE level > 0 ORDER BY level, position DESC, id DESC`, bun.Safe(which), domain.MaxLevels), &all, notNil(ids))
	return all, wrapReadError("subtasks", err)
}

// Children reads a task's own subtasks outside the trash, by position, with their content cut as in a list.
func (s *Store) Children(ctx context.Context, id int64) ([]*domain.Task, error) {
	return s.inOrder(ctx, s.db.NewRaw("ARRAY(SELECT t.id FROM tasks t WHERE t.parent_id = ? AND t.deleted_at IS NULL ORDER BY "+manualOrder+")", id), false)
}

// LastChild is the id of a task's last subtask in that section, other than one, or 0.
func (s *Store) LastChild(ctx context.Context, parentID, sectionID, except int64) (id int64, err error) {
	err = s.db.NewRaw(`SELECT coalesce((SELECT t.id FROM tasks t
		WHERE t.parent_id = ? AND coalesce(t.section_id, 0) = ? AND t.id <> ? AND t.deleted_at IS NULL ORDER BY `+positionOf+`, t.id LIMIT 1), 0)`,
		parentID, sectionID, except).Scan(ctx, &id)
	return id, wrapReadError("subtasks", err)
}

// Ancestors returns the ids of a task's parent, of that one's parent, and so on, for as many levels as are allowed.
func (s *Store) Ancestors(ctx context.Context, id int64) (ids []int64, err error) {
	err = s.db.NewRaw(`WITH RECURSIVE above (id, level) AS (
			SELECT ?::bigint, 0 UNION ALL SELECT (SELECT parent_id FROM tasks WHERE id = above.id), level + 1 FROM above WHERE id IS NOT NULL AND level < ?)
		SELECT id FROM above WHERE level > 0 AND id IS NOT NULL ORDER BY level`, id, domain.MaxLevels).Scan(ctx, &ids)
	return ids, wrapReadError("a task's parents", err)
}

// WorkedOn reports whether anyone has created, changed or commented on one of the tasks.
func (s *Store) WorkedOn(ctx context.Context, ids []int64) (worked bool, err error) {
	err = s.db.NewRaw("SELECT EXISTS (SELECT FROM task_changes WHERE task_id IN (?0)) OR EXISTS (SELECT FROM comments WHERE task_id IN (?0))",
		bun.List(ids)).Scan(ctx, &worked)
	return worked, wrapReadError("a history", err)
}

// SetFolded hides a task's subtasks from a user's lists, or shows them again.
func (s *Store) SetFolded(ctx context.Context, taskID, userID int64, folded bool) error {
	if folded {
		return s.exec(ctx, "INSERT INTO folds VALUES (?, ?) ON CONFLICT DO NOTHING", taskID, userID)
	}
	return errorOf(s.db.NewDelete().Table("folds").Where("task_id = ? AND user_id = ?", taskID, userID).Exec(ctx))
}

// LinkParents gives each task the parent at the same index, where that is in its list, and outside the trash unless
// both are there. It returns the ids of those that it has linked.
func (s *Store) LinkParents(ctx context.Context, ids, parentIDs []int64) (linked []int64, err error) {
	err = s.db.NewRaw(`UPDATE tasks t SET parent_id = p.id FROM unnest(?::bigint[], ?::bigint[]) link (id, parent) JOIN tasks p ON p.id = link.parent
		WHERE t.id = link.id AND p.list_id = t.list_id AND (p.deleted_at IS NULL OR t.deleted_at IS NOT NULL) RETURNING t.id`,
		pgdialect.Array(notNil(ids)), pgdialect.Array(notNil(parentIDs))).Scan(ctx, &linked)
	return linked, err
}
