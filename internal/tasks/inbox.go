package tasks

import (
	"context"
	"errors"
	"slices"
	"strings"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/markdown"
	"todolist/internal/store"
)

// notify puts the news in each user's inbox, and in the outbox for those who want it mailed or pushed.
// It tells no one of their own action, or of a task that they cannot see.
func notify(ctx context.Context, tx *store.Store, team *domain.Team, news domain.Notification, userIDs []int64) error {
	team.Attach(news.Task)
	for _, id := range userIDs {
		user := team.User(id)
		if id == news.ActorID || !domain.Can(user, domain.TaskView, news.Task) {
			continue
		}
		news.UserID = id
		if err := tx.InsertNotification(ctx, &news); err != nil {
			return err
		}
		if err := tx.InsertPushes(ctx, &news); err != nil {
			return err
		}
		if !user.WantsMail(news.Topic) {
			continue
		}
		mail := &domain.Mail{Kind: domain.MailNotification, To: user, NotificationID: news.ID, CreatedAt: news.At}
		if err := tx.InsertMail(ctx, mail, news.At); err != nil {
			return err
		}
	}
	return nil
}

type inboxKey struct {
	userID int64
	page   int
}

// Inbox reads a page of the user's notifications.
func (r *Reader) Inbox(ctx context.Context, page int) (domain.Inbox, error) {
	return memo.Do(r.memo, inboxKey{r.user.ID, page}, func() (inbox domain.Inbox, err error) {
		total, err := r.store.CountInbox(ctx, r.user.ID, r.scope())
		if err != nil {
			return inbox, err
		}
		inbox.Paging = domain.Paginate(page, total)
		if inbox.Notifications, err = r.store.Inbox(ctx, r.user.ID, r.scope(), inbox.Paging); err != nil {
			return inbox, err
		}
		inbox.Notifications, err = r.withTasks(ctx, inbox.Notifications)
		return inbox, err
	})
}

// Notification reads one of the user's notifications, with its task and its whole comment.
func (r *Reader) Notification(ctx context.Context, id int64) (*domain.Notification, error) {
	n, err := r.store.Notification(ctx, r.user.ID, r.scope(), id)
	if err == nil {
		n.Comment = r.quotedComment(n)
		n.Task, err = r.Task(ctx, n.Task.ID)
	}
	return n, err
}

// withTasks gives each notification its task, and drops those whose task has gone meanwhile.
func (r *Reader) withTasks(ctx context.Context, all []*domain.Notification) ([]*domain.Notification, error) {
	var ids []int64
	for _, n := range all {
		ids = append(ids, n.Task.ID)
	}
	tasks, err := r.Selection(ctx, ids)
	return slices.DeleteFunc(all, func(n *domain.Notification) bool {
		i := slices.IndexFunc(tasks, func(t *domain.Task) bool { return t.ID == n.Task.ID })
		if i >= 0 {
			n.Task, n.Comment = tasks[i], r.quotedComment(n)
		}
		return i < 0
	}), err
}

// quotedComment is a notification's comment with people's present names. It is shown as plain text, so it has no escapes.
func (r *Reader) quotedComment(n *domain.Notification) string {
	return strings.ReplaceAll(markdown.WithPresentNames(n.Comment, n.Mentions, r.Team), `\@`, "@")
}

// PageOfComment returns the page of its task's comments that holds one, if the user can see it, or else 0.
func (r *Reader) PageOfComment(ctx context.Context, id int64) (int, error) {
	comment, err := r.Comment(ctx, id)
	if errors.Is(err, domain.ErrNotFound) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	return r.store.PageOfComment(ctx, comment.Task.ID, id)
}

// MarkRead marks the user's notifications as read, up to the latest that they were shown, so that one
// arriving meanwhile stays unread. A task's id, unless 0, keeps it to those about that task.
func (s *Service) MarkRead(ctx context.Context, user *domain.User, upTo, taskID int64) error {
	return s.store.MarkRead(ctx, user.ID, upTo, taskID)
}
