package tasks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/markdown"
	"todolist/internal/tasks/thumbnail"
)

// removalPrefix, with an attachment's id, stands for an action in [Service.Undo].
const removalPrefix = "attachment "

func fileProblem(problem *domain.Problem) error {
	if problem == nil {
		return nil
	}
	return domain.Invalid{domain.FieldFile: *problem}
}

// MayAttach says, before a file is received, whether the caller could add at least so many bytes to the task.
func (s *Service) MayAttach(ctx context.Context, by Caller, taskID, size int64) error {
	reader, err := s.Read(ctx, by, nil)
	if err != nil {
		return err
	}
	task, err := reader.Task(ctx, taskID, domain.TaskAttach)
	if err != nil {
		return err
	}
	if task.Attachments >= domain.MaxAttachments {
		return fileProblem(&domain.Problem{Code: domain.TooMany, Limit: domain.MaxAttachments})
	}
	stored, err := s.store.StoredBytes(ctx)
	return cmp.Or(err, fileProblem(s.FileLimits.Check(size, stored)))
}

// Attach adds files to a task, all or none. With once, it leaves out one that the task has already under the same name,
// so that a form or an upload can be sent again.
func (s *Service) Attach(ctx context.Context, by Caller, taskID int64, files []NewFile, once bool) (added []*domain.Attachment, err error) {
	all, err := s.inspectAll(ctx, files)
	if err != nil {
		return nil, err
	}
	by.Key = ""
	_, err = s.act(ctx, by, func(a *action) error {
		// The content comes first, so that the task is locked for only a moment.
		added = make([]*domain.Attachment, len(all))
		for i, in := range all {
			file, err := in.store(ctx, a.tx)
			if err != nil {
				return err
			}
			added[i] = &domain.Attachment{Name: domain.FileName(in.Name, nil), AuthorID: a.User.ID, File: file, CreatedAt: a.now}
		}
		task, err := a.lockOne(ctx, taskID, domain.TaskAttach)
		for i := 0; i < len(added) && err == nil; i++ {
			added[i], err = a.attach(ctx, task, added[i], once)
		}
		if err != nil {
			return err
		}
		// One at a time from here on, so that two files cannot both take the last of the room.
		if err := a.tx.Lock(ctx, "files"); err != nil {
			return err
		}
		stored, err := a.tx.StoredBytes(ctx)
		return cmp.Or(err, fileProblem(s.FileLimits.Check(0, stored)))
	})
	return added, err
}

func (s *Service) inspectAll(ctx context.Context, files []NewFile) (all []inspected, err error) {
	switch {
	case len(files) == 0:
		return nil, fileProblem(&domain.Problem{Code: domain.NoFile})
	case len(files) > maxFilesAtOnce:
		return nil, fileProblem(&domain.Problem{Code: domain.TooMany, Limit: maxFilesAtOnce})
	}
	for _, file := range files {
		if problem := s.FileLimits.Check(file.Content.Size(), 0); problem != nil {
			return nil, fileProblem(problem)
		}
		in, err := inspect(ctx, file)
		if errors.Is(err, thumbnail.ErrTooManyPixels) {
			err = fileProblem(&domain.Problem{Code: domain.TooManyPixels, Limit: domain.MaxMegapixels})
		}
		if err != nil {
			return nil, err
		}
		all = append(all, in)
	}
	return all, nil
}

// maxFilesAtOnce bounds the thumbnails that one request holds in memory.
const maxFilesAtOnce = 20

