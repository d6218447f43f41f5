package outbox

import (
	"context"

	"todolist/domain"
	"todolist/internal/tasks"
)

// gatherPush reads what a push says, with its recipient's rights as they are now. A test has no notification's id.
// It fails with [domain.ErrNotFound] when there is nothing left to say.
func (o *Outbox) gatherPush(ctx context.Context, device *domain.Device, notificationID int64) (content domain.PushContent, err error) {
	content.To = device.Session.User
	reader, err := o.Tasks.Read(ctx, tasks.Caller{User: content.To}, nil)
	if err != nil {
		return content, err
	}
	content.Team, content.Now = reader.Team, reader.Now
	if notificationID != 0 {
		if content.Notification, err = news(ctx, reader, notificationID); err != nil {
			return content, err
		}
		if content.Notification.Read || !device.Wants(content.Notification.Topic) {
			return content, domain.ErrNotFound
		}
	}
	content.Unread, err = reader.Unread(ctx)
	return content, err
}
