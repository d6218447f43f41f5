package service

import (
	"context"
	"errors"
	"time"

	"todolist/domain"
	"todolist/internal/memo"
	"todolist/internal/store"
)

// Reading is one look at the data. Whatever it reads is read once, however many pages or viewers ask,
// so what it returns must not be changed. Rights are still checked for each viewer.
type Reading struct {
	store *store.Store
	memo  *memo.Memo
	// Now is the one moment that the whole reading is made at.
	Now time.Time
	// Counts are read before anything else, so nothing read later is older than their revision.
	Counts domain.Counts
}

type (
	readingKey struct{}
	taskKey    int64
	usersKey   struct{}
)

// Read begins a reading, or joins the one that has begun on the same memo.
func (s *Service) Read(ctx context.Context, shared *memo.Memo) (*Reading, error) {
	return memo.Do(shared, readingKey{}, func() (*Reading, error) {
		counts, err := s.store.Counts(ctx)
		return &Reading{store: s.store, memo: shared, Now: s.Now(), Counts: counts}, err
	})
}

// Task reads a task that is not in the trash, and asks the voter for each of the attributes.
func (r *Reading) Task(ctx context.Context, viewer *domain.User, id int64, needs ...domain.Attribute) (*domain.Task, error) {
	task, err := memo.Do(r.memo, taskKey(id), func() (*domain.Task, error) {
		task, err := r.store.Task(ctx, id)
		if errors.Is(err, domain.ErrNotFound) {
			return nil, nil // Its absence is an answer worth sharing.
		}
		return task, err
	})
	if err != nil {
		return nil, err
	}
	if task == nil || task.Trashed() {
		return nil, domain.ErrNotFound
	}
	for _, attribute := range needs {
		if err := authorize(viewer, attribute, task); err != nil {
			return nil, err
		}
	}
	return task, nil
}

// Tasks reads the page that is nearest to the one asked for. The trash lists what the viewer can restore.
func (r *Reading) Tasks(ctx context.Context, viewer *domain.User, query domain.TaskQuery) (domain.TaskPage, error) {
	filter := store.TaskFilter{TaskQuery: query}
	if query.View == domain.ViewTrash {
		filter.DeletedAfter = r.Now.Add(-domain.TrashLifetime)
		if !viewer.Has(domain.RoleTaskManage) {
			filter.OwnerID = viewer.ID
		}
	}
	return memo.Do(r.memo, filter, func() (page domain.TaskPage, err error) {
		total, err := r.total(ctx, filter)
		if err != nil {
			return page, err
		}
		page.Paging = domain.Paginate(query.Page, total)
		page.Tasks, err = r.store.ListTasks(ctx, filter, page.Paging)
		return page, err
	})
}

func (r *Reading) total(ctx context.Context, filter store.TaskFilter) (int, error) {
	switch {
	case filter.Search != "" || filter.View == domain.ViewTrash:
		return r.store.CountTasks(ctx, filter)
	case filter.View == domain.ViewDone:
		return r.Counts.Done, nil
	}
	return r.Counts.Open, nil
}

// Directory reads the accounts for an administrator.
func (r *Reading) Directory(ctx context.Context, viewer *domain.User) (domain.Directory, error) {
	if err := require(viewer.Has(domain.RoleAdmin)); err != nil {
		return domain.Directory{}, err
	}
	return memo.Do(r.memo, usersKey{}, func() (domain.Directory, error) {
		users, err := r.store.Users(ctx)
		if err != nil {
			return domain.Directory{}, err
		}
		failed, err := r.store.FailedMail(ctx)
		directory := domain.Directory{Users: users, FailedMail: map[int64]*domain.Mail{}}
		for _, mail := range failed {
			directory.FailedMail[mail.To.ID] = mail
		}
		return directory, err
	})
}

// Task reads one task outside any reading.
func (s *Service) Task(ctx context.Context, viewer *domain.User, id int64) (*domain.Task, error) {
	return (&Reading{store: s.store, memo: &memo.Memo{}}).Task(ctx, viewer, id)
}
