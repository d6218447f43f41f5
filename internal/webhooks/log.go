package webhooks

import (
	"context"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// batch is how many events are read at once, and so how many deliveries can be waiting.
const batch = 200

// readLog turns a held webhook's next events into deliveries, and reports whether there is more to do.
func readLog(ctx context.Context, tx *store.Store, team *domain.Team, hook *domain.Webhook, from store.LogPosition) (more bool, err error) {
	events, next, err := tx.DetailedEvents(ctx, hook.ListID, from, batch)
	if err != nil {
		return false, err
	}
	var deliveries []*domain.Delivery
	for _, e := range events {
		types := typesOf(e, hook.ListID)
		i := slices.IndexFunc(types, hook.Takes)
		if i < 0 {
			continue
		}
		message := domain.WebhookMessage{
			MessageID: newMessageID(), Type: types[i], HappenedAt: time.UnixMicro(e.At), ActorID: e.ActorID,
			ListID: e.ListID, TaskID: e.TaskID, CommentID: e.CommentID, Changed: e.Fields(),
		}
		if e.Cause != "" {
			message.ListID, message.TaskID, message.CommentID, message.Changed = hook.ListID, 0, 0, nil
			if message.Tasks, err = tx.CountAddedOrPurged(ctx, e.Revision, listsOf(team, hook)); err != nil {
				return false, err
			}
		}
		deliveries = append(deliveries, &domain.Delivery{WebhookID: hook.ID, WebhookMessage: message, State: domain.DeliveryWaiting})
	}
	if err := tx.InsertDeliveries(ctx, deliveries...); err != nil {
		return false, err
	}
	return len(events) == batch || len(deliveries) > 0, tx.AdvanceWebhook(ctx, hook.ID, next)
}

func listsOf(team *domain.Team, hook *domain.Webhook) (ids []int64) {
	for _, list := range team.Lists {
		if hook.ListID == 0 || hook.ListID == list.ID {
			ids = append(ids, list.ID)
		}
	}
	return ids
}

// typesOf lists the types that an event can be told as, the most telling first, to a webhook on that list or with 0 on all.
func typesOf(e store.DetailedEvent, listID int64) (types []domain.WebhookType) {
	only := func(t domain.WebhookType) []domain.WebhookType { return []domain.WebhookType{t} }
	switch {
	case e.Cause == store.CauseImport:
		return only(domain.HookImported)
	case e.Cause == store.CauseImportUndone:
		return only(domain.HookImportUndone)
	case e.Kind == "created":
		return only(domain.HookTaskCreated)
	case e.Kind == "purged" && !e.Trashed:
		return only(domain.HookTaskDeleted)
	case e.Kind == "comment_added":
		return only(domain.HookCommentCreated)
	case e.Kind == "comment_changed" && len(e.Columns) > 0:
		return only(domain.HookCommentUpdated)
	case e.Kind == "comment_deleted":
		return only(domain.HookCommentDeleted)
	case e.Kind == "moved_out" && listID == 0:
		return nil // The other list has the same change.
	}
	fields := e.Fields()
	for _, rule := range []struct {
		field domain.Field
		holds bool
		told  domain.WebhookType
	}{
		{domain.FieldDeleted, e.Trashed, domain.HookTaskDeleted},
		{domain.FieldDeleted, !e.Trashed, domain.HookTaskRestored},
		{domain.FieldDone, e.Done, domain.HookTaskCompleted},
		{domain.FieldDone, !e.Done, domain.HookTaskReopened},
		{domain.FieldList, true, domain.HookTaskMoved},
	} {
		if rule.holds && slices.Contains(fields, rule.field) {
			types = append(types, rule.told)
		}
	}
	if len(fields) > 0 && !e.Trashed {
		types = append(types, domain.HookTaskUpdated)
	}
	return types
}
