package webhooks

import (
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/internal/store"
)

// gather reads what a message says, with the rights that the webhook's owner has now.
// It fails with [domain.ErrNotFound] when there is nothing that it may say.
func gather(ctx context.Context, db *store.Store, hook *domain.Webhook, message domain.WebhookMessage) (c domain.WebhookContent, err error) {
	c.WebhookMessage = message
	if c.TaskID != 0 {
		if c.Task, err = db.Task(ctx, c.TaskID); errors.Is(err, domain.ErrNotFound) {
			c.Task = nil
		} else if err != nil {
			return c, err
		}
	}
	var comment *domain.Comment
	if c.CommentID != 0 && c.Type != domain.HookCommentDeleted {
		if comment, err = db.Comment(ctx, c.CommentID); err != nil {
			return c, err
		}
	}
	// The rights are read last, so that they are no older than the text.
	if c.Team, err = db.Team(ctx); err != nil {
		return c, err
	}
	if c.Owner = c.Team.User(hook.OwnerID); !c.Team.MayRun(hook) {
		return c, domain.ErrNotFound
	}
	if c.Task != nil {
		c.Team.Attach(c.Task)
		// Those who read one list's messages were not chosen to read another's that is for its members only.
		madePrivate := hook.ListID != 0 && c.Task.ListID != hook.ListID && c.Task.List != nil && c.Task.List.MembersOnly
		if madePrivate || !domain.Can(c.Owner, domain.TaskView, c.Task) {
			c.Task = nil
		}
	}
	switch {
	case c.TaskID != 0 && c.Task == nil && c.Type != domain.HookTaskDeleted && c.Type != domain.HookTaskMoved:
		return c, domain.ErrNotFound
	case comment != nil && c.Task.Trashed():
		return c, domain.ErrNotFound // No one can read a comment in the trash.
	case comment != nil:
		comment.Task, comment.Body = c.Task, markdown.WithPresentNames(comment.Body, comment.Mentions, c.Team)
		c.Comment = comment
	case c.Task == nil && c.Type == domain.HookTaskMoved:
		c.Changed = []domain.Field{domain.FieldList}
	}
	return c, nil
}
