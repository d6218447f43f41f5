package tasks

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"todolist/domain"
	"todolist/internal/live/memo"
	"todolist/internal/store"
)

// Reader is one user's look at the data. Readers on one memo read each thing once, however many users
// ask for it, so what they return must not be changed. Rights are still checked for each user.
type Reader struct {
	*snapshot
	// Now is the one moment that the reading is made at, in the user's zone.
	Now time.Time
	// Peers, if set, lists the users who are about to read on the same memo, so that one query can serve them all.
	Peers func() []int64
	user  *domain.User
	// scope is worked out when first needed, since most open pages share another's reading.
	scope func() domain.Scope
}

// snapshot is what the readers on one memo have in common.
type snapshot struct {
	store *store.Store
	memo  *memo.Memo
	// Recent is shared with every reading of the same revision. It is only for what cannot change without it.
	Recent *memo.Memo
	at     time.Time
	// Revision is read before anything else, so nothing in the reading is older than it.
	Revision   int64
	Team       *domain.Team
	FileLimits domain.FileLimits
}

type (
	snapshotKey struct{}
	taskKey     int64
	historyKey  struct {
		taskID int64
		page   int
	}
	commentsKey historyKey
)

// Read begins a reader. With a nil memo it shares nothing.
func (s *Service) Read(ctx context.Context, by Caller, shared *memo.Memo) (*Reader, error) {
	if shared == nil {
		shared = &memo.Memo{}
	}
	snap, err := memo.Do(shared, snapshotKey{}, func() (*snapshot, error) {
		version, team, err := by.team(ctx, s.store)
		if err != nil {
			return nil, err
		}
		return &snapshot{
			store: s.store, memo: shared, Recent: s.recentAt(version), at: s.clock.Now(), Revision: version.Revision, Team: team,
			FileLimits: s.FileLimits,
		}, nil
	})
	if err != nil {
		return nil, err
	}
	scope := sync.OnceValue(func() domain.Scope { return snap.Team.Scope(by.User) })
	return &Reader{snapshot: snap, Now: snap.at.In(by.zone()), user: by.User, scope: scope}, nil
}

// Task reads a task that the user can see, outside the trash, and asks the voter for each further attribute.
func (r *Reader) Task(ctx context.Context, id int64, needs ...domain.Attribute) (*domain.Task, error) {
	task, err := memo.Do(r.Recent, taskKey(id), func() (*domain.Task, error) {
		task, err := r.store.Task(ctx, id)
		if errors.Is(err, domain.ErrNotFound) {
			return nil, nil // Its absence is an answer worth sharing.
		}
		if err == nil {
			r.Team.Attach(task)
		}
		return task, err
	})
	if err != nil {
		return nil, err
	}
	for _, attribute := range append(needs, domain.TaskView) {
		if err := authorize(r.user, attribute, task); err != nil {
			return nil, err
		}
	}
	return task, nil
}

// Selection reads those of the tasks that the user can see, outside the trash, in the order given.
func (r *Reader) Selection(ctx context.Context, ids []int64) ([]*domain.Task, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	tasks, err := r.store.Tasks(ctx, ids[:min(len(ids), domain.MaxBulk)])
	slices.SortFunc(tasks, func(a, b *domain.Task) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return slices.DeleteFunc(r.attach(tasks), func(t *domain.Task) bool { return authorize(r.user, domain.TaskView, t) != nil }), err
}

func (r *snapshot) attach(tasks []*domain.Task) []*domain.Task {
	for _, task := range tasks {
		r.Team.Attach(task)
	}
	return tasks
}

// Comments reads a page of the comments of a task that Task has returned.
func (r *Reader) Comments(ctx context.Context, task *domain.Task, wanted int) ([]*domain.Comment, domain.Paging, error) {
	if task.Comments == 0 {
		return nil, domain.Paging{}, nil
	}
	page, err := memo.Do(r.Recent, commentsKey{task.ID, wanted}, func() (store.CommentPage, error) {
		page, err := r.store.CommentPage(ctx, task.ID, wanted)
		attachComments(r.Team, task, page.Comments...)
		return page, err
	})
	return page.Comments, page.Paging, err
}

// CommentsAfter reads, in the order of their ids, the comments past an id of a task that Task has returned.
func (r *Reader) CommentsAfter(ctx context.Context, task *domain.Task, after int64, limit int) ([]*domain.Comment, error) {
	comments, err := r.store.CommentsAfter(ctx, task.ID, after, limit)
	attachComments(r.Team, task, comments...)
	return comments, err
}

// Comment reads a comment on a task that the user can see.
func (r *Reader) Comment(ctx context.Context, id int64) (*domain.Comment, error) {
	comment, err := r.store.Comment(ctx, id)
	if err != nil {
		return nil, err
	}
	task, err := r.Task(ctx, comment.Task.ID)
	if err != nil {
		return nil, err
	}
	attachComments(r.Team, task, comment)
	return comment, nil
}

// History reads a page of the changes to a task that Task has returned.
func (r *Reader) History(ctx context.Context, task *domain.Task, page int) (domain.History, error) {
	return memo.Do(r.memo, historyKey{task.ID, page}, func() (domain.History, error) { return r.store.History(ctx, task.ID, page) })
}

// List returns a list that the user can see, and asks the voter for each further attribute.
func (r *Reader) List(id int64, needs ...domain.Attribute) (*domain.List, error) {
	return findList(r.Team, r.user, id, needs...)
}
