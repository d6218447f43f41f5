package store

import (
	"context"
	"maps"
	"slices"

	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
	"todolist/internal/transfer/chunk"
)

// uidOf is a task's uid in SQL; see the column.
const uidOf = "coalesce(t.uid, (SELECT value FROM settings WHERE name = 'installation') || '-' || t.id)"

// FindUIDs returns, by uid, the ids of those of the tasks that exist, in the trash or not.
func (s *Store) FindUIDs(ctx context.Context, uids []string) (map[string]int64, error) {
	var rows []struct {
		UID string `bun:"uid"`
		ID  int64
	}
	err := s.db.NewRaw(`SELECT uid, id FROM tasks WHERE uid = ANY (?0)
		UNION ALL SELECT asked, t.id FROM unnest(?0::text[]) asked JOIN tasks t
			ON t.id = substring(asked FROM '-([0-9]{1,18})$')::bigint AND asked = `+uidOf, pgdialect.Array(uids)).Scan(ctx, &rows)
	ids := map[string]int64{}
	for _, row := range rows {
		ids[row.UID] = row.ID
	}
	return ids, wrapReadError("tasks", err)
}

// AsImported reads, by uid, those of the imported tasks that exist, with the edits in their history taken back.
func (s *Store) AsImported(ctx context.Context, uids []string) (map[string]*domain.Task, error) {
	var rows []taskRow
	err := s.db.NewRaw("SELECT "+taskColumns+", t.content, t.uid FROM tasks t WHERE t.uid = ANY (?)", pgdialect.Array(uids)).Scan(ctx, &rows)
	if err != nil || len(rows) == 0 {
		return nil, wrapReadError("tasks", err)
	}
	byUID, byID := map[string]*domain.Task{}, map[int64]*domain.Task{}
	for _, row := range rows {
		task := row.task()
		byUID[row.UID], byID[row.ID] = task, task
	}
	// A field's first change holds what it was imported with.
	var firsts []changeRow
	err = s.db.NewRaw(`SELECT DISTINCT ON (c.task_id, field) c.task_id, ARRAY[field] AS fields, c.before
		FROM task_changes c, unnest(c.fields) field WHERE c.task_id = ANY (?) AND NOT c.created ORDER BY c.task_id, field, c.id`,
		pgdialect.Array(slices.Collect(maps.Keys(byID)))).Scan(ctx, &firsts)
	for _, first := range firsts {
		byID[first.TaskID].CopyField(first.Fields[0], &first.Before)
	}
	return byUID, wrapReadError("a history", err)
}

// UIDs returns, by id, the uids of the tasks.
func (s *Store) UIDs(ctx context.Context, ids []int64) (map[int64]string, error) {
	var found []int64
	var uids []string
	err := s.db.NewRaw("SELECT t.id, "+uidOf+" FROM tasks t WHERE t.id = ANY (?)", pgdialect.Array(ids)).Scan(ctx, &found, &uids)
	byID := map[int64]string{}
	for i, id := range found {
		byID[id] = uids[i]
	}
	return byID, err
}

// CommentBytes returns, by id, the size of each task's comments, without reading them.
func (s *Store) CommentBytes(ctx context.Context, tasks []*domain.Task) (map[int64]int, error) {
	var ids []int64
	for _, task := range tasks {
		if task.Comments > 0 {
			ids = append(ids, task.ID)
		}
	}
	if len(ids) == 0 {
		return nil, nil
	}
	var rows []struct {
		TaskID int64
		Bytes  int
	}
	err := s.db.NewRaw("SELECT task_id, sum(octet_length(body)) AS bytes FROM comments WHERE task_id = ANY (?) GROUP BY task_id",
		pgdialect.Array(ids)).Scan(ctx, &rows)
	sizes := map[int64]int{}
	for _, row := range rows {
		sizes[row.TaskID] = row.Bytes
	}
	return sizes, wrapReadError("comments", err)
}

// Imported is a task on its way in.
type Imported struct {
	*domain.Task
	UID      string
	Comments []*domain.Comment
}

// statementBytes is about how much of their comments one statement holds.
const statementBytes = 2 << 20

// InsertImported stores tasks with their comments, and sets their IDs.
func (s *Store) InsertImported(ctx context.Context, tasks []Imported) error {
	rows := convert(tasks, func(t *Imported) *taskRow {
		row := newTaskRow(t.Task)
		row.Search, row.UID = searchVector(t.Task), t.UID
		return row
	})
	if _, err := s.db.NewInsert().Model(&rows).Returning("id").Exec(ctx); err != nil {
		return err
	}
	var comments []*commentRow
	for i, task := range tasks {
		task.ID = rows[i].ID
		for _, comment := range task.Comments {
			comment.Task = task.Task
			comments = append(comments, newCommentRow(comment))
		}
	}
	for some := range chunk.BySize(comments, statementBytes, func(c *commentRow) int { return len(c.Body) + 100 }) {
		if _, err := s.db.NewInsert().Model(&some).Returning("NULL").Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// LinkSuccessors gives each task the successor at the same index.
func (s *Store) LinkSuccessors(ctx context.Context, ids, nextIDs []int64) error {
	return s.exec(ctx, "UPDATE tasks t SET next_id = link.next FROM unnest(?::bigint[], ?::bigint[]) link (id, next) WHERE t.id = link.id",
		pgdialect.Array(notNil(ids)), pgdialect.Array(notNil(nextIDs)))
}

// Analyze refreshes the planner's statistics, which a large import has made wrong.
func (s *Store) Analyze(ctx context.Context) error {
	return s.exec(ctx, "ANALYZE tasks, tagged, comments")
}
