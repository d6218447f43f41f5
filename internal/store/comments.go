package store

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type commentRow struct {
	bun.BaseModel `bun:"table:comments,alias:c"`

	ID        int64 `bun:",pk,autoincrement"`
	TaskID    int64
	AuthorID  int64  `bun:",nullzero"`
	Action    string `bun:",nullzero"`
	Body      string
	CreatedAt time.Time
	EditedAt  time.Time `bun:",nullzero"`
}

func newCommentRow(c *domain.Comment) *commentRow {
	return &commentRow{ID: c.ID, TaskID: c.Task.ID, AuthorID: c.AuthorID, Body: c.Body, CreatedAt: c.CreatedAt, EditedAt: c.EditedAt}
}

// comment's Task holds only its ID.
func (r *commentRow) comment() *domain.Comment {
	return &domain.Comment{
		ID: r.ID, Task: &domain.Task{ID: r.TaskID}, AuthorID: r.AuthorID, Body: r.Body, CreatedAt: r.CreatedAt, EditedAt: r.EditedAt,
	}
}

// Comment reads one comment. Its Task holds only its ID.
func (s *Store) Comment(ctx context.Context, id int64) (*domain.Comment, error) {
	return s.commentWhere(ctx, "c.id = ?", id)
}

// CommentByKey reads the comment that a user's request with that key has posted.
func (s *Store) CommentByKey(ctx context.Context, authorID int64, key string) (*domain.Comment, error) {
	return s.commentWhere(ctx, "c.author_id = ? AND c.action = ?", authorID, key)
}

func (s *Store) commentWhere(ctx context.Context, condition string, args ...any) (*domain.Comment, error) {
	var row commentRow
	if err := s.db.NewSelect().Model(&row).Where(condition, args...).Scan(ctx); err != nil {
		return nil, found("a comment", err)
	}
	return row.comment(), nil
}

// Comments reads the comments of the tasks, oldest first, by task id.
func (s *Store) Comments(ctx context.Context, tasks ...*domain.Task) (map[int64][]*domain.Comment, error) {
	byID := map[int64]*domain.Task{}
	for _, task := range tasks {
		if task.Comments > 0 {
			byID[task.ID] = task
		}
	}
	if len(byID) == 0 {
		return nil, nil
	}
	var rows []commentRow
	err := s.db.NewSelect().Model(&rows).Where("c.task_id IN (?)", bun.List(slices.Collect(maps.Keys(byID)))).
		OrderExpr("c.created_at, c.id").Scan(ctx)
	comments := map[int64][]*domain.Comment{}
	for _, comment := range convert(rows, (*commentRow).comment) {
		comment.Task = byID[comment.Task.ID]
		comments[comment.Task.ID] = append(comments[comment.Task.ID], comment)
	}
	return comments, found("comments", err)
}

// InsertComment stores a new comment, with its request's key if there is one, and sets its ID.
func (s *Store) InsertComment(ctx context.Context, comment *domain.Comment, key string) error {
	row := newCommentRow(comment)
	row.Action = key
	_, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	comment.ID = row.ID
	return err
}

// UpdateComment stores a comment's new text.
func (s *Store) UpdateComment(ctx context.Context, comment *domain.Comment) error {
	_, err := s.db.NewUpdate().Model(newCommentRow(comment)).Column("body", "edited_at").WherePK().Exec(ctx)
	return err
}

// DeleteComment removes a comment, with the notifications and waiting mail about it.
func (s *Store) DeleteComment(ctx context.Context, id int64) error {
	return s.exec(ctx, "DELETE FROM comments WHERE id = ?", id)
}
