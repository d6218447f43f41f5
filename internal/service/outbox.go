package service

import (
	"cmp"
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

const (
	sendTimeout = 30 * time.Second
	// mailLease keeps other servers off a message being sent. If the sender is killed, it is tried again after it.
	mailLease = sendTimeout + 15*time.Second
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

// dispatch leaves a queued message to the background, unless links are shown: then the message only goes
// to a folder, and is written at once so that its token can be returned.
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

// DeliverMail tries every message that is due.
func (s *Service) DeliverMail(ctx context.Context) error {
	for {
		mail, err := s.store.ClaimMail(ctx, s.Now(), s.Now().Add(mailLease))
		if errors.Is(err, domain.ErrNotFound) {
			return nil
		}
		if err != nil {
			return err
		}
		if _, err := s.deliver(ctx, mail); err != nil {
			return err
		}
	}
}

// deliver makes one attempt. A failure to send is recorded on the message; the error is the database's.
func (s *Service) deliver(ctx context.Context, mail *domain.Mail) (token string, err error) {
	content, err := s.gather(ctx, mail)
	if errors.Is(err, domain.ErrNotFound) {
		return "", s.store.DeleteMail(ctx, mail.ID)
	}
	if err != nil {
		return "", err
	}
	token, failure := content.Token, s.send(ctx, mail, content)

	// The outcome is recorded even during shutdown, or a sent message would be sent again.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	if failure == nil {
		return token, s.store.DeleteMail(ctx, mail.ID)
	}
	noteFailure(mail, failure)
	s.cfg.Log.Warn("mail not sent, will retry", "mail", mail.ID, "attempts", mail.Attempts, "error", failure)
	err = s.store.PostponeMail(ctx, mail, s.Now().Add(mail.RetryDelay()))
	if err == nil && errors.Is(failure, context.DeadlineExceeded) {
		err = s.postponeBacklog(ctx, failure)
	}
	return token, err
}

// postponeBacklog counts one timeout against every message that is due, rather than wait as long for each.
// They come due again before the message that timed out, in case it alone is what the server stalls on.
func (s *Service) postponeBacklog(ctx context.Context, failure error) error {
	now := s.Now()
	due := now.Add(time.Second)
	for {
		mail, err := s.store.ClaimMail(ctx, now, due)
		if errors.Is(err, domain.ErrNotFound) {
			return nil
		}
		if err != nil {
			return err
		}
		noteFailure(mail, failure)
		if err := s.store.PostponeMail(ctx, mail, due); err != nil {
			return err
		}
	}
}

func noteFailure(mail *domain.Mail, failure error) {
	mail.Attempts++
	mail.LastError = domain.MakeStorable(failure.Error())
}

func (s *Service) send(ctx context.Context, mail *domain.Mail, content domain.MailContent) error {
	mail.Language = cmp.Or(mail.To.MailLanguage(), mail.Language)
	message, err := s.cfg.Compose(mail, content)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	return s.cfg.Sender.Send(ctx, message)
}
