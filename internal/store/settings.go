package store

import "context"

// Setting reads a value that belongs to the whole installation.
func (s *Store) Setting(ctx context.Context, name string) (value string, err error) {
	err = s.db.NewSelect().Table("settings").Column("value").Where("name = ?", name).Scan(ctx, &value)
	return value, wrapReadError("a setting", err)
}

// SetSetting stores a value that belongs to the whole installation.
func (s *Store) SetSetting(ctx context.Context, name, value string) error {
	return s.exec(ctx, "INSERT INTO settings VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value", name, value)
}
