package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type sessionRow struct {
	bun.BaseModel `bun:"table:sessions,alias:s"`

	ID          int64 `bun:",pk,autoincrement"`
	TokenHash   []byte
	UserID      int64
	User        *userRow `bun:"rel:belongs-to,join:user_id=id"`
	AuthVersion int64
	Address     string
	Agent       string
	CreatedAt   time.Time
	LastSeenAt  time.Time
	ConfirmedAt time.Time `bun:",nullzero"`
	MustEnrol   bool      `bun:",scanonly"`
	Revision    int64     `bun:",scanonly"`
	TeamStamp   string    `bun:",scanonly"`
}

func (r *sessionRow) session() *domain.Session {
	return &domain.Session{
		ID: r.ID, User: r.User.user(), Address: r.Address, Agent: r.Agent,
		CreatedAt: r.CreatedAt, LastSeenAt: r.LastSeenAt, ConfirmedAt: r.ConfirmedAt, MustEnrol: r.MustEnrol,
		DataVersion: domain.DataVersion{Revision: r.Revision, TeamStamp: r.TeamStamp},
	}
}

// inForce leaves out the sessions that their user's changes have voided.
const inForce = `s.auth_version = "user".auth_version AND NOT "user".disabled`

// hashToken is how every token is stored, so that a copy of the database signs no one in.
func hashToken(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}

// InsertSession begins a session under the AuthVersion that its user had when their password was checked.
func (s *Store) InsertSession(ctx context.Context, token string, session *domain.Session) error {
	// Selecting from users, with a lock, makes a deletion at this very moment insert nothing instead of failing.
	return s.exec(ctx, `INSERT INTO sessions (token_hash, user_id, auth_version, address, agent, created_at, last_seen_at, confirmed_at)
		SELECT ?, id, ?, ?, ?, ?, ?, ? FROM users WHERE id = ? FOR KEY SHARE`,
		hashToken(token), session.User.AuthVersion, session.Address, session.Agent, session.CreatedAt, session.LastSeenAt,
		bun.NullTime{Time: session.ConfirmedAt}, session.User.ID)
}

// Session reads a session together with its user. One that the user's changes have voided is not found.
func (s *Store) Session(ctx context.Context, token string) (*domain.Session, error) {
	return s.sessionWhere(ctx, "s.token_hash = $1", hashToken(token))
}

// SessionByID is Session for one that is not the caller's own.
func (s *Store) SessionByID(ctx context.Context, id int64) (*domain.Session, error) {
	return s.sessionWhere(ctx, "s.id = $1", id)
}

func (s *Store) sessionWhere(ctx context.Context, condition string, arg any) (*domain.Session, error) {
	var rows []sessionRow
	q := s.db.NewSelect().Model(&rows).Column("s.id", "s.address", "s.agent", "s.created_at", "s.last_seen_at", "s.confirmed_at").
		ColumnExpr(mustEnrol + " AS must_enrol, " + versionColumns).Relation("User").Where(condition).Where(inForce)
	if err := s.scanPrepared(ctx, q, &rows, arg); err != nil || len(rows) == 0 {
		return nil, cmp.Or(wrapReadError("a session", err), domain.ErrNotFound)
	}
	return rows[0].session(), nil
}

// Sessions counts a user's sessions that were visited and begun after those times, and reads the latest.
func (s *Store) Sessions(ctx context.Context, userID int64, seenAfter, begunAfter time.Time) ([]*domain.Session, int, error) {
	var rows []sessionRow
	total, err := s.db.NewSelect().Model(&rows).Relation("User").
		Where("s.user_id = ? AND s.last_seen_at > ? AND s.created_at > ?", userID, seenAfter, begunAfter).Where(inForce).
		OrderExpr("s.last_seen_at DESC, s.id DESC").Limit(domain.SessionsShown).ScanAndCount(ctx)
	return convert(rows, (*sessionRow).session), int(total), wrapReadError("the sessions", err)
}

// TouchSession records a visit.
func (s *Store) TouchSession(ctx context.Context, id int64, from domain.Origin, now time.Time) error {
	return s.exec(ctx, "UPDATE sessions SET last_seen_at = ?0, address = ?2, agent = ?3 WHERE id = ?1 AND last_seen_at < ?0",
		now, id, from.Address(), from.StoredAgent())
}

// DeleteSession ends one session.
func (s *Store) DeleteSession(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("sessions").Where("id = ?", id).Exec(ctx))
}

// SignOutSession ends one session, and records that its user chose to.
func (s *Store) SignOutSession(ctx context.Context, id int64, now time.Time) error {
	return s.exec(ctx, `WITH ended AS (DELETE FROM sessions WHERE id = ? RETURNING token_hash)
		INSERT INTO sign_outs (token_hash, at) SELECT token_hash, ? FROM ended`, id, now)
}

// SignedOut reports whether SignOutSession ended the session that had this token.
func (s *Store) SignedOut(ctx context.Context, token string) (bool, error) {
	return s.db.NewSelect().Table("sign_outs").Where("token_hash = ?", hashToken(token)).Exists(ctx)
}

// SignOutUser ends all of a user's sessions, including one whose sign-in is still under way.
func (s *Store) SignOutUser(ctx context.Context, userID int64) error {
	return s.exec(ctx, `WITH ended AS (DELETE FROM sessions WHERE user_id = ?0)
		UPDATE users SET auth_version = auth_version + 1 WHERE id = ?0`, userID)
}

// SignOutEveryone is SignOutUser for all users.
func (s *Store) SignOutEveryone(ctx context.Context) error {
	return s.exec(ctx, "WITH ended AS (DELETE FROM sessions) UPDATE users SET auth_version = auth_version + 1")
}

// PurgeSessions removes the sessions that Sessions leaves out for their age, and sign-outs as old.
func (s *Store) PurgeSessions(ctx context.Context, seenAfter, begunAfter time.Time) error {
	return s.exec(ctx, `WITH forgotten AS (DELETE FROM sign_outs WHERE at <= ?0)
		DELETE FROM sessions WHERE last_seen_at <= ?0 OR created_at <= ?1`, seenAfter, begunAfter)
}
