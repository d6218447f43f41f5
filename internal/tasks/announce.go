package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/markdown"
)

// announce tells people of what an action has done to a task.
func (a *action) announce(ctx context.Context, task *domain.Task, before domain.TaskState) error {
	if err := a.announceAssignees(ctx, task, before.Assignees); err != nil {
		return err
	}
	news := domain.Notification{Topic: domain.TopicMentioned, Task: task, ActorID: a.User.ID, At: a.now}
	if task.Content != before.Content && !task.Plain {
		mentioned := without(markdown.Mentions(task.Content, a.team).IDs(), markdown.Mentions(before.Content, a.team).IDs())
		if err := notify(ctx, a.tx, a.team, news, mentioned); err != nil {
			return err
		}
	}
	switch {
	case before.Done && !task.Done:
		return a.tx.Withdraw(ctx, task.ID, domain.TopicCompleted, nil)
	case task.Done && !before.Done && (task.Followed || (task.Owner != nil && task.Owner.ID != a.User.ID)):
		follows, err := a.tx.Follows(ctx, task.ID)
		if err != nil {
			return err
		}
		if news.Topic = domain.TopicCompleted; task.Owner != nil {
			follows.Chosen = append(follows.Chosen, task.Owner.ID)
		}
		return notify(ctx, a.tx, a.team, news, without(follows.Chosen, follows.Muted))
	}
	return nil
}

// announceAssignees tells those who were added, and takes the news back from those removed before reading it.
func (a *action) announceAssignees(ctx context.Context, task *domain.Task, before []int64) error {
	if removed := without(before, task.Assignees); len(removed) > 0 {
		if err := a.tx.Withdraw(ctx, task.ID, domain.TopicAssigned, removed); err != nil {
			return err
		}
	}
	news := domain.Notification{Topic: domain.TopicAssigned, Task: task, ActorID: a.User.ID, At: a.now}
	return notify(ctx, a.tx, a.team, news, without(task.Assignees, before))
}

// without returns, once each, the ids that are not among the others.
func without(ids, others []int64) []int64 {
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(ids))), func(id int64) bool { return slices.Contains(others, id) })
}
