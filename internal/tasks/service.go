// Package tasks holds the use cases of tasks, lists, comments, notifications and imports. Each loads its subject,
// asks the voter, and writes the change in one transaction. Pages, the API and commands call the same ones.
package tasks

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"todolist/domain"
	"todolist/internal/clock"
	"todolist/internal/job"
	"todolist/internal/store"
)

// Service is the use cases.
type Service struct {
	// FileLimits may be set before the service is used.
	FileLimits domain.FileLimits

	store         *store.Store
	clock         clock.Clock
	log           *slog.Logger
	recent        *recent
	uploadWaiting job.Signal
}

// New returns the use cases.
func New(db *store.Store, c clock.Clock, log *slog.Logger) *Service {
	return &Service{FileLimits: domain.DefaultFileLimits, store: db, clock: c, log: log, recent: &recent{}, uploadWaiting: job.NewSignal()}
}

// In returns the same use cases as parts of one transaction, in which what one of them locks stays locked.
func (s Service) In(tx *store.Store) *Service {
	s.store = tx
	return &s
}

// Run queues reminders and works on uploads until ctx ends. Several servers may run it at once.
func (s *Service) Run(ctx context.Context) {
	var jobs sync.WaitGroup
	jobs.Go(func() { job.Repeat(ctx, s.log, "scheduling", 5*time.Second, nil, s.RunSchedule) })
	job.Repeat(ctx, s.log, "importing", 10*time.Second, s.uploadWaiting, s.WorkOnUploads)
	jobs.Wait()
}

// Purge removes old trash, which is already out of reach, and what else has grown too old.
func (s *Service) Purge(ctx context.Context) error {
	now := s.clock.Now()
	return errors.Join(
		s.store.PurgeNotifications(ctx, now.Add(-domain.InboxLifetime)),
		s.store.PurgeUploads(ctx, now.Add(-domain.UploadLifetime)),
		s.store.PurgeTrash(ctx, now.Add(-domain.TrashLifetime)),
		s.store.PurgeFiles(ctx, now.Add(-domain.TrashLifetime)),
		s.store.PurgeImports(ctx, now.Add(-domain.TrashLifetime)),
		s.store.PurgeLists(ctx),
		s.store.PurgeCalendarNames(ctx, now, logLifetime),
		s.store.PurgeEvents(ctx, logLifetime),
	)
}
