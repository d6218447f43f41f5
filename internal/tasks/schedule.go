package tasks

import (
	"context"
	"errors"
	"slices"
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

// remind queues the reminders of one stretch of time: up to the present, or as far as one batch of tasks goes.
func (s *Service) remind(ctx context.Context, tx *store.Store) (more bool, err error) {
	after, err := tx.RemindedUntil(ctx)
	if err != nil {
		return false, err
	}
	now := s.clock.Now()
	due, err := tx.FallingDue(ctx, after, now, reminderBatch)
	if err != nil {
		return false, err
	}
	until := now
	if more = len(due) >= reminderBatch; more {
		until = due[len(due)-1].Due.At
	}
	ahead, err := tx.WithReminders(ctx, after, until)
	if err != nil {
		return false, err
	}
	team, err := tx.Team(ctx)
	if err != nil {
		return false, err
	}
	queued := len(due)
	for topic, tasks := range map[domain.Topic][]*domain.Task{domain.TopicDue: due, domain.TopicReminder: ahead} {
		for _, task := range tasks {
			to := slices.DeleteFunc(slices.Clone(task.Responsible()), func(id int64) bool {
				at := task.Due.At
				if user := team.User(id); user != nil && topic == domain.TopicReminder {
					at = task.RemindsAt(user.HomeZone())
				}
				// A task that was entered late needs no reminding of.
				return !at.After(after) || at.After(until) || !task.CreatedAt.Before(at) || team.List(task.ListID).Archived
			})
			queued += len(to)
			if err := notifyUnlessMuted(ctx, tx, team, domain.Notification{Topic: topic, Task: task, At: now}, to); err != nil {
				return false, err
			}
		}
	}
	if queued == 0 && now.Sub(after) < quietAdvance {
		return false, nil
	}
	return more, tx.SetRemindedUntil(ctx, until)
}

func notifyUnlessMuted(ctx context.Context, tx *store.Store, team *domain.Team, news domain.Notification, to []int64) error {
	if len(to) == 0 {
		return nil
	}
	follows, err := tx.Follows(ctx, news.Task.ID)
	if err != nil {
		return err
	}
	return notify(ctx, tx, team, news, without(to, follows.Muted))
}

// queueDigests queues today's digest for each user whose hour has come. Missed days are not made up.
func (s *Service) queueDigests(ctx context.Context) error {
	team, err := s.store.Team(ctx)
	if err != nil {
		return err
	}
	sent, err := s.store.DigestDays(ctx)
	for _, user := range team.Users {
		now := s.clock.Now().In(user.HomeZone())
		today := domain.DateOf(now)
		if err != nil || !user.WantsMail(domain.TopicDigest) || now.Hour() < user.HourOfDigest() || sent[user.ID] >= today.String() {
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
