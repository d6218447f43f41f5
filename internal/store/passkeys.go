package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type passkeyRow struct {
	bun.BaseModel `bun:"table:passkeys,alias:p"`

	ID           int64 `bun:",pk,autoincrement"`
	UserID       int64
	Name         string
	CredentialID []byte
	UserHandle   []byte
	Credential   string
	CreatedAt    time.Time
	LastUsedAt   time.Time `bun:",nullzero"`
}

func (r *passkeyRow) passkey() *domain.Passkey {
	return &domain.Passkey{
		ID: r.ID, UserID: r.UserID, Name: r.Name, CredentialID: r.CredentialID, UserHandle: r.UserHandle,
		Credential: r.Credential, CreatedAt: r.CreatedAt, LastUsedAt: r.LastUsedAt,
	}
}

func (s *Store) passkeys(ctx context.Context, userID int64) ([]*domain.Passkey, error) {
	var rows []passkeyRow
	err := s.db.NewSelect().Model(&rows).Where("p.user_id = ?", userID).OrderExpr("p.id").Scan(ctx)
	return convert(rows, (*passkeyRow).passkey), wrapReadError("the passkeys", err)
}

// Passkey reads one passkey.
func (s *Store) Passkey(ctx context.Context, id int64) (*domain.Passkey, error) {
	return s.passkeyWhere(ctx, "p.id = ?", id)
}

// PasskeyKnownAs reads the passkey that its device knows by that id.
func (s *Store) PasskeyKnownAs(ctx context.Context, credentialID []byte) (*domain.Passkey, error) {
	return s.passkeyWhere(ctx, "p.credential_id = ?", credentialID)
}

func (s *Store) passkeyWhere(ctx context.Context, condition string, arg any) (*domain.Passkey, error) {
	var row passkeyRow
	if err := s.db.NewSelect().Model(&row).Where(condition, arg).Scan(ctx); err != nil {
		return nil, wrapReadError("a passkey", err)
	}
	return row.passkey(), nil
}

// InsertPasskey stores a passkey, and reports false if some account already has it.
func (s *Store) InsertPasskey(ctx context.Context, key *domain.Passkey) (bool, error) {
	return changedARow(s.db.NewRaw(`INSERT INTO passkeys (user_id, name, credential_id, user_handle, credential, created_at)
		VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`, key.UserID, key.Name, key.CredentialID, key.UserHandle, key.Credential, key.CreatedAt).Exec(ctx))
}

// TouchPasskey records a use, with the counter that came with it.
func (s *Store) TouchPasskey(ctx context.Context, key *domain.Passkey, now time.Time) error {
	return errorOf(s.db.NewUpdate().Table("passkeys").Set("credential = ?, last_used_at = ?", key.Credential, now).
		Where("id = ?", key.ID).Exec(ctx))
}

// DeletePasskey removes a passkey.
func (s *Store) DeletePasskey(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("passkeys").Where("id = ?", id).Exec(ctx))
}
