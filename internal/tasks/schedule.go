package tasks

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

const (
	reminderBatch = 200
	// quietAdvance is how far the schedule may lag while nothing is due, which saves a write per run.
	quietAdvance = time.Minute
)

// RunSchedule queues the reminders and digests that are due. Each is queued in the transaction that records
// it as done, so it fires once however many servers run this, and a server that was down catches up.
// It then works for a moment on the search keys that an upgrade has outdated, if any are left.
func (s *Service) RunSchedule(ctx context.Context) error {
	var err error
	for more := true; more && err == nil; {
		err = s.store.InTx(ctx, func(tx *store.Store) (err error) {
			more, err = s.remind(ctx, tx)
			return err
		})
	}
	return errors.Join(err, s.queueDigests(ctx), s.reindex(ctx))
}

// remind tells those whose task it is that its time has come, for one batch of tasks.
func (s *Service) remind(ctx context.Context, tx *store.Store) (more bool, err error) {
	until, err := tx.RemindedUntil(ctx)
	if err != nil {
		return false, err
	}
	now := s.clock.Now()
	tasks, err := tx.FallingDue(ctx, until, now, reminderBatch)
	if err != nil || (len(tasks) == 0 && now.Sub(until) < quietAdvance) {
		return false, err
	}
	team, err := tx.Team(ctx)
	if err != nil {
		return false, err
	}
	for _, task := range tasks {
		if !task.CreatedAt.Before(task.Due.At) {
			continue // It was entered late, so no one needs reminding.
		}
		if err := notify(ctx, tx, team, domain.Notification{Topic: domain.TopicDue, Task: task, At: now}, task.Responsible()); err != nil {
			return false, err
		}
	}
	if more = len(tasks) >= reminderBatch; more {
		now = tasks[len(tasks)-1].Due.At
	}
	return more, tx.SetRemindedUntil(ctx, now)
}

// queueDigests queues today's digest for each user whose morning has come. Missed days are not made up.
func (s *Service) queueDigests(ctx context.Context) error {
	team, err := s.store.Team(ctx)
	if err != nil {
		return err
	}
	sent, err := s.store.DigestDays(ctx)
	for _, user := range team.Users {
		now := s.clock.Now().In(user.HomeZone())
		today := domain.DateOf(now)
		if err != nil || !user.WantsMail(domain.TopicDigest) || now.Hour() < domain.DigestHour || sent[user.ID] >= today.String() {
			continue
		}
		err = s.store.InTx(ctx, func(tx *store.Store) error {
			if claimed, err := tx.ClaimDigest(ctx, user.ID, today); !claimed || err != nil {
				return err
			}
			return tx.InsertMail(ctx, &domain.Mail{Kind: domain.MailDigest, To: user, CreatedAt: now}, now)
		})
	}
	return err
}
