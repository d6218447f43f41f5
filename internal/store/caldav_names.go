package store

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// defaultName is the name of a task t that no client has named in its list.
const defaultName = "(SELECT value FROM settings WHERE name = 'installation') || '-' || t.id || '.ics'"

// NameState is how a name stands to its task.
type NameState string

// The states. The table says what they mean.
const (
	NamePresent NameState = "present"
	NameCarried NameState = "carried"
	NameFormer  NameState = "former"
)

// CalendarName is a name that a task has or had in a list. The task may have left it, or be gone.
type CalendarName struct {
	Name   string
	TaskID int64
	State  NameState
}

// FindCalendarNames returns what those of the names that are known stand for in a list.
func (s *Store) FindCalendarNames(ctx context.Context, listID int64, names []string) (found []CalendarName, err error) {
	err = s.db.NewRaw(`SELECT asked AS name, coalesce(n.task_id, t.id) AS task_id, coalesce(n.state, 'present') AS state
		FROM unnest(?::text[]) asked LEFT JOIN caldav_names n ON n.list_id = ? AND n.name = asked,
			LATERAL (SELECT substring(asked FROM '-([0-9]{1,18})[.]ics$')::bigint AS id) t
		WHERE n.task_id IS NOT NULL OR asked = `+defaultName, pgdialect.Array(notNil(names)), listID).Scan(ctx, &found)
	return found, wrapReadError("names", err)
}

// CalendarNamesOf returns every name by which a client may know those tasks in a list.
func (s *Store) CalendarNamesOf(ctx context.Context, listID int64, taskIDs []int64) (found []CalendarName, err error) {
	err = s.db.NewRaw(`SELECT coalesce(n.name, `+defaultName+`) AS name, t.id AS task_id, coalesce(n.state, 'present') AS state
		FROM unnest(?::bigint[]) t (id) LEFT JOIN caldav_names n ON n.task_id = t.id AND n.list_id = ?`,
		pgdialect.Array(notNil(taskIDs)), listID).Scan(ctx, &found)
	return found, wrapReadError("names", err)
}

// SetCalendarName names a task in a list. Unless it is new, the name that it had there becomes a former one.
func (s *Store) SetCalendarName(ctx context.Context, listID int64, name CalendarName, isNew bool) error {
	if !isNew {
		err := s.exec(ctx, `WITH renamed AS (UPDATE caldav_names SET state = 'former' WHERE task_id = ?0 AND list_id = ?1 AND state <> 'former')
			INSERT INTO caldav_names SELECT ?1, `+defaultName+`, t.id, 'former' FROM (SELECT ?0::bigint AS id) t
			WHERE NOT EXISTS (SELECT FROM caldav_names WHERE task_id = ?0 AND list_id = ?1) ON CONFLICT DO NOTHING`, name.TaskID, listID)
		if err != nil {
			return err
		}
	}
	return s.exec(ctx, `INSERT INTO caldav_names VALUES (?, ?, ?, ?) ON CONFLICT (list_id, name)
		DO UPDATE SET task_id = excluded.task_id, state = excluded.state, gone_at = NULL`, listID, name.Name, name.TaskID, name.State)
}

// PurgeCalendarNames removes the names of tasks that have been gone for longer than the log can tell of it.
func (s *Store) PurgeCalendarNames(ctx context.Context, now time.Time, lifetime time.Duration) error {
	return errors.Join(
		s.exec(ctx, "UPDATE caldav_names SET gone_at = ? WHERE gone_at IS NULL AND NOT EXISTS (SELECT FROM tasks WHERE id = task_id)", now),
		s.exec(ctx, "DELETE FROM caldav_names WHERE gone_at < ?", now.Add(-2*lifetime)),
	)
}

type calendarListRow struct {
	bun.BaseModel `bun:"table:caldav_lists"`

	UserID, ListID int64
	Name           string            `bun:",nullzero"`
	Properties     map[string]string `bun:"type:jsonb"`
}

// CalendarSettings returns a user's, by list.
func (s *Store) CalendarSettings(ctx context.Context, userID int64) (map[int64]domain.CalendarSettings, error) {
	var rows []calendarListRow
	err := s.db.NewSelect().Model(&rows).Where("user_id = ?", userID).Scan(ctx)
	all := map[int64]domain.CalendarSettings{}
	for _, row := range rows {
		all[row.ListID] = domain.CalendarSettings{Name: row.Name, Properties: row.Properties}
	}
	return all, wrapReadError("a user's calendars", err)
}

// SaveCalendarSettings stores a user's for a list. It takes their name from any other list that has it.
func (s *Store) SaveCalendarSettings(ctx context.Context, userID, listID int64, settings domain.CalendarSettings) error {
	row := &calendarListRow{UserID: userID, ListID: listID, Name: settings.Name, Properties: settings.Properties}
	return cmp.Or(
		s.exec(ctx, "UPDATE caldav_lists SET name = NULL WHERE user_id = ? AND name = ?", userID, settings.Name),
		errorOf(s.db.NewInsert().Model(row).On("CONFLICT (user_id, list_id) DO UPDATE").Set("name = excluded.name, properties = excluded.properties").Exec(ctx)),
	)
}
