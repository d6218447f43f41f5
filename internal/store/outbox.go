package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

type mailRow struct {
	bun.BaseModel `bun:"table:outbox,alias:m"`

	ID             int64 `bun:",pk,autoincrement"`
	Kind           domain.MailKind
	UserID         int64
	User           *userRow `bun:"rel:belongs-to,join:user_id=id"`
	Language       string
	NotificationID int64 `bun:",nullzero"`
	Event          domain.AuditEvent
	Address        string
	CreatedAt      time.Time
	NextAttemptAt  time.Time
	Attempts       int
	LastError      string
	GivenUp        domain.GiveUpReason
}

func (r *mailRow) mail() *domain.Mail {
	return &domain.Mail{
		ID: r.ID, Kind: r.Kind, To: r.User.user(), Language: r.Language, NotificationID: r.NotificationID,
		Event: r.Event, Address: r.Address, CreatedAt: r.CreatedAt, Attempts: r.Attempts, LastError: r.LastError, GivenUp: r.GivenUp,
	}
}

// InsertMail puts a message in the outbox, to be claimed from the given time, and sets its ID.
func (s *Store) InsertMail(ctx context.Context, mail *domain.Mail, due time.Time) error {
	row := &mailRow{
		Kind: mail.Kind, UserID: mail.To.ID, Language: mail.Language, NotificationID: mail.NotificationID,
		Event: mail.Event, Address: mail.Address, CreatedAt: mail.CreatedAt, NextAttemptAt: due,
	}
	_, err := s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	mail.ID = row.ID
	return err
}

// InsertResetMail puts a reset message in the outbox if a user has that address, does not only sign in elsewhere,
// and has not asked since the given time. It is one statement either way, and parallel requests send one message.
func (s *Store) InsertResetMail(ctx context.Context, email, language string, now, since time.Time) error {
	return s.exec(ctx, `WITH asked AS (
			UPDATE users SET reset_requested_at = ?0
			WHERE email_key = ?1 AND NOT disabled AND (password_hash <> '' OR oidc_subject || ldap_entry = '')
				AND (reset_requested_at IS NULL OR reset_requested_at <= ?2) RETURNING id)
		INSERT INTO outbox (kind, user_id, language, created_at, next_attempt_at) SELECT ?3, id, ?4, ?0, ?0 FROM asked`,
		now, domain.FoldCase(email), since, domain.MailReset, language)
}

// Claim asks for a message that is due at Now, and is not one of Except.
type Claim struct {
	Now, LeaseEnd time.Time
	Except        []int64
}

// ClaimMail takes the next message of those kinds and keeps other senders off it until the lease ends.
func (s *Store) ClaimMail(ctx context.Context, claim Claim, kinds []domain.MailKind) (*domain.Mail, error) {
	var id int64
	err := s.db.NewRaw(`UPDATE outbox SET next_attempt_at = ? WHERE id = (
			SELECT id FROM outbox WHERE given_up = '' AND kind IN (?) AND next_attempt_at <= ? AND id <> ALL (coalesce(?::bigint[], '{}'))
			ORDER BY next_attempt_at, id LIMIT 1 FOR UPDATE SKIP LOCKED)
		RETURNING id`, claim.LeaseEnd, bun.List(kinds), claim.Now, pgdialect.Array(claim.Except)).Scan(ctx, &id)
	if err != nil {
		return nil, wrapReadError("the outbox", err)
	}
	var row mailRow
	if err := s.db.NewSelect().Model(&row).Relation("User").Where("m.id = ?", id).Scan(ctx); err != nil {
		return nil, wrapReadError("a message", err)
	}
	return row.mail(), nil
}

// RenewMailLease moves the end of a message's lease, unless the attempt's failure has been recorded meanwhile.
func (s *Store) RenewMailLease(ctx context.Context, mail *domain.Mail, leaseEnd time.Time) error {
	return errorOf(s.db.NewUpdate().Table("outbox").Set("next_attempt_at = ?", leaseEnd).
		Where("id = ? AND attempts = ?", mail.ID, mail.Attempts).Exec(ctx))
}

// UpdateMailFailure records a failed attempt, with when the message is due again or when it was given up.
func (s *Store) UpdateMailFailure(ctx context.Context, mail *domain.Mail, at time.Time) error {
	return errorOf(s.db.NewUpdate().Table("outbox").
		Set("attempts = ?, last_error = ?, given_up = ?, next_attempt_at = ?", mail.Attempts, mail.LastError, mail.GivenUp, at).
		Where("id = ?", mail.ID).Exec(ctx))
}

// DeleteMail removes a message that has been sent.
func (s *Store) DeleteMail(ctx context.Context, id int64) error {
	return errorOf(s.db.NewDelete().Table("outbox").Where("id = ?", id).Exec(ctx))
}

// DeleteMailTo removes the messages waiting for a user.
func (s *Store) DeleteMailTo(ctx context.Context, userID int64) error {
	return errorOf(s.db.NewDelete().Table("outbox").Where("user_id = ?", userID).Exec(ctx))
}

// FailedMail reads one message for each user: the latest that was given up, or else the latest that is failing.
func (s *Store) FailedMail(ctx context.Context) ([]*domain.Mail, error) {
	var rows []mailRow
	err := s.db.NewSelect().Model(&rows).Relation("User").DistinctOn("m.user_id").
		Where("m.attempts > 0 AND m.device_id IS NULL").OrderExpr("m.user_id, m.given_up = '', m.id DESC").Scan(ctx)
	return convert(rows, (*mailRow).mail), wrapReadError("the outbox", err)
}

// UpdateMailTopics stores what a user has mailed to them.
func (s *Store) UpdateMailTopics(ctx context.Context, user *domain.User) error {
	return s.updateUser(ctx, user, "mail_topics")
}
