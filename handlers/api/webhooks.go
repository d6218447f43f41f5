package api

import (
	"cmp"
	"fmt"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"todolist/domain"
)

func (r registry) webhooks() {
	register(r, operation{"listWebhooks", http.MethodGet, "/webhooks", "List one's webhooks, or for an administrator everyone's", http.StatusOK}, listWebhooks)
	register(r, operation{"createWebhook", http.MethodPost, "/webhooks", "Add a webhook on a list that one manages, or on all (administrators)", http.StatusCreated}, createWebhook)
	register(r, operation{"getWebhook", http.MethodGet, "/webhooks/{id}", "Read a webhook", http.StatusOK}, getWebhook)
	register(r, operation{"changeWebhook", http.MethodPatch, "/webhooks/{id}", "Change, pause or resume a webhook", http.StatusOK}, changeWebhook)
	register(r, operation{"deleteWebhook", http.MethodDelete, "/webhooks/{id}", "Delete a webhook", http.StatusNoContent}, deleteWebhook)
	register(r, operation{"replaceWebhookSecret", http.MethodPost, "/webhooks/{id}/secret", "Give a webhook a new secret", http.StatusOK}, replaceWebhookSecret)
	r.deliveries()
	describeMessages(r.huma.OpenAPI())
}

type (
	webhookFormat string
	webhookType   string
)

func (webhookFormat) Schema(huma.Registry) *huma.Schema {
	return choices(domain.WebhookFormats, spelled)
}
func (webhookType) Schema(huma.Registry) *huma.Schema { return choices(domain.WebhookTypes, spelled) }

type webhook struct {
	ID          int64         `json:"id"`
	URL         string        `json:"url"`
	List        *int64        `json:"list" doc:"The id of its list, or null for all."`
	Events      []webhookType `json:"events" nullable:"false" doc:"The types that it sends. Empty means all."`
	Format      webhookFormat `json:"format"`
	Owner       *string       `json:"owner" doc:"A username. It sends only what that user can see."`
	Paused      bool          `json:"paused"`
	PauseReason *string       `json:"pause_reason" doc:"by_hand, failing, gone, no_right or no_secret."`
	CreatedAt   time.Time     `json:"created_at"`
	Secret      string        `json:"secret,omitzero" doc:"Only when it has just been made: the key that signs its messages."`
}

type webhookFields struct {
	URL    optional[string]        `json:"url,omitzero" doc:"Needed to add a webhook."`
	Events optional[[]webhookType] `json:"events,omitzero" doc:"By default, all."`
	Format optional[webhookFormat] `json:"format,omitzero" doc:"By default, json. slack also suits Mattermost."`
	List   optional[int64]         `json:"list,omitzero" doc:"The id of a list. By default, all. It cannot be changed afterwards."`
	Paused optional[bool]          `json:"paused,omitzero"`
}

func (w webhook) address() string { return fmt.Sprint("/webhooks/", w.ID) }

func (w webhook) withoutSecret() any {
	w.Secret = ""
	return w
}

func (w webhook) checkVisible(c *call) error {
	_, err := c.webhooks.Webhook(c.ctx, c.by.User, w.ID)
	return err
}

func newWebhook(team *domain.Team, w *domain.Webhook) webhook {
	return webhook{
		ID: w.ID, URL: w.URL, List: idOrNull(w.ListID), Events: each(w.Types, func(t domain.WebhookType) webhookType { return webhookType(t) }),
		Format: webhookFormat(w.Format), Owner: username(team, w.OwnerID), Paused: w.Paused != "", PauseReason: textOrNull(string(w.Paused)),
		CreatedAt: w.CreatedAt.UTC(),
	}
}

func (f webhookFields) settings(old webhook) domain.WebhookSettings {
	return domain.WebhookSettings{
		URL: f.URL.or(old.URL), Format: domain.WebhookFormat(f.Format.or(old.Format)),
		Types: each(f.Events.or(old.Events), func(t webhookType) domain.WebhookType { return domain.WebhookType(t) }),
	}
}

func listWebhooks(c *call, in *Paging) (page Page[webhook], err error) {
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	hooks, err := c.webhooks.Webhooks(c.ctx, c.by.User)
	if err != nil {
		return page, err
	}
	return paginate(*in, "webhooks", hooks,
		func(w *domain.Webhook) string { return idKey(w.ID) }, func(w *domain.Webhook) webhook { return newWebhook(reader.Team, w) })
}

func getWebhook(c *call, _ *none) (webhook, error) {
	hook, err := c.webhooks.Webhook(c.ctx, c.by.User, c.id)
	if err != nil {
		return webhook{}, err
	}
	reader, err := c.read()
	if err != nil {
		return webhook{}, err
	}
	return newWebhook(reader.Team, hook), nil
}

// holdWebhook locks and reads the path's webhook, and checks the preconditions.
func (c *call) holdWebhook() (webhook, error) {
	current, err := getWebhook(c, nil)
	if err != nil {
		return current, err
	}
	return current, c.ifMatch(current)
}

func createWebhook(c *call, in *struct{ Body webhookFields }) (webhook, error) {
	hook, secret, err := c.webhooks.Create(c.ctx, c.by.User, in.Body.List.value, in.Body.settings(webhook{}))
	if err == nil && in.Body.Paused.value {
		err = c.webhooks.SetPaused(c.ctx, c.by.User, hook.ID, true)
	}
	if err != nil {
		return webhook{}, err
	}
	c.id = hook.ID
	created, err := getWebhook(c, nil)
	created.Secret = secret
	return created, err
}

func changeWebhook(c *call, in *struct{ Body webhookFields }) (webhook, error) {
	old, err := c.holdWebhook()
	if list := *cmp.Or(old.List, new(int64)); err == nil && in.Body.List.or(list) != list {
		err = domain.Invalid{domain.FieldList: {Code: domain.UnknownField}}
	}
	if fields := in.Body; err == nil && (fields.URL.sent || fields.Events.sent || fields.Format.sent) {
		err = c.webhooks.Change(c.ctx, c.by.User, c.id, fields.settings(old))
	}
	if err == nil && in.Body.Paused.sent {
		err = c.webhooks.SetPaused(c.ctx, c.by.User, c.id, in.Body.Paused.value)
	}
	if err != nil {
		return old, err
	}
	return getWebhook(c, nil)
}

func deleteWebhook(c *call, _ *none) (none, error) {
	if _, err := c.holdWebhook(); err != nil {
		return none{}, err
	}
	return none{}, c.webhooks.Delete(c.ctx, c.by.User, c.id)
}

func replaceWebhookSecret(c *call, _ *none) (webhook, error) {
	hook, err := c.holdWebhook()
	if err == nil {
		hook.Secret, err = c.webhooks.ReplaceSecret(c.ctx, c.by.User, c.id)
	}
	return hook, err
}
