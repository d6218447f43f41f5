package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type changeRow struct {
	bun.BaseModel `bun:"table:task_changes,alias:c"`

	ID      int64 `bun:",pk,autoincrement"`
	TaskID  int64
	ActorID int64 `bun:",nullzero"`
	Action  string
	Ordinal int
	At      time.Time
	Created bool
	Fields  []domain.Field   `bun:",array"`
	Before  domain.TaskState `bun:"type:jsonb"`
	After   domain.TaskState `bun:"type:jsonb"`
}

func (r *changeRow) change() domain.Change {
	return domain.Change{TaskID: r.TaskID, Created: r.Created, Fields: r.Fields, Before: r.Before, After: r.After}
}

// Action is one user's change to tasks.
type Action struct {
	ActorID int64
	// ID is recorded once: a second action with the same actor and ID waits for the first, then fails.
	ID string
	At time.Time
}

// InsertChanges records what an action did, and in the same statement names its actor to the log.
func (s *Store) InsertChanges(ctx context.Context, action Action, changes []domain.Change) error {
	if len(changes) == 0 {
		return s.NoteCause(ctx, action.ActorID, "")
	}
	rows := make([]*changeRow, len(changes))
	for i, c := range changes {
		rows[i] = &changeRow{
			TaskID: c.TaskID, ActorID: action.ActorID, Action: action.ID, Ordinal: i + 1, At: action.At, Created: c.Created,
			Fields: notNil(c.Fields), Before: c.Before, After: c.After,
		}
	}
	return s.exec(ctx, "WITH recorded AS (?) SELECT "+noteActor, s.db.NewInsert().Model(&rows).Returning("NULL"), action.ActorID)
}

// Changes reads what one of a user's actions did, in order.
func (s *Store) Changes(ctx context.Context, actorID int64, action string) ([]domain.Change, error) {
	var rows []changeRow
	err := s.db.NewSelect().Model(&rows).Where("c.actor_id = ? AND c.action = ?", actorID, action).OrderExpr("c.id").Scan(ctx)
	return convert(rows, (*changeRow).change), wrapReadError("an action", err)
}

// History reads the page of a task's changes that is nearest to the wanted one.
func (s *Store) History(ctx context.Context, taskID int64, page int) (history domain.History, err error) {
	sizes := s.db.NewSelect().Table("task_changes").Column("id", "size").Where("task_id = ? AND NOT created AND fields <> '{position}'", taskID).
		OrderExpr("id DESC")
	var ids []int64
	if history.Paging, ids, err = pageBySize(ctx, sizes, page); err != nil || len(ids) == 0 {
		return history, wrapReadError("a history", err)
	}
	var rows []changeRow
	err = s.db.NewSelect().Model(&rows).Where("c.task_id = ? AND c.id IN (?)", taskID, bun.List(ids)).OrderExpr("c.id DESC").Scan(ctx)
	history.Events = convert(rows, func(r *changeRow) domain.Event {
		return domain.Event{ID: r.ID, Change: r.change(), ActorID: r.ActorID, At: r.At}
	})
	return history, wrapReadError("a history", err)
}

// Change reads one of a task's changes.
func (s *Store) Change(ctx context.Context, taskID, id int64) (domain.Change, error) {
	var row changeRow
	err := s.db.NewSelect().Model(&row).Where("c.task_id = ? AND c.id = ?", taskID, id).Scan(ctx)
	return row.change(), wrapReadError("a change", err)
}
