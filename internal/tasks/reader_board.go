package tasks

import (
	"cmp"
	"context"
	"math"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

type boardKey struct {
	filter store.TaskFilter
	pages  domain.ColumnPages
}

// board reads the first cards of each section, and the last tasks completed, so it costs the same however long they are.
func (r *Reader) board(ctx context.Context, list *domain.List, filter store.TaskFilter, query domain.TaskQuery) (domain.TaskPage, error) {
	return memo.Do(r.Recent, boardKey{filter, query.Columns}, func() (page domain.TaskPage, err error) {
		ids, pages := append(list.SectionIDs(), domain.DoneColumn), query.Columns.Pages()
		filters, limits := make([]store.TaskFilter, len(ids)), make([]int, len(ids))
		for i, id := range ids {
			f := filter
			if id == domain.DoneColumn {
				f.View, f.Order = domain.ViewDone, domain.SortCompleted
			} else if f.Sections, f.Section = domain.JoinIDs([]int64{id}), cmp.Or(id, store.Nobody); cmp.Or(filter.Section, f.Section) != f.Section {
				f.Section = math.MaxInt64 // The view is filtered to another section.
			}
			filters[i], limits[i] = f, (1+pages[id])*domain.ColumnPage+1
			page.Columns = append(page.Columns, domain.Column{SectionID: id})
		}
		tasks, err := r.store.ListEach(ctx, filters, limits)
		if err != nil {
			return page, err
		}
		for _, task := range r.attach(tasks) {
			i := list.SectionPlace(task.SectionID)
			if task.Done {
				i = len(ids) - 1
			}
			if column := &page.Columns[i]; len(column.Tasks) == limits[i]-1 {
				column.More = true
			} else {
				column.Tasks, page.Tasks = append(column.Tasks, task), append(page.Tasks, task)
			}
		}
		if page.Paging, err = r.paging(ctx, filter, domain.TaskQuery{Page: 1}); err != nil {
			return page, err
		}
		page.Pages = 1
		page.OpenIn, err = r.sectionTallies(ctx, list)
		return page, err
	})
}
