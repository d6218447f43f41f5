package store

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type sessionRow struct {
	bun.BaseModel `bun:"table:sessions,alias:s"`

	ID          int64 `bun:",pk,autoincrement"`
	TokenHash   []byte
	UserID      int64
	User        *userRow `bun:"rel:belongs-to,join:user_id=id"`
	AuthVersion int64
	CreatedAt   time.Time
	LastSeenAt  time.Time
}

// hashToken is how every token is stored, so that a copy of the database signs no one in.
func hashToken(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}

// InsertSession begins a session under the AuthVersion that the user had when their password was checked.
func (s *Store) InsertSession(ctx context.Context, token string, user *domain.User, now time.Time) error {
	// Selecting from users, with a lock, makes a deletion at this very moment insert nothing instead of failing.
	return s.exec(ctx, `INSERT INTO sessions (token_hash, user_id, auth_version, created_at, last_seen_at)
		SELECT ?, id, ?, ?, ? FROM users WHERE id = ? FOR KEY SHARE`,
		hashToken(token), user.AuthVersion, now, now, user.ID)
}

// Session reads a session together with its user. One that the user's changes have voided is not found.
func (s *Store) Session(ctx context.Context, token string) (*domain.Session, error) {
	var row sessionRow
	err := s.db.NewSelect().Model(&row).Column("s.id", "s.last_seen_at").Relation("User").
		Where(`s.token_hash = ? AND s.auth_version = "user".auth_version`, hashToken(token)).Scan(ctx)
	if err != nil {
		return nil, found("a session", err)
	}
	return &domain.Session{ID: row.ID, User: row.User.user(), LastSeenAt: row.LastSeenAt}, nil
}

// TouchSession records a visit.
func (s *Store) TouchSession(ctx context.Context, id int64, now time.Time) error {
	return s.exec(ctx, "UPDATE sessions SET last_seen_at = ?0 WHERE id = ?1 AND last_seen_at < ?0", now, id)
}

// DeleteSession ends one session.
func (s *Store) DeleteSession(ctx context.Context, id int64) error {
	return s.exec(ctx, "DELETE FROM sessions WHERE id = ?", id)
}

// SignOutUser ends all of a user's sessions, including one whose sign-in is still under way.
func (s *Store) SignOutUser(ctx context.Context, userID int64) error {
	return s.exec(ctx, `WITH ended AS (DELETE FROM sessions WHERE user_id = ?0)
		UPDATE users SET auth_version = auth_version + 1 WHERE id = ?0`, userID)
}

// PurgeSessions removes the sessions not visited since the given time.
func (s *Store) PurgeSessions(ctx context.Context, before time.Time) error {
	return s.exec(ctx, "DELETE FROM sessions WHERE last_seen_at <= ?", before)
}
