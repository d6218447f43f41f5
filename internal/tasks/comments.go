package tasks

import (
	"context"
	"errors"
	"slices"

	"todolist/domain"
	"todolist/internal/markdown"
)

// AddComment posts a comment, and tells those it mentions and those who follow its task.
func (s *Service) AddComment(ctx context.Context, by Caller, taskID int64, body string) (comment *domain.Comment, err error) {
	_, err = s.act(ctx, by, func(a *action) error {
		task, err := a.lockOne(ctx, taskID, domain.TaskComment)
		if err != nil {
			return err
		}
		if comment, err = a.tx.CommentByKey(ctx, by.User.ID, by.Key); !errors.Is(err, domain.ErrNotFound) {
			return err
		}
		comment = &domain.Comment{Task: task, AuthorID: by.User.ID, CreatedAt: a.now}
		if comment.Body, err = domain.CleanComment(body); err != nil {
			return err
		}
		if task.Comments >= domain.MaxComments {
			return domain.Invalid{domain.FieldBody: {Code: domain.TooMany, Limit: domain.MaxComments}}
		}
		comment.Mentions = markdown.Mentions(comment.Body, a.team)
		if err := a.tx.InsertComment(ctx, comment, by.Key); err != nil {
			return err
		}
		mentioned := comment.Mentions.IDs()
		if err := a.announceComment(ctx, comment, domain.TopicMentioned, mentioned); err != nil {
			return err
		}
		follows, err := a.tx.Follows(ctx, task.ID)
		if err != nil {
			return err
		}
		return a.announceComment(ctx, comment, domain.TopicCommented, without(followers(task, follows), mentioned))
	})
	return comment, err
}

// EditComment changes a comment's text, and tells those whom it newly mentions.
func (s *Service) EditComment(ctx context.Context, by Caller, id int64, body string) (comment *domain.Comment, err error) {
	_, err = s.act(ctx, by, func(a *action) error {
		if comment, err = a.lockComment(ctx, id, domain.CommentEdit); err != nil {
			return err
		}
		body, err := domain.CleanComment(body)
		if body = markdown.WithPresentNames(body, a.editingNames(comment), a.team); err != nil || body == comment.Body {
			return err
		}
		told := markdown.Mentions(comment.Body, a.team).IDs()
		comment.Body, comment.Mentions, comment.EditedAt = body, markdown.Mentions(body, a.team), a.now
		if err := a.tx.UpdateComment(ctx, comment); err != nil {
			return err
		}
		return a.announceComment(ctx, comment, domain.TopicMentioned, without(comment.Mentions.IDs(), told))
	})
	return comment, err
}

// DeleteComment removes a comment for good, and returns it.
func (s *Service) DeleteComment(ctx context.Context, by Caller, id int64) (comment *domain.Comment, err error) {
	_, err = s.act(ctx, by, func(a *action) error {
		if comment, err = a.lockComment(ctx, id, domain.CommentDelete); err != nil {
			return err
		}
		return a.tx.DeleteComment(ctx, id)
	})
	return comment, err
}

// LockComment is [Service.LockTask] for a comment on which the voter grants the attribute.
func (s *Service) LockComment(ctx context.Context, by Caller, id int64, attribute domain.Attribute) error {
	_, err := s.act(ctx, by, func(a *action) error {
		_, err := a.lockComment(ctx, id, attribute)
		return err
	})
	return err
}

// lockComment reads a comment and holds its task.
func (a *action) lockComment(ctx context.Context, id int64, attribute domain.Attribute) (*domain.Comment, error) {
	comment, err := a.tx.Comment(ctx, id)
	if err != nil {
		return nil, err
	}
	task, err := a.lockOne(ctx, comment.Task.ID, domain.TaskView)
	if err != nil {
		return nil, err
	}
	attachComments(a.team, task, comment)
	return comment, require(a.User, attribute, comment)
}

// editingNames are those that an edit is read with: everyone's, and the comment's former names that no one has
// taken. A form that was opened before a rename still has those.
func (a *action) editingNames(comment *domain.Comment) domain.Mentions {
	former := slices.DeleteFunc(comment.Mentions.Users(), func(then *domain.User) bool { return a.team.UserNamed(then.Username) != nil })
	return domain.MentionsOf(append(former, a.team.Users...)...)
}

// attachComments gives stored comments their task, and their mentions the names that people have now.
func attachComments(team *domain.Team, task *domain.Task, comments ...*domain.Comment) {
	for _, comment := range comments {
		comment.Task, comment.Body = task, markdown.WithPresentNames(comment.Body, comment.Mentions, team)
	}
}

func (a *action) announceComment(ctx context.Context, comment *domain.Comment, topic domain.Topic, to []int64) error {
	news := domain.Notification{Topic: topic, Task: comment.Task, ActorID: a.User.ID, CommentID: comment.ID, At: a.now}
	return notify(ctx, a.tx, a.team, news, to)
}
