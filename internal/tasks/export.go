package tasks

import (
	"context"
	"io"
	"iter"
	"slices"
	"unicode/utf8"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/internal/store"
	"todolist/internal/transfer/chunk"
)

// An export holds so many tasks at once, and so many bytes of comments unless one task has more.
const (
	exportBatch        = 200
	exportCommentBytes = 4 << 20
)

// Everyone stands for whoever runs the server, who can see every list.
func Everyone() *domain.User {
	return &domain.User{ID: -1, Profile: domain.Profile{Role: domain.RoleAdmin}}
}

// Export returns every task of a view that the user can see, whatever its page, oldest first.
// It reads them in batches, as they are asked for, with the context given then. Attachments come with the comments.
func (r *Reader) Export(ctx context.Context, query domain.TaskQuery, withComments bool) (func(context.Context) iter.Seq2[domain.Record, error], error) {
	query.Sort = domain.SortOldest
	filter, err := r.filter(ctx, query)
	if err != nil {
		return nil, err
	}
	var extra []*domain.Task
	if query.View == domain.ViewHome && !query.Narrowed() {
		if extra, err = r.newlyAssigned(ctx); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context) iter.Seq2[domain.Record, error] {
		return func(yield func(domain.Record, error) bool) {
			for window, more := (store.Window{Limit: exportBatch, Whole: true}), true; more; {
				tasks, err := r.store.ListTasks(ctx, filter, window)
				if more = len(r.attach(tasks)) == exportBatch; more {
					window.After = domain.CursorAt(tasks[exportBatch-1])
				} else {
					tasks = append(tasks, extra...)
				}
				if err != nil {
					yield(domain.Record{}, err)
					return
				}
				for record, err := range r.records(ctx, tasks, withComments) {
					if !yield(record, err) || err != nil {
						return
					}
				}
			}
		}
	}, nil
}

// records yields one batch. An error is the last.
func (r *Reader) records(ctx context.Context, tasks []*domain.Task, withComments bool) iter.Seq2[domain.Record, error] {
	return func(yield func(domain.Record, error) bool) {
		ids := []int64{}
		for _, task := range tasks {
			ids = append(ids, task.ID, task.NextID, task.ParentID)
		}
		uids, err := r.store.UIDs(ctx, ids)
		var sizes map[int64]int
		if err == nil && withComments {
			sizes, err = r.store.CommentBytes(ctx, tasks)
		}
		if err != nil {
			yield(domain.Record{}, err)
			return
		}
		for group := range chunk.BySize(tasks, exportCommentBytes, func(task *domain.Task) int { return sizes[task.ID] }) {
			var comments map[int64][]*domain.Comment
			if withComments {
				comments, err = r.store.Comments(ctx, group...)
			}
			var attachments map[int64][]*domain.Attachment
			if withComments && err == nil {
				attachments, err = r.store.Attachments(ctx, group...)
			}
			for _, task := range group {
				record := r.record(task, comments[task.ID], attachments[task.ID])
				record.UID, record.NextUID = uids[task.ID], uids[task.NextID]
				if task.ParentTitle != "" {
					record.ParentUID = uids[task.ParentID]
				}
				if !yield(record, err) || err != nil {
					return
				}
			}
		}
	}
}

func (r *Reader) record(task *domain.Task, comments []*domain.Comment, attachments []*domain.Attachment) domain.Record {
	name := func(id int64) string {
		if user := r.Team.User(id); user != nil {
			return user.Username
		}
		return ""
	}
	names := func(ids []int64) []string {
		return slices.DeleteFunc(mapped(ids, name), func(name string) bool { return name == "" })
	}
	record := domain.Record{
		ID: task.ID, TaskState: task.TaskState, Anonymous: task.Owner == nil, Assignees: names(task.Assignees),
		CreatedAt: task.CreatedAt, UpdatedAt: task.UpdatedAt,
		List: domain.RecordList{
			Name: task.List.Name, MembersOnly: task.List.MembersOnly, Archived: task.List.Archived,
			Creator: name(task.List.CreatorID), Members: names(task.List.Members), Color: task.List.Color,
		},
		Comments: mapped(comments, func(c *domain.Comment) domain.RecordComment {
			// A file names people as they are called now, unless that would make the comment too long to come back whole.
			body := markdown.WithPresentNames(c.Body, c.Mentions, r.Team)
			if len(body) > len(c.Body) && utf8.RuneCountInString(body) > domain.MaxComment {
				body = c.Body
			}
			return domain.RecordComment{Author: name(c.AuthorID), Anonymous: c.AuthorID == 0, Body: body, CreatedAt: c.CreatedAt, EditedAt: c.EditedAt}
		}),
	}
	record.Attachments = mapped(attachments, func(a *domain.Attachment) domain.RecordAttachment {
		file := a.File // An export keeps Open until its end, and must not keep the task with it.
		return domain.RecordAttachment{
			Name: a.Name, Author: name(a.AuthorID), Anonymous: a.AuthorID == 0, CreatedAt: a.CreatedAt, Size: file.Size,
			Open: func() (io.ReadCloser, error) { return io.NopCloser(r.store.OpenFile(file.ID, 0, file.Size)), nil },
		}
	})
	record.ListID, record.SectionID, record.ParentID, record.TaskState.Assignees = 0, 0, 0, nil
	for _, section := range task.List.Sections {
		if record.List.Sections = append(record.List.Sections, domain.RecordSection{Name: section.Name, Limit: section.Limit}); section.ID == task.SectionID {
			record.Section = section.Name
		}
	}
	if task.Owner != nil {
		record.Owner = task.Owner.Username
	}
	for _, label := range task.Labels {
		if record.Colors == nil {
			record.Colors = map[string]domain.Color{}
		}
		record.Colors[label] = r.Team.Color(label)
	}
	return record
}
