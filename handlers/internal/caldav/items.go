package caldav

import (
	"cmp"
	"strings"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/internal/transfer/vtodo"
)

// item is the task that the request's address names.
func (r *request) item() (*domain.CalendarItem, error) {
	items, err := r.reader.NamedItems(r.ctx, r.list, []string{r.name})
	if items[r.name] == nil {
		return nil, cmp.Or(err, domain.ErrNotFound)
	}
	return items[r.name], err
}

func (r *request) resource() tasks.Resource {
	return tasks.Resource{
		ListID: r.list.ID, Name: r.name, TokenID: r.token.ID,
		IfMatch: strings.TrimSpace(r.c.Get(fiber.HeaderIfMatch)), IfNoneMatch: strings.TrimSpace(r.c.Get(fiber.HeaderIfNoneMatch)),
	}
}

func (r *request) get() error {
	found, err := r.item()
	if err != nil {
		return err
	}
	if r.c.Set(fiber.HeaderETag, found.ETag()); strings.Contains(r.c.Get(fiber.HeaderIfNoneMatch), found.ETag()) {
		r.c.Status(fiber.StatusNotModified)
		return nil
	}
	r.c.Set(fiber.HeaderContentType, todoType)
	return r.c.SendString(r.todoOf(found)().String())
}

// put gives an ETag only if what is stored is what was sent. Without one, a client fetches the task again.
func (r *request) put() error {
	sent := string(r.c.Body())
	todo, err := vtodo.Parse(sent, r.reader.Now.Location())
	if err != nil {
		return err
	}
	created, err := r.Tasks.PutResource(r.ctx, r.caller(), r.resource(), todo)
	if err != nil {
		return err
	}
	if r.c.Status(fiber.StatusNoContent); created {
		r.c.Status(fiber.StatusCreated)
	} else if stored, err := r.item(); err == nil && r.todoOf(stored)().String() == sent {
		r.c.Set(fiber.HeaderETag, stored.ETag())
	}
	return nil
}

func (r *request) delete() error {
	r.c.Status(fiber.StatusNoContent)
	return r.Tasks.DeleteResource(r.ctx, r.caller(), r.resource())
}

func (r *request) move() error {
	to, err := r.parse(pathOf(r.c.Get("Destination")))
	if err != nil || to.kind != item {
		return badRequest("The destination is not a task's address.")
	}
	if to.list == nil {
		return fiber.ErrConflict
	}
	from := r.resource()
	r.target = to // A conflict is named in that list.
	r.c.Status(fiber.StatusCreated)
	return r.Tasks.MoveResource(r.ctx, r.caller(), from, tasks.Resource{ListID: to.list.ID, Name: to.name})
}
