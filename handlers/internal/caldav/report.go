package caldav

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/store"
)

func (r *request) report() error {
	body, err := readXML(r.c.Body())
	if err != nil {
		return err
	}
	if body == nil {
		return badRequest("A report needs a body.")
	}
	asked, err := selectionOf(body)
	switch {
	case err != nil:
		return err
	case r.kind >= collection && body.name == cal("calendar-multiget"):
		return r.multiget(body, asked)
	case r.kind == collection && body.name == cal("calendar-query"):
		return r.query(body, asked)
	case r.kind == collection && body.name == dav("sync-collection"):
		return r.sync(body, asked)
	}
	return forbidden(dav("supported-report"))
}

// multiget answers under each address as it was asked for, since clients spell them in their own ways.
func (r *request) multiget(body *node, asked selection) error {
	return r.multistatus(func(ctx context.Context, send func(string) error) error {
		for batch := range slices.Chunk(body.all(dav("href")), batchSize) {
			names := make([]string, len(batch))
			for i, address := range batch {
				if t, err := r.parse(pathOf(address.value())); err == nil && t.list == r.list {
					names[i] = t.name
				}
			}
			items, err := r.reader.NamedItems(ctx, r.list, names)
			for i := 0; i < len(batch) && err == nil; i++ {
				if path, found := pathOf(batch[i].value()), items[names[i]]; found == nil {
					err = send(response(path, statusElement(fiber.StatusNotFound)))
				} else {
					err = send(asked.answer(path, r.itemProperties(found, r.todoOf(found))))
				}
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *request) query(body *node, asked selection) error {
	filter := body.child(cal("filter")).child(cal("comp-filter"))
	if count, valid := checkFilter(filter); !valid || count > maxFilters {
		return forbidden(cal("valid-filter"))
	}
	ids, err := r.reader.TaskIDs(r.ctx, r.list)
	if err != nil {
		return err
	}
	return r.multistatus(func(ctx context.Context, send func(string) error) error {
		return r.sendItems(ctx, send, ids, asked, filter)
	})
}

// syncToken is how far a client has got.
type syncToken struct {
	upTo store.LogPosition
	// lastID is set after an answer that was cut short. The client then has the changes between the two positions
	// only as far as that task. The first position is zero in a first sync.
	after  store.LogPosition
	lastID int64
}

const syncFormat = "urn:todolist:sync:%d:%d:%d:%d:%d"

func (t syncToken) String() string {
	return fmt.Sprintf(syncFormat, t.upTo.Revision, t.upTo.At, t.after.Revision, t.after.At, t.lastID)
}

// changesSince returns the tasks that a client must hear of, and the token that it then has.
func (r *request) changesSince(sent string) (ids []int64, next syncToken, err error) {
	var had syncToken
	if sent != "" {
		_, err = fmt.Sscanf(sent, syncFormat, &had.upTo.Revision, &had.upTo.At, &had.after.Revision, &had.after.At, &had.lastID)
		if err != nil || had.upTo.At == 0 {
			return nil, next, store.ErrLogExpired
		}
	}
	positions, err := r.reader.ListPositions(r.ctx, r.list)
	if next = (syncToken{upTo: positions[r.list.ID], after: had.upTo}); had.lastID != 0 {
		next = had
	}
	switch {
	case err != nil || next.after == next.upTo:
	case next.after.At == 0:
		ids, err = r.reader.TaskIDs(r.ctx, r.list)
	default:
		ids, err = r.reader.ChangedTaskIDs(r.ctx, r.list, next.after, next.upTo)
	}
	return slices.DeleteFunc(ids, func(id int64) bool { return id <= had.lastID }), next, err
}

func (r *request) sync(body *node, asked selection) error {
	ids, next, err := r.changesSince(body.child(dav("sync-token")).value())
	if err != nil {
		return err
	}
	first, end := next.after.At == 0, ""
	if limit, _ := strconv.Atoi(body.child(dav("limit")).child(dav("nresults")).value()); limit > 0 && limit < len(ids) {
		ids, next.lastID = ids[:limit], ids[limit-1]
		end = response(r.listPath(r.list), statusElement(fiber.StatusInsufficientStorage), element(dav("error"), element(dav("number-of-matches-within-limits"))))
	} else {
		next = syncToken{upTo: next.upTo}
	}
	return r.multistatus(func(ctx context.Context, send func(string) error) error {
		for batch := range slices.Chunk(ids, batchSize) {
			items, err := r.reader.CalendarItems(ctx, r.list, batch)
			if err == nil && !first {
				err = r.sendGone(ctx, send, batch, items)
			}
			for i := 0; i < len(items) && err == nil; i++ {
				err = send(asked.answer(r.itemPath(items[i].Name), r.itemProperties(items[i], r.todoOf(items[i]))))
			}
			if err != nil {
				return err
			}
		}
		return send(end + element(dav("sync-token"), next.String()))
	})
}

func (r *request) sendGone(ctx context.Context, send func(string) error, ids []int64, present []*domain.CalendarItem) error {
	names, err := r.reader.GoneNames(ctx, r.list, ids, present)
	for i := 0; i < len(names) && err == nil; i++ {
		err = send(response(r.itemPath(names[i]), statusElement(fiber.StatusNotFound)))
	}
	return err
}
