package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/uptrace/bun"

	"todolist/domain"
)

type userRow struct {
	bun.BaseModel `bun:"table:users,alias:u"`

	ID              int64 `bun:",pk,autoincrement"`
	Username        string
	Email           string
	UsernameKey     string
	EmailKey        string
	Role            domain.Role
	PasswordHash    string
	OIDCIssuer      string `bun:"oidc_issuer"`
	OIDCSubject     string `bun:"oidc_subject"`
	LDAPEntry       string `bun:"ldap_entry"`
	LeftLDAP        bool   `bun:"left_ldap"`
	EmailUnverified bool
	AuthVersion     int64
	Disabled        bool
	TwoStep         bool
	Language        string
	Zone            string
	Theme           string
	NoShortcuts     bool
	MailTopics      []domain.Topic `bun:",array"`
	DisplayName     string
	DigestHour      *int
	PinnedLists     []int64                  `bun:",array"`
	ViewSorts       map[string]domain.Sort   `bun:"type:jsonb,nullzero"`
	ViewLayouts     map[string]domain.Layout `bun:"type:jsonb,nullzero"`
	SeenLanguage    string
	SeenZone        string
	CreatedAt       time.Time
	UpdatedAt       time.Time
}

func newUserRow(u *domain.User) *userRow {
	return &userRow{
		ID: u.ID, Username: u.Username, Email: u.Email, Role: u.Role,
		UsernameKey: domain.FoldCase(u.Username), EmailKey: domain.FoldCase(u.Email),
		PasswordHash: u.PasswordHash, AuthVersion: u.AuthVersion, Disabled: u.Disabled, TwoStep: u.TwoStep,
		OIDCIssuer: u.OIDC.Issuer, OIDCSubject: u.OIDC.Subject, LDAPEntry: u.LDAP.Subject, LeftLDAP: u.LeftLDAP, EmailUnverified: u.EmailUnverified,
		Language: u.Language, Zone: u.Zone, Theme: u.Theme, NoShortcuts: u.NoShortcuts, MailTopics: u.MailTopics,
		DisplayName: u.DisplayName, DigestHour: u.DigestAt, PinnedLists: u.PinnedLists, ViewSorts: u.ViewSorts, ViewLayouts: u.ViewLayouts,
		SeenLanguage: u.LastSeen.Language, SeenZone: u.LastSeen.Zone,
		CreatedAt: u.CreatedAt, UpdatedAt: u.UpdatedAt,
	}
}

func (r *userRow) user() *domain.User {
	var entry domain.Identity
	if r.LDAPEntry != "" {
		entry = domain.Identity{Issuer: domain.LDAPIssuer, Subject: r.LDAPEntry}
	}
	return &domain.User{
		ID:      r.ID,
		Profile: domain.Profile{Username: r.Username, Email: r.Email, Role: r.Role, DisplayName: r.DisplayName},
		Preferences: domain.Preferences{
			Language: r.Language, Zone: r.Zone, Theme: r.Theme, NoShortcuts: r.NoShortcuts, MailTopics: r.MailTopics, DigestAt: r.DigestHour,
		},
		PinnedLists: r.PinnedLists, ViewSorts: r.ViewSorts, ViewLayouts: r.ViewLayouts,
		LastSeen:     domain.Locale{Language: r.SeenLanguage, Zone: r.SeenZone},
		PasswordHash: r.PasswordHash, AuthVersion: r.AuthVersion, Disabled: r.Disabled, TwoStep: r.TwoStep,
		OIDC: domain.Identity{Issuer: r.OIDCIssuer, Subject: r.OIDCSubject}, LDAP: entry, LeftLDAP: r.LeftLDAP, EmailUnverified: r.EmailUnverified,
		CreatedAt: r.CreatedAt, UpdatedAt: r.UpdatedAt,
	}
}

// User reads one account.
func (s *Store) User(ctx context.Context, id int64) (*domain.User, error) {
	return s.userWhere(ctx, "u.id = ?", id)
}

// UserNamed reads the account with that username, whatever its letter case.
func (s *Store) UserNamed(ctx context.Context, username string) (*domain.User, error) {
	if !domain.Storable(username) {
		return nil, domain.ErrNotFound
	}
	return s.userWhere(ctx, "u.username_key = ?", domain.FoldCase(username))
}

// UserWith reads the account that is linked to an identity.
func (s *Store) UserWith(ctx context.Context, identity domain.Identity) (*domain.User, error) {
	if identity.Issuer == domain.LDAPIssuer {
		return s.userWhere(ctx, "u.ldap_entry = ? AND u.ldap_entry <> ''", identity.Subject)
	}
	return s.userWhere(ctx, "u.oidc_issuer = ? AND u.oidc_subject = ? AND u.oidc_subject <> ''", identity.Issuer, identity.Subject)
}

