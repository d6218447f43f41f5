package service

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

const (
	// Messages go one at a time, in order. One that takes longer than slowMail goes on beside the next.
	slowMail = time.Second
	// maxSending is how many go side by side. Notifications and digests start only below maxSendingNews,
	// which leaves room for password links and security notices.
	maxSending, maxSendingNews = 6, 3
)

// queueMail puts a message in the outbox within the caller's transaction. Call dispatch after the commit.
func (s *Service) queueMail(ctx context.Context, tx *store.Store, kind domain.MailKind, to *domain.User, language string) (*domain.Mail, error) {
	mail := &domain.Mail{Kind: kind, To: to, Language: language, CreatedAt: s.Now()}
	due := s.Now()
	if s.cfg.ShowLinks {
		due = due.Add(mailLease) // dispatch sends it.
	}
	return mail, tx.InsertMail(ctx, mail, due)
}

// dispatch leaves a queued message to the background, unless links are shown: then the message reaches
// no one, and is delivered at once so that its token can be returned.
func (s *Service) dispatch(ctx context.Context, mail *domain.Mail) (shown string) {
	if !s.cfg.ShowLinks {
		wake(s.mailWaiting)
		return ""
	}
	token, err := s.deliver(ctx, mail)
	if err != nil {
		s.cfg.Log.Error("cannot work on the outbox", "error", err)
	}
	return token
}

// DeliverMail tries every message that is due, and returns once none is being sent.
func (s *Service) DeliverMail(ctx context.Context) error {
	sending, finished := map[int64]bool{}, make(chan int64)
	for {
		mail, err := s.claimMail(ctx, sending)
		if err == nil {
			sending[mail.ID] = true
			go func() {
				s.deliverOrLog(ctx, mail)
				finished <- mail.ID
			}()
		} else if len(sending) == 0 {
			if errors.Is(err, domain.ErrNotFound) {
				return nil
			}
			return err
		}
		select {
		case id := <-finished:
			delete(sending, id)
		case <-time.After(slowMail):
		}
	}
}

// claimMail leases the next message for which there is room. It skips those being sent here, whose leases
// may have run out while the database was away.
func (s *Service) claimMail(ctx context.Context, sending map[int64]bool) (*domain.Mail, error) {
	if len(sending) >= maxSending {
		return nil, domain.ErrNotFound
	}
	claim := store.MailClaim{Now: s.Now(), LeaseEnd: s.Now().Add(mailLease), Except: slices.Collect(maps.Keys(sending))}
	mail, err := s.store.ClaimMail(ctx, claim, domain.AccountMail)
	if errors.Is(err, domain.ErrNotFound) && len(sending) < maxSendingNews {
		return s.store.ClaimMail(ctx, claim, domain.NewsMail)
	}
	return mail, err
}

// deliverOrLog leaves a message that it cannot work on to the end of its lease.
func (s *Service) deliverOrLog(ctx context.Context, mail *domain.Mail) {
	err := surviving(ctx, func(ctx context.Context) error {
		_, err := s.deliver(ctx, mail)
		return err
	})
	if err != nil && ctx.Err() == nil {
		s.cfg.Log.Error("cannot work on the outbox", "mail", mail.ID, "error", err)
	}
}
