package demo

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/clock"
	"todolist/internal/markdown"
	"todolist/internal/store"
	"todolist/internal/tasks"
)

// seeding is the demo's accounts and lists, by name.
type seeding struct {
	tx                     *store.Store
	now                    time.Time
	people                 map[string]*domain.Person
	lists, sections, tasks map[string]int64
}

func seedTasks(ctx context.Context, tx *store.Store, people map[string]*domain.Person, now time.Time) error {
	s := seeding{tx: tx, now: now.Local(), people: people, lists: map[string]int64{"": domain.DefaultListID}}
	s.sections, s.tasks = map[string]int64{}, map[string]int64{}
	for _, settings := range []domain.ListSettings{{Name: "Website"}, {Name: "Management", MembersOnly: true}} {
		list := &domain.List{CreatorID: people["admin"].ID, ListSettings: settings}
		if err := tx.SaveList(ctx, list); err != nil {
			return err
		}
		s.lists[list.Name] = list.ID
	}
	for _, section := range []*domain.Section{{Name: "Planned"}, {Name: "In progress", Limit: 3}, {Name: "To review"}} {
		section.ListID = s.lists["Website"]
		if err := tx.SaveSection(ctx, section); err != nil {
			return err
		}
		s.sections[section.Name] = section.ID
	}
	for _, person := range people {
		view := &domain.SavedView{UserID: person.ID, Name: "This month", Address: "/tasks?layout=month", Pinned: true}
		if err := tx.SaveView(ctx, view); err != nil {
			return err
		}
	}
	for i, sample := range samples {
		task, err := s.task(ctx, sample, now.Add(-time.Duration(len(samples)-i)*17*time.Hour))
		if err != nil {
			return err
		}
		s.tasks[task.Title] = task.ID
		if err := s.converse(ctx, sample, task); err != nil {
			return err
		}
		if err := s.attach(ctx, sample, task); err != nil {
			return err
		}
	}
	return nil
}

func (s seeding) task(ctx context.Context, sample sample, created time.Time) (*domain.Task, error) {
	state, err := sample.fields.ApplyTo(domain.TaskState{ListID: s.lists[sample.list], SectionID: s.sections[sample.section], ParentID: s.tasks[sample.parent]})
	if err != nil {
		return nil, err
	}
	if day := domain.DateOf(s.now).AddDays(sample.due); sample.at > 0 {
		state.Due = domain.DueAt(day.At(sample.at, s.now.Location()))
	} else if sample.dated {
		state.Due = domain.DueOn(day)
	}
	if sample.start != 0 {
		state.Start = domain.DateOf(s.now).AddDays(sample.start)
	}
	if !state.Repeat.IsZero() {
		state.Repeat = state.Repeat.Anchored(state.Due, time.UTC)
	}
	if sample.assignee != "" {
		state.Assignees = []int64{s.people[sample.assignee].ID}
	}
	if state.Labels, err = s.tx.SpellLabels(ctx, "", state.Labels); err != nil {
		return nil, err
	}
	task := &domain.Task{Owner: s.people[sample.owner], TaskState: state, CreatedAt: created, UpdatedAt: created}
	if sample.done {
		task.UpdatedAt = created.Add(5 * time.Hour)
		task.SetDone(true, task.UpdatedAt)
	}
	return task, s.tx.InsertTask(ctx, task)
}

// converse adds a task's comments, and puts its assignment in the assignee's inbox.
func (s seeding) converse(ctx context.Context, sample sample, task *domain.Task) error {
	team, err := s.tx.Team(ctx)
	if err != nil {
		return err
	}
	for i := 0; i+1 < len(sample.comments); i += 2 {
		comment := &domain.Comment{
			Task: task, AuthorID: s.people[sample.comments[i]].ID, Body: sample.comments[i+1],
			CreatedAt: task.CreatedAt.Add(time.Duration(i+1) * time.Hour),
		}
		comment.Mentions = markdown.Mentions(comment.Body, team)
		if err := s.tx.InsertComment(ctx, comment, ""); err != nil {
			return err
		}
	}
	if sample.assignee == "" {
		return nil
	}
	return s.tx.InsertNotification(ctx, &domain.Notification{
		UserID: task.Assignees[0], Topic: domain.TopicAssigned, Task: task, ActorID: task.Owner.ID, At: task.CreatedAt,
	})
}

func (s seeding) attach(ctx context.Context, sample sample, task *domain.Task) error {
	if sample.attachment == "" {
		return nil
	}
	text := files[sample.attachment]
	file := tasks.NewFile{Name: sample.attachment, Content: io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))}
	owner := tasks.Caller{User: &domain.User{ID: task.Owner.ID}}
	_, err := tasks.New(s.tx, clock.NewFake(task.CreatedAt), slog.Default()).Attach(ctx, owner, task.ID, []tasks.NewFile{file}, false)
	return err
}
