package outbox

import (
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/push"
	"todolist/internal/store"
)

// pushKeys fails with [domain.ErrNotFound] if there are none, or if they were sealed under another secret.
func (o *Outbox) pushKeys(ctx context.Context, db *store.Store) (push.Keys, error) {
	sealed, err := db.PushKey(ctx)
	if err != nil {
		return push.Keys{}, err
	}
	keys, readable := push.OpenKeys(o.Sealer, sealed)
	if !readable {
		return keys, domain.ErrNotFound
	}
	return keys, nil
}

// PublicPushKey is the key that browsers subscribe with. The first server to be asked makes the pair, for them all.
// A pair that the secret no longer opens is replaced: changing the secret has signed all its devices out.
func (o *Outbox) PublicPushKey(ctx context.Context) (string, error) {
	keys, err := o.pushKeys(ctx, o.Store)
	if !errors.Is(err, domain.ErrNotFound) {
		return keys.Public, err
	}
	err = o.Store.WithTeamLock(ctx, func(tx *store.Store) (err error) {
		if keys, err = o.pushKeys(ctx, tx); !errors.Is(err, domain.ErrNotFound) {
			return err
		}
		if keys, err = push.NewKeys(); err != nil {
			return err
		}
		return tx.ReplacePushKey(ctx, keys.Seal(o.Sealer))
	})
	return keys.Public, err
}
