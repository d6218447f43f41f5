package store

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"todolist/domain"
)

type deliveryRow struct {
	bun.BaseModel `bun:"table:webhook_deliveries,alias:d"`

	ID          int64 `bun:",pk,autoincrement"`
	WebhookID   int64
	MessageID   string
	Type        domain.WebhookType
	HappenedAt  time.Time
	ActorID     int64
	ListID      int64
	TaskID      int64
	CommentID   int64
	Changed     []domain.Field `bun:",array"`
	Tasks       int
	ByHand      bool
	State       domain.DeliveryState
	Attempts    int
	AttemptedAt time.Time `bun:",nullzero"`
	Failure     domain.DeliveryFailure
	Status      int
}

func newDeliveryRow(d *domain.Delivery) *deliveryRow {
	return &deliveryRow{
		ID: d.ID, WebhookID: d.WebhookID, MessageID: d.MessageID, Type: d.Type, HappenedAt: d.HappenedAt,
		ActorID: d.ActorID, ListID: d.ListID, TaskID: d.TaskID, CommentID: d.CommentID, Changed: notNil(d.Changed), Tasks: d.Tasks,
		ByHand: d.ByHand, State: d.State, Attempts: d.Attempts, AttemptedAt: d.AttemptedAt, Failure: d.Failure, Status: d.Status,
	}
}

func (r *deliveryRow) delivery() *domain.Delivery {
	return &domain.Delivery{
		ID: r.ID, WebhookID: r.WebhookID,
		WebhookMessage: domain.WebhookMessage{
			MessageID: r.MessageID, Type: r.Type, HappenedAt: r.HappenedAt,
			ActorID: r.ActorID, ListID: r.ListID, TaskID: r.TaskID, CommentID: r.CommentID, Changed: r.Changed, Tasks: r.Tasks,
		},
		ByHand: r.ByHand, State: r.State, Attempts: r.Attempts, AttemptedAt: r.AttemptedAt, Failure: r.Failure, Status: r.Status,
	}
}

// InsertDeliveries stores deliveries in their order, and sets their IDs.
func (s *Store) InsertDeliveries(ctx context.Context, deliveries ...*domain.Delivery) error {
	if len(deliveries) == 0 {
		return nil
	}
	rows := make([]*deliveryRow, len(deliveries))
	for i, d := range deliveries {
		rows[i] = newDeliveryRow(d)
	}
	_, err := s.db.NewInsert().Model(&rows).Returning("id").Exec(ctx)
	for i, d := range deliveries {
		d.ID = rows[i].ID
	}
	return err
}

// Delivery reads one.
func (s *Store) Delivery(ctx context.Context, id int64) (*domain.Delivery, error) {
	return s.firstDelivery(ctx, "d.id = ?", id)
}

// NextDelivery reads a webhook's first waiting delivery. Those asked for by hand come before the others.
func (s *Store) NextDelivery(ctx context.Context, webhookID int64) (*domain.Delivery, error) {
	return s.firstDelivery(ctx, "d.webhook_id = ? AND d.state = ?", webhookID, domain.DeliveryWaiting)
}

func (s *Store) firstDelivery(ctx context.Context, condition string, args ...any) (*domain.Delivery, error) {
	var row deliveryRow
	if err := s.db.NewSelect().Model(&row).Where(condition, args...).OrderExpr("d.by_hand DESC, d.id").Limit(1).Scan(ctx); err != nil {
		return nil, wrapReadError("a delivery", err)
	}
	return row.delivery(), nil
}

// Deliveries reads all that a webhook has, newest first.
func (s *Store) Deliveries(ctx context.Context, webhookID int64) ([]*domain.Delivery, error) {
	var rows []deliveryRow
	err := s.db.NewSelect().Model(&rows).Where("d.webhook_id = ?", webhookID).OrderExpr("d.id DESC").Scan(ctx)
	return convert(rows, (*deliveryRow).delivery), wrapReadError("the deliveries", err)
}

// UpdateDelivery stores a delivery's state and latest attempt, and forgets the oldest of those that are over.
func (s *Store) UpdateDelivery(ctx context.Context, d *domain.Delivery) error {
	_, err := s.db.NewUpdate().Model(newDeliveryRow(d)).Column("state", "attempts", "attempted_at", "failure", "status").WherePK().Exec(ctx)
	if err != nil {
		return err
	}
	return s.exec(ctx, `DELETE FROM webhook_deliveries WHERE id IN (
		SELECT id FROM webhook_deliveries WHERE webhook_id = ? AND state <> ? ORDER BY id DESC OFFSET ?)`,
		d.WebhookID, domain.DeliveryWaiting, domain.DeliveriesKept)
}

// ForgetAttempts gives a webhook's waiting deliveries their full number of attempts again.
func (s *Store) ForgetAttempts(ctx context.Context, webhookID int64) error {
	return s.exec(ctx, "UPDATE webhook_deliveries SET attempts = 0 WHERE webhook_id = ? AND state = ? AND attempts > 0", webhookID, domain.DeliveryWaiting)
}
