package api

import (
	"cmp"
	"reflect"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/views/route"
)

// webhookMessage has the shape that Standard Webhooks recommends.
type webhookMessage struct {
	Type      string      `json:"type" doc:"One of the events that a webhook can choose, or webhook.test."`
	Timestamp time.Time   `json:"timestamp" doc:"When it happened."`
	Data      webhookData `json:"data"`
}

type webhookData struct {
	Actor     *string  `json:"actor" doc:"A username, or null if the account is deleted or the change was not a user's."`
	List      int64    `json:"list,omitzero" doc:"The list in which it happened."`
	TaskID    int64    `json:"task_id,omitzero"`
	Task      *Task    `json:"task,omitzero" doc:"As it is when the message is sent. It is absent if it is gone for good, or has moved out of the owner's sight."`
	CommentID int64    `json:"comment_id,omitzero"`
	Comment   *Comment `json:"comment,omitzero" doc:"As it is when the message is sent. It is absent once it is deleted."`
	Changed   []string `json:"changed" nullable:"false" doc:"The fields of the task that have changed, or for a comment, body."`
	Tasks     int      `json:"task_count,omitzero" doc:"How many tasks an import has added, or its undoing has removed."`
	URL       string   `json:"url,omitzero" doc:"The task's page."`
}

// jsonNames are the names in [Task] that differ from the domain's.
var jsonNames = map[domain.Field]string{
	domain.FieldRepeat: "recurrence", domain.FieldReminder: "reminder_minutes", domain.FieldDeleted: "deleted_at", domain.FieldAttachments: "attachment_count",
}

// WebhookWriter writes the messages of webhooks in JSON, for the site at that address.
func WebhookWriter(baseURL string) func(domain.WebhookContent) ([]byte, error) {
	return func(c domain.WebhookContent) ([]byte, error) {
		data := webhookData{
			Actor: username(c.Team, c.ActorID), List: c.ListID, TaskID: c.TaskID, CommentID: c.CommentID, Tasks: c.Tasks,
			Changed: each(c.Changed, func(f domain.Field) string { return cmp.Or(jsonNames[f], string(f)) }),
		}
		if c.Task != nil {
			data.Task, data.URL = new(newTask(c.Team, c.Task)), baseURL+route.Task.Path(c.TaskID)
		}
		if c.Comment != nil {
			data.Comment = new(newComment(c.Team, c.Comment))
		}
		if c.Type == domain.HookCommentUpdated {
			data.Changed = []string{string(domain.FieldBody)}
		}
		return encode(webhookMessage{Type: string(c.Type), Timestamp: c.HappenedAt.UTC(), Data: data})
	}
}

// describeMessages adds to the document what a receiver gets.
func describeMessages(document *huma.OpenAPI) {
	header := func(name, description string) *huma.Param {
		return &huma.Param{Name: name, In: "header", Required: true, Description: description, Schema: &huma.Schema{Type: huma.TypeString}}
	}
	body := document.Components.Schemas.Schema(reflect.TypeFor[webhookMessage](), true, "")
	document.Webhooks = map[string]*huma.PathItem{}
	for _, kind := range append([]domain.WebhookType{domain.HookTest}, domain.WebhookTypes...) {
		document.Webhooks[string(kind)] = &huma.PathItem{Post: &huma.Operation{
			Summary: "A webhook in the json format posts " + string(kind), Security: []map[string][]string{},
			Parameters: []*huma.Param{
				header("webhook-id", "The same at every attempt."),
				header("webhook-timestamp", "When this attempt was made, in Unix seconds."),
				header("webhook-signature", "v1, then the HMAC-SHA256 that Standard Webhooks defines."),
			},
			RequestBody: &huma.RequestBody{Required: true, Content: map[string]*huma.MediaType{fiber.MIMEApplicationJSON: {Schema: body}}},
			Responses: map[string]*huma.Response{
				"2XX": {Description: "It is delivered."}, "410": {Description: "The webhook is paused."}, "default": {Description: "It is tried again."},
			},
		}}
	}
}
