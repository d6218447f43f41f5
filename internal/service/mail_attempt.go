package service

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/mail"
)

const (
	// mailLease keeps other servers off a message being sent. Its sender renews it for as long as that takes,
	// so the message is tried again this soon after the sender is killed.
	mailLease  = 45 * time.Second
	renewAfter = mailLease / 3
	// recordTimeout bounds the writing of an attempt's outcome.
	recordTimeout = 5 * time.Second
)

// deliver makes one attempt. A failure to send is recorded on the message; the error is the database's.
func (s *Service) deliver(ctx context.Context, m *domain.Mail) (token string, err error) {
	content, err := s.gather(ctx, m)
	if errors.Is(err, domain.ErrNotFound) {
		return "", s.store.DeleteMail(ctx, m.ID)
	}
	if err != nil {
		return "", err
	}
	failure := s.send(ctx, m, content)
	interrupted := ctx.Err() != nil

	// The outcome is recorded even during shutdown, or a sent message would be sent again.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), recordTimeout)
	defer cancel()
	if failure == nil {
		return content.Token, errors.Join(s.store.DeleteMail(ctx, m.ID), s.store.RetryMailRefusedForSettings(ctx, s.Now()))
	}
	m.NoteFailure(withoutTokens(failure.Error(), content))
	if !interrupted {
		m.GivenUp = reasonToGiveUp(failure, m.Attempts)
	}
	return content.Token, s.recordMailFailure(ctx, m)
}

func (s *Service) send(ctx context.Context, m *domain.Mail, content domain.MailContent) error {
	m.Language = cmp.Or(m.To.MailLanguage(), m.Language)
	message, err := s.cfg.Compose(m, content)
	if err != nil {
		return err
	}
	sending, sent := context.WithCancel(ctx)
	defer sent()
	go s.keepLease(sending, *m, s.Now())
	return s.cfg.Sender.Send(ctx, message)
}

// keepLease renews a message's lease until ctx ends. A renewal that fails is tried again a second later.
func (s *Service) keepLease(ctx context.Context, m domain.Mail, renewed time.Time) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
		if now := s.Now(); now.Sub(renewed) >= renewAfter && s.store.RenewMailLease(ctx, &m, now.Add(mailLease)) == nil {
			renewed = now
		}
	}
}

// withoutTokens is for a server's answer, which may quote a link that it objects to.
func withoutTokens(text string, content domain.MailContent) string {
	if token := cmp.Or(content.Token, content.UnsubscribeToken); token != "" {
		return strings.ReplaceAll(text, token, "…")
	}
	return text
}

// reasonToGiveUp is empty for a failure that is worth another attempt.
func reasonToGiveUp(failure error, attempts int) domain.GiveUpReason {
	switch {
	case errors.Is(failure, mail.ErrMessageRefused):
		return domain.MessageRefused
	case errors.Is(failure, mail.ErrSettingsRefused):
		return domain.SettingsRefused
	case errors.Is(failure, mail.ErrUnconfirmed) && attempts >= domain.MaxUnconfirmed:
		return domain.Unconfirmed
	}
	return ""
}

func (s *Service) recordMailFailure(ctx context.Context, m *domain.Mail) error {
	if m.GivenUp == "" {
		s.cfg.Log.Warn("mail not sent, will retry", "mail", m.ID, "attempts", m.Attempts, "error", m.LastError)
		return s.store.UpdateMailFailure(ctx, m, s.Now().Add(m.RetryDelay()))
	}
	s.cfg.Log.Error("mail given up, see the Users page", "mail", m.ID, "reason", m.GivenUp, "error", m.LastError)
	if m.GivenUp == domain.SettingsRefused {
		// The others would get the same answer, and a wrong password tried for each could lock the account.
		if err := s.store.GiveUpDueMail(ctx, m, s.Now()); err != nil {
			return err
		}
	}
	return s.store.UpdateMailFailure(ctx, m, s.Now())
}
