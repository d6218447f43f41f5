package tasks

import (
	"context"
	"slices"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

type (
	treeKey struct {
		filter store.TaskFilter
		limit  int
	}
	// rowsKey is ids between commas.
	rowsKey string
)

// trees are the first tasks of a list that are beneath no open one, with the open subtasks of each task in their order.
type trees struct {
	roots    []int64
	children map[int64][]store.Subtask
}

// outline reads a page of a list in its manual order, with each task's open subtasks beneath it unless the user has
// folded them. A page is so many rows, whatever their levels. Everyone shares the trees, and folds them for themselves.
func (r *Reader) outline(ctx context.Context, list *domain.List, filter store.TaskFilter, query domain.TaskQuery) (page domain.TaskPage, err error) {
	if page.Paging, err = r.paging(ctx, filter, query); err != nil {
		return page, err
	}
	size := (1 + query.Extra) * domain.PageSize
	all, err := r.trees(ctx, list, filter, page.Offset()+size+1)
	if err != nil {
		return page, err
	}
	var ids []int64
	var nesting []domain.Nesting
	hidden := 0
	var walk func(id int64, level int, shown bool)
	walk = func(id int64, level int, shown bool) {
		children := all.children[id]
		folded := len(children) > 0 && slices.Contains(children[0].ParentFolders, r.user.ID)
		if shown {
			ids, nesting = append(ids, id), append(nesting, domain.Nesting{Level: level, Parent: len(children) > 0, Folded: folded})
		} else {
			hidden++
		}
		for _, child := range children {
			walk(child.ID, level+1, shown && !folded)
		}
	}
	for _, id := range all.roots {
		walk(id, 0, true)
	}
	total := page.Total
	page.Paging = domain.Paginate(page.Page, max(total-hidden, len(ids)))
	page.Total = total
	from, to := min(page.Offset(), len(ids)), min(page.Offset()+size, len(ids))
	// The first row's section is that of the task that it is beneath, which may be on the page before.
	root := from
	for root > 0 && root < len(ids) && nesting[root].Level > 0 {
		root--
	}
	if err := r.fillOutline(ctx, &page, list, ids[root:to], nesting[root:to], from-root); err != nil || len(list.Sections) == 0 {
		return page, err
	}
	page.OpenIn, err = r.sectionTallies(ctx, list)
	return page, err
}

// fillOutline reads the rows, and gives the page all but the first few.
func (r *Reader) fillOutline(ctx context.Context, page *domain.TaskPage, list *domain.List, ids []int64, nesting []domain.Nesting, skip int) error {
	if skip > 1 {
		ids, nesting, skip = append(ids[:1], ids[skip:]...), append(nesting[:1], nesting[skip:]...), 1
	}
	tasks, err := memo.Do(r.Recent, rowsKey(domain.JoinIDs(ids)), func() ([]*domain.Task, error) {
		tasks, err := r.store.TasksInOrder(ctx, ids, false)
		return r.attach(tasks), err
	})
	var sectionID int64
	for i := 0; i < len(ids) && len(tasks) > 0; i++ {
		task := tasks[0]
		if task.ID != ids[i] {
			continue // It has been removed since its id was read.
		}
		if tasks = tasks[1:]; nesting[i].Level == 0 {
			sectionID = task.SectionID
		}
		if nesting[i].SectionID = sectionID; i >= skip && task.ListID == list.ID {
			page.Tasks, page.Nesting = append(page.Tasks, task), append(page.Nesting, nesting[i])
		}
	}
	return err
}

func (r *Reader) trees(ctx context.Context, list *domain.List, filter store.TaskFilter, limit int) (trees, error) {
	filter.Outermost = true
	return memo.Do(r.Recent, treeKey{filter, limit}, func() (all trees, err error) {
		if all.roots, err = r.store.TaskIDs(ctx, filter, limit); err != nil {
			return all, err
		}
		subtasks, err := r.store.Subtasks(ctx, all.roots, store.OpenSubtasks)
		slices.SortStableFunc(subtasks, func(a, b store.Subtask) int { return list.SectionPlace(a.SectionID) - list.SectionPlace(b.SectionID) })
		// A move between the two reads could show a task twice, or beneath itself.
		seen := map[int64]bool{}
		for _, id := range all.roots {
			seen[id] = true
		}
		all.children = map[int64][]store.Subtask{}
		for _, subtask := range subtasks {
			if !seen[subtask.ID] {
				all.children[subtask.ParentID], seen[subtask.ID] = append(all.children[subtask.ParentID], subtask), true
			}
		}
		return all, err
	})
}

type sectionTalliesKey int64

func (r *Reader) sectionTallies(ctx context.Context, list *domain.List) (map[int64]int, error) {
	return memo.Do(r.Recent, sectionTalliesKey(list.ID), func() (map[int64]int, error) { return r.store.SectionTallies(ctx, list) })
}
