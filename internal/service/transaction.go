package service

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"todolist/domain"
	"todolist/internal/store"
)

// Tx is the use cases and readers within one transaction: all take effect or none, and what one of them
// locks stays locked. Its Hold methods lock a subject ahead, so that it can be read and then changed.
type Tx struct {
	*Service
}

// Atomically runs work in one transaction. Work must return the error of any use case that fails, and may run again.
func (s *Service) Atomically(ctx context.Context, work func(tx Tx) error) error {
	return s.store.InTx(ctx, func(tx *store.Store) error {
		inner := *s
		inner.store = tx
		return work(Tx{&inner})
	})
}

// Once runs work and keeps its answer under the request's key, unless the key has an answer already.
// Then it returns that one, or [domain.ErrKeyReused]. A request with the same key that is under way,
// on any server, is waited for.
func (tx Tx) Once(ctx context.Context, request domain.Receipt, work func() (answer []byte, err error)) (earlier []byte, err error) {
	if err := tx.store.Lock(ctx, fmt.Sprintf("receipt %d %x", request.UserID, request.Key)); err != nil {
		return nil, err
	}
	request.CreatedAt = tx.Now()
	first, err := tx.store.Receipt(ctx, request.UserID, request.Key, request.CreatedAt.Add(-domain.ReceiptLifetime))
	switch {
	case err == nil && !bytes.Equal(first.Fingerprint, request.Fingerprint):
		return nil, domain.ErrKeyReused
	case !errors.Is(err, domain.ErrNotFound):
		return first.Answer, err
	}
	if request.Answer, err = work(); err != nil {
		return nil, err
	}
	return nil, tx.store.SaveReceipt(ctx, request)
}

// HoldTask locks and returns a task that the caller can see.
func (tx Tx) HoldTask(ctx context.Context, by Caller, id int64) (task *domain.Task, err error) {
	_, err = tx.act(ctx, by, func(a *action) error {
		task, err = a.lockOne(ctx, id, domain.TaskView)
		return err
	})
	return task, err
}

// HoldComment locks a comment on which the voter grants the attribute.
func (tx Tx) HoldComment(ctx context.Context, by Caller, id int64, attribute domain.Attribute) error {
	_, err := tx.act(ctx, by, func(a *action) error {
		_, err := a.lockComment(ctx, id, attribute)
		return err
	})
	return err
}

// HoldTeam locks the accounts and the lists.
func (tx Tx) HoldTeam(ctx context.Context) error {
	return tx.withAccounts(ctx, func(*store.Store) error { return nil })
}

// HoldLabel locks a label's colour.
func (tx Tx) HoldLabel(ctx context.Context, name string) error {
	return tx.store.LockLabel(ctx, name)
}
