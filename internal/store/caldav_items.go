package store

import (
	"context"
	"errors"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// calendarUID is a task's UID in SQL, where c is its row of caldav_tasks.
const calendarUID = "coalesce(c.uid, " + uidOf + ")"

// CalendarItems reads those of the tasks that exist, in the trash or not, in the order of their ids.
func (s *Store) CalendarItems(ctx context.Context, ids []int64) ([]*domain.CalendarItem, error) {
	var rows []struct {
		taskRow `bun:",extend"`

		CalendarUID, Name, ParentUID, Kept string
		Version                            int64
	}
	err := s.db.NewRaw(`SELECT `+taskColumns+`, t.content, `+calendarUID+` AS calendar_uid, c.kept,
			coalesce((SELECT name FROM caldav_names WHERE task_id = t.id AND list_id = t.list_id AND state <> 'former' LIMIT 1), `+defaultName+`) AS name,
			coalesce((SELECT `+calendarUID+` FROM (SELECT * FROM tasks p WHERE p.id = t.parent_id) t LEFT JOIN caldav_tasks c ON c.task_id = t.id), c.parent_uid) AS parent_uid,
			(SELECT max(id) FROM task_changes WHERE task_id = t.id) AS version
		FROM tasks t LEFT JOIN caldav_tasks c ON c.task_id = t.id WHERE t.id = ANY (?) ORDER BY t.id`, pgdialect.Array(notNil(ids))).Scan(ctx, &rows)
	items := make([]*domain.CalendarItem, len(rows))
	for i, row := range rows {
		items[i] = &domain.CalendarItem{Task: row.task(), UID: row.CalendarUID, Name: row.Name, ParentUID: row.ParentUID, Kept: row.Kept, Version: row.Version}
	}
	return items, wrapReadError("tasks", err)
}

// ListedTaskIDs returns, in order, the ids of all a list's tasks outside the trash.
func (s *Store) ListedTaskIDs(ctx context.Context, listID int64) (ids []int64, err error) {
	err = s.db.NewSelect().Table("tasks").Column("id").Where("list_id = ? AND deleted_at IS NULL", listID).Order("id").Scan(ctx, &ids)
	return ids, wrapReadError("a list", err)
}

// TasksWithCalendarUID returns the ids of the tasks that clients know by a UID, in any list and in the trash.
func (s *Store) TasksWithCalendarUID(ctx context.Context, uid string) (ids []int64, err error) {
	own, err := s.FindUIDs(ctx, []string{uid})
	if err == nil {
		err = s.db.NewRaw(`SELECT task_id FROM caldav_tasks WHERE uid = ?0
			UNION SELECT ?1 WHERE ?1 > 0 AND NOT EXISTS (SELECT FROM caldav_tasks WHERE task_id = ?1 AND uid IS NOT NULL)`, uid, own[uid]).Scan(ctx, &ids)
	}
	return ids, wrapReadError("a UID", err)
}

// TasksAwaitingParent returns the ids of a list's tasks whose parent a client has named by that UID.
func (s *Store) TasksAwaitingParent(ctx context.Context, listID int64, uid string) (ids []int64, err error) {
	err = s.db.NewSelect().TableExpr("caldav_tasks c").Join("JOIN tasks t ON t.id = c.task_id").Column("t.id").
		Where("c.parent_uid = ? AND t.list_id = ? AND t.parent_id IS NULL AND t.deleted_at IS NULL", uid, listID).Scan(ctx, &ids)
	return ids, wrapReadError("subtasks", err)
}

// CalendarColumn is one of the texts that clients give a task.
type CalendarColumn string

// The texts.
const (
	CalendarUID       CalendarColumn = "uid"
	CalendarParentUID CalendarColumn = "parent_uid"
	CalendarKept      CalendarColumn = "kept"
)

// SetCalendarText stores one of a task's texts, unless it has that value. An empty UID is none.
func (s *Store) SetCalendarText(ctx context.Context, taskID int64, column CalendarColumn, text string) error {
	if text == "" {
		return s.exec(ctx, "UPDATE caldav_tasks SET ?0 = DEFAULT WHERE task_id = ?1 AND ?0 <> ''", bun.Ident(column), taskID)
	}
	return s.exec(ctx, `INSERT INTO caldav_tasks AS c (task_id, ?0) VALUES (?1, ?2)
		ON CONFLICT (task_id) DO UPDATE SET ?0 = excluded.?0 WHERE c.?0 IS DISTINCT FROM excluded.?0`, bun.Ident(column), taskID, text)
}

// LogSubtasks puts a task's subtasks in the log as changed. Their to-dos hold its UID.
func (s *Store) LogSubtasks(ctx context.Context, parentID int64) error {
	return s.exec(ctx, `INSERT INTO caldav_tasks AS c (task_id) SELECT id FROM tasks WHERE parent_id = ? AND deleted_at IS NULL
		ON CONFLICT (task_id) DO UPDATE SET kept = c.kept`, parentID)
}

// Sent is what a token last sent for a task. Base and Sent are fingerprints.
type Sent struct {
	bun.BaseModel `bun:"table:caldav_sent"`

	TaskID, TokenID int64 `bun:",pk"`
	Base, Sent      string
	Deleted         bool
}

// LastSent is zero if the token has sent nothing for the task.
func (s *Store) LastSent(ctx context.Context, taskID, tokenID int64) (Sent, error) {
	sent := Sent{TaskID: taskID, TokenID: tokenID}
	if err := wrapReadError("a device's copy", s.db.NewSelect().Model(&sent).WherePK().Scan(ctx)); !errors.Is(err, domain.ErrNotFound) {
		return sent, err
	}
	return sent, nil
}

// SaveSent replaces what the token last sent for the task.
func (s *Store) SaveSent(ctx context.Context, sent Sent) error {
	return errorOf(s.db.NewInsert().Model(&sent).On("CONFLICT (task_id, token_id) DO UPDATE").
		Set("base = excluded.base, sent = excluded.sent, deleted = excluded.deleted").Exec(ctx))
}

// DoneOccurrence returns the id of a list's done task with that due and the title of a series, or 0.
// One under another parent is of another series.
func (s *Store) DoneOccurrence(ctx context.Context, series *domain.Task, due domain.Due) (int64, error) {
	return firstID(ctx, s.doneOn(series.ListID, series.Title, due).Where("t.parent_id IS NULL OR t.parent_id = ?", series.ParentID))
}

// RecordedOccurrence is DoneOccurrence for one that was done as it was made, since then, and that no client has named.
func (s *Store) RecordedOccurrence(ctx context.Context, listID int64, title string, due domain.Due, since time.Time) (int64, error) {
	return firstID(ctx, s.doneOn(listID, title, due).Where("c.uid IS NULL AND t.created_at >= ?", since).
		Where("(SELECT count(DISTINCT action) FROM task_changes WHERE task_id = t.id) = 1"))
}

func (s *Store) doneOn(listID int64, title string, due domain.Due) *bun.SelectQuery {
	if due.Timed() {
		return s.titled(listID, title).Where("t.done AND t.due_at = ?", due.At)
	}
	return s.titled(listID, title).Where("t.done AND t.due_day = ?", due.Day.String())
}

// RepeatsByClients returns the ids of a list's open, repeating tasks with that title that clients have made since then,
// after another task, and that follow none.
func (s *Store) RepeatsByClients(ctx context.Context, listID int64, title string, since time.Time, afterID int64) (ids []int64, err error) {
	err = s.newRepeats(listID, title, since).Column("t.id").
		Where("c.uid IS NOT NULL AND t.id > ? AND NOT EXISTS (SELECT FROM tasks WHERE next_id = t.id)", afterID).Scan(ctx, &ids)
	return ids, wrapReadError("a series", err)
}

// SucceededRepeats returns the ids of the tasks whose next was made since then, is open in a list with that title,
// and has not been named by a client.
func (s *Store) SucceededRepeats(ctx context.Context, listID int64, title string, since time.Time) (ids []int64, err error) {
	err = s.newRepeats(listID, title, since).Join("JOIN tasks done ON done.next_id = t.id").Column("done.id").Where("c.uid IS NULL").Scan(ctx, &ids)
	return ids, wrapReadError("a series", err)
}

func (s *Store) newRepeats(listID int64, title string, since time.Time) *bun.SelectQuery {
	return s.titled(listID, title).Where("t.repeat_rule <> '' AND NOT t.done AND t.created_at >= ?", since).Order("t.id")
}

func (s *Store) titled(listID int64, title string) *bun.SelectQuery {
	return s.db.NewSelect().TableExpr("tasks t").Join("LEFT JOIN caldav_tasks c ON c.task_id = t.id").
		Where("t.list_id = ? AND t.title = ? AND t.deleted_at IS NULL", listID, title)
}

func firstID(ctx context.Context, q *bun.SelectQuery) (id int64, err error) {
	err = q.ColumnExpr("coalesce(min(t.id), 0)").Scan(ctx, &id)
	return id, wrapReadError("a series", err)
}

// LastAuthor returns who last changed a field of a task, or 0.
func (s *Store) LastAuthor(ctx context.Context, taskID int64, field domain.Field) (id int64, err error) {
	err = s.db.NewRaw(`SELECT coalesce((SELECT actor_id FROM task_changes WHERE task_id = ? AND (created OR ? = ANY (fields))
		ORDER BY id DESC LIMIT 1), 0)`, taskID, field).Scan(ctx, &id)
	return id, wrapReadError("a history", err)
}
