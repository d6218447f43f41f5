package api

import (
	"errors"
	"fmt"
	"time"

	"todolist/internal/store"
)

type event struct {
	Kind    string    `json:"kind" doc:"created, changed, trashed, restored, moved_in, moved_out, purged, comment_added, comment_changed or comment_deleted."`
	Task    int64     `json:"task"`
	Comment int64     `json:"comment,omitzero"`
	At      time.Time `json:"at"`
}

type eventPage struct {
	Items      []event `json:"items" nullable:"false"`
	NextCursor string  `json:"next_cursor" doc:"Never null: keep it, to ask again later."`
}

func listEvents(c *call, in *Paging) (page eventPage, err error) {
	order := fmt.Sprint("events", c.id)
	after, err := readBinaryCursor[store.LogPosition](in.Cursor, order)
	if err != nil {
		return page, err
	}
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	events, next, err := reader.Events(c.ctx, c.id, after, in.limit())
	if errors.Is(err, store.ErrLogExpired) {
		return page, errCursorExpired
	}
	return eventPage{NextCursor: *writeBinaryCursor(order, &next), Items: each(events, func(e store.Event) event {
		return event{e.Kind, e.TaskID, e.CommentID, time.UnixMicro(e.At).UTC()}
	})}, err
}