func (s *Store) userWhere(ctx context.Context, condition string, args ...any) (*domain.User, error) {
	var row userRow
	if err := s.db.NewSelect().Model(&row).Where(condition, args...).Scan(ctx); err != nil {
		return nil, wrapReadError("a user", err)
	}
	return row.user(), nil
}

// Users reads every account, by name.
func (s *Store) Users(ctx context.Context) ([]*domain.User, error) {
	var rows []userRow
	err := s.db.NewSelect().Model(&rows).OrderExpr("u.username_key").Scan(ctx)
	return convert(rows, (*userRow).user), wrapReadError("the users", err)
}

// HasUsers reports whether any account exists.
func (s *Store) HasUsers(ctx context.Context) (bool, error) {
	return s.db.NewSelect().Model((*userRow)(nil)).Exists(ctx)
}

// Admins reads the administrators' accounts that are enabled.
func (s *Store) Admins(ctx context.Context) ([]*domain.User, error) {
	var rows []userRow
	err := s.db.NewSelect().Model(&rows).Where("u.role = ? AND NOT u.disabled", domain.RoleAdmin).Scan(ctx)
	return convert(rows, (*userRow).user), wrapReadError("the administrators", err)
}

// InsertUser stores a new account and sets its ID. A taken name or address gives a [domain.Invalid].
func (s *Store) InsertUser(ctx context.Context, user *domain.User) error {
	row := newUserRow(user)
	if _, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx); err != nil {
		return taken(err)
	}
	user.ID = row.ID
	return nil
}

// UpdateProfile stores an account's profile. A taken name or address gives a [domain.Invalid].
func (s *Store) UpdateProfile(ctx context.Context, user *domain.User) error {
	return taken(s.updateUser(ctx, user, "username", "username_key", "email", "email_key", "email_unverified", "role", "display_name", "updated_at"))
}

// UpdatePreferences stores a user's own settings, and their display name.
func (s *Store) UpdatePreferences(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "language", "zone", "theme", "no_shortcuts", "mail_topics", "digest_hour", "display_name")
}

// UpdatePinnedLists stores the lists at the top of a user's menu.
func (s *Store) UpdatePinnedLists(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "pinned_lists")
}

// SetViewChoices stores the order and the layout that a user has chosen for a view. An empty one is forgotten.
func (s *Store) SetViewChoices(ctx context.Context, userID int64, view string, sort domain.Sort, layout domain.Layout) error {
	const set = "?0 = jsonb_strip_nulls(coalesce(?0, '{}') || jsonb_build_object(?1, nullif(?2, '')))"
	return errorOf(s.db.NewUpdate().Table("users").Where("id = ?", userID).
		Set(set, bun.Ident("view_sorts"), view, sort).Set(set, bun.Ident("view_layouts"), view, layout).Exec(ctx))
}

// UpdateLastSeen stores the language and zone of a user's browser.
func (s *Store) UpdateLastSeen(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "seen_language", "seen_zone")
}

// UpdatePassword stores a new password hash.
func (s *Store) UpdatePassword(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "password_hash", "updated_at")
}

// UpdateIdentities stores what an account is linked to.
func (s *Store) UpdateIdentities(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "oidc_issuer", "oidc_subject", "ldap_entry", "updated_at")
}

// UpdateDisabled stores whether an account is disabled.
func (s *Store) UpdateDisabled(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "disabled", "left_ldap", "updated_at")
}

func (s *Store) updateUser(ctx context.Context, user *domain.User, columns ...string) error {
	return errorOf(s.db.NewUpdate().Model(newUserRow(user)).Column(columns...).WherePK().Exec(ctx))
}

// Rehash replaces a hash with another of the same password, unless the password has changed meanwhile.
func (s *Store) Rehash(ctx context.Context, user *domain.User, hash string) error {
	return errorOf(s.db.NewUpdate().Table("users").Set("password_hash = ?", hash).
		Where("id = ? AND password_hash = ?", user.ID, user.PasswordHash).Exec(ctx))
}

// DeleteUser removes an account with its sessions, links and waiting mail. Its tasks become anonymous.
func (s *Store) DeleteUser(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("users").Where("id = ?", id).Exec(ctx))
}

var uniqueUserFields = map[string]domain.Field{
	"users_username_unique": domain.FieldUsername,
	"users_email_unique":    domain.FieldEmail,
}

func taken(err error) error {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok && pgErr.Code == uniqueViolation {
		if field, known := uniqueUserFields[pgErr.ConstraintName]; known {
			return domain.Invalid{field: {Code: domain.Taken}}
		}
	}
	return err
}
