package service

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"todolist/domain"
)

// RunBackground delivers mail, queues reminders, works on uploads and removes what has expired, until ctx ends.
// Several servers may run it at once.
func (s *Service) RunBackground(ctx context.Context) {
	var jobs sync.WaitGroup
	jobs.Go(func() { s.runMail(ctx) })
	jobs.Go(func() { s.repeat(ctx, "scheduling", 5*time.Second, nil, s.RunSchedule) })
	jobs.Go(func() { s.repeat(ctx, "importing", 10*time.Second, s.uploadWaiting, s.WorkOnUploads) })
	jobs.Go(func() { s.repeat(ctx, "purging", time.Hour, nil, s.Purge) })
	jobs.Wait()
}

// runMail begins with the messages that were refused for the settings, since a start is when those change.
func (s *Service) runMail(ctx context.Context) {
	if err := s.store.RetryMailRefusedForSettings(ctx, s.Now()); err != nil && ctx.Err() == nil {
		s.cfg.Log.Error("cannot work on the outbox", "error", err)
	}
	s.repeat(ctx, "delivering mail", time.Second, s.mailWaiting, s.DeliverMail)
}

// Purge removes lapsed sessions, expired links and old trash, which are already out of reach, and old
// notifications, audit entries and mail that was given up.
func (s *Service) Purge(ctx context.Context) error {
	now := s.Now()
	return errors.Join(
		s.store.PurgeSessions(ctx, now.Add(-domain.SessionLifetime), now.Add(-s.cfg.SessionLimit)),
		s.store.PurgeTickets(ctx, now.Add(-time.Hour)), // Another server's clock may be behind.
		s.store.PurgeAudit(ctx, now.Add(-domain.AuditLifetime)),
		s.store.PurgeLinks(ctx, now),
		s.store.PurgeReceipts(ctx, now.Add(-domain.ReceiptLifetime)),
		s.store.PurgeNotifications(ctx, now.Add(-domain.InboxLifetime)),
		s.store.PurgeMail(ctx, now.Add(-domain.GivenUpLifetime)),
		s.store.PurgeUploads(ctx, now.Add(-domain.UploadLifetime)),
		s.store.PurgeTrash(ctx, now.Add(-domain.TrashLifetime)),
	)
}

// repeat runs a job now, then at each interval or wake-up. It logs only the first of a run of failures.
func (s *Service) repeat(ctx context.Context, name string, every time.Duration, woken <-chan struct{}, job func(context.Context) error) {
	for failing := false; ctx.Err() == nil; {
		err := surviving(ctx, job)
		if err != nil && !failing && ctx.Err() == nil {
			s.cfg.Log.Error("background work failed", "job", name, "error", err)
		}
		failing = err != nil
		select {
		case <-ctx.Done():
		case <-woken:
		case <-time.After(every):
		}
	}
}

// surviving turns a panic into an error. Its cause is in the database, and would end the server at every start.
func surviving(ctx context.Context, job func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return job(ctx)
}

func wake(job chan struct{}) {
	select {
	case job <- struct{}{}:
	default:
	}
}
