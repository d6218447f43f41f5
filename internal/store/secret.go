package store

import "context"

// Secret is the one that the servers share, or empty. The schema may be of any version, or absent.
func (s *Store) Secret(ctx context.Context) (secret string, err error) {
	migrated, err := s.hasTable(ctx, "settings")
	if migrated {
		err = s.db.NewRaw("SELECT coalesce((SELECT value FROM settings WHERE name = 'secret'), '')").Scan(ctx, &secret)
	}
	return secret, wrapReadError("the secret", err)
}

// HasAccounts reports whether anyone depends on the secret. The schema may be of any version, or absent.
func (s *Store) HasAccounts(ctx context.Context) (bool, error) {
	has, err := s.hasTable(ctx, "users")
	if has {
		err = s.db.NewRaw("SELECT EXISTS (SELECT FROM users)").Scan(ctx, &has)
	}
	return has, wrapReadError("the accounts", err)
}

// ShareSecret returns the shared secret, which is the first that any server has offered.
func (s *Store) ShareSecret(ctx context.Context, offer string) (string, error) {
	if err := s.exec(ctx, "INSERT INTO settings VALUES ('secret', ?) ON CONFLICT DO NOTHING", offer); err != nil {
		return "", err
	}
	return s.Setting(ctx, "secret")
}

// replaceSecret sets the shared secret. An empty one removes it.
func (s *Store) replaceSecret(ctx context.Context, secret string) error {
	if secret == "" {
		return errorOf(s.db.NewDelete().Table("settings").Where("name = 'secret'").Exec(ctx))
	}
	return s.SetSetting(ctx, "secret", secret)
}
