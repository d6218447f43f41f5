package store

import (
	"cmp"
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type notificationRow struct {
	bun.BaseModel `bun:"table:notifications,alias:n"`

	ID        int64 `bun:",pk,autoincrement"`
	UserID    int64
	Topic     domain.Topic
	TaskID    int64
	ActorID   int64 `bun:",nullzero"`
	CommentID int64 `bun:",nullzero"`
	At        time.Time
	Read      bool
	Comment   string          `bun:",scanonly"`
	Mentions  domain.Mentions `bun:",scanonly"`
}

// notification's Task holds only its ID.
func (r *notificationRow) notification() *domain.Notification {
	return &domain.Notification{
		ID: r.ID, UserID: r.UserID, Topic: r.Topic, Task: &domain.Task{ID: r.TaskID}, ActorID: r.ActorID,
		CommentID: r.CommentID, Comment: r.Comment, Mentions: r.Mentions, At: r.At, Read: r.Read,
	}
}

// InsertNotification stores a notification and sets its ID.
func (s *Store) InsertNotification(ctx context.Context, n *domain.Notification) error {
	row := &notificationRow{UserID: n.UserID, Topic: n.Topic, TaskID: n.Task.ID, ActorID: n.ActorID, CommentID: n.CommentID, At: n.At}
	_, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	n.ID = row.ID
	return err
}

// inbox selects a user's notifications about the tasks that they can see.
func (s *Store) inbox(userID int64, scope domain.Scope) *bun.SelectQuery {
	return s.db.NewSelect().TableExpr("notifications n JOIN tasks t ON t.id = n.task_id").
		Where("n.user_id = ? AND t.deleted_at IS NULL AND t.list_id = ANY (?)", userID, scopeArray(scope))
}

// CountInbox counts a user's notifications.
func (s *Store) CountInbox(ctx context.Context, userID int64, scope domain.Scope) (total int, err error) {
	err = s.inbox(userID, scope).ColumnExpr("count(*)").Scan(ctx, &total)
	return total, wrapReadError("the inbox", err)
}

// Inbox reads a page of a user's notifications, newest first, with the start of each one's comment.
func (s *Store) Inbox(ctx context.Context, userID int64, scope domain.Scope, paging domain.Paging) ([]*domain.Notification, error) {
	return s.notifications(ctx, s.inbox(userID, scope).OrderExpr("n.id DESC").Limit(domain.PageSize).Offset(int64(paging.Offset())), 200)
}

// Notification reads one of a user's notifications, with its whole comment.
func (s *Store) Notification(ctx context.Context, userID int64, scope domain.Scope, id int64) (*domain.Notification, error) {
	all, err := s.notifications(ctx, s.inbox(userID, scope).Where("n.id = ?", id), domain.MaxComment)
	if err != nil || len(all) == 0 {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	return all[0], nil
}

func (s *Store) notifications(ctx context.Context, q *bun.SelectQuery, commentLength int) ([]*domain.Notification, error) {
	var rows []notificationRow
	err := q.ColumnExpr("n.*, left(c.body, ?) AS comment, c.mentions", commentLength).Join("LEFT JOIN comments c ON c.id = n.comment_id").Scan(ctx, &rows)
	return convert(rows, (*notificationRow).notification), wrapReadError("the inbox", err)
}

// NewlyAssigned returns the ids of the open tasks that others gave the user after that time, latest first.
func (s *Store) NewlyAssigned(ctx context.Context, userID int64, scope domain.Scope, since time.Time) (ids []int64, err error) {
	err = s.inbox(userID, scope).ColumnExpr("t.id").
		Where("n.topic = ? AND n.at > ? AND NOT t.done AND n.user_id = ANY (t.assignees)", domain.TopicAssigned, since).
		GroupExpr("t.id").OrderExpr("max(n.id) DESC").Limit(domain.PageSize).Scan(ctx, &ids)
	return ids, wrapReadError("the inbox", err)
}

// MarkRead marks a user's notifications as read, up to and including one. A task's id, unless 0, narrows them.
func (s *Store) MarkRead(ctx context.Context, userID, upTo, taskID int64) error {
	return s.exec(ctx, "UPDATE notifications SET read = true WHERE user_id = ?0 AND NOT read AND id <= ?1 AND ?2 IN (0, task_id)",
		userID, upTo, taskID)
}

// LatestUnread is the id of a user's latest unread notification about a task, or 0.
func (s *Store) LatestUnread(ctx context.Context, userID, taskID int64) (id int64, err error) {
	err = s.db.NewSelect().Table("notifications").ColumnExpr("coalesce(max(id), 0)").
		Where("task_id = ? AND user_id = ? AND NOT read", taskID, userID).Scan(ctx, &id)
	return id, wrapReadError("the inbox", err)
}

// Withdraw removes the unread news of a task on one topic, and its waiting mail, from those users or with nil from all.
func (s *Store) Withdraw(ctx context.Context, taskID int64, topic domain.Topic, userIDs []int64) error {
	q := s.db.NewDelete().Table("notifications").Where("task_id = ? AND topic = ? AND NOT read", taskID, topic)
	if userIDs != nil {
		q.Where("user_id IN (?)", bun.List(userIDs))
	}
	return errorOf(q.Exec(ctx))
}

// PurgeNotifications removes those from before the given time.
func (s *Store) PurgeNotifications(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("notifications").Where("at <= ?", before).Exec(ctx))
}
