package accounts

import (
	"cmp"
	"context"

	"todolist/domain"
)

// SetPreferences stores a user's own settings.
func (s *Service) SetPreferences(ctx context.Context, actor *domain.User, preferences domain.Preferences) error {
	if err := preferences.Validate(); err != nil {
		return err
	}
	user := *actor
	user.Preferences = preferences
	return s.store.UpdatePreferences(ctx, &user)
}

// NoteBrowser records the language and zone of the user's browser, for the mail that they get while away.
func (s *Service) NoteBrowser(ctx context.Context, actor *domain.User, seen domain.Locale) error {
	user := *actor
	user.LastSeen = domain.Locale{Language: seen.Language, Zone: cmp.Or(seen.Zone, actor.LastSeen.Zone)}
	if user.LastSeen == actor.LastSeen {
		return nil
	}
	return s.store.UpdateLastSeen(ctx, &user)
}
