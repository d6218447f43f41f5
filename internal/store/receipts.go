package store

import (
	"context"
	"time"

	"todolist/domain"
)

// Receipt reads the receipt of a user's request with that key, if it was made after the given time.
func (s *Store) Receipt(ctx context.Context, userID int64, key string, after time.Time) (domain.Receipt, error) {
	receipt := domain.Receipt{UserID: userID, Key: key}
	err := s.db.NewSelect().Table("receipts").Column("fingerprint", "answer", "created_at").
		Where("user_id = ? AND key_hash = ? AND created_at > ?", userID, hashToken(key), after).Scan(ctx, &receipt)
	return receipt, wrapReadError("a receipt", err)
}

// SaveReceipt stores a receipt, in place of any expired one with its key. It stores nothing once the account is gone.
func (s *Store) SaveReceipt(ctx context.Context, r domain.Receipt) error {
	return s.exec(ctx, `INSERT INTO receipts (user_id, key_hash, fingerprint, answer, created_at)
		SELECT id, ?, ?, ?, ? FROM users WHERE id = ? FOR KEY SHARE
		ON CONFLICT (user_id, key_hash) DO UPDATE
		SET fingerprint = excluded.fingerprint, answer = excluded.answer, created_at = excluded.created_at`,
		hashToken(r.Key), r.Fingerprint, r.Answer, r.CreatedAt, r.UserID)
}

// PurgeReceipts removes the receipts made up to the given time.
func (s *Store) PurgeReceipts(ctx context.Context, before time.Time) error {
	return errorOf(s.db.NewDelete().Table("receipts").Where("created_at <= ?", before).Exec(ctx))
}
