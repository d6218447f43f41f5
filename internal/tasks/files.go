package tasks

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"net/http"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/tasks/thumbnail"
)

// NewFile is a file that has been received whole.
type NewFile struct {
	Name    string
	Content *io.SectionReader
}

// inspected is a new file with all that is stored beside its content.
type inspected struct {
	NewFile
	file       domain.File
	thumbnails thumbnail.Thumbnails
}

// inspect reads a file through. With [thumbnail.ErrTooManyPixels], what it returns can still be stored as a download.
func inspect(ctx context.Context, sent NewFile) (in inspected, err error) {
	head, hash := make([]byte, 512), sha256.New()
	n, _ := sent.Content.ReadAt(head, 0) // A failure comes again just below.
	if _, err := io.Copy(hash, io.NewSectionReader(sent.Content, 0, sent.Content.Size())); err != nil {
		return in, err
	}
	in.NewFile = sent
	in.thumbnails, err = thumbnail.Make(ctx, sent.Content)
	in.file = domain.File{
		Size: sent.Content.Size(), SHA256: hex.EncodeToString(hash.Sum(nil)), MediaType: http.DetectContentType(head[:n]),
		Width: in.thumbnails.Width, Height: in.thumbnails.Height,
	}
	return in, err
}

// store writes the file, and returns it with its ID.
func (in inspected) store(ctx context.Context, tx *store.Store) (domain.File, error) {
	err := tx.InsertFile(ctx, &in.file, in.thumbnails.Small, in.thumbnails.Large, io.NewSectionReader(in.Content, 0, in.file.Size))
	return in.file, err
}

// Open reads so many bytes, from an offset, of an attachment that [Reader.Attachment] has returned.
// It can be used after the request has ended.
func (r *Reader) Open(attachment *domain.Attachment, offset, length int64) io.Reader {
	return r.store.OpenFile(attachment.File.ID, offset, length)
}

// Thumbnail reads one of those of an attachment that [Reader.Attachment] has returned. Only an image has them.
func (r *Reader) Thumbnail(ctx context.Context, attachment *domain.Attachment, large bool) ([]byte, error) {
	return r.store.Thumbnail(ctx, attachment.File.ID, large)
}
