package store

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

type attachmentRow struct {
	bun.BaseModel `bun:"table:attachments,alias:a"`

	ID        int64 `bun:",pk,autoincrement"`
	TaskID    int64
	FileID    int64
	AuthorID  int64 `bun:",nullzero"`
	Name      string
	CreatedAt time.Time
	DeletedAt time.Time `bun:",nullzero"`

	Size          int64  `bun:",scanonly"`
	SHA256        string `bun:"sha256,scanonly"`
	MediaType     string `bun:",scanonly"`
	Width, Height int    `bun:",scanonly"`
}

func newAttachmentRow(a *domain.Attachment) *attachmentRow {
	return &attachmentRow{ID: a.ID, TaskID: a.Task.ID, FileID: a.File.ID, AuthorID: a.AuthorID, Name: a.Name, CreatedAt: a.CreatedAt, DeletedAt: a.DeletedAt}
}

func (r *attachmentRow) attachment() *domain.Attachment {
	return &domain.Attachment{
		ID: r.ID, Task: &domain.Task{ID: r.TaskID}, Name: r.Name, AuthorID: r.AuthorID, CreatedAt: r.CreatedAt, DeletedAt: r.DeletedAt,
		File: domain.File{ID: r.FileID, Size: r.Size, SHA256: r.SHA256, MediaType: r.MediaType, Width: r.Width, Height: r.Height},
	}
}

func (s *Store) selectAttachments(into any) *bun.SelectQuery {
	return s.db.NewSelect().Model(into).ColumnExpr("?TableColumns, f.size, f.sha256, f.media_type, f.width, f.height").Join("JOIN files f ON f.id = a.file_id")
}

// Attachment reads one, removed or not. Its Task holds only its ID.
func (s *Store) Attachment(ctx context.Context, id int64) (*domain.Attachment, error) {
	var row attachmentRow
	if err := s.selectAttachments(&row).Where("a.id = ?", id).Scan(ctx); err != nil {
		return nil, wrapReadError("an attachment", err)
	}
	return row.attachment(), nil
}

// Attachments reads, by task id and oldest first, those that the tasks have now.
func (s *Store) Attachments(ctx context.Context, tasks ...*domain.Task) (map[int64][]*domain.Attachment, error) {
	byID := map[int64]*domain.Task{}
	for _, task := range tasks {
		if task.Attachments > 0 {
			byID[task.ID] = task
		}
	}
	if len(byID) == 0 {
		return nil, nil
	}
	var rows []attachmentRow
	err := s.selectAttachments(&rows).Where("a.task_id IN (?) AND a.deleted_at IS NULL", bun.List(slices.Collect(maps.Keys(byID)))).Order("a.id").Scan(ctx)
	all := map[int64][]*domain.Attachment{}
	for _, attachment := range convert(rows, (*attachmentRow).attachment) {
		attachment.Task = byID[attachment.Task.ID]
		all[attachment.Task.ID] = append(all[attachment.Task.ID], attachment)
	}
	return all, wrapReadError("attachments", err)
}

// InsertAttachment stores one whose file has been stored, and sets its ID.
func (s *Store) InsertAttachment(ctx context.Context, attachment *domain.Attachment) error {
	return s.db.NewInsert().Model(newAttachmentRow(attachment)).Returning("id").Scan(ctx, &attachment.ID)
}

// UpdateAttachment stores its name, and whether it is removed.
func (s *Store) UpdateAttachment(ctx context.Context, attachment *domain.Attachment) error {
	return errorOf(s.db.NewUpdate().Model(newAttachmentRow(attachment)).Column("name", "deleted_at").WherePK().Exec(ctx))
}

// CopyAttachments gives a task another's attachments: those with the names, or with nil all of them.
func (s *Store) CopyAttachments(ctx context.Context, fromID, toID int64, names []string) error {
	return s.exec(ctx, `INSERT INTO attachments (task_id, file_id, author_id, name, copied, created_at)
		SELECT ?, file_id, author_id, name, true, created_at FROM attachments WHERE task_id = ? AND deleted_at IS NULL AND (? OR name = ANY (?)) ORDER BY id`,
		toID, fromID, names == nil, pgdialect.Array(notNil(names)))
}

// HaveOwnAttachments reports whether anyone has added or removed a file on one of the tasks.
func (s *Store) HaveOwnAttachments(ctx context.Context, ids []int64) (bool, error) {
	have, err := s.db.NewSelect().Table("attachments").Where("task_id IN (?) AND (NOT copied OR deleted_at IS NOT NULL)", bun.List(ids)).Exists(ctx)
	return have, wrapReadError("attachments", err)
}
