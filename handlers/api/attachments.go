package api

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views/route"
)

func (r registry) attachments() {
	register(r, operation{"listAttachments", http.MethodGet, "/tasks/{id}/attachments", "List a task's attachments", http.StatusOK}, listAttachments)
	register(r, operation{createAttachmentID, http.MethodPost, "/tasks/{id}/attachments", "Attach a file to a task", http.StatusCreated}, createAttachment)
	register(r, operation{"getAttachment", http.MethodGet, "/attachments/{id}", "Read what an attachment is", http.StatusOK}, getAttachment)
	register(r, operation{getContentID, http.MethodGet, "/attachments/{id}/content", "Download an attachment, or a range of it", http.StatusOK}, getContent)
	register(r, operation{"deleteAttachment", http.MethodDelete, "/attachments/{id}", "Remove an attachment", http.StatusNoContent}, deleteAttachment)
}

// The two operations whose bodies are files.
const (
	createAttachmentID = "createAttachment"
	getContentID       = "getAttachmentContent"
)

func describeFiles(op *huma.Operation) {
	bytes := &huma.Schema{Type: huma.TypeString, Format: "binary"}
	switch op.OperationID {
	case createAttachmentID:
		form := &huma.Schema{Type: huma.TypeObject, Required: []string{"file"}, Properties: map[string]*huma.Schema{"file": bytes}}
		op.RequestBody = &huma.RequestBody{Content: map[string]*huma.MediaType{fiber.MIMEMultipartForm: {Schema: form}}}
	case getContentID:
		op.Responses["200"].Content = map[string]*huma.MediaType{fiber.MIMEOctetStream: {Schema: bytes}}
		op.Responses["206"] = &huma.Response{Description: http.StatusText(http.StatusPartialContent), Content: op.Responses["200"].Content}
	}
}

// Attachment is a file on a task.
type Attachment struct {
	ID        int64     `json:"id"`
	Task      int64     `json:"task"`
	Name      string    `json:"name" doc:"It differs from those of the task's other attachments."`
	Size      int64     `json:"size" doc:"In bytes."`
	MediaType string    `json:"media_type" doc:"What its content shows it to be."`
	SHA256    string    `json:"sha256"`
	Author    *string   `json:"author"`
	CreatedAt time.Time `json:"created_at"`
}

func (a Attachment) address() string { return fmt.Sprint("/attachments/", a.ID) }

func (a Attachment) checkVisible(c *call) error { return c.checkTaskVisible(a.Task, 0) }

func newAttachment(team *domain.Team, a *domain.Attachment) Attachment {
	return Attachment{
		ID: a.ID, Task: a.Task.ID, Name: a.Name, Size: a.File.Size, MediaType: a.File.MediaType, SHA256: a.File.SHA256,
		Author: username(team, a.AuthorID), CreatedAt: a.CreatedAt.UTC(),
	}
}

func listAttachments(c *call, in *Paging) (page Page[Attachment], err error) {
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	task, err := reader.Task(c.ctx, c.id)
	if err != nil {
		return page, err
	}
	all, err := reader.Attachments(c.ctx, task)
	if err != nil {
		return page, err
	}
	return paginate(*in, "attachments", all,
		func(a *domain.Attachment) string { return idKey(a.ID) },
		func(a *domain.Attachment) Attachment { return newAttachment(reader.Team, a) })
}

// filesKey holds the files that were received, among a request's locals.
type filesKey struct{}

// attachesTo is the task that the request attaches a file to, if it does. A malformed id is 0.
func (a *API) attachesTo(c *fiber.Ctx) (taskID int64, ok bool) {
	rest, inTasks := strings.CutPrefix(c.Path(), a.path("/tasks/"))
	id, ok := strings.CutSuffix(rest, "/attachments")
	taskID, _ = route.ParseID(id)
	return taskID, ok && inTasks && !strings.Contains(id, "/") && c.Method() == http.MethodPost
}

// receive reads the files before the operation begins its transaction, and gives the operation its own time.
func (a *API) receive(c *fiber.Ctx, taskID int64) error {
	files, release, err := a.cfg.Receive(c, tasks.Caller{User: c.Locals(userKey{}).(*domain.User)}, taskID)
	defer release()
	if errors.Is(err, fiber.ErrUnsupportedMediaType) {
		return domain.Invalid{domain.FieldFile: {Code: domain.NoFile}}
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(c.UserContext()), a.cfg.StoringTimeout)
	defer cancel()
	c.SetUserContext(ctx)
	c.Locals(filesKey{}, files)
	return c.Next()
}

// sent is what tells one request's body from another's. A form's boundary is not part of it.
func (c *call) sent() []byte {
	files, received := c.c.Locals(filesKey{}).([]tasks.NewFile)
	if !received {
		return c.c.Request().Body()
	}
	hash := sha256.New()
	for _, file := range files {
		_, _ = fmt.Fprintf(hash, "%q", file.Name)
		_, _ = io.Copy(hash, io.NewSectionReader(file.Content, 0, file.Content.Size())) // A failure comes again when it is stored.
	}
	return hash.Sum(nil)
}

func createAttachment(c *call, _ *none) (Attachment, error) {
	files, _ := c.c.Locals(filesKey{}).([]tasks.NewFile)
	if len(files) > 1 {
		return Attachment{}, domain.Invalid{domain.FieldFile: {Code: domain.TooMany, Limit: 1}}
	}
	added, err := c.tasks.Attach(c.ctx, c.by, c.id, files, false)
	if err != nil {
		return Attachment{}, err
	}
	c.id = added[0].ID
	return getAttachment(c, nil)
}

func (c *call) attachment() (*tasks.Reader, *domain.Attachment, error) {
	reader, err := c.read()
	if err != nil {
		return nil, nil, err
	}
	attachment, err := reader.Attachment(c.ctx, c.id)
	return reader, attachment, err
}

func getAttachment(c *call, _ *none) (Attachment, error) {
	reader, attachment, err := c.attachment()
	if err != nil {
		return Attachment{}, err
	}
	return newAttachment(reader.Team, attachment), nil
}

// errSent ends an operation that has written its own answer.
var errSent = errors.New("the answer has been written")

func getContent(c *call, _ *none) (none, error) {
	reader, attachment, err := c.attachment()
	if err == nil {
		err = c.cfg.SendFile(c.c, c.by.User.ID, reader, attachment)
	}
	return none{}, cmp.Or(err, errSent)
}

func deleteAttachment(c *call, _ *none) (none, error) {
	current, err := getAttachment(c, nil)
	if err == nil {
		_, err = c.tasks.RemoveAttachment(c.ctx, c.by, c.id)
	}
	// The voter answers before the preconditions do. Failing them rolls the removal back.
	return none{}, cmp.Or(err, c.ifMatch(current))
}
