package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type tokenRow struct {
	bun.BaseModel `bun:"table:tokens,alias:k"`

	ID         int64 `bun:",pk,autoincrement"`
	TokenHash  []byte
	UserID     int64
	User       *userRow `bun:"rel:belongs-to,join:user_id=id"`
	Kind       domain.TokenKind
	Name       string
	ReadOnly   bool
	CreatedAt  time.Time
	ExpiresAt  time.Time `bun:",nullzero"`
	LastUsedAt time.Time `bun:",nullzero"`
}

func (r *tokenRow) token() *domain.Token {
	return &domain.Token{
		ID: r.ID, UserID: r.UserID, Kind: r.Kind, Name: r.Name, ReadOnly: r.ReadOnly,
		CreatedAt: r.CreatedAt, ExpiresAt: r.ExpiresAt, LastUsedAt: r.LastUsedAt,
	}
}

// TokenUser reads an unexpired token of that kind together with its user. Every kind of token is resolved here.
// One whose user is disabled, or lacks a second step that is required, is not found.
func (s *Store) TokenUser(ctx context.Context, kind domain.TokenKind, secret string, now time.Time) (*domain.Token, *domain.User, error) {
	var row tokenRow
	err := s.db.NewSelect().Model(&row).Relation("User").Where(`NOT "user".disabled AND NOT `+mustEnrol).
		Where("k.token_hash = ? AND k.kind = ? AND (k.expires_at IS NULL OR k.expires_at > ?)", hashToken(secret), kind, now).Scan(ctx)
	if err != nil {
		return nil, nil, wrapReadError("a token", err)
	}
	return row.token(), row.User.user(), nil
}

// Token reads one token.
func (s *Store) Token(ctx context.Context, id int64) (*domain.Token, error) {
	var row tokenRow
	if err := s.db.NewSelect().Model(&row).Where("k.id = ?", id).Scan(ctx); err != nil {
		return nil, wrapReadError("a token", err)
	}
	return row.token(), nil
}

// Tokens reads a user's tokens of every kind, newest first.
func (s *Store) Tokens(ctx context.Context, userID int64) ([]*domain.Token, error) {
	var rows []tokenRow
	err := s.db.NewSelect().Model(&rows).Where("k.user_id = ?", userID).OrderExpr("k.id DESC").Scan(ctx)
	return convert(rows, (*tokenRow).token), wrapReadError("the tokens", err)
}

// InsertToken stores a token with the hash of its secret, and sets its ID.
func (s *Store) InsertToken(ctx context.Context, token *domain.Token, secret string) error {
	row := &tokenRow{
		TokenHash: hashToken(secret), UserID: token.UserID, Kind: token.Kind, Name: token.Name, ReadOnly: token.ReadOnly,
		CreatedAt: token.CreatedAt, ExpiresAt: token.ExpiresAt,
	}
	_, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	token.ID = row.ID
	return err
}

// TouchToken records a use, unless one has been recorded after the given time.
func (s *Store) TouchToken(ctx context.Context, id int64, now, unlessAfter time.Time) error {
	return errorOf(s.db.NewUpdate().Table("tokens").Set("last_used_at = ?", now).
		Where("id = ? AND (last_used_at IS NULL OR last_used_at <= ?)", id, unlessAfter).Exec(ctx))
}

// DeleteToken removes a token.
func (s *Store) DeleteToken(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("tokens").Where("id = ?", id).Exec(ctx))
}
