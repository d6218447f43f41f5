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

// SetOwnSettings is SetPreferences with the user's display name.
func (s *Service) SetOwnSettings(ctx context.Context, actor *domain.User, displayName string, preferences domain.Preferences) error {
	user := *actor
	user.DisplayName = domain.CleanLine(displayName)
	if problem := domain.CheckDisplayName(user.DisplayName); problem != nil {
		return domain.Invalid{domain.FieldDisplayName: *problem}
	}
	return s.SetPreferences(ctx, &user, preferences)
}

// RememberView stores the order and the layout that the user has chosen for a view. An empty one is the view's own.
func (s *Service) RememberView(ctx context.Context, actor *domain.User, view string, sort domain.Sort, layout domain.Layout) error {
	if actor.ViewSorts[view] == sort && actor.ViewLayouts[view] == layout {
		return nil
	}
	return s.store.SetViewChoices(ctx, actor.ID, view, sort, layout)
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
