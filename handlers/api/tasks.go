package api

import (
	"cmp"
	"net/http"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views/locales"
)

func (r registry) tasks() {
	register(r, operation{"listTasks", http.MethodGet, "/tasks", "List tasks", http.StatusOK}, listTasks)
	register(r, operation{"createTask", http.MethodPost, "/tasks", "Create a task", http.StatusCreated}, createTask)
	register(r, operation{"quickAdd", http.MethodPost, "/tasks/quick", "Create a task from one line", http.StatusCreated}, quickAdd)
	register(r, operation{"getTask", http.MethodGet, "/tasks/{id}", "Read a task", http.StatusOK}, getTask)
	register(r, operation{"changeTask", http.MethodPatch, "/tasks/{id}", "Change the fields sent", http.StatusOK}, changeTask)
	register(r, operation{"deleteTask", http.MethodDelete, "/tasks/{id}", "Move a task to the trash", http.StatusNoContent}, deleteTask)
	register(r, operation{"completeTask", http.MethodPost, "/tasks/{id}/complete", "Complete a task", http.StatusOK}, applying(domain.Complete))
	register(r, operation{"reopenTask", http.MethodPost, "/tasks/{id}/reopen", "Reopen a task", http.StatusOK}, applying(domain.Reopen))
	register(r, operation{"restoreTask", http.MethodPost, "/tasks/{id}/restore", "Take a task out of the trash", http.StatusOK}, applying(domain.Restore))
	register(r, operation{"moveTask", http.MethodPost, "/tasks/{id}/move", "Move a task in its list's manual order", http.StatusOK}, moveTask)
	register(r, operation{"duplicateTask", http.MethodPost, "/tasks/{id}/duplicate", "Create an open copy of a task", http.StatusCreated}, duplicateTask)
	register(r, operation{"getFollowing", http.MethodGet, "/tasks/{id}/following", "Read whether the user follows a task", http.StatusOK}, getFollowing)
	register(r, operation{"changeFollowing", http.MethodPatch, "/tasks/{id}/following", "Follow or mute a task", http.StatusOK}, changeFollowing)
}

type taskQuery struct {
	Paging
	State    string    `query:"state" enum:"open,done,all,trash" default:"open" doc:"The trash holds what the user can restore."`
	View     string    `query:"view" enum:"today,upcoming,mine" doc:"One of the views of open tasks."`
	Search   string    `query:"q" doc:"Words that the title or the content must hold."`
	SearchIn string    `query:"search_in" enum:"text,all" default:"text" doc:"With all, q also looks in labels, checklists and comments."`
	List     int64     `query:"list" minimum:"1" doc:"The id of a list."`
	Label    string    `query:"label" doc:"A name, several between commas, or - for tasks with no label."`
	Section  string    `query:"section" doc:"The id of a section, or - for tasks in none."`
	Priority priority  `query:"priority"`
	Due      dueFilter `query:"due" doc:"today and week include what is overdue."`
	Owner    string    `query:"owner" doc:"A username, several between commas, or - for anonymous tasks."`
	Assignee string    `query:"assignee" doc:"A username, several between commas, or - for unassigned tasks."`
	Sort     order     `query:"sort" doc:"By default newest, or due in the views today and upcoming. manual needs a list."`
	Timezone string    `query:"timezone" doc:"The zone that says which day it is. By default, the user's." example:"Europe/Paris"`
}

func listTasks(c *call, in *taskQuery) (page Page[Task], err error) {
	if in.View != "" && domain.View(in.State) != domain.ViewOpen {
		return page, domain.Invalid{fieldState: {Code: domain.NotAChoice}}
	}
	query := domain.TaskQuery{
		View: domain.View(cmp.Or(in.View, in.State)), ListID: in.List, Search: domain.CleanSearch(in.Search),
		SearchTextOnly: in.SearchIn != "all", WithArchived: true,
		TaskFilters: domain.TaskFilters{
			Label: domain.CleanFilter(in.Label), Owner: domain.CleanFilter(in.Owner), Assignee: domain.CleanFilter(in.Assignee),
			Section: in.Section, Priority: string(in.Priority), Due: domain.DueFilter(in.Due), Sort: domain.Sort(in.Sort),
		},
	}
	if !query.View.ByDay() {
		query.Sort = cmp.Or(query.Sort, domain.SortNewest) // Some pages have another order of their own.
	}
	if query.Sort == domain.SortManual && query.ListID == 0 {
		return page, domain.Invalid{"query.list": {Code: domain.Blank}}
	}
	after, err := readBinaryCursor[domain.SortCursor](in.Cursor, taskOrder(query))
	if err := cmp.Or(err, c.useZone(fieldZoneParam, in.Timezone)); err != nil {
		return page, err
	}
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	tasks, next, err := reader.TasksAfter(c.ctx, query, after, in.limit())
	page.Items = each(tasks, func(task *domain.Task) Task { return newTask(reader.Team, task) })
	page.NextCursor = writeBinaryCursor(taskOrder(query), next)
	return page, err
}

func getTask(c *call, _ *none) (Task, error) {
	return c.task(c.id)
}

// task reads a task as it is stored now.
func (c *call) task(id int64) (Task, error) {
	reader, err := c.read()
	if err != nil {
		return Task{}, err
	}
	task, err := reader.Task(c.ctx, id)
	if err != nil {
		return Task{}, err
	}
	return newTask(reader.Team, task), nil
}

