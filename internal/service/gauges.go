package service

import "todolist/internal/accounts/throttle"

// LoginCounts are this server's attempts to sign in.
func (s *Service) LoginCounts() *throttle.Counts {
	return &s.logins.Counts
}
