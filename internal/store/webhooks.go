package store

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"todolist/domain"
)

// ErrLeaseLost means that another server has taken a webhook over, or that it has been deleted.
var ErrLeaseLost = errors.New("the webhook is no longer this server's to work on")

type webhookRow struct {
	bun.BaseModel `bun:"table:webhooks,alias:w"`

	ID           int64 `bun:",pk,autoincrement"`
	UserID       int64
	ListID       int64  `bun:",nullzero"`
	URL          string `bun:"url"`
	Format       domain.WebhookFormat
	Types        []domain.WebhookType `bun:",array"`
	SealedSecret string
	CreatedAt    time.Time
	Paused       domain.WebhookPause
	LogRevision  int64
	LogEvent     int64
	RetryAt      time.Time `bun:",nullzero"`
}

func newWebhookRow(w *domain.Webhook) *webhookRow {
	return &webhookRow{
		ID: w.ID, UserID: w.OwnerID, ListID: w.ListID, URL: w.URL, Format: w.Format, Types: notNil(w.Types),
		SealedSecret: w.SealedSecret, CreatedAt: w.CreatedAt, Paused: w.Paused, RetryAt: w.RetryAt,
	}
}

func (r *webhookRow) webhook() *domain.Webhook {
	return &domain.Webhook{
		ID: r.ID, OwnerID: r.UserID, ListID: r.ListID, WebhookSettings: domain.WebhookSettings{URL: r.URL, Format: r.Format, Types: r.Types},
		SealedSecret: r.SealedSecret, CreatedAt: r.CreatedAt, Paused: r.Paused, RetryAt: r.RetryAt,
	}
}

// Webhooks reads a user's webhooks, or with 0 everyone's, oldest first.
func (s *Store) Webhooks(ctx context.Context, ownerID int64) ([]*domain.Webhook, error) {
	var rows []webhookRow
	err := s.db.NewSelect().Model(&rows).Where("? IN (0, w.user_id)", ownerID).Order("w.id").Scan(ctx)
	return convert(rows, (*webhookRow).webhook), wrapReadError("the webhooks", err)
}

// Webhook reads one. Within a transaction, it holds it too.
func (s *Store) Webhook(ctx context.Context, id int64) (*domain.Webhook, error) {
	var row webhookRow
	q := s.db.NewSelect().Model(&row).Where("w.id = ?", id)
	if s.inTx {
		q.For("NO KEY UPDATE")
	}
	if err := q.Scan(ctx); err != nil {
		return nil, wrapReadError("a webhook", err)
	}
	return row.webhook(), nil
}

func (s *Store) ownersOfStoppedWebhooks(ctx context.Context) (ids []int64, err error) {
	err = s.db.NewRaw("SELECT DISTINCT user_id FROM webhooks WHERE paused IN (?)", bun.List(domain.UnexpectedPauses)).Scan(ctx, &ids)
	return ids, wrapReadError("the webhooks", err)
}

// InsertWebhook stores a webhook at the end of the log, and sets its ID.
func (s *Store) InsertWebhook(ctx context.Context, hook *domain.Webhook) error {
	end, err := s.LogEnd(ctx)
	if err != nil {
		return err
	}
	row := newWebhookRow(hook)
	row.LogRevision, row.LogEvent = end.Revision, end.Event
	_, err = s.db.NewInsert().Model(row).Returning("id").Exec(ctx)
	hook.ID = row.ID
	return err
}

// UpdateWebhook stores all that can change in a webhook that is held.
func (s *Store) UpdateWebhook(ctx context.Context, hook *domain.Webhook) error {
	return errorOf(s.db.NewUpdate().Model(newWebhookRow(hook)).Column("url", "format", "types", "sealed_secret", "paused", "retry_at").WherePK().Exec(ctx))
}

// DeleteWebhook removes a webhook with its deliveries.
func (s *Store) DeleteWebhook(ctx context.Context, id int64) error {
	return s.exec(ctx, "DELETE FROM webhooks WHERE id = ?", id)
}

// Lease is one server's right to work on one webhook.
type Lease struct {
	WebhookID int64
	Token     string
}

// LeaseWebhooks leases every webhook that has something to do, is not leased, and is not one of those excepted.
func (s *Store) LeaseWebhooks(ctx context.Context, claim Claim) (leases []Lease, err error) {
	err = s.db.NewRaw(`UPDATE webhooks SET lease = gen_random_uuid(), lease_end = ?1 WHERE id IN (
			SELECT id FROM webhooks w, LATERAL (SELECT bool_or(by_hand) FROM webhook_deliveries WHERE webhook_id = w.id AND state = ?2) waiting (by_hand)
			WHERE coalesce(lease_end <= ?0, true) AND id <> ALL (?3) AND (waiting.by_hand OR (paused = '' AND coalesce(retry_at <= ?0, true)
				AND (waiting.by_hand IS NOT NULL OR log_event < ?4 OR log_revision < (`+selectRevision+`))))
			FOR NO KEY UPDATE OF w SKIP LOCKED)
		RETURNING id AS webhook_id, lease AS token`,
		claim.Now, claim.LeaseEnd, domain.DeliveryWaiting, pgdialect.Array(notNil(claim.Except)), int64(math.MaxInt64)).Scan(ctx, &leases)
	return leases, err
}

// HoldLeased makes a lease end at that time, holds its webhook until the transaction ends, and reads it with its
// place in the log. It fails with [ErrLeaseLost].
func (s *Store) HoldLeased(ctx context.Context, lease Lease, end time.Time) (*domain.Webhook, LogPosition, error) {
	var rows []webhookRow
	err := s.db.NewUpdate().Model((*webhookRow)(nil)).Set("lease_end = ?", end).
		Where("id = ? AND lease = ?", lease.WebhookID, lease.Token).Returning("?Columns").Scan(ctx, &rows)
	if err != nil || len(rows) == 0 {
		return nil, LogPosition{}, cmp.Or(err, ErrLeaseLost)
	}
	return rows[0].webhook(), LogPosition{Revision: rows[0].LogRevision, Event: rows[0].LogEvent}, nil
}

// EndLease lets any server work on the webhook at once.
func (s *Store) EndLease(ctx context.Context, lease Lease) error {
	return s.exec(ctx, "UPDATE webhooks SET lease = '', lease_end = NULL WHERE id = ? AND lease = ?", lease.WebhookID, lease.Token)
}

// AdvanceWebhook records how far a webhook has read the log.
func (s *Store) AdvanceWebhook(ctx context.Context, id int64, to LogPosition) error {
	return s.exec(ctx, "UPDATE webhooks SET log_revision = ?, log_event = ? WHERE id = ?", to.Revision, to.Event, id)
}
