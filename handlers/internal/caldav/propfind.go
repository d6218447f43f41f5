package caldav

import (
	"context"
	"slices"
	"strings"

	"todolist/domain"
)

// batchSize is how many tasks are in memory at once.
const batchSize = 100

// propfind goes one level down for any depth but 0.
func (r *request) propfind() error {
	body, err := readXML(r.c.Body())
	if err != nil {
		return err
	}
	asked, err := selectionOf(body)
	if err != nil {
		return err
	}
	deep := r.c.Get("Depth") != "0"
	var responses []string
	var lists []*domain.List
	var ids []int64
	switch r.kind {
	case item:
		found, err := r.item()
		if err != nil {
			return err
		}
		responses = append(responses, asked.answer(r.itemPath(r.name), r.itemProperties(found, r.todoOf(found))))
	case collection:
		lists = append(lists, r.list)
	default:
		responses = append(responses, asked.answer(strings.TrimSuffix(r.c.Path(), "/")+"/", r.folderProperties(r.kind)))
		if deep && r.kind == home {
			lists = r.reader.Team.ListsFor(r.user, domain.ListView)
		}
	}
	// The position is read before the tasks, so that a client never holds one that is ahead of them.
	positions, err := r.reader.ListPositions(r.ctx, lists...)
	if err == nil && deep && r.kind == collection {
		ids, err = r.reader.TaskIDs(r.ctx, r.list)
	}
	if err != nil {
		return err
	}
	return r.multistatus(func(ctx context.Context, send func(string) error) error {
		for _, list := range lists {
			responses = append(responses, asked.answer(r.listPath(list), r.listProperties(list, positions[list.ID])))
		}
		if err := send(strings.Join(responses, "")); err != nil {
			return err
		}
		return r.sendItems(ctx, send, ids, asked, nil)
	})
}

// sendItems answers for those of the tasks that are in the list and pass the filter, if there is one.
func (r *request) sendItems(ctx context.Context, send func(string) error, ids []int64, asked selection, filter *node) error {
	for batch := range slices.Chunk(ids, batchSize) {
		items, err := r.reader.CalendarItems(ctx, r.list, batch)
		for i := 0; i < len(items) && err == nil; i++ {
			if todo := r.todoOf(items[i]); filter == nil || passes(filter, todo()) {
				err = send(asked.answer(r.itemPath(items[i].Name), r.itemProperties(items[i], todo)))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
