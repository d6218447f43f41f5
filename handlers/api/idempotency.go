package api

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"todolist/domain"
)

// once answers as the first request with that key was answered, and waits for one that is under way on any server.
func (c *call) once(key string, handle func() (any, error)) (given answer, err error) {
	fingerprint := sha256.Sum256(fmt.Appendf(nil, "%s\n%s", strings.TrimPrefix(c.c.Path(), c.path("")), c.sent()))
	if err := c.store.Lock(c.ctx, fmt.Sprintf("receipt %d %x", c.by.User.ID, key)); err != nil {
		return given, err
	}
	receipt := domain.Receipt{UserID: c.by.User.ID, Key: key, Fingerprint: fingerprint[:], CreatedAt: c.cfg.Clock.Now()}
	switch first, err := c.store.Receipt(c.ctx, receipt.UserID, key, receipt.CreatedAt.Add(-domain.ReceiptLifetime)); {
	case err == nil && !bytes.Equal(first.Fingerprint, receipt.Fingerprint):
		return given, domain.ErrKeyReused
	case err == nil:
		c.replayed, err = true, json.Unmarshal(first.Answer, &given)
		return given, err
	case !errors.Is(err, domain.ErrNotFound):
		return given, err
	}

	out, err := handle()
	if err == nil {
		given, err = c.represent(out)
	}
	kept := given
	if secret, has := out.(secretive); has && err == nil {
		kept, err = c.represent(secret.withoutSecret())
	}
	if err == nil {
		receipt.Answer, err = json.Marshal(kept)
	}
	if err != nil {
		return given, err
	}
	return given, c.store.SaveReceipt(c.ctx, receipt)
}

// checkReplay refuses to give again what the user may no longer see.
func checkReplay[Out any](c *call, given answer) error {
	var out Out
	if err := json.Unmarshal(given.Body, &out); err != nil {
		return err
	}
	subject, ok := any(out).(guarded)
	if !ok {
		return fmt.Errorf("a %T is replayed, and so needs checkVisible", out)
	}
	return subject.checkVisible(c)
}
