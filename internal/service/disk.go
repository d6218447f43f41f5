package service

import "context"

// Diagnose adds [domain.ErrDiskFull] to an error that a full disk has caused.
func (s *Service) Diagnose(err error) error {
	return s.store.Diagnose(err)
}

// CheckRoom fails with [domain.ErrDiskFull] if the database's disk has no room for a write.
func (s *Service) CheckRoom(ctx context.Context) error {
	return s.store.CheckRoom(ctx)
}
