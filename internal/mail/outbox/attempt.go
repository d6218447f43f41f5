package outbox

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/mail"
)

// renewAfter is how much of its lease a message uses before its sender renews it.
const renewAfter = lease / 3

// deliver makes one attempt. A failure to send is recorded on the message; the error is the database's.
func (o *Outbox) deliver(ctx context.Context, m *domain.Mail) (token string, err error) {
	content, err := o.gather(ctx, m)
	if errors.Is(err, domain.ErrNotFound) {
		return "", o.Store.DeleteMail(ctx, m.ID)
	}
	if err != nil {
		return "", err
	}
	failure := o.send(ctx, m, content)
	interrupted := ctx.Err() != nil

	// The outcome is recorded even during shutdown, or a sent message would be sent again.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), recordTimeout)
	defer cancel()
	if failure == nil {
		return content.Token, errors.Join(o.Store.DeleteMail(ctx, m.ID), o.Store.RetryMailRefusedForSettings(ctx, o.Clock.Now()))
	}
	m.NoteFailure(withoutTokens(failure.Error(), content))
	if !interrupted {
		m.GivenUp = reasonToGiveUp(failure, m.Attempts)
	}
	return content.Token, o.recordMailFailure(ctx, m)
}

func (o *Outbox) send(ctx context.Context, m *domain.Mail, content domain.MailContent) error {
	m.Language = cmp.Or(m.To.MailLanguage(), m.Language)
	message, err := o.Compose(m, content)
	if err != nil {
		return err
	}
	sending, sent := context.WithCancel(ctx)
	defer sent()
	go o.keepLease(sending, *m, o.Clock.Now())
	return o.Sender.Send(ctx, message)
}

// SendTest sends a user a message at once, and returns what the mail server said against it.
func (o *Outbox) SendTest(ctx context.Context, to *domain.User, language string) error {
	m := &domain.Mail{Kind: domain.MailTest, To: to, Language: language, CreatedAt: o.Clock.Now()}
	content, err := o.gather(ctx, m)
	if err != nil {
		return err
	}
	message, err := o.Compose(m, content)
	if err != nil {
		return err
	}
	return o.Sender.Send(ctx, message)
}

// keepLease renews a message's lease until ctx ends. A renewal that fails is tried again a second later.
func (o *Outbox) keepLease(ctx context.Context, m domain.Mail, renewed time.Time) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
		if now := o.Clock.Now(); now.Sub(renewed) >= renewAfter && o.Store.RenewMailLease(ctx, &m, now.Add(lease)) == nil {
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

func (o *Outbox) recordMailFailure(ctx context.Context, m *domain.Mail) error {
	if m.GivenUp == "" {
		o.Log.Warn("mail not sent, will retry", "mail", m.ID, "attempts", m.Attempts, "error", m.LastError)
		return o.Store.UpdateMailFailure(ctx, m, o.Clock.Now().Add(m.RetryDelay()))
	}
	o.Log.Error("mail given up, see the Users page", "mail", m.ID, "reason", m.GivenUp, "error", m.LastError)
	if m.GivenUp == domain.SettingsRefused {
		// The others would get the same answer, and a wrong password tried for each could lock the account.
		if err := o.Store.GiveUpDueMail(ctx, m, o.Clock.Now()); err != nil {
			return err
		}
	}
	return o.Store.UpdateMailFailure(ctx, m, o.Clock.Now())
}
