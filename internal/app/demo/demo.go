// Package demo fills an empty database with two accounts and sample tasks.
package demo

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/accounts/password"
	"todolist/internal/store"
)

// Password is that of both accounts.
const Password = "todolist"

// mark records that a database is the demo's, so that the demo can start on it again and on no other.
const mark = "demo"

// Seed fills an empty database and leaves the demo's own as it is. It refuses any other.
func Seed(ctx context.Context, db *store.Store, hasher *password.Hasher, now time.Time) error {
	return db.InTx(ctx, func(tx *store.Store) error {
		if err := tx.Lock(ctx, "accounts"); err != nil {
			return err
		}
		if _, err := tx.Setting(ctx, mark); !errors.Is(err, domain.ErrNotFound) {
			return err
		}
		if used, err := tx.HasUsers(ctx); used || err != nil {
			return errors.Join(err, errors.New("the demo needs an empty database, and this one has accounts; leave out --demo"))
		}
		people, err := seedUsers(ctx, tx, hasher, now)
		if err != nil {
			return err
		}
		if err := seedTasks(ctx, tx, people, now); err != nil {
			return err
		}
		return tx.SetSetting(ctx, mark, "true")
	})
}

func seedUsers(ctx context.Context, tx *store.Store, hasher *password.Hasher, now time.Time) (map[string]*domain.Person, error) {
	people := map[string]*domain.Person{}
	for _, profile := range []domain.Profile{
		{Username: "admin", Email: "admin@example.org", Role: domain.RoleAdmin},
		{Username: "user", Email: "user@example.org", Role: domain.RoleUser},
	} {
		hash, err := hasher.Hash(ctx, Password)
		if err != nil {
			return nil, err
		}
		user := &domain.User{Profile: profile, PasswordHash: hash, CreatedAt: now, UpdatedAt: now}
		if err := tx.InsertUser(ctx, user); err != nil {
			return nil, err
		}
		people[user.Username] = user.Person()
	}
	return people, nil
}
