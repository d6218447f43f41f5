package accounts

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/passkey"
	"todolist/internal/store"
)

// ticket is the state between two halves of a sign-in or of a factor's setup. The browser holds it, sealed,
// so that beginning one stores nothing and any server can finish it. Each purpose sets the fields that it needs.
type ticket struct {
	Nonce   string
	Expires time.Time

	UserID      int64           `json:",omitzero"`
	AuthVersion int64           `json:",omitzero"`
	Key         string          `json:",omitzero"`
	Name        string          `json:",omitzero"`
	Ceremony    *passkey.State  `json:",omitzero"`
	Confirmed   bool            `json:",omitzero"`
	Trip        *Trip           `json:",omitzero"`
	Identity    domain.Identity `json:",omitzero"`
}

func (s *Service) sealTicket(purpose string, lifetime time.Duration, t ticket) (string, error) {
	t.Nonce, t.Expires = rand.Text(), s.now().Add(lifetime)
	encoded, err := json.Marshal(t)
	return s.sealer.Seal(purpose, encoded), err
}

// openTicket fails with [domain.ErrTooLate] for one that has expired or was not made for the purpose.
func (s *Service) openTicket(purpose, sealed string) (t ticket, err error) {
	encoded, ok := s.sealer.Open(purpose, sealed)
	if !ok || json.Unmarshal(encoded, &t) != nil || !s.now().Before(t.Expires) {
		return ticket{}, domain.ErrTooLate
	}
	return t, nil
}

// spend fails with [domain.ErrTooLate] for a ticket that has been spent.
func (t ticket) spend(ctx context.Context, tx *store.Store) error {
	unused, err := tx.SpendTicket(ctx, t.Nonce, t.Expires)
	if err == nil && !unused {
		return domain.ErrTooLate
	}
	return err
}
