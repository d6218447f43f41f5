package store

import (
	"context"
	"time"

	"todolist/domain"
)

// RemindedUntil reads the instant up to which reminders have gone out, and holds it until the transaction ends.
func (s *Store) RemindedUntil(ctx context.Context) (until time.Time, err error) {
	err = s.db.NewSelect().Table("schedule").Column("reminded_until").For("UPDATE").Scan(ctx, &until)
	return until, wrapReadError("the schedule", err)
}

// SetRemindedUntil moves that instant.
func (s *Store) SetRemindedUntil(ctx context.Context, until time.Time) error {
	return s.exec(ctx, "UPDATE schedule SET reminded_until = ?", until)
}

// FallingDue reads the first open tasks due at a time after one instant and up to another, without their content.
// Tasks due together are never split, so there can be more than the limit.
func (s *Store) FallingDue(ctx context.Context, after, until time.Time, limit int) ([]*domain.Task, error) {
	var rows []taskRow
	err := s.db.NewRaw("SELECT "+taskColumns+` FROM tasks t
		WHERE t.deleted_at IS NULL AND t.done = false AND t.due_at > ? AND t.due_at <= ?
		ORDER BY t.due_at FETCH FIRST ? ROWS WITH TIES`, after, until, limit).Scan(ctx, &rows)
	return convert(rows, (*taskRow).task), wrapReadError("what is due", err)
}

// WithReminders reads the open tasks whose own reminder may go off, in some zone, between two instants.
func (s *Store) WithReminders(ctx context.Context, after, until time.Time) ([]*domain.Task, error) {
	const due, zones = "coalesce(t.due_at AT TIME ZONE 'GMT', t.due_day)", 36 * time.Hour
	var rows []taskRow
	err := s.db.NewSelect().Model(&rows).ColumnExpr(taskColumns).Where("t.reminder IS NOT NULL AND NOT t.done AND t.deleted_at IS NULL").
		Where(due+" BETWEEN ?::timestamp AND ?::timestamp", after.Add(-zones), until.Add(domain.MaxReminder+zones)).
		Where(due+" - t.reminder * interval '1 minute' BETWEEN ?::timestamp AND ?::timestamp", after.Add(-zones), until.Add(zones)).Scan(ctx)
	return convert(rows, (*taskRow).task), wrapReadError("the reminders", err)
}

// ClaimDigest reports whether the user's digest for that day is the caller's to queue. Only one caller's is.
func (s *Store) ClaimDigest(ctx context.Context, userID int64, day domain.Date) (bool, error) {
	var claimed []int64
	err := s.db.NewRaw("UPDATE users SET digest_day = ?0 WHERE id = ?1 AND (digest_day IS NULL OR digest_day < ?0) RETURNING id",
		day.String(), userID).Scan(ctx, &claimed)
	return len(claimed) > 0, err
}

// DigestDays reads the last day that has had its digest, written as a date, by user id.
func (s *Store) DigestDays(ctx context.Context) (map[int64]string, error) {
	var ids []int64
	var days []string
	err := s.db.NewSelect().Table("users").ColumnExpr("id, digest_day::text").Where("digest_day IS NOT NULL").Scan(ctx, &ids, &days)
	byUser := map[int64]string{}
	for i, id := range ids {
		byUser[id] = days[i]
	}
	return byUser, wrapReadError("the digests", err)
}
