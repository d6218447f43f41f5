package service

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"

	"todolist/domain"
)

// gather reads what a message says, with its recipient's rights as they are now.
// It fails with [domain.ErrNotFound] when there is nothing left to say.
func (s *Service) gather(ctx context.Context, mail *domain.Mail) (content domain.MailContent, err error) {
	if mail.To.Disabled {
		return content, domain.ErrNotFound
	}
	if slices.Contains(domain.NewsMail, mail.Kind) && !(domain.Subscription{User: mail.To, Kind: mail.Kind}).Active() {
		return content, domain.ErrNotFound
	}
	if mail.Kind == domain.MailNotice {
		content.Now = s.Now().In(mail.To.HomeZone())
		return content, nil
	}
	if mail.Kind == domain.MailInvitation || mail.Kind == domain.MailReset {
		content.Token = rand.Text()
		return content, s.store.InsertLink(ctx, content.Token, mail.To, s.Now().Add(domain.LinkLifetime))
	}
	content.UnsubscribeToken = s.unsubscribeToken(mail.To, mail.Kind)
	reader, err := s.Read(ctx, Caller{User: mail.To}, nil)
	if err != nil {
		return content, err
	}
	content.Team, content.Now = reader.Team, reader.Now
	if mail.Kind == domain.MailDigest {
		content.Day, err = reader.digest(ctx, mail)
	} else if content.Notification, err = s.store.Notification(ctx, mail.To.ID, reader.scope, mail.NotificationID); err == nil {
		err = reader.stillNews(ctx, content.Notification)
	}
	return content, err
}

// stillNews gives a notification its task, and people their present names.
// A reminder is not sent for one completed since.
func (r *Reader) stillNews(ctx context.Context, n *domain.Notification) (err error) {
	n.Comment = r.quotedComment(n)
	if n.Task, err = r.Task(ctx, n.Task.ID); err == nil && n.Topic == domain.TopicDue && n.Task.Done {
		return domain.ErrNotFound
	}
	return err
}

// digest is the user's home page. An empty one is not sent, nor one held up until another day.
func (r *Reader) digest(ctx context.Context, mail *domain.Mail) (domain.TaskPage, error) {
	day, err := r.Tasks(ctx, domain.TaskQuery{View: domain.ViewHome, Page: 1})
	if len(day.Tasks)+len(day.NewlyAssigned) == 0 || domain.DateOf(mail.CreatedAt.In(r.Now.Location())) != domain.DateOf(r.Now) {
		return day, cmp.Or(err, domain.ErrNotFound)
	}
	return day, err
}