// taskInput reads the fields of a task that has that repeat, and takes their zone for the call's.
func (c *call) taskInput(fields *TaskFields, repeat domain.Repeat) (domain.TaskInput, error) {
	reader, err := c.read()
	if err := cmp.Or(err, c.useZone(domain.FieldZone, fields.Timezone)); err != nil {
		return nil, err
	}
	return fields.input(reader.Team, repeat)
}

func createTask(c *call, in *struct{ Body TaskFields }) (Task, error) {
	input, err := c.taskInput(&in.Body, domain.Repeat{})
	if err != nil {
		return Task{}, err
	}
	outcome, err := c.tasks.CreateTask(c.ctx, c.by, input)
	if err == nil && in.Body.Done.value {
		_, err = c.tasks.Apply(c.ctx, c.by, outcome.Changed[0], domain.Complete)
	}
	if err != nil {
		return Task{}, err
	}
	return c.task(outcome.Changed[0])
}

// QuickLine is a task as it is typed in the field that adds one.
type QuickLine struct {
	Text     string   `json:"text" example:"Send the quote tomorrow 3pm #sales !1"`
	Lang     language `json:"lang,omitzero" doc:"By default the user's language, or else that of Accept-Language."`
	Timezone string   `json:"timezone,omitzero" doc:"The zone of its days and times. By default, the user's." example:"Europe/Paris"`
}

func quickAdd(c *call, in *struct{ Body QuickLine }) (Task, error) {
	if err := c.useZone(domain.FieldZone, in.Body.Timezone); err != nil {
		return Task{}, err
	}
	locale := locales.For(cmp.Or(string(in.Body.Lang), c.locale.Code), "")
	outcome, err := c.tasks.QuickAdd(c.ctx, c.by, []string{in.Body.Text}, tasks.Quick{Language: locale.Code, TeamList: locale.T("lists.default")})
	if err != nil {
		return Task{}, err
	}
	return c.task(outcome.Changed[0])
}

// expecting is the caller with the request's preconditions, which the use case checks under its lock.
func (c *call) expecting() tasks.Caller {
	by := c.by
	by.Expect = func(task *domain.Task) error {
		reader, err := c.read()
		if err != nil {
			return err
		}
		return c.ifMatch(newTask(reader.Team, task))
	}
	return by
}

// changeTask reopens before it edits and completes after, since only managers edit a task that is done.
func changeTask(c *call, in *struct{ Body TaskFields }) (Task, error) {
	task, err := c.tasks.LockTask(c.ctx, c.by, c.id)
	if err != nil {
		return Task{}, err
	}
	input, err := c.taskInput(&in.Body, task.Repeat)
	if err != nil {
		return Task{}, err
	}
	// The preconditions are about the task as it was found, so only the first change checks them.
	by, done := c.expecting(), in.Body.Done
	if done.sent && !done.value {
		_, err = c.tasks.Apply(c.ctx, by, c.id, domain.Reopen)
		by = c.by
	}
	if err == nil && (len(input) > 0 || !done.sent) {
		_, err = c.tasks.EditTask(c.ctx, by, c.id, tasks.Edit{Input: input})
		by = c.by
	}
	if err == nil && done.value {
		_, err = c.tasks.Apply(c.ctx, by, c.id, domain.Complete)
	}
	if err != nil {
		return Task{}, err
	}
	return c.task(c.id)
}

func deleteTask(c *call, _ *none) (none, error) {
	_, err := c.tasks.Apply(c.ctx, c.expecting(), c.id, domain.Delete)
	return none{}, err
}

// applying returns the handler that applies an operation and gives the task.
func applying(operation domain.Operation) func(*call, *none) (Task, error) {
	return func(c *call, _ *none) (Task, error) {
		if _, err := c.tasks.Apply(c.ctx, c.expecting(), c.id, operation); err != nil {
			return Task{}, err
		}
		return c.task(c.id)
	}
}

// Destination is where a task is moved to, within its list.
type Destination struct {
	Section optional[*int64] `json:"section,omitzero" doc:"Null is no section. Left out, it is that of the task it follows, or else unchanged."`
	After   optional[*int64] `json:"after,omitzero" doc:"The task that it follows. Null, or a task that is no longer in that section, is the top."`
}

func moveTask(c *call, in *struct{ Body Destination }) (Task, error) {
	move := tasks.Move{AfterID: *cmp.Or(in.Body.After.value, new(int64))}
	if in.Body.Section.sent {
		move.SectionID = cmp.Or(in.Body.Section.value, new(int64))
	}
	if _, err := c.tasks.Move(c.ctx, c.expecting(), []int64{c.id}, move); err != nil {
		return Task{}, err
	}
	return c.task(c.id)
}

func duplicateTask(c *call, _ *none) (Task, error) {
	outcome, err := c.tasks.Duplicate(c.ctx, c.by, c.id)
	if err != nil {
		return Task{}, err
	}
	return c.task(outcome.Changed[0])
}

type following struct {
	Following bool `json:"following" doc:"Whether the user hears of its comments. False also mutes its reminders and completion."`
}

func getFollowing(c *call, _ *none) (state following, err error) {
	reader, err := c.read()
	if err != nil {
		return state, err
	}
	task, err := reader.Task(c.ctx, c.id)
	if err == nil {
		state.Following, err = reader.Following(c.ctx, task)
	}
	return state, err
}

func changeFollowing(c *call, in *struct{ Body following }) (following, error) {
	current, err := getFollowing(c, nil)
	if err == nil {
		err = c.ifMatch(current)
	}
	if err != nil {
		return current, err
	}
	return in.Body, c.tasks.SetFollowing(c.ctx, c.by, c.id, in.Body.Following)
}
