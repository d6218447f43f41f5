package tasks

import (
	"context"
	"errors"
	"io"
	"strconv"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
	"todolist/internal/transfer/importer"
)

// smallUpload is the size up to which a file is worked on within the request, so that its answer has the result.
const smallUpload = 256 << 10

var errUploadBusy = domain.Invalid{domain.FieldFile: {Code: domain.StillWorking}}

type uploadKey int64

// Upload reads the user's upload, or nil.
func (r *Reader) Upload(ctx context.Context) (*domain.Upload, error) {
	return memo.Do(r.memo, uploadKey(r.user.ID), func() (*domain.Upload, error) { return uploadOf(ctx, r.store, r.user.ID) })
}

func uploadOf(ctx context.Context, db *store.Store, userID int64) (*domain.Upload, error) {
	upload, err := db.Upload(ctx, userID)
	if errors.Is(err, domain.ErrNotFound) {
		return nil, nil
	}
	return upload, err
}

// BeginUpload stores a file in place of the user's last, and has it previewed.
func (s *Service) BeginUpload(ctx context.Context, user *domain.User, file importer.File, settings domain.ImportSettings) error {
	upload := &domain.Upload{
		UserID: user.ID, Name: domain.CleanSearch(file.Name), Size: file.Size, State: domain.UploadChecking, Settings: settings,
	}
	err := s.manageUpload(ctx, user, func(tx *store.Store, _ *domain.Upload) error {
		if err := tx.DeleteUpload(ctx, user.ID); err != nil {
			return err
		}
		return tx.InsertUpload(ctx, upload, io.NewSectionReader(file, 0, file.Size), s.clock.Now())
	})
	if err != nil {
		return err
	}
	return s.startUpload(ctx, upload)
}

// ContinueUpload has the user's file previewed again with new settings, or imported.
// The id is that of the upload which they were shown.
func (s *Service) ContinueUpload(ctx context.Context, user *domain.User, id int64, settings domain.ImportSettings, state domain.UploadState) error {
	var upload *domain.Upload
	err := s.manageUpload(ctx, user, func(tx *store.Store, current *domain.Upload) error {
		if upload = current; upload == nil || upload.ID != id {
			return domain.ErrNotFound
		}
		if upload.State == domain.UploadImported {
			return nil // The form was sent twice.
		}
		upload.State, upload.Settings = state, settings
		return tx.UpdateUpload(ctx, upload)
	})
	if err != nil {
		return err
	}
	return s.startUpload(ctx, upload)
}

// DiscardUpload removes the user's file and its report.
func (s *Service) DiscardUpload(ctx context.Context, user *domain.User) error {
	return s.manageUpload(ctx, user, func(tx *store.Store, _ *domain.Upload) error { return tx.DeleteUpload(ctx, user.ID) })
}

func uploadLock(userID int64) string {
	return "upload " + strconv.FormatInt(userID, 10)
}

// manageUpload changes the user's upload, which is nil if they have none, unless the server is working on it.
func (s *Service) manageUpload(ctx context.Context, user *domain.User, change func(*store.Store, *domain.Upload) error) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		locked, err := tx.TryLock(ctx, uploadLock(user.ID))
		if err != nil {
			return err
		}
		upload, err := uploadOf(ctx, tx, user.ID)
		if err != nil {
			return err
		}
		if !locked || (upload != nil && !domain.Can(user, domain.UploadManage, upload)) {
			return errUploadBusy
		}
		return change(tx, upload)
	})
}

func (s *Service) startUpload(ctx context.Context, upload *domain.Upload) error {
	defer s.uploadWaiting.Send()
	if upload.Size > smallUpload {
		return nil
	}
	// What does not finish in time is left to the background.
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	if err := s.workOnUpload(ctx, upload.UserID); ctx.Err() == nil {
		return err
	}
	return nil
}

// WorkOnUploads previews or imports each file that waits. The work is one transaction, under a lock that
// a crash releases, so another server takes up what a killed one leaves.
func (s *Service) WorkOnUploads(ctx context.Context) error {
	userIDs, err := s.store.BusyUploaders(ctx)
	for _, id := range userIDs {
		err = errors.Join(err, s.workOnUpload(ctx, id))
	}
	return err
}

func (s *Service) workOnUpload(ctx context.Context, userID int64) error {
	var upload *domain.Upload
	err := s.store.InTx(ctx, func(tx *store.Store) (err error) {
		if locked, err := tx.TryLock(ctx, uploadLock(userID)); !locked || err != nil {
			return err
		}
		if upload, err = uploadOf(ctx, tx, userID); err != nil || upload == nil || !upload.Busy() {
			return err
		}
		if upload.Report, err = s.importUpload(ctx, tx, upload); err != nil {
			return err
		}
		if upload.State == domain.UploadImporting {
			upload.State = domain.UploadImported
		} else {
			upload.State = domain.UploadPreviewed
		}
		return tx.UpdateUpload(ctx, upload)
	})
	if err == nil || upload == nil || ctx.Err() != nil || store.Unavailable(err) {
		return err
	}
	// Trying again would fail again, so the user is told.
	if upload.State = domain.UploadPreviewed; upload.Report.Refusal == nil {
		upload.State, upload.Report = domain.UploadFailed, domain.ImportReport{}
		s.log.Error("an import failed", "user", userID, "error", err)
	}
	return s.store.UpdateUpload(ctx, upload)
}

func (s *Service) importUpload(ctx context.Context, tx *store.Store, upload *domain.Upload) (report domain.ImportReport, err error) {
	user, err := tx.User(ctx, upload.UserID)
	if err != nil {
		return report, err
	}
	file, remove, err := TemporaryFile()
	if err != nil {
		return report, err
	}
	defer remove()
	if err := tx.CopyUpload(ctx, upload, file); err != nil {
		return report, err
	}
	shown := time.Now()
	return s.importIn(ctx, tx, Import{
		File: importer.File{ReaderAt: file, Size: upload.Size, Name: upload.Name}, Settings: upload.Settings,
		Owner: user, Trusted: user.Has(domain.RoleAdmin), DryRun: upload.State == domain.UploadChecking,
		Progress: func(tasks int) {
			if time.Since(shown) > time.Second {
				shown = time.Now()
				_ = s.store.SetUploadProgress(ctx, upload.ID, tasks) // Outside the transaction, to be seen; it is only a figure.
			}
		},
	})
}
