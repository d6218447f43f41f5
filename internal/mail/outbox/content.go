package outbox

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/tasks"
)

// gather reads what a message says, with its recipient's rights as they are now.
// It fails with [domain.ErrNotFound] when there is nothing left to say.
func (o *Outbox) gather(ctx context.Context, mail *domain.Mail) (content domain.MailContent, err error) {
	if mail.To.Disabled || (domain.IsStandInEmail(cmp.Or(mail.Address, mail.To.Email)) && mail.Kind != domain.MailInvitation) {
		return content, domain.ErrNotFound
	}
	if slices.Contains(domain.NewsMail, mail.Kind) && !(domain.Subscription{User: mail.To, Kind: mail.Kind}).Active() {
		return content, domain.ErrNotFound
	}
	if content.Team, err = o.Store.Team(ctx); err != nil {
		return content, err
	}
	if mail.Kind == domain.MailNotice || mail.Kind == domain.MailTest {
		content.Now = o.Clock.Now().In(mail.To.HomeZone())
		return content, nil
	}
	if mail.Kind == domain.MailWebhook {
		content.Webhooks, err = stoppedWebhooks(ctx, o.Store, mail.To)
		return content, err
	}
	if mail.Kind == domain.MailInvitation || mail.Kind == domain.MailReset {
		if mail.To.OnlyLinked() {
			return content, domain.ErrNotFound
		}
		content.Token = rand.Text()
		lifetime := domain.LinkLifetime
		if mail.Kind == domain.MailInvitation {
			lifetime = domain.InvitationLifetime
		}
		return content, o.Store.InsertLink(ctx, content.Token, mail.To, o.Clock.Now().Add(lifetime))
	}
	content.UnsubscribeToken = o.unsubscribeToken(mail.To, mail.Kind)
	reader, err := o.Tasks.Read(ctx, tasks.Caller{User: mail.To}, nil)
	if err != nil {
		return content, err
	}
	content.Team, content.Now = reader.Team, reader.Now
	if mail.Kind == domain.MailDigest {
		content.Day, err = digest(ctx, reader, mail)
		return content, err
	}
	content.Notification, err = news(ctx, reader, mail.NotificationID)
	return content, err
}

// news reads a notification that is still worth sending: a reminder is not, for a task completed since.
func news(ctx context.Context, r *tasks.Reader, id int64) (*domain.Notification, error) {
	n, err := r.Notification(ctx, id)
	if err == nil && n.Topic.Choice() == domain.TopicDue && n.Task.Done {
		return nil, domain.ErrNotFound
	}
	return n, err
}

// digest is the user's home page. An empty one is not sent, nor one held up until another day.
func digest(ctx context.Context, r *tasks.Reader, mail *domain.Mail) (domain.TaskPage, error) {
	day, err := r.Tasks(ctx, domain.TaskQuery{View: domain.ViewHome, Page: 1})
	if len(day.Tasks)+len(day.NewlyAssigned) == 0 || domain.DateOf(mail.CreatedAt.In(r.Now.Location())) != domain.DateOf(r.Now) {
		return day, cmp.Or(err, domain.ErrNotFound)
	}
	return day, err
}

// stoppedWebhooks are those of the user's that are still paused unexpectedly.
func stoppedWebhooks(ctx context.Context, db *store.Store, owner *domain.User) ([]*domain.Webhook, error) {
	hooks, err := db.Webhooks(ctx, owner.ID)
	hooks = slices.DeleteFunc(hooks, func(w *domain.Webhook) bool { return !slices.Contains(domain.UnexpectedPauses, w.Paused) })
	if len(hooks) == 0 {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	return hooks, nil
}
