package store

import (
	"context"
	"time"

	"todolist/domain"
)

// InsertLink stores the hash of a password link. It stores nothing if the user is disabled, or if their address
// is no longer the one that the link is about to be sent to.
func (s *Store) InsertLink(ctx context.Context, token string, user *domain.User, expires time.Time) error {
	return s.exec(ctx, `INSERT INTO password_links (token_hash, user_id, expires_at)
		SELECT ?, id, ? FROM users WHERE id = ? AND email = ? AND NOT disabled FOR SHARE`,
		hashToken(token), expires, user.ID, user.Email)
}

// InsertSignInLink stores the hash of a link that signs its user in.
func (s *Store) InsertSignInLink(ctx context.Context, token string, userID int64, expires time.Time) error {
	return s.exec(ctx, "INSERT INTO password_links (token_hash, user_id, expires_at, signs_in) VALUES (?, ?, ?, true)", hashToken(token), userID, expires)
}

// LinkUser reads the user whose unexpired link this is: a sign-in link, or else a password link.
func (s *Store) LinkUser(ctx context.Context, token string, signsIn bool, now time.Time) (*domain.User, error) {
	return s.userWhere(ctx, "NOT u.disabled AND u.id = (SELECT user_id FROM password_links WHERE token_hash = ? AND signs_in = ? AND expires_at > ?)",
		hashToken(token), signsIn, now)
}

// DeleteLinks voids all of a user's links.
func (s *Store) DeleteLinks(ctx context.Context, userID int64) error {
	return errorOf(s.db.NewDelete().Table("password_links").Where("user_id = ?", userID).Exec(ctx))
}

// PurgeLinks removes the links that have expired.
func (s *Store) PurgeLinks(ctx context.Context, now time.Time) error {
	return errorOf(s.db.NewDelete().Table("password_links").Where("expires_at <= ?", now).Exec(ctx))
}
