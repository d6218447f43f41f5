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
	Mentions  domain.Mentions `bun:",nullzero"`
	Search    string
	CreatedAt time.Time
	EditedAt  time.Time `bun:",nullzero"`
}

func newCommentRow(c *domain.Comment) *commentRow {
	return &commentRow{
		ID: c.ID, TaskID: c.Task.ID, AuthorID: c.AuthorID, Body: c.Body, Mentions: c.Mentions, CreatedAt: c.CreatedAt, EditedAt: c.EditedAt,
		Search: commentVector(c.Body),
	}
}

// comment's Task holds only its ID.
func (r *commentRow) comment() *domain.Comment {
	return &domain.Comment{
		ID: r.ID, Task: &domain.Task{ID: r.TaskID}, AuthorID: r.AuthorID, Body: r.Body, Mentions: r.Mentions,
		CreatedAt: r.CreatedAt, EditedAt: r.EditedAt,
	}
}

func (s *Store) selectComments(into any) *bun.SelectQuery {
	return s.db.NewSelect().Model(into).ExcludeColumn("search")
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
	if err := s.selectComments(&row).Where(condition, args...).Scan(ctx); err != nil {
		return nil, wrapReadError("a comment", err)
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
	err := s.selectComments(&rows).Where("c.task_id IN (?)", bun.List(slices.Collect(maps.Keys(byID)))).
		OrderExpr("c.created_at, c.id").Scan(ctx)
	comments := map[int64][]*domain.Comment{}
	for _, comment := range convert(rows, (*commentRow).comment) {
		comment.Task = byID[comment.Task.ID]
		comments[comment.Task.ID] = append(comments[comment.Task.ID], comment)
	}
	return comments, wrapReadError("comments", err)
}

// CommentPage is one page of a task's comments. The first page holds the latest; within a page, the oldest is first.
type CommentPage struct {
	domain.Paging
	Comments []*domain.Comment
}

// CommentPage reads the page of a task's comments that is nearest to the wanted one. Their Task holds only its ID.
func (s *Store) CommentPage(ctx context.Context, taskID int64, wanted int) (page CommentPage, err error) {
	var ids []int64
	if page.Paging, ids, err = pageBySize(ctx, s.commentSizes(taskID), wanted); err != nil || len(ids) == 0 {
		return page, wrapReadError("comments", err)
	}
	var rows []commentRow
	err = s.selectComments(&rows).Where("c.id IN (?)", bun.List(ids)).OrderExpr("c.created_at, c.id").Scan(ctx)
	page.Comments = convert(rows, (*commentRow).comment)
	return page, wrapReadError("comments", err)
}

func (s *Store) commentSizes(taskID int64) *bun.SelectQuery {
	return s.db.NewSelect().Table("comments").ColumnExpr("id, octet_length(body)").Where("task_id = ?", taskID).
		OrderExpr("created_at DESC, id DESC")
}

// PageOfComment returns the page that holds a comment of the task, or the first if it has gone.
func (s *Store) PageOfComment(ctx context.Context, taskID, id int64) (int, error) {
	var ids []int64
	var sizes []int
	if err := s.commentSizes(taskID).Scan(ctx, &ids, &sizes); err != nil {
		return 0, wrapReadError("comments", err)
	}
	// It is on the last page of the list that ends with it.
	upTo, _, _ := domain.PaginateBySize(1, sizes[:slices.Index(ids, id)+1])
	return upTo.Pages, nil
}

// pageBySize returns the ids of one page, from a query that selects the id and the size of every row, in order.
func pageBySize(ctx context.Context, all *bun.SelectQuery, wanted int) (domain.Paging, []int64, error) {
	var ids []int64
	var sizes []int
	if err := all.Scan(ctx, &ids, &sizes); err != nil {
		return domain.Paging{}, nil, err
	}
	paging, from, to := domain.PaginateBySize(wanted, sizes)
	return paging, ids[from:to], nil
}

// CommentsAfter reads a task's comments that follow an id, in the order of their ids. Their Task holds only its ID.
func (s *Store) CommentsAfter(ctx context.Context, taskID, after int64, limit int) ([]*domain.Comment, error) {
	var rows []commentRow
	err := s.selectComments(&rows).Where("c.task_id = ? AND c.id > ?", taskID, after).OrderExpr("c.id").Limit(int64(limit)).Scan(ctx)
	return convert(rows, (*commentRow).comment), wrapReadError("comments", err)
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
	return errorOf(s.db.NewUpdate().Model(newCommentRow(comment)).Column("body", "mentions", "search", "edited_at").WherePK().Exec(ctx))
}

// DeleteComment removes a comment, with the notifications and waiting mail about it.
func (s *Store) DeleteComment(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("comments").Where("id = ?", id).Exec(ctx))
}
