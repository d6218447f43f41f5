package store

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

const chunkSize = 512 << 10

type uploadRow struct {
	bun.BaseModel `bun:"table:uploads,alias:up"`

	ID        int64 `bun:",pk,autoincrement"`
	UserID    int64
	Name      string
	Size      int64
	State     domain.UploadState
	Settings  domain.ImportSettings `bun:"type:jsonb"`
	Progress  int
	Report    domain.ImportReport `bun:"type:jsonb"`
	CreatedAt time.Time
}

func newUploadRow(u *domain.Upload) *uploadRow {
	return &uploadRow{ID: u.ID, UserID: u.UserID, Name: u.Name, Size: u.Size, State: u.State, Settings: u.Settings, Report: u.Report}
}

func (r *uploadRow) upload() *domain.Upload {
	return &domain.Upload{
		ID: r.ID, UserID: r.UserID, Name: r.Name, Size: r.Size, State: r.State, Settings: r.Settings, Progress: r.Progress, Report: r.Report,
	}
}

// Upload reads a user's upload.
func (s *Store) Upload(ctx context.Context, userID int64) (*domain.Upload, error) {
	var row uploadRow
	if err := s.db.NewSelect().Model(&row).Where("up.user_id = ?", userID).Scan(ctx); err != nil {
		return nil, wrapReadError("an upload", err)
	}
	return row.upload(), nil
}

// BusyUploaders returns the ids of the users whose uploads wait to be worked on, oldest first.
func (s *Store) BusyUploaders(ctx context.Context) (ids []int64, err error) {
	err = s.db.NewSelect().Table("uploads").Column("user_id").
		Where("state IN (?, ?)", domain.UploadChecking, domain.UploadImporting).Order("id").Scan(ctx, &ids)
	return ids, wrapReadError("the uploads", err)
}

// InsertUpload stores a file, within a transaction, and sets the upload's ID.
func (s *Store) InsertUpload(ctx context.Context, upload *domain.Upload, content io.Reader, now time.Time) error {
	row := newUploadRow(upload)
	row.CreatedAt = now
	if _, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx); err != nil {
		return err
	}
	upload.ID = row.ID
	chunk := make([]byte, chunkSize)
	for n := 0; ; n++ {
		size, err := io.ReadFull(content, chunk)
		if size == 0 && errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return err
		}
		if err := s.exec(ctx, "INSERT INTO upload_chunks VALUES (?, ?, ?)", upload.ID, n, chunk[:size]); err != nil {
			return err
		}
	}
}

// CopyUpload writes an upload's file.
func (s *Store) CopyUpload(ctx context.Context, upload *domain.Upload, to io.Writer) error {
	for n := int64(0); n*chunkSize < upload.Size; n++ {
		var chunk struct{ Data []byte }
		if err := s.db.NewSelect().Table("upload_chunks").Column("data").
			Where("upload_id = ? AND n = ?", upload.ID, n).Scan(ctx, &chunk); err != nil {
			return wrapReadError("an upload", err)
		}
		if _, err := to.Write(chunk.Data); err != nil {
			return err
		}
	}
	return nil
}

// UpdateUpload stores an upload's state, settings and report. Once it is imported, its file goes.
func (s *Store) UpdateUpload(ctx context.Context, upload *domain.Upload) error {
	_, err := s.db.NewUpdate().Model(newUploadRow(upload)).Column("state", "settings", "report", "progress").WherePK().Exec(ctx)
	if err != nil || upload.State != domain.UploadImported {
		return err
	}
	return errorOf(s.db.NewDelete().Table("upload_chunks").Where("upload_id = ?", upload.ID).Exec(ctx))
}

// SetUploadProgress records how many tasks have been read.
func (s *Store) SetUploadProgress(ctx context.Context, id int64, tasks int) error {
	return errorOf(s.db.NewUpdate().Table("uploads").Set("progress = ?", tasks).Where("id = ?", id).Exec(ctx))
}

// DeleteUpload removes a user's upload, if they have one.
func (s *Store) DeleteUpload(ctx context.Context, userID int64) error {
	return errorOf(s.db.NewDelete().Table("uploads").Where("user_id = ?", userID).Exec(ctx))
}

// PurgeUploads removes those made before the given time.
func (s *Store) PurgeUploads(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("uploads").Where("created_at <= ?", before).Exec(ctx))
}
