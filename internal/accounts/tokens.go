package accounts

import (
	"context"
	"crypto/rand"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

// CreateToken gives the user an API token, and returns its secret, which can never be read again.
// Its last day ends in the given zone.
func (s *Service) CreateToken(ctx context.Context, user *domain.User, zone *time.Location, input domain.TokenInput) (secret string, err error) {
	token, err := input.Token(user, s.now().In(zone))
	if err != nil {
		return "", err
	}
	return s.issue(ctx, token, func(_ *store.Store, held []*domain.Token) error {
		if len(held) >= domain.MaxTokens {
			return domain.Invalid{domain.FieldName: {Code: domain.TooManyTokens, Limit: domain.MaxTokens}}
		}
		return nil
	})
}

// ReplaceFeed gives the user a new secret for their calendar feed. The one they had stops working.
func (s *Service) ReplaceFeed(ctx context.Context, user *domain.User) (secret string, err error) {
	token := &domain.Token{UserID: user.ID, Kind: domain.TokenFeed, ReadOnly: true, CreatedAt: s.now()}
	return s.issue(ctx, token, func(tx *store.Store, held []*domain.Token) error {
		if len(held) == 0 {
			return nil
		}
		return tx.DeleteToken(ctx, held[0].ID)
	})
}

// issue stores a token once makeRoom has seen those of its kind that the user holds.
func (s *Service) issue(ctx context.Context, token *domain.Token, makeRoom func(tx *store.Store, held []*domain.Token) error) (string, error) {
	secret := token.Kind.Prefix() + rand.Text()
	err := s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		user, err := tx.User(ctx, token.UserID)
		if err != nil {
			return err
		}
		all, err := tx.Tokens(ctx, token.UserID)
		if err != nil {
			return err
		}
		if err := makeRoom(tx, domain.TokensOfKind(all, token.Kind)); err != nil {
			return err
		}
		if err := tx.InsertToken(ctx, token, secret); err != nil {
			return err
		}
		return s.recordToken(ctx, tx, user, token, domain.TokenCreated, domain.FeedCreated)
	})
	if err != nil {
		return "", err
	}
	return secret, nil
}

// RevokeToken ends a token of either kind at once. Someone else's does not exist.
func (s *Service) RevokeToken(ctx context.Context, user *domain.User, id int64) error {
	return s.store.WithTeamLock(ctx, func(tx *store.Store) error {
		token, err := tx.Token(ctx, id)
		if err != nil {
			return err
		}
		if !domain.Can(user, domain.TokenRevoke, token) {
			return domain.ErrNotFound
		}
		if err := tx.DeleteToken(ctx, id); err != nil {
			return err
		}
		return s.recordToken(ctx, tx, user, token, domain.TokenRevoked, domain.FeedRevoked)
	})
}

// recordToken records the event that goes with the token's kind.
func (s *Service) recordToken(ctx context.Context, tx *store.Store, user *domain.User, token *domain.Token, ofAPI, ofFeed domain.AuditEvent) error {
	h := happening{event: ofAPI, by: user, to: user, detail: token.Name}
	if token.Kind == domain.TokenFeed {
		h.event = ofFeed
	}
	return s.record(ctx, tx, h)
}

// Tokens reads the user's own tokens of every kind, newest first.
func (s *Service) Tokens(ctx context.Context, user *domain.User) ([]*domain.Token, error) {
	return s.store.Tokens(ctx, user.ID)
}

// APIUser returns the API token with that secret, and its user. One that does not work is not found.
func (s *Service) APIUser(ctx context.Context, secret string) (*domain.Token, *domain.User, error) {
	return s.useToken(ctx, domain.TokenAPI, secret)
}

// FeedUser returns the user whose calendar feed has that secret, or [domain.ErrNotFound].
func (s *Service) FeedUser(ctx context.Context, token string) (*domain.User, error) {
	_, user, err := s.useToken(ctx, domain.TokenFeed, token)
	return user, err
}

func (s *Service) useToken(ctx context.Context, kind domain.TokenKind, secret string) (*domain.Token, *domain.User, error) {
	now := s.now()
	token, user, err := s.store.TokenUser(ctx, kind, secret, now)
	if recent := now.Add(-domain.TokenUseInterval); err == nil && !token.LastUsedAt.After(recent) {
		err = s.store.TouchToken(ctx, token.ID, now, recent)
	}
	if err != nil {
		return nil, nil, err
	}
	return token, user, nil
}

// TokenHolder reads an account by name for the command line, which acts as any user.
func (s *Service) TokenHolder(ctx context.Context, username string) (*domain.User, error) {
	return s.store.UserNamed(ctx, domain.CleanLine(username))
}
