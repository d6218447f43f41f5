package store

import (
	"context"
	"errors"
	"sync/atomic"

	"todolist/domain"
)

const (
	selectRevision = "SELECT coalesce(max(number), 0) FROM revisions"
	versionColumns = "(" + selectRevision + ") AS revision, (SELECT string_agg(stamp::text, '') FROM team) AS team_stamp"
)

// DataVersion reads the present version. Whatever is read after it is at least as recent.
func (s *Store) DataVersion(ctx context.Context) (version domain.DataVersion, err error) {
	err = s.db.NewSelect().ColumnExpr(versionColumns).Scan(ctx, &version)
	return version, wrapReadError("the revision", err)
}

type stampedTeam struct {
	stamp string
	team  *domain.Team
}

type teamCache = atomic.Pointer[stampedTeam]

// Team reads the team as it is now.
func (s *Store) Team(ctx context.Context) (*domain.Team, error) {
	version, err := s.DataVersion(ctx)
	if err != nil {
		return nil, err
	}
	return s.TeamAt(ctx, version)
}

// TeamAt returns the team as it was in that version, or later. It queries only if the stamp is new.
func (s *Store) TeamAt(ctx context.Context, version domain.DataVersion) (*domain.Team, error) {
	if cached := s.team.Load(); cached != nil && cached.stamp == version.TeamStamp {
		return cached.team, nil
	}
	users, err := s.Users(ctx)
	if err != nil {
		return nil, err
	}
	lists, err := s.lists(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.addSections(ctx, lists); err != nil {
		return nil, err
	}
	colors, err := s.labelColors(ctx)
	if err != nil {
		return nil, err
	}
	team := domain.NewTeam(users, lists, colors)
	if team.SavedViews, err = s.savedViews(ctx); err != nil {
		return nil, err
	}
	if team.StoppedWebhooks, err = s.ownersOfStoppedWebhooks(ctx); err != nil {
		return nil, err
	}
	if team.Name, err = s.Setting(ctx, nameSetting); err != nil && !errors.Is(err, domain.ErrNotFound) {
		return nil, err
	}
	s.team.Store(&stampedTeam{version.TeamStamp, team})
	return team, nil
}

const nameSetting = "name"

// SetTeamName names the installation. An empty name gives it the product's.
func (s *Store) SetTeamName(ctx context.Context, name string) error {
	return s.SetSetting(ctx, nameSetting, name)
}

// LastTeamName is the installation's name as it was last read, for pages that are drawn without the database.
func (s *Store) LastTeamName() string {
	if cached := s.team.Load(); cached != nil {
		return cached.team.Name
	}
	return ""
}

// LockTeam lets one transaction at a time change the accounts or the lists, across all servers.
func (s *Store) LockTeam(ctx context.Context) error {
	return s.Lock(ctx, "accounts")
}

// WithTeamLock is [Store.InTx] under [Store.LockTeam].
func (s *Store) WithTeamLock(ctx context.Context, change func(tx *Store) error) error {
	return s.InTx(ctx, func(tx *Store) error {
		if err := tx.LockTeam(ctx); err != nil {
			return err
		}
		return change(tx)
	})
}
