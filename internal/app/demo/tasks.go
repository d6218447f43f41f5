package demo

import (
	"context"
	"time"

	"todolist/domain"
	"todolist/internal/markdown"
	"todolist/internal/store"
)

type sample struct {
	// owner is empty for an anonymous task, and list for the default one.
	owner, assignee, list string
	// section is one of the Website list's. parent is the title of an earlier sample.
	section, parent string
	// start is in days from today, if it is not 0.
	start  int
	fields domain.TaskInput
	// due is in days from today, and applies if dated. at is its time of day, if it has one.
	due   int
	dated bool
	at    time.Duration
	done  bool
	// comments are an author and a text in turn.
	comments []string
}

type input = domain.TaskInput

const (
	title     = domain.FieldTitle
	content   = domain.FieldContent
	labels    = domain.FieldLabels
	priority  = domain.FieldPriority
	repeat    = domain.FieldRepeat
	checklist = domain.FieldChecklist
)

// samples are oldest first.
var samples = []sample{
	{fields: input{title: "Archive last year’s invoices", labels: "finance"}, done: true},
	{fields: input{title: "Replace the meeting room’s projector lamp", content: "The spare is in the cupboard by the printer.", labels: "office"}},
	{owner: "admin", fields: input{title: "Move the team to the new task manager"}, done: true},
	{owner: "user", fields: input{title: "Book the room for the quarterly review", labels: "office"}, done: true},
	{fields: input{title: "Mettre à jour le livret d’accueil", priority: "low"}},
	{owner: "admin", dated: true, due: 9, fields: input{
		title: "Test a restore of last night’s backup", content: "Restore it on the spare machine and **sign in**.", repeat: "FREQ=MONTHLY",
	}},
	{owner: "user", fields: input{title: "Order coffee and printer paper", labels: "office"}, done: true},
	{owner: "admin", list: "Management", dated: true, due: 12, fields: input{title: "Draft next year’s budget", labels: "finance", priority: "medium"}},
	{owner: "admin", assignee: "user", list: "Website", section: "In progress", dated: true, due: -1, fields: input{
		title: "Renew the domain name", content: "For two years this time.\nAsk for an invoice.", priority: "high",
	}},
	{owner: "user", dated: true, fields: input{title: "Send the weekly report", repeat: "FREQ=WEEKLY"}},
	{owner: "user", dated: true, due: 4, fields: input{
		title: "Préparer l’échéancier du projet", content: "Trois jalons :\n\n1. maquettes\n2. recette\n3. mise en ligne",
	}},
	{owner: "admin", dated: true, fields: input{title: "Review the supplier contracts", labels: "finance"}},
	{owner: "admin", assignee: "user", list: "Website", section: "To review", fields: input{title: "Fix the broken link on the pricing page", labels: "bug"}},
	{owner: "admin", list: "Website", section: "Planned", dated: true, due: 20, fields: input{
		title: "Plan the spring release", content: "Agree on the scope first, then on the date.", priority: "medium",
	}},
	{owner: "admin", list: "Website", section: "Planned", parent: "Plan the spring release", fields: input{title: "List the requests"}, done: true},
	{owner: "user", list: "Website", section: "Planned", parent: "Plan the spring release", start: 7, fields: input{title: "Estimate each request"}},
	{
		owner: "user", dated: true, due: 1, at: 15 * time.Hour,
		fields: input{
			title: "Send the quote for the new website", content: "Include **hosting** and one year of support.", labels: "sales",
			priority: "high", checklist: "[x] Estimate the design work\n[x] Price the hosting\n[ ] Have it read over",
		},
		comments: []string{"admin", "@user the client would like two options for the hosting.", "user", "Noted, I will add both."},
	},
}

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
