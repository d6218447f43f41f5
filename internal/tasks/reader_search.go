package tasks

import (
	"context"
	"math"
	"slices"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/internal/store"
)

// searchPage counts the matches up to the usual limit, except among so many tasks that it settles for
// knowing that there is a next page.
func (r *Reader) searchPage(ctx context.Context, filter store.TaskFilter, query domain.TaskQuery) (page domain.TaskPage, err error) {
	const manyTasks = 30_000
	all, err := r.tallies(ctx, store.TaskFilter{})
	if err != nil {
		return page, err
	}
	enough := math.MaxInt
	if all.Total(r.scope(), domain.ViewAll) > manyTasks {
		enough = domain.CountLimit(lastPage(query), 0) + 1
	}
	ids, partial, err := r.store.Search(ctx, filter, domain.Cursor{}, enough, min(enough, domain.CountLimit(lastPage(query), countLimit)+1))
	if err != nil {
		return page, err
	}
	if page.Paging = domain.Paginate(query.Page, len(ids)); partial {
		page.Paging = domain.PaginateUpTo(query.Page, len(ids), len(ids)-1)
	}
	end := min(page.Offset()+(1+query.Extra)*domain.PageSize, len(ids))
	shown := ids[page.Offset():end]

	// After the view's last match come those from everywhere else, unless a filter says that they are not wanted.
	var others []int64
	everywhere := store.TaskFilter{Scope: r.scope(), View: domain.ViewAll, RowFilter: store.RowFilter{Search: filter.Search}}
	if query.Search = ""; end == len(ids) && !partial && !query.Narrowed() && query.View != domain.ViewTrash && query.View != domain.ViewAll {
		if others, err = r.store.TaskIDs(ctx, everywhere, len(ids)+domain.PageSize); err != nil {
			return page, err
		}
		others = slices.DeleteFunc(others, func(id int64) bool { return slices.Contains(ids, id) })
		others = others[:min(len(others), domain.PageSize)]
	}
	tasks, err := r.store.TasksInOrder(ctx, slices.Concat(shown, others), true)
	if err != nil {
		return page, err
	}
	for _, task := range r.attach(tasks) {
		if slices.Contains(others, task.ID) {
			page.Elsewhere = append(page.Elsewhere, task)
		} else {
			page.Tasks = append(page.Tasks, task)
		}
	}
	return page, r.excerpt(ctx, tasks, filter.Search)
}

// excerpt gives each task the words around a match: in its notes, else in its checklist, else in a comment.
func (r *Reader) excerpt(ctx context.Context, tasks []*domain.Task, search string) error {
	var commented []int64
	for _, task := range tasks {
		text := task.Content
		if task.Content = domain.FirstRunes(text, 1); !task.Plain {
			text = markdown.Text(text)
		}
		for _, item := range task.Checklist {
			text += "\n" + item.Text
		}
		if task.Excerpt = domain.Excerpt(text, search); task.Excerpt == "" && task.Comments > 0 {
			commented = append(commented, task.ID)
		}
	}
	if len(commented) == 0 {
		return nil
	}
	comments, err := r.store.MatchingComments(ctx, commented, search)
	for _, task := range tasks {
		if comment := comments[task.ID]; comment != nil {
			attachComments(r.Team, task, comment)
			task.Excerpt = domain.Excerpt(markdown.Text(comment.Body), search)
		}
	}
	return err
}
