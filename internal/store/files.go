package store

import (
	"cmp"
	"context"
	"io"
	"time"

	"todolist/domain"
)

// fileChunk is in bytes. Stored files depend on it, so it must never change.
const fileChunk = 256 << 10

// chunkTimeout bounds the reading of one chunk, whose request may have begun long before.
const chunkTimeout = 15 * time.Second

// InsertFile stores a file with its thumbnails, within a transaction, and sets its ID.
func (s *Store) InsertFile(ctx context.Context, file *domain.File, small, large []byte, content io.Reader) error {
	err := s.db.NewRaw("INSERT INTO files (size, sha256, media_type, width, height, small, large) VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
		file.Size, file.SHA256, file.MediaType, file.Width, file.Height, small, large).Scan(ctx, &file.ID)
	chunk := make([]byte, min(fileChunk, file.Size))
	for n := int64(0); err == nil && n*fileChunk < file.Size; n++ {
		part := chunk[:min(fileChunk, file.Size-n*fileChunk)]
		if _, err = io.ReadFull(content, part); err == nil {
			err = s.exec(ctx, "INSERT INTO file_chunks VALUES (?, ?, ?)", file.ID, n, part)
		}
	}
	return err
}

// DeleteFile removes a file that no attachment has.
func (s *Store) DeleteFile(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("files").Where("id = ?", id).Exec(ctx))
}

// StoredBytes is the size of all the files, those that wait for the purge included.
func (s *Store) StoredBytes(ctx context.Context) (total int64, err error) {
	err = s.db.NewRaw("SELECT coalesce(sum(size), 0) FROM files").Scan(ctx, &total)
	return total, wrapReadError("the size of the files", err)
}

// Thumbnail reads one of an image's two.
func (s *Store) Thumbnail(ctx context.Context, fileID int64, large bool) ([]byte, error) {
	var row struct{ Data []byte }
	err := s.db.NewRaw("SELECT CASE WHEN ? THEN large ELSE small END AS data FROM files WHERE id = ? AND width > 0", large, fileID).Scan(ctx, &row)
	return row.Data, wrapReadError("a thumbnail", err)
}

// OpenFile reads so many bytes of a file from an offset. It asks for one chunk at a time, and holds no connection between two.
func (s *Store) OpenFile(fileID, offset, length int64) io.Reader {
	return io.LimitReader(&fileReader{store: s, id: fileID, offset: offset}, length)
}

type fileReader struct {
	store      *Store
	id, offset int64
	unread     []byte
}

func (r *fileReader) Read(p []byte) (int, error) {
	if len(r.unread) == 0 {
		ctx, cancel := context.WithTimeout(context.Background(), chunkTimeout)
		defer cancel()
		var row struct{ Data []byte }
		err := r.store.db.NewRaw("SELECT substr(data, ?) AS data FROM file_chunks WHERE file_id = ? AND n = ?",
			r.offset%fileChunk+1, r.id, r.offset/fileChunk).Scan(ctx, &row)
		if r.unread = row.Data; len(r.unread) == 0 {
			return 0, cmp.Or(wrapReadError("a file", err), io.ErrUnexpectedEOF)
		}
	}
	n := copy(p, r.unread)
	r.unread, r.offset = r.unread[n:], r.offset+int64(n)
	return n, nil
}

// PurgeFiles removes for good the attachments removed before the given time, then the files that no attachment has.
func (s *Store) PurgeFiles(ctx context.Context, before time.Time) error {
	if err := errorOf(s.db.NewDelete().Table("attachments").Where("deleted_at <= ?", before).Exec(ctx)); err != nil {
		return err
	}
	return errorOf(s.db.NewDelete().Table("files").Where("NOT EXISTS (SELECT FROM attachments WHERE file_id = files.id)").Exec(ctx))
}
