package store

import (
	"context"
	"slices"

	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// Cause marks a commit whose events are to be told as one.
type Cause string

// The causes.
const (
	CauseImport       Cause = "import"
	CauseImportUndone Cause = "import_undone"
)

const noteActor = "set_config('todolist.actor', (?)::text, true)"

// NoteCause tells the log who makes this transaction, or 0 for no one, and its cause if it has one.
func (s *Store) NoteCause(ctx context.Context, actorID int64, cause Cause) error {
	return s.exec(ctx, "SELECT "+noteActor+", set_config('todolist.cause', ?, true)", actorID, cause)
}

// DetailedEvent is an event with all that the log knows of it.
type DetailedEvent struct {
	Event
	ListID, ActorID int64
	Cause           Cause
	// Columns are those of the task or the comment that an update has changed.
	Columns []string `bun:",array"`
	// Done and Trashed are the task's state afterwards, or for one that is purged, before.
	Done, Trashed bool
}

// columnFields names the columns that differ from their field. Those with no field are bookkeeping.
var columnFields = map[string]domain.Field{
	"list_id": domain.FieldList, "section_id": domain.FieldSection, "parent_id": domain.FieldParent, "start_day": domain.FieldStart,
	"due_day": domain.FieldDue, "due_at": domain.FieldDue, "repeat_rule": domain.FieldRepeat, "repeat_from_done": domain.FieldRepeat,
	"deleted_at": domain.FieldDeleted, "attachments": domain.FieldAttachments, "position": "",
}

// Fields are those that the event has changed, in the order of their names. A new place in the manual order is none.
func (e *DetailedEvent) Fields() (fields []domain.Field) {
	for _, column := range e.Columns {
		field, renamed := columnFields[column]
		if !renamed && domain.IsTaskField(domain.Field(column)) {
			field = domain.Field(column)
		}
		if field != "" {
			fields = append(fields, field)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(fields)))
}

// DetailedEvents is [Store.Events] for one list, or with 0 for all. Of a commit that has a cause, it gives only the
// first event. A position that has been purged is followed from the oldest that is left.
func (s *Store) DetailedEvents(ctx context.Context, listID int64, after LogPosition, limit int) (events []DetailedEvent, next LogPosition, err error) {
	if next, err = s.LogEnd(ctx); err != nil {
		return nil, next, err
	}
	err = s.db.NewRaw(`SELECT r.number AS revision, `+revisionMicros+` AS at, r.actor_id, r.cause, e.* FROM revisions r, LATERAL (
			SELECT id AS event, kind, list_id, task_id, comment_id, changed AS columns, done, trashed FROM events
			WHERE revision_id = r.id AND ?0 IN (0, list_id) AND id > CASE r.number WHEN ?1 THEN ?2 ELSE 0 END
			ORDER BY id LIMIT CASE WHEN r.cause IS NULL THEN ?4 ELSE 1 END) e
		WHERE r.number BETWEEN ?1 AND ?3 ORDER BY r.number, e.event LIMIT ?4`,
		listID, after.Revision, after.Event, next.Revision, limit).Scan(ctx, &events)
	if len(events) == limit {
		if last := events[limit-1]; last.Cause == "" {
			next = last.LogPosition
		} else {
			next.Revision = last.Revision
		}
	}
	return events, next, wrapReadError("the log", err)
}

// CountAddedOrPurged counts the tasks that a commit has created or purged in those lists.
func (s *Store) CountAddedOrPurged(ctx context.Context, revision int64, listIDs []int64) (n int, err error) {
	err = s.db.NewRaw(`SELECT count(*) FROM events e JOIN revisions r ON r.id = e.revision_id
		WHERE r.number = ? AND e.list_id = ANY (?) AND e.kind IN ('created', 'purged')`, revision, pgdialect.Array(notNil(listIDs))).Scan(ctx, &n)
	return n, wrapReadError("the log", err)
}
