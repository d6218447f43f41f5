package api

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"time"

	"todolist/domain"
)

func (r registry) deliveries() {
	register(r, operation{"listDeliveries", http.MethodGet, "/webhooks/{id}/deliveries", "List a webhook's recent deliveries, newest first", http.StatusOK}, listDeliveries)
	register(r, operation{"testWebhook", http.MethodPost, "/webhooks/{id}/test", "Have a webhook send a test", http.StatusAccepted}, testWebhook)
	register(r, operation{"getDelivery", http.MethodGet, "/deliveries/{id}", "Read a delivery", http.StatusOK}, getDelivery)
	register(r, operation{"resendDelivery", http.MethodPost, "/deliveries/{id}/resend", "Send a delivery's message again, or try a waiting one now", http.StatusAccepted}, resendDelivery)
	register(r, operation{"skipDelivery", http.MethodPost, "/deliveries/{id}/skip", "Give up a waiting delivery", http.StatusOK}, skipDelivery)
}

type delivery struct {
	ID          int64      `json:"id"`
	Webhook     int64      `json:"webhook"`
	MessageID   string     `json:"message_id" doc:"Its webhook-id header."`
	Type        string     `json:"type"`
	Task        *int64     `json:"task"`
	State       string     `json:"state" doc:"waiting, delivered, failed, skipped or withheld."`
	Attempts    int        `json:"attempts"`
	AttemptedAt *time.Time `json:"attempted_at"`
	Status      int        `json:"status,omitzero" doc:"The HTTP status of the latest answer."`
	Failure     *string    `json:"failure" doc:"refused, redirected, not_public, timed_out, untrusted or unreachable."`
}

func (d delivery) address() string { return fmt.Sprint("/deliveries/", d.ID) }

func (d delivery) checkVisible(c *call) error {
	return webhook{ID: d.Webhook}.checkVisible(c)
}

func newDelivery(d *domain.Delivery) delivery {
	return delivery{
		ID: d.ID, Webhook: d.WebhookID, MessageID: d.MessageID, Type: string(d.Type), Task: idOrNull(d.TaskID), State: string(d.State),
		Attempts: d.Attempts, AttemptedAt: timeOrNull(d.AttemptedAt), Status: d.Status, Failure: textOrNull(string(d.Failure)),
	}
}

func deliveryOrError(d *domain.Delivery, err error) (delivery, error) {
	if err != nil {
		return delivery{}, err
	}
	return newDelivery(d), nil
}

func listDeliveries(c *call, in *Paging) (page Page[delivery], err error) {
	hook, err := c.webhooks.Webhook(c.ctx, c.by.User, c.id)
	if err != nil {
		return page, err
	}
	all, err := c.webhooks.Deliveries(c.ctx, hook)
	if err != nil {
		return page, err
	}
	return paginate(*in, "deliveries", all, func(d *domain.Delivery) string { return idKey(math.MaxInt64 - d.ID) }, newDelivery)
}

func testWebhook(c *call, _ *none) (delivery, error) {
	if _, err := c.holdWebhook(); err != nil {
		return delivery{}, err
	}
	return deliveryOrError(c.webhooks.Test(c.ctx, c.by.User, c.id))
}

func getDelivery(c *call, _ *none) (delivery, error) {
	return deliveryOrError(c.webhooks.Delivery(c.ctx, c.by.User, c.id))
}

func resendDelivery(c *call, _ *none) (delivery, error) { return c.onDelivery(c.webhooks.Resend) }

func skipDelivery(c *call, _ *none) (delivery, error) { return c.onDelivery(c.webhooks.Skip) }

// onDelivery checks the preconditions on the path's delivery, and then changes it.
func (c *call) onDelivery(change func(context.Context, *domain.User, int64) (*domain.Delivery, error)) (delivery, error) {
	current, err := getDelivery(c, nil)
	if err == nil {
		err = c.ifMatch(current)
	}
	if err != nil {
		return current, err
	}
	return deliveryOrError(change(c.ctx, c.by.User, c.id))
}