// attach puts a new or a removed attachment on a locked task, under a name of its own.
func (a *action) attach(ctx context.Context, task *domain.Task, attachment *domain.Attachment, once bool) (*domain.Attachment, error) {
	present, err := a.tx.Attachments(ctx, task)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, other := range present[task.ID] {
		if once && other.Name == attachment.Name && other.File.SHA256 == attachment.File.SHA256 {
			return other, a.tx.DeleteFile(ctx, attachment.File.ID)
		}
		names = append(names, other.Name)
	}
	if len(names) >= domain.MaxAttachments {
		return nil, fileProblem(&domain.Problem{Code: domain.TooMany, Limit: domain.MaxAttachments})
	}
	task.Attachments++
	attachment.Task, attachment.Name, attachment.DeletedAt = task, domain.FileName(attachment.Name, names), time.Time{}
	if attachment.ID != 0 {
		return attachment, a.tx.UpdateAttachment(ctx, attachment)
	}
	return attachment, a.tx.InsertAttachment(ctx, attachment)
}

// RemoveAttachment takes a file off its task. The outcome's action brings it back.
func (s *Service) RemoveAttachment(ctx context.Context, by Caller, id int64) (Outcome, error) {
	return s.setRemoved(ctx, by, id, true)
}

func (s *Service) setRemoved(ctx context.Context, by Caller, id int64, removed bool) (outcome Outcome, err error) {
	by.Key = ""
	_, err = s.act(ctx, by, func(a *action) error {
		attachment, err := a.tx.Attachment(ctx, id)
		if err != nil {
			return err
		}
		task, err := a.lockOne(ctx, attachment.Task.ID, domain.TaskView)
		if err != nil {
			return err
		}
		// It is read again, since it may have changed before its task was locked.
		if attachment, err = a.tx.Attachment(ctx, id); err != nil {
			return err
		}
		if attachment.Task = task; attachment.DeletedAt.IsZero() != removed || (!removed && a.now.Sub(attachment.DeletedAt) >= domain.TrashLifetime) {
			return domain.ErrNotFound
		}
		if err := require(a.User, domain.AttachmentRemove, attachment); err != nil {
			return err
		}
		outcome = Outcome{Action: fmt.Sprint(removalPrefix, id), Changed: []int64{task.ID}}
		if attachment.DeletedAt = a.now; removed {
			return a.tx.UpdateAttachment(ctx, attachment)
		}
		_, err = a.attach(ctx, task, attachment, false)
		return err
	})
	return outcome, err
}

// undoRemoval is [Service.Undo] for the action that removed an attachment.
func (s *Service) undoRemoval(ctx context.Context, by Caller, idText string) (Outcome, error) {
	id, _ := strconv.ParseInt(idText, 10, 64) // A malformed id is 0, which nothing has.
	outcome, err := s.setRemoved(ctx, by, id, false)
	if isInvalid(err) || errors.Is(err, domain.ErrNotFound) || errors.Is(err, domain.ErrForbidden) {
		return Outcome{Skipped: 1}, nil
	}
	return outcome, err
}

// copyAttachments gives a copy of a task all its files, or only those that its notes show.
func (a *action) copyAttachments(ctx context.Context, from *domain.Task, toID int64, all bool) error {
	var names []string
	if from.Attachments > 0 && !all {
		names = markdown.FileNames(from.Content)
	}
	if from.Attachments == 0 || (!all && len(names) == 0) {
		return nil
	}
	return a.tx.CopyAttachments(ctx, from.ID, toID, names)
}

type attachmentsKey int64

// Attachments reads, oldest first, those of a task that Task has returned.
func (r *Reader) Attachments(ctx context.Context, task *domain.Task) ([]*domain.Attachment, error) {
	return memo.Do(r.Recent, attachmentsKey(task.ID), func() ([]*domain.Attachment, error) {
		all, err := r.store.Attachments(ctx, task)
		return all[task.ID], err
	})
}

// Attachment reads one that has not been removed, on a task that the user can see.
func (r *Reader) Attachment(ctx context.Context, id int64) (*domain.Attachment, error) {
	attachment, err := r.store.Attachment(ctx, id)
	if err != nil || !attachment.DeletedAt.IsZero() {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	if attachment.Task, err = r.Task(ctx, attachment.Task.ID); err != nil {
		return nil, err
	}
	return attachment, nil
}
