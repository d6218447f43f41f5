package tasks

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"

	"todolist/domain"
	"todolist/internal/tasks/thumbnail"
)

// attachFiles stores the files of a record whose task has just been inserted. One that cannot be is reported.
func (r *importRun) attachFiles(record *domain.Record, task *domain.Task) error {
	var names []string
	for _, sent := range record.Attachments {
		author, _ := r.author(record, sent.Author, sent.Anonymous)
		attachment := &domain.Attachment{
			Task: task, Name: domain.FileName(sent.Name, names), AuthorID: cmp.Or(author, &domain.Person{}).ID, CreatedAt: sent.CreatedAt,
		}
		if !domain.DateOf(sent.CreatedAt.UTC()).Valid() {
			attachment.CreatedAt = task.CreatedAt
		}
		var failure domain.NoteCode
		var err error
		switch {
		case sent.Open == nil || len(names) == domain.MaxAttachments:
			failure = domain.NoteFileLost
		case sent.Size > r.fileLimits.PerFile:
			failure = domain.NoteFileTooLarge
		case r.DryRun:
			err = r.countFile(sent.Size)
		default:
			failure, err = r.storeFile(sent, attachment)
		}
		if err != nil {
			return err
		}
		if failure != "" {
			r.note(domain.ImportNote{Line: record.Line, Code: failure, Value: attachment.Name, Instead: fmt.Sprint(r.fileLimits.PerFile / domain.Megabyte)})
		} else {
			names, r.report.Files = append(names, attachment.Name), r.report.Files+1
		}
	}
	return nil
}

// countFile refuses the import once its files would pass the installation's limit.
func (r *importRun) countFile(size int64) (err error) {
	if r.report.Files == 0 {
		if r.storedBytes, err = r.tx.StoredBytes(r.ctx); err != nil {
			return err
		}
	}
	if r.storedBytes += max(size, 0); r.storedBytes > r.fileLimits.Total {
		return &domain.ImportRefusal{Code: domain.RefusedStorageFull, Value: fmt.Sprint(r.fileLimits.Total / domain.Megabyte)}
	}
	return nil
}

// storeFile goes through a temporary file, since an image is read more than once.
func (r *importRun) storeFile(sent domain.RecordAttachment, attachment *domain.Attachment) (failure domain.NoteCode, err error) {
	spool, remove, err := TemporaryFile()
	if err != nil {
		return "", err
	}
	defer remove()
	source, err := sent.Open()
	var size int64
	if err == nil {
		size, err = io.Copy(spool, io.LimitReader(source, r.fileLimits.PerFile+1))
		_ = source.Close() // It was only read.
	}
	_, refused := errors.AsType[*domain.ImportRefusal](err)
	switch {
	case refused || errors.Is(err, syscall.ENOSPC):
		return "", err
	case err != nil:
		return domain.NoteFileLost, nil
	case size > r.fileLimits.PerFile:
		return domain.NoteFileTooLarge, nil
	}
	if err := r.countFile(size); err != nil {
		return "", err
	}
	in, err := inspect(r.ctx, NewFile{Content: io.NewSectionReader(spool, 0, size)})
	if err != nil && !errors.Is(err, thumbnail.ErrTooManyPixels) {
		return "", err
	}
	if attachment.File, err = in.store(r.ctx, r.tx); err != nil {
		return "", err
	}
	return "", r.tx.InsertAttachment(r.ctx, attachment)
}

// TemporaryFile returns an empty file, and what closes and removes it.
func TemporaryFile() (file *os.File, remove func(), err error) {
	if file, err = os.CreateTemp("", "todolist-upload-"); err != nil {
		return nil, nil, err
	}
	_ = os.Remove(file.Name()) // Where an open file can be removed, even a crash leaves nothing.
	return file, func() { _, _ = file.Close(), os.Remove(file.Name()) }, nil
}
